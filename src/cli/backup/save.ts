import { readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { loadConfig } from "../../config/load.js";
import { type Config, configSchema } from "../../settings/schema.js";
import { localUsers, smtpdUser } from "../../store/owner.js";
import { consoleLog } from "../../util/log.js";
import { asRoot, refusePlantedLink } from "../../util/privileges.js";
import { reasonOf } from "../../util/reason.js";
import { type ConfigOptions, configCommand } from "../options.js";
import { withStore } from "../with-store.js";
import { describeTotals, isStdout, writeBackup } from "./file.js";
import { accessOf, namesOf } from "./owners.js";
import { siteFilesOf } from "./site-files.js";
import { MAX_FILE_BYTES, type SavedFile, type Site } from "./site-format.js";

export function backupCommand(): Command {
  return configCommand("backup", "backup /var/backups/postern.backup", "backup - | gzip > postern.backup.gz")
    .description("save the store, the keys and the configuration in one file; the filter may go on running")
    .argument("<file>", 'where to write it, with mode 600; "-" is standard output')
    .action(save);
}

async function save(path: string, options: ConfigOptions): Promise<void> {
  if (isStdout(path) && process.stdout.isTTY) throw new Error("Name a file for the backup, or pipe it somewhere.");
  const config = loadConfig(options.config, configSchema);
  const { configs, others, problems } = await siteFilesOf(config);
  const files = asRoot(() => [...configs.map((file) => read(file, true)), ...others.map((file) => read(file, false))]);
  const site: Site = { config: config.file, filter: asRoot(() => filterOf(config.values)) };
  const totals = await withStore(options, "read", (store) => writeBackup(path, store, [site, ...files]));

  const say = isStdout(path) ? console.error : console.log;
  say(`Saved ${describeTotals(totals)}${files.length > 0 ? ", and these files:" : "."}`);
  for (const file of files) say(`  ${file.path}`);
  say(`Not included: ${leftOut(config.values).join("; ")}.`);
  for (const problem of problems) consoleLog.warn(`the backup may lack a file: ${problem}`);
}

function read(path: string, isConfig: boolean): SavedFile {
  try {
    refusePlantedLink(path);
    const stats = statSync(path);
    if (stats.size > MAX_FILE_BYTES) throw new Error(`it is over ${MAX_FILE_BYTES / 2 ** 20} MB`);
    const [access, folder] = [accessOf(stats), accessOf(statSync(dirname(path)))];
    return { path, isConfig, access, folder, content: readFileSync(path, "base64") };
  } catch (error) {
    const fix = (error as NodeJS.ErrnoException).code === "EACCES" ? " Run this as root." : "";
    throw new Error(`No backup was written, as ${path} cannot be saved (${reasonOf(error)}).${fix}`);
  }
}

function filterOf({ state_dir }: Config): Site["filter"] {
  const owner = statSync(state_dir, { throwIfNoEntry: false });
  const user = owner && owner.uid !== 0 ? localUsers().find(({ uid }) => uid === owner.uid) : smtpdUser();
  return user && namesOf(user);
}

function leftOut({ lists, list, plugins, state_dir }: Config): string[] {
  const archives = Object.values(list).flatMap((own) => {
    const { archive, archive_dir, archive_command } = { ...lists, ...own };
    return (archive ?? archive_dir) && !archive_command ? (archive_dir ?? join(state_dir, "archive")) : [];
  });
  return [
    "smtpd.conf and its tables, TLS keys and mailboxes",
    ...(archives.length > 0 ? [`the lists' archives in ${[...new Set(archives)].join(" and ")}`] : []),
    ...(Object.keys(plugins).length > 0 ? ["npm packages that plugins import"] : []),
  ];
}
