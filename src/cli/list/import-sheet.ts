// `postern list import`: members from a text file or a sheet.

import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import type { Command } from "commander";
import type { ListAdmin } from "../../lists/admin.js";
import type { MembersFile } from "../../lists/import/members-file.js";
import type { StatusChoices, StatusColumn } from "../../lists/import/status-columns.js";
import type { NewMember } from "../../lists/members/members.js";
import { printable } from "../../util/printable.js";
import { reasonOf } from "../../util/reason.js";
import type { ConfigOptions } from "../options.js";
import { addMembers } from "./add-members.js";
import { subcommand, withAdmin } from "./subcommand.js";

const MAX_LINES_SHOWN = 20;
const MAX_SHOWN = 100;

interface Options extends ConfigOptions {
  readonly notify?: boolean;
  readonly skipInvalid?: boolean;
  readonly dryRun?: boolean;
  readonly encoding?: string;
  readonly only?: readonly string[];
  readonly except?: readonly string[];
  readonly allRows?: boolean;
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const shown = (text: string): string => printable(text, MAX_SHOWN);

export function addSheetImport(list: Command): void {
  subcommand(
    list,
    "import <list> <file>",
    'add the members in a text or CSV file; "-" is standard input',
    "list import dev members.csv --dry-run",
    'list import dev members.csv --only "Status=active,honorary" --except "Mailing list=no"',
  )
    .option("-n, --dry-run", "show who would be added, and store nothing")
    .option("--only <column=values>", "add only the rows with one of these values", collect)
    .option("--except <column=values>", "leave out the rows with one of these values", collect)
    .option("--all-rows", "no other column says who has left")
    .option("--encoding <name>", "of a file that is not in Unicode, such as windows-1251")
    .option("--skip-invalid", "add the others when some lines are faulty")
    .option("--notify", "send the new members the welcome")
    .action(async (name: string, path: string, options: Options) => {
      const bytes = await (path === "-" ? buffer(process.stdin) : readFile(path)).catch((error) => {
        throw new Error(`Cannot read ${path}: ${reasonOf(error)}`);
      });
      const file = await readSheet(bytes, options);
      await withAdmin(options, options.dryRun ? "read" : "command", (admin) => {
        const members = membersToImport(admin, name, file, options);
        return options.dryRun ? preview(admin, name, members) : addMembers(admin, name, members, options);
      });
    });
}

/** Throws with the question, if the options leave one open. */
async function readSheet(bytes: Buffer, options: Options): Promise<MembersFile> {
  if (bytes.toString("latin1", 0, 4).match(/^(PK\x03\x04|\xd0\xcf\x11\xe0)/)) {
    throw new Error("This is a spreadsheet's own format. Save it as CSV.");
  }
  const { readMembers } = await import("../../lists/import/members-file.js");
  const { encoding } = options;
  const first = readMembers(bytes, { encoding });
  if (first.encodings.length > 0) {
    const lines = first.encodings.map((each) => `  --encoding ${each.encoding.padEnd(13)} ${each.sample}\n`);
    throw new Error(
      `The file's encoding is unclear. Add the option beside which it reads right:\n${lines.join("")}Nobody was added.`,
    );
  }
  if (first.faults.length > 0 && first.columns.length === 0) return first;
  const keep = choicesIn(options, first);
  const file = keep.size > 0 ? readMembers(bytes, { encoding, keep }) : first;
  if (file.statusColumns.length === 0) return file;
  const [{ title, values }] = file.statusColumns as [StatusColumn];
  const { soundsGone } = await import("../../lists/import/status-columns.js");
  const [stays, left] = [values.find((each) => !soundsGone(each)), values.find(soundsGone)];
  const example = (option: string, choice = values[0]): string =>
    `${option} ${shellQuoted(`${title}=${choice?.value}`)}`;
  throw new Error(
    `${file.statusColumns.map(described).join("")}Nobody was added. For each such column, say which rows to add, as with\n` +
      `  ${example("--only", stays)}   or   ${example("--except", left ?? values.at(-1))}\n` +
      "Commas part several values. Add --all-rows if the columns that you do not name say nothing of that.",
  );
}

function shellQuoted(text: string): string {
  return `'${shown(text).replaceAll("'", "'\\''")}'`;
}

function described({ title, values }: StatusColumn): string {
  const lines = values.map(({ value, rows }) => `${String(rows).padStart(7)}  ${shown(value)}`);
  return `"${shown(title)}" may say who has left or wants no mail:\n${abridged(lines).join("\n")}\n`;
}

function abridged(lines: readonly string[]): string[] {
  const more = lines.length - MAX_LINES_SHOWN;
  return [...lines.slice(0, MAX_LINES_SHOWN), ...(more > 0 ? [`and ${more} more`] : [])];
}

function choicesIn({ only = [], except = [], allRows }: Options, file: MembersFile): StatusChoices {
  const keep = new Map<number, string[]>();
  for (const [{ column }, named] of only.map((each) => readChoice(each, file))) {
    keep.set(column, [...(keep.get(column) ?? []), ...named]);
  }
  for (const [{ column, values }, named] of except.map((each) => readChoice(each, file))) {
    const before = keep.get(column) ?? values.map(({ value }) => value);
    keep.set(
      column,
      before.filter((value) => !named.includes(value)),
    );
  }
  for (const { column, values } of allRows ? file.statusColumns : []) {
    if (!keep.has(column))
      keep.set(
        column,
        values.flatMap(({ value, isGone }) => (isGone ? [] : value)),
      );
  }
  return keep;
}

/** A mistyped value must not let in those whom it was to leave out. */
function readChoice(written: string, { columns }: MembersFile): [StatusColumn, string[]] {
  const fold = (text: string): string => text.normalize().trim().toLowerCase();
  const [title = "", text] = written.split(/=(.*)/s).map(fold);
  const [found, twin] = columns.filter((each) => fold(each.title) === title || String(each.column) === title);
  if (!found || twin || text === undefined) {
    const names = columns.map((each) => `${each.column} "${shown(each.title)}"`).join(", ") || "none";
    throw new Error(
      `"${shown(written)}" should be COLUMN=VALUES, with one column's title or number. To choose from: ${names}.`,
    );
  }
  const isValue = (wanted: string): boolean => found.values.some(({ value }) => value === wanted);
  const named = isValue(text) ? [text] : text.split(",").map((each) => each.trim() || "(empty)");
  const unknown = named.find((each) => !isValue(each));
  if (unknown) throw new Error(`${described(found)}No row has "${shown(unknown)}" there. Nobody was added.`);
  return [found, named];
}

function membersToImport(admin: ListAdmin, list: string, file: MembersFile, { skipInvalid }: Options): NewMember[] {
  admin.managed(list);
  const { members, faults, notes } = file;
  const admitted = members.flatMap(({ line, ...member }) => {
    try {
      return { ...member, address: admin.admissible(list, member.address) };
    } catch (error) {
      faults.push(`line ${line}: ${reasonOf(error)}`);
      return [];
    }
  });
  for (const warning of abridged([...faults, ...notes])) console.error(warning);
  if (faults.length > 0 && !skipInvalid) throw new Error("Nobody was added. Correct the file, or use --skip-invalid.");
  if (admitted.length === 0) throw new Error("The file names nobody to add.");
  return admitted;
}

async function preview(admin: ListAdmin, list: string, members: readonly NewMember[]): Promise<void> {
  const known = new Set<string>();
  for await (const { address } of admin.members(list)) known.add(address);
  let added = 0;
  for (const { address, name } of members) {
    if (known.has(address)) continue;
    known.add(address);
    added++;
    console.log(name ? `${address}  ${shown(name)}` : address);
  }
  const others = added < members.length ? `; ${members.length - added} had joined before` : "";
  console.log(`Would add ${added} to ${admin.managed(list).address}${others}.`);
}
