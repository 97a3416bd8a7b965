// Members as people keep them: an address a line, "Name <address>", or a spreadsheet's CSV.
import { parseAddresses } from "../../mail/addresses.js";
import { printable } from "../../util/printable.js";
import { plainAddress } from "../addresses.js";
import type { MemberView } from "../admin.js";
import { type NewMember, readSize } from "../members/members.js";
import { MAX_OTHER_ADDRESSES } from "../members/other-addresses.js";
import { FORMULA, linesOf, type Row, withoutComment } from "./csv-rows.js";
import { type Decoded, decodeMembers, type EncodingSample } from "./encoding.js";
import { belowTitle, type Column, findTable, foldTitle, type MemberTable } from "./member-table.js";
import {
  ISO_DATE,
  NO,
  otherColumns,
  type StatusChoices,
  type StatusColumn,
  saysGone,
  statusValue,
  YES,
} from "./status-columns.js";

export interface ReadOptions {
  /** For a file that is not in Unicode, such as "windows-1251". */
  readonly encoding?: string;
  readonly keep?: StatusChoices;
}

/** While `encodings` or `statusColumns` has an entry, `members` is empty: ask, and read the file again. */
export interface MembersFile {
  readonly members: (NewMember & { readonly line: number })[];
  /** Lines that were meant to name a member, and do not. */
  readonly faults: string[];
  /** What is left out on purpose, and why. */
  readonly notes: string[];
  /** To choose from, the likeliest first, if the encoding is unclear. */
  readonly encodings: readonly EncodingSample[];
  /** Those that may say who has left, and for which `keep` has no choice yet. */
  readonly statusColumns: readonly StatusColumn[];
  /** All for which `keep` can have a choice. */
  readonly columns: readonly StatusColumn[];
}

const MAX_SHOWN = 60;

export function readMembers(bytes: Buffer, { encoding, keep = new Map() }: ReadOptions = {}): MembersFile {
  const file: MembersFile = { members: [], faults: [], notes: [], encodings: [], statusColumns: [], columns: [] };
  let decoded: Decoded;
  try {
    decoded = decodeMembers(bytes, encoding);
  } catch (error) {
    return { ...file, faults: [(error as Error).message] };
  }
  if ("choices" in decoded) return { ...file, encodings: decoded.choices };
  if (decoded.detected) file.notes.push(`read as ${decoded.detected.encoding}: ${decoded.detected.sample}`);
  // Excel's hint becomes an empty line, so that the others keep their numbers.
  const text = decoded.text.replace(/^(\s*)"?sep=.*/i, "$1");
  const table = findTable(text);
  if (table && !table.columns.has("address")) {
    const fault = `line ${table.titles.line}: it is unclear which column has the members' addresses. Title it "Email"`;
    return { ...file, faults: [fault] };
  }
  if (table) file.notes.push(...unreadColumns(table));
  const rows = table?.rows ?? belowTitle(linesOf(text));
  const columns = otherColumns(rows, table);
  const statusColumns = columns.filter(({ column, mayBeStatus }) => mayBeStatus && !keep.has(column));
  if (statusColumns.length > 0) return { ...file, columns, statusColumns };
  const kept = new Map([...keep].map(([column, values]) => [column - 1, new Set(values)]));
  for (const row of rows) {
    try {
      addRow(file, row, table, kept);
    } catch (error) {
      file.faults.push(`line ${row.line}: ${(error as Error).message}`);
    }
  }
  return { ...file, columns };
}

function unreadColumns({ titles, columns, unread }: MemberTable): string[] {
  const title = (index = -1): string => shown(titles.cells[index] ?? "");
  return unread.map(
    (index) => `line ${titles.line}: the addresses are read from ${title(columns.get("address"))}, not ${title(index)}`,
  );
}

/** By the index of a cell. */
type Kept = ReadonlyMap<number, ReadonlySet<string>>;

function addRow(file: MembersFile, { line, cells, hasHash }: Row, table: MemberTable | undefined, kept: Kept): void {
  if (!cells.some(Boolean) || (hasHash && !cells.join().includes("@"))) return;
  const reason = hasHash ? "it is a comment" : whyGone(cells, table?.titles.cells, kept);
  const withoutStatus = cells.filter((cell, index) => !kept.has(index) || cell.includes("@"));
  const members = reason ? [] : table ? fromColumns(cells, table.columns) : fromCells(withoutStatus);
  if (members.length === 0) file.notes.push(`line ${line}: passed over, as ${reason ?? "it has no address"}`);
  for (const member of members) file.members.push({ ...member, line });
}

function whyGone(cells: readonly string[], titles: readonly string[] | undefined, kept: Kept): string | undefined {
  if (!cells.join().includes("@")) return undefined;
  const index =
    [...kept].find(([at, values]) => !values.has(statusValue(cells[at])))?.[0] ??
    cells.findIndex((cell, at) => !kept.has(at) && saysGone(cell, titles && foldTitle(titles[at] ?? "")));
  if (index < 0) return undefined;
  return `${titles ? `${shown(titles[index] ?? "")} is` : "it says"} ${shown(cells[index] ?? "")}`;
}

function fromCells(cells: readonly string[]): NewMember[] {
  const members = cells.filter((cell) => cell.includes("@")).flatMap(mailboxesIn);
  const [only] = members;
  if (!only) throw new Error(`${shown(cells.join(", "))} holds no address`);
  const name = cells.filter((cell) => !cell.includes("@") && /\p{L}/u.test(cell)).join(" ");
  return members.length === 1 ? [{ ...only, name: only.name ?? (name || undefined) }] : members;
}

/** Throws unless the text is one or more addresses, each with or without a name. */
export function mailboxesIn(text: string): NewMember[] {
  const members: NewMember[] = [];
  const hasBrackets = text.includes("<");
  let words: string[] = [];
  for (const mailbox of parseAddresses(text.normalize().replace(/\bmailto:/gi, ""))) {
    // "Doe, Jane <jane@example.org>" is one person.
    if (!mailbox.address.includes("@") && hasBrackets) {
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

function fromColumns(cells: readonly string[], titles: ReadonlyMap<Column, number>): NewMember[] {
  const cell = (column: Column): string => cells[titles.get(column) ?? -1] ?? "";
  const fail = (column: Column, expected: string): never => {
    throw new Error(`${column} is ${shown(cell(column))}, and should be ${expected}`);
  };
  const flag = (column: Column): true | undefined =>
    YES.test(cell(column)) || (NO.test(cell(column)) ? undefined : fail(column, "yes or no"));
  if (cell("address") === "") return cells.join().includes("@") ? fail("address", "the row's address") : [];

  const mode = cell("mode").toLowerCase();
  const digest = cell("digest").toLowerCase();
  const others = [...new Set(cell("postsfrom").match(/[^\s,;]+/g))].map(
    (written) => plainAddress(written) ?? fail("postsfrom", "addresses with spaces between them"),
  );
  if (others.length > MAX_OTHER_ADDRESSES) fail("postsfrom", `at most ${MAX_OTHER_ADDRESSES} addresses`);
  // "Name" beside "Vorname" is the surname.
  const name = [cell("first"), cell("last") || cell("name")].filter(Boolean).join(" ");
  const wholeName = (cell("last") ? cell("name") || name : name).normalize();
  return mailboxesIn(withoutComment(cell("address"))).map((member) => ({
    address: member.address,
    name: wholeName || member.name,
    mode:
      mode === "reader" || mode === "writer"
        ? mode
        : ["", "usual"].includes(mode)
          ? undefined
          : fail("mode", "reader, writer or empty"),
    writeOnly: flag("writeonly"),
    digest: digest === "weekly" ? digest : digest === "daily" || YES.test(digest) ? "daily" : undefined,
    noOwnPosts: flag("noownposts"),
    otherAddresses: others.length > 0 ? others : undefined,
    suspended: flag("suspended") && (cell("suspended") === "bounces" ? "bounces" : "request"),
    maxSize: (readSize(cell("maxsize") || "0") ?? fail("maxsize", "a size such as 500kb")) || undefined,
    // A spreadsheet rewrites dates in ways that cannot be told apart. The day of joining is not worth a refusal.
    since: (ISO_DATE.test(cell("since")) && Date.parse(cell("since"))) || undefined,
  }));
}

function shown(text: string): string {
  return JSON.stringify(printable(text, MAX_SHOWN));
}

export const CSV_TITLES = "address,name,mode,writeonly,suspended,maxsize,since,digest,noownposts,postsfrom";

export function csvRow(member: MemberView): string {
  const { address, name, mode, writeOnly, suspended, maxSize, since, digest, noOwnPosts } = member;
  const cell = (text = ""): string => {
    const inert = FORMULA.test(text) ? `'${text}` : text;
    return /[",;|\s#]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
  };
  const yes = (flag?: boolean): string => (flag ? "yes" : "");
  const cells = [address, name, mode, yes(writeOnly), suspended, maxSize?.toString(), since, digest, yes(noOwnPosts)];
  return [...cells, member.otherAddresses?.join(" ")].map(cell).join(",");
}

export function mailboxLine({ address, name }: MemberView): string {
  if (name) return `"${name.replace(/["\\]/g, "\\$&")}" <${address}>`;
  // Bare, it could be read as a comment, as cells, or as a spreadsheet's escaped formula.
  return /^[#']|\|/.test(address) ? `<${address}>` : address;
}
