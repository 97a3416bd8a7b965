import { existsSync } from "node:fs";
import type { Command } from "commander";
import * as z from "zod";
import { plainAddress } from "../../lists/addresses.js";
import { ListAdmin } from "../../lists/admin.js";
import type { ImportedList, ImportOptions } from "../../lists/import/imported.js";
import { readMailman } from "../../lists/import/mailman.js";
import { readMinimalist } from "../../lists/import/minimalist.js";
import { readMlmmj } from "../../lists/import/mlmmj.js";
import { importPosts } from "../../lists/import/old-posts.js";
import { readSympa } from "../../lists/import/sympa.js";
import { readVsmlist } from "../../lists/import/vsmlist.js";
import { type ListsConfig, listsShape } from "../../lists/schema.js";
import type { Config } from "../../settings/schema.js";
import { enterStateDir } from "../../store/owner.js";
import { printable } from "../../util/printable.js";
import { reasonOf } from "../../util/reason.js";
import { type ConfigOptions, configCommand } from "../options.js";
import { withStore } from "../with-store.js";
import { addAll } from "./add-members.js";
import { type Addition, additionFor, errorsFrom, textOf } from "./config-addition.js";

const MAX_NOTE = 400;

interface Options extends ConfigOptions {
  readonly owner?: string;
  readonly dryRun?: boolean;
}

/** The subcommands of `postern import` for other list managers. */
export function listImportCommands(): Command[] {
  const minimalist = importer("minimalist", "/var/db/minimalist --global /etc/minimalist.conf", readMinimalist)
    .option("--global <file>", "minimalist.conf, if it is not in the folder")
    .option("--domain <name>", "the lists' domain, in place of the one in its files");
  const sympa = importer("sympa", "/var/lib/sympa/list_data --archives /var/lib/sympa/arc", readSympa)
    .option("--archives <folder>", "Sympa's arc folder")
    .option("--domain <name>", "the lists' domain, if their folder is not named after it");
  const sample = "members.txt --list dev@lists.example.org --owner kim@example.org --archive dev.mbox";
  const members = ["<file>", 'what "list_members -f" or "mailman members" prints'] as const;
  const mailman = importer("mailman", sample, readMailman, members)
    .requiredOption("--list <address>", "the list's address")
    .option("--digest <file>", "the same for the members who get digests")
    .option("--nomail <file>", "the same for those whose delivery is off")
    .option("--archive <path...>", "mbox files, which may be gzipped, or folders of them")
    .option("--encoding <name>", "of files that are not in Unicode");
  const mlmmj = importer("mlmmj", "/var/spool/mlmmj", readMlmmj);
  return [minimalist, importer("vsmlist", "/var/db/vsmlist", readVsmlist), mlmmj, mailman, sympa];
}

function importer(
  program: string,
  sample: string,
  read: (folder: string, options: ImportOptions) => ImportedList[] | Promise<ImportedList[]>,
  [source, meaning]: readonly [string, string] = ["<folder>", "where its lists are"],
): Command {
  return configCommand(program, `import ${program} ${sample} >> /etc/mail/postern.conf`)
    .description(`store the members of ${program}'s lists, and print the settings to add to the configuration`)
    .argument(source, meaning)
    .option("--owner <address>", "the owner of a list that names no admin")
    .option("-n, --dry-run", "store nothing")
    .action(async (folder: string, options: Options) => {
      const owner = options.owner && plainAddress(options.owner);
      if (options.owner && !owner) throw new Error("--owner needs an address such as kim@example.org.");
      const notes = new Set<string>();
      const leftOut = (what: string): void => void notes.add(printable(what, MAX_NOTE));
      const lists = (await read(folder, { ...options, owner, leftOut })).map((list) => validated(list, leftOut));
      for (const path of lists.flatMap((list) => list.archive ?? [])) {
        if (!existsSync(path)) throw new Error(`There is no archive ${path}. Nothing was imported.`);
      }
      await withStore(options, options.dryRun ? "read" : "command", async (store, config) => {
        const addition = additionFor(lists, config, leftOut);
        assertSound(addition, config);
        const admin = new ListAdmin(withLists(config, lists), store);
        for (const list of lists) {
          const named = new Set<string>();
          const members = list.members.filter(
            ({ address }) => !named.has(address) && named.add(address) && isAdmissible(admin, list, address, leftOut),
          );
          const added = options.dryRun
            ? `Would add ${members.length} to ${list.address}.`
            : await addAll(admin, list.address, members);
          console.error(added);
          if (!list.archive?.length) continue;
          // With Redis, root has not yet become the folder's owner.
          enterStateDir(config.state_dir, { create: !options.dryRun });
          const to = { list: admin.managed(list.address), stateDir: config.state_dir, dryRun: options.dryRun, leftOut };
          const posts = await importPosts(list.archive, to);
          console.error(`${options.dryRun ? "Would copy" : "Copied"} ${posts} old posts to its archive.`);
        }
        process.stdout.write(textOf(addition));
      });
      for (const note of notes) console.error(`Not carried over: ${note}`);
      console.error('Add the settings to the configuration. Then run "postern reload" and "postern list smtpd".');
    });
}

/** Without the settings that our configuration would refuse. */
function validated(list: ImportedList, leftOut: ImportOptions["leftOut"]): ImportedList {
  const { error } = z.safeParse(listsShape.list, { [list.address]: list.settings });
  const faulty = new Map(error?.issues.map(({ path, message }) => [String(path[1]), message]));
  for (const [key, message] of faulty) leftOut(`${key} of ${list.address}: ${message}`);
  const kept = Object.entries(list.settings).filter(([key]) => !faulty.has(key));
  return { ...list, settings: { ...Object.fromEntries(kept), owner: list.settings.owner } };
}

/** The members are stored before the configuration has their lists, so that none starts out empty. */
function withLists(config: Config, lists: readonly ImportedList[]): ListsConfig {
  const blocks = lists.map(({ address, settings }) => [
    address,
    { ...config.list[address], owner: settings.owner, route: "managed" },
  ]);
  return { lists: config.lists, list: { ...config.list, ...Object.fromEntries(blocks) } };
}

function isAdmissible(
  admin: ListAdmin,
  list: ImportedList,
  address: string,
  leftOut: ImportOptions["leftOut"],
): boolean {
  try {
    return Boolean(admin.admissible(list.address, address));
  } catch (error) {
    leftOut(`in ${list.address}, ${reasonOf(error)}`);
    return false;
  }
}

/** Before anything is stored or printed, as the output often goes straight into the configuration. */
function assertSound(addition: Addition, config: Config): void {
  const errors = errorsFrom(addition, config).map((text) => `  ${printable(text, MAX_NOTE)}\n`);
  if (errors.length === 0) return;
  const advice = "Nothing was imported. Correct that in a copy of the old files, and import the copy.";
  throw new Error(`"postern check" would refuse the settings:\n${errors.join("")}${advice}`);
}
