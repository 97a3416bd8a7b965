// Members as people keep them: an address a line, "Name <address>", or a spreadsheet's CSV.
import { parse } from "csv-parse/sync";
import { parseAddresses } from "../../mail/addresses.js";
import { decodeText } from "../../text/decode.js";
import { printable } from "../../text/printable.js";
import { plainAddress } from "../addresses.js";
import type { MemberView } from "../admin.js";
import { type Joiner, readSize } from "../state/members.js";

export interface MembersFile {
  readonly members: (Joiner & { readonly line: number })[];
  /** Lines that were meant to name a member, and do not. */
  readonly faults: string[];
  /** Rows of a table whose address is empty. */
  readonly blanks: number[];
}

const DELIMITERS = [",", ";", "\t", "|"];
/** A spreadsheet would run a cell that starts so. */
const FORMULA = /^'*[=+\-@\t\r]/;
const MAILBOX_LINE = /^\s*(?:"(?:[^"\\]|\\.)*"\s*|[^\t;<]*)<[^<>@]+@[^<>]+>[\s,;]*$/;
const YES = /^(yes|y|true|1|x|ja|wahr|request|bounces)$/i;
const NO = /^(|no|n|false|0|nein|falsch)$/i;
const ISO_DATE = /^\d{4}-\d\d-\d\d(T[\d:.]+Z)?$/;
const MAX_SHOWN = 60;

/** By their titles in lower case and without anything but letters. The first pattern that fits wins. */
const COLUMNS = {
  address: [/^(e?mail|courriel|correo)(address?e?)?(value)?$/, /e?mail/, /^add?resse?$/],
  name: [/^((full|display)?name|nom|nombre)$/],
  first: [/^((first|given)name|vorname|prénom)$/],
  last: [/^((last|family|sur)name|nachname)$/],
  mode: [/^mode$/],
  writeonly: [/^writeonly$/],
  suspended: [/^suspended$/],
  maxsize: [/^maxsize$/],
  since: [/^since$/],
};
type Column = keyof typeof COLUMNS;
type Row = { readonly line: number; readonly cells: string[] };

export function readMembers(bytes: Buffer): MembersFile {
  // Kept as empty lines, so that the others keep their numbers.
  const text = decodeText(bytes).replace(/^"?sep=.*|^[ \t]*#(?!\S*@).*/gim, "");
  const file: MembersFile = { members: [], faults: [], blanks: [] };
  const table = findTable(text);
  const rows = table?.rows ?? linesOf(text);
  for (const { line, cells } of rows.filter((row) => row.cells.some(Boolean))) {
    try {
      const members = table ? fromColumns(cells, table.titles) : fromCells(cells);
      if (members.length === 0) file.blanks.push(line);
      for (const member of members) file.members.push({ ...member, line });
    } catch (error) {
      file.faults.push(`line ${line}: ${(error as Error).message}`);
    }
  }
  return file;
}

function rowsOf(text: string, delimiter: string): Row[] | undefined {
  try {
    const options = { delimiter, info: true, relax_column_count: true, relax_quotes: true, trim: true };
    const records = parse(text, options) as unknown as { record: string[]; info: { lines: number } }[];
    return records.map(({ record, info }) => ({ line: info.lines, cells: record.map(plainCell) }));
  } catch {
    return undefined;
  }
}

function plainCell(cell: string): string {
  const text = cell
    .replace(/\p{Cf}/gu, (mark) => (/[\u200c\u200d]/.test(mark) ? mark : ""))
    .replace(/\s+/g, " ")
    .trim();
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** The titles are the last row above the addresses that has one for them. What stands above it is a heading. */
function titleIndex(rows: readonly Row[]): number {
  const first = rows.findIndex(({ cells }) => cells.some((cell) => /^[^\s@]+@\S+$|<[^\s@<]+@\S+>$/.test(cell)));
  const above = rows.slice(0, first < 0 ? undefined : first);
  return above.findLastIndex(({ cells }) => titlesOf(cells).has("address") && !cells.join().includes("@"));
}

function findTable(text: string): { titles: Map<Column, number>; rows: Row[] } | undefined {
  const tables = DELIMITERS.flatMap((delimiter) => {
    const rows = rowsOf(text, delimiter) ?? [];
    const index = titleIndex(rows);
    const cells = rows[index]?.cells ?? [];
    return cells.length > 1 ? { titles: titlesOf(cells), rows: rows.slice(index + 1), width: cells.length } : [];
  });
  return tables.sort((a, b) => b.width - a.width)[0];
}

/** A file with no titles, or with a single one. */
function linesOf(text: string): Row[] {
  const rows = text.split("\n").map((line, index) => ({ line: index + 1, cells: cellsOf(line) }));
  const index = titleIndex(rows);
  return rows[index]?.cells.length === 1 ? rows.slice(index + 1) : rows;
}

function titlesOf(cells: readonly string[]): Map<Column, number> {
  const titles = cells.map((cell) => cell.normalize().toLowerCase().replace(/\P{L}/gu, ""));
  const found = new Map<Column, number>();
  for (const [column, patterns] of Object.entries(COLUMNS)) {
    const index = patterns.map((pattern) => titles.findIndex((title) => pattern.test(title))).find((at) => at >= 0);
    if (index !== undefined) found.set(column as Column, index);
  }
  return found;
}

function cellsOf(line: string): string[] {
  if (MAILBOX_LINE.test(line)) return [plainCell(line)];
  const splits = DELIMITERS.filter((each) => line.includes(each)).map((each) => rowsOf(line, each)?.[0]?.cells ?? []);
  const fitness = (cells: string[]): number =>
    cells.filter((cell) => plainAddress(cell) || MAILBOX_LINE.test(cell)).length;
  return splits.sort((a, b) => fitness(b) - fitness(a))[0] ?? rowsOf(line, ",")?.[0]?.cells ?? [plainCell(line)];
}

function fromCells(cells: readonly string[]): Joiner[] {
  const members = cells.filter((cell) => cell.includes("@")).flatMap(mailboxesIn);
  const [only] = members;
  if (!only) throw new Error(`${shown(cells.join(", "))} holds no address`);
  const name = cells.filter((cell) => !cell.includes("@") && /\p{L}/u.test(cell)).join(" ");
  return members.length === 1 ? [{ ...only, name: only.name ?? (name || undefined) }] : members;
}

/** Throws unless the text is one or more addresses, each with or without a name. */
export function mailboxesIn(text: string): Joiner[] {
  const members: Joiner[] = [];
  let words: string[] = [];
  for (const mailbox of parseAddresses(text.normalize().replace(/\bmailto:/gi, ""))) {
    // "Doe, Jane <jane@example.org>" is one person.
    if (!mailbox.address.includes("@") && text.includes("<")) {
      words.push(mailbox.name || mailbox.address);
      continue;
    }
    const address = plainAddress(mailbox.address);
    if (!address) throw new Error(`${shown(mailbox.address || text)} is not an address such as kim@example.org`);
    members.push({ address, name: [...words, mailbox.name].filter(Boolean).join(", ") || undefined });
    words = [];
  }
  if (members.length === 0 || words.length > 0)
    throw new Error(`${shown(text)} is not an address such as kim@example.org`);
  return members;
}

function fromColumns(cells: readonly string[], titles: ReadonlyMap<Column, number>): Joiner[] {
  const cell = (column: Column): string => cells[titles.get(column) ?? -1] ?? "";
  const fail = (column: Column, expected: string): never => {
    throw new Error(`${column} is ${shown(cell(column))}, and should be ${expected}`);
  };
  const flag = (column: Column): true | undefined =>
    YES.test(cell(column)) || (NO.test(cell(column)) ? undefined : fail(column, "yes or no"));
  if (cell("address") === "") return cells.join().includes("@") ? fail("address", "the row's address") : [];

  const mode = cell("mode").toLowerCase();
  // "Name" beside "Vorname" is the surname.
  const name = [cell("first"), cell("last") || cell("name")].filter(Boolean).join(" ");
  const wholeName = cell("last") ? cell("name") || name : name;
  return mailboxesIn(cell("address")).map((member) => ({
    address: member.address,
    name: wholeName.normalize() || member.name,
    mode:
      mode === "reader" || mode === "writer"
        ? mode
        : ["", "usual"].includes(mode)
          ? undefined
          : fail("mode", "reader, writer or empty"),
    writeOnly: flag("writeonly"),
    suspended: flag("suspended") && (cell("suspended") === "bounces" ? "bounces" : "request"),
    maxSize: (readSize(cell("maxsize") || "0") ?? fail("maxsize", "a size such as 500kb")) || undefined,
    // A spreadsheet rewrites dates in ways that cannot be told apart. The day of joining is not worth a refusal.
    since: (ISO_DATE.test(cell("since")) && Date.parse(cell("since"))) || undefined,
  }));
}

function shown(text: string): string {
  return JSON.stringify(printable(text, MAX_SHOWN));
}

export const CSV_TITLES = "address,name,mode,writeonly,suspended,maxsize,since";

export function csvRow({ address, name, mode, writeOnly, suspended, maxSize, since }: MemberView): string {
  const cell = (text = ""): string => {
    const inert = FORMULA.test(text) ? `'${text}` : text;
    return /[",;|\s#]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
  };
  return [address, name, mode, writeOnly ? "yes" : "", suspended, maxSize?.toString(), since].map(cell).join(",");
}

export function mailboxLine({ address, name }: MemberView): string {
  return name ? `"${name.replace(/["\\]/g, "\\$&")}" <${address}>` : address;
}
