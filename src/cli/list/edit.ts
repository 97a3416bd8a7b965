// `postern list edit`: the members in the user's editor. The editor and its files have the rights of whoever typed that.

import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline/promises";
import type { ListAdmin } from "../../lists/admin.js";
import { type Changes, changesBetween, memberLine, WORD_LIST } from "../../lists/import/member-lines.js";
import { decodeText } from "../../util/decode.js";
import { consoleLog } from "../../util/log.js";
import { printable } from "../../util/printable.js";
import { asRoot } from "../../util/privileges.js";
import { reasonOf } from "../../util/reason.js";
import { shellWord } from "../../util/shell-word.js";
import type { ConfigOptions } from "../options.js";
import { withAdmin } from "./subcommand.js";

const MAX_FAULTS_SHOWN = 20;
const MAX_LINE = 400;

export interface EditOptions extends ConfigOptions {
  readonly resume?: string;
  readonly notify?: boolean;
}

/** The text as it was before the edit. */
const originalOf = (file: string): string => `${file}.before`;
const read = (file: string): string => decodeText(asRoot(() => readFileSync(file)));
const headingOf = (list: string): string => `# The members of ${list}, one a line`;

export function editMembers(name: string, options: EditOptions): Promise<void> {
  return withAdmin(options, "command", async (admin) => {
    const list = admin.managed(name).address;
    const file = options.resume === undefined ? await writeDraft(admin, list) : keptDraft(options.resume, list);
    try {
      let changes: Changes;
      do {
        runEditor(file);
        changes = checkedChanges(admin, list, file);
        for (const fault of changes.faults.slice(0, MAX_FAULTS_SHOWN)) console.error(fault);
      } while (changes.faults.length > 0 && (await wantsAnotherTry()));
      if (changes.faults.length > 0) throw new Error("Nothing was changed.");
      await apply(admin, list, changes, options);
    } catch (error) {
      const config = options.config === undefined ? "" : ` -c ${shellWord(options.config)}`;
      const resume = `postern list edit ${list} --resume ${shellWord(file)}${config}`;
      throw new Error(`${reasonOf(error)}\nYour text is kept. To go on with it:\n  ${resume}`);
    }
    asRoot(() => removeDraft(file));
  });
}

async function writeDraft(admin: ListAdmin, list: string): Promise<string> {
  const lines = [
    `${headingOf(list)}: an address, or "Name" <address>. Delete a line to remove its member.`,
    `# After the address may stand: ${WORD_LIST}`,
  ];
  for await (const member of admin.members(list)) lines.push(memberLine(member));
  return asRoot(() => {
    const file = join(mkdtempSync(join(tmpdir(), "postern-edit-")), "members.txt");
    for (const path of [file, originalOf(file)]) writeFileSync(path, `${lines.join("\n")}\n`, { mode: 0o600 });
    return file;
  });
}

function keptDraft(path: string, list: string): string {
  const file = resolve(path);
  const isOurs = asRoot(() => existsSync(originalOf(file))) && read(originalOf(file)).startsWith(headingOf(list));
  if (!isOurs)
    throw new Error(`${path} is not left from an edit of ${list}. For other files, use "postern list import".`);
  return file;
}

function removeDraft(file: string): void {
  for (const path of [file, originalOf(file)]) rmSync(path, { force: true });
  try {
    rmdirSync(dirname(file));
  } catch {
    // The editor's backup, or the user's own files, stay.
  }
}

function runEditor(file: string): void {
  const editor = process.env.VISUAL || process.env.EDITOR || "vi";
  // Ctrl-C is for the editor.
  const ignore = (): void => {};
  process.on("SIGINT", ignore);
  const { status, signal, error } = asRoot(() =>
    spawnSync("/bin/sh", ["-c", `${editor} "$1"`, "sh", file], { stdio: "inherit", env: process.env }),
  );
  setImmediate(() => process.off("SIGINT", ignore));
  if (status === 0) return;
  const reason = error ? reasonOf(error) : (signal ?? `status ${status}`);
  throw new Error(`The editor (${editor}) ended with ${reason}, so nothing was changed. EDITOR can name another.`);
}

function checkedChanges(admin: ListAdmin, list: string, file: string): Changes {
  const text = read(file);
  const changes = changesBetween(read(originalOf(file)), text);
  // As an editor leaves it on a full disk.
  if (text.trim() === "") changes.faults.push("The file is empty. To remove all members, leave the comment in it.");
  for (const { number, member } of changes.added) {
    try {
      admin.admissible(list, member.address);
    } catch (error) {
      changes.faults.push(`line ${number}: ${reasonOf(error)}`);
    }
  }
  return changes;
}

async function wantsAnotherTry(): Promise<boolean> {
  if (!process.stdin.isTTY) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new Promise<string>((settle) => terminal.once("close", () => settle("no")));
  const answer = await Promise.race([terminal.question("Edit again? [Y/n] ").catch(() => "no"), closed]);
  terminal.close();
  return !/^\s*n/i.test(answer);
}

/** Each step can be repeated, and those who join come first, in case the store fails in between. */
async function apply(admin: ListAdmin, list: string, { added, changed, removed }: Changes, options: EditOptions) {
  const show = (mark: string, text: string): void => console.log(printable(`${mark} ${text}`, MAX_LINE));
  for (const { member, text } of added) {
    const { address, name, ...settings } = member;
    if (!(await admin.add(list, member, options)))
      await admin.change(list, address, { ...settings, ...(name && { name }) });
    show("+", text);
    const warning = await admin.nestingWarning(list, member);
    if (warning) consoleLog.warn(warning);
  }
  for (const { member, text, fields } of changed) {
    const resumed = "suspended" in fields && !fields.suspended && { bounces: undefined, lastBounce: undefined };
    if (await admin.change(list, member.address, { ...fields, ...resumed })) show("~", text);
    else console.error(`${member.address} has left meanwhile, and stays off the list.`);
  }
  for (const { member, text } of removed) {
    await admin.remove(list, member.address, options);
    show("-", text);
  }
  if (added.length + changed.length + removed.length === 0) console.log("Nothing was changed.");
}
