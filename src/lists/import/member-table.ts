// Finds a spreadsheet's titles in a members file, and which column holds what.
import { DELIMITERS, type Row, rowsOf } from "./csv-rows.js";

const HOLDS_ADDRESS = /^[^\s@]+@\S+(?: #.*)?$|<[^\s@<]+@[^\s<]+>$/;
/** A title is looked at again for each cell below it. */
const MAX_TITLE = 200;
const EMAIL =
  /^(e?mail|epost|courriel|correo)(address?e?)?(value)?$|^(эл(ектронная)?)?почта$|^(电子)?(邮箱|邮件)(地址)?$|^e?メール(アドレス)?$|^이메일(주소)?$/;
/** The likeliest first. All but the first also fit columns that hold something else. */
const ADDRESS_TITLES = [EMAIL, /e?mail/, /^add?resse?$/];

/** By their titles in lower case and without anything but letters. */
const COLUMNS = {
  name: /^((full|display)?name|nom|nombre|nome|naam|namn|navn|nimi|фио|姓名|名字|氏名|名前|이름|성명)$/,
  first: /^((first|given)name|vorname|prénom|voornaam|имя|imię|名)$/,
  last: /^((last|family|sur)name|nachname|achternaam|apellidos?|cognome|фамилия|nazwisko|姓)$/,
  mode: /^mode$/,
  writeonly: /^writeonly$/,
  suspended: /^suspended$/,
  maxsize: /^maxsize$/,
  since: /^since$/,
  digest: /^digest$/,
  noownposts: /^noownposts$/,
  postsfrom: /^postsfrom$/,
};
const NAME_TITLES = [COLUMNS.name, COLUMNS.first, COLUMNS.last];
export type Column = keyof typeof COLUMNS | "address";

export interface MemberTable {
  readonly titles: Row;
  readonly columns: ReadonlyMap<Column, number>;
  /** Further columns that are titled as addresses, and hold some. */
  readonly unread: readonly number[];
  readonly rows: readonly Row[];
}

export function findTable(text: string): MemberTable | undefined {
  const used = DELIMITERS.filter((delimiter) => text.includes(delimiter));
  const tables = used.flatMap((delimiter) => tableIn(rowsOf(text, delimiter) ?? []) ?? []);
  return tables.sort((a, b) => b.titles.cells.length - a.titles.cells.length)[0];
}

/** The rows below a single title, if there is one. */
export function belowTitle(rows: readonly Row[]): readonly Row[] {
  const title = rowsAbove(rows).findLast((row) => !row.hasHash && hasTitle(row, ADDRESS_TITLES));
  return title?.cells.length === 1 ? rows.slice(rows.indexOf(title) + 1) : rows;
}

/** The cells that are not empty, by the index of their column. */
export function filledCells(rows: readonly Row[]): Map<number, string[]> {
  const filled = new Map<number, string[]>();
  for (const { cells } of rows) {
    for (const [index, cell] of cells.entries()) {
      if (cell !== "") (filled.get(index) ?? filled.set(index, []).get(index))?.push(cell);
    }
  }
  return filled;
}

export function foldTitle(cell: string): string {
  return cell.normalize().toLowerCase().replace(/\P{L}/gu, "");
}

function tableIn(all: readonly Row[]): MemberTable | undefined {
  const known = titleRow(all);
  const found = known ?? foreignTitleRow(all);
  const isForeign = !known;
  if (!found || found.cells.length < 2) return undefined;
  const titles = { ...found, cells: found.cells.map((cell) => cell.slice(0, MAX_TITLE)) };
  const rows = withNumbers(all.slice(all.indexOf(found) + 1));
  const cells = filledCells(rows.filter(({ hasHash }) => !hasHash));
  const folded = titles.cells.map(foldTitle);
  const columns = new Map<Column, number>();
  for (const [column, pattern] of Object.entries(COLUMNS)) {
    const index = folded.findIndex((title) => pattern.test(title));
    if (index >= 0) columns.set(column as Column, index);
  }
  const [address, ...unread] = addressColumns(folded, cells, isForeign);
  if (address !== undefined) columns.set("address", address);
  const name = folded.findIndex((_, index) => holdsNames(cells.get(index)));
  if (isForeign && name >= 0) columns.set("name", name);
  return { titles, columns, unread, rows };
}

/** The last row above the addresses that has a title we know. What stands above it is a heading. */
function titleRow(rows: readonly Row[]): Row | undefined {
  const above = rowsAbove(rows);
  const plain = above.filter(({ hasHash }) => !hasHash);
  const width = rows.find(({ cells, hasHash }) => !hasHash && cells.join().includes("@"))?.cells.length ?? 0;
  // "#,Name,Email" is titles. A comment that speaks of mail is not, and neither is one above rows of another shape.
  const marked = above.filter(({ cells, hasHash }) => hasHash && cells.length >= width && width !== 1);
  return (
    plain.findLast((row) => hasTitle(row, ADDRESS_TITLES) && (row.cells.length > 1 || width < 2)) ??
    marked.findLast((row) => hasTitle(row, row.cells[0] === "#" ? ADDRESS_TITLES : [EMAIL])) ??
    [...marked, ...plain].findLast((row) => hasTitle(row, NAME_TITLES))
  );
}

/** Titles in a language that we do not know: a full row of words, right above rows of the same width. */
function foreignTitleRow(rows: readonly Row[]): Row | undefined {
  const first = rows.find(({ cells, hasHash }) => !hasHash && cells.some((cell) => HOLDS_ADDRESS.test(cell)));
  const above = rowsAbove(rows).findLast(({ cells, hasHash }) => !hasHash && cells.some(Boolean));
  if (!first || above?.cells.length !== first.cells.length) return undefined;
  // Not a member whose address is missing or mistyped.
  const isTitle = (cell: string): boolean => /\p{L}/u.test(cell) && !/\w\.[a-z]{2,}$/.test(cell);
  return first.cells.every((cell, at) => !cell.includes("@") || isTitle(above.cells[at] ?? "")) ? above : undefined;
}

/** Nearly all cells differ, and have several words with capitals. */
function holdsNames(cells: readonly string[] = []): boolean {
  const names = new Set(cells.filter((cell) => /^\p{Lu}[^\d@]* \p{Lu}[^\d@ ]*$/u.test(cell)));
  return names.size > 0 && names.size >= cells.length * 0.8;
}

function rowsAbove(rows: readonly Row[]): readonly Row[] {
  const first = rows.findIndex(({ cells, hasHash }) => !hasHash && cells.some((cell) => HOLDS_ADDRESS.test(cell)));
  return rows.slice(0, first < 0 ? undefined : first).filter(({ cells }) => !cells.join().includes("@"));
}

function hasTitle({ cells }: Row, patterns: readonly RegExp[]): boolean {
  return cells.map(foldTitle).some((title) => patterns.some((pattern) => pattern.test(title)));
}

/** Where every row starts as "#1001" does, those are numbers and not comments. */
function withNumbers(rows: readonly Row[]): readonly Row[] {
  const isNumbered = ({ cells }: Row): boolean => /^#\d+$/.test(cells[0] ?? "");
  const areNumbered = rows.every((row) => row.hasHash || !row.cells.join().includes("@"));
  return areNumbered ? rows.map((row) => (isNumbered(row) ? { ...row, hasHash: false } : row)) : rows;
}

/** The one to read comes first. Empty if neither the titles nor the cells tell. */
function addressColumns(titles: readonly string[], cells: ReadonlyMap<number, string[]>, isForeign: boolean): number[] {
  const indexes = [...titles.keys()];
  const titledAs = (pattern: RegExp): number[] => indexes.filter((index) => pattern.test(titles[index] ?? ""));
  const titled = [...new Set(ADDRESS_TITLES.flatMap(titledAs))];
  const filled = new Set(indexes.filter((index) => holdsAddresses(cells.get(index))));
  const sure = titledAs(EMAIL);
  const likely = titled.filter((index) => filled.has(index));
  // However poorly "Email" is filled in, "Sponsor" and "Sponsor's email" are other people's addresses.
  const best = sure.find((index) => filled.has(index)) ?? sure[0];
  if (best !== undefined) return [best, ...likely.filter((index) => index !== best)];
  if (likely.length > 0) return likely;
  // A "mail" in somebody's name does not make a row of titles.
  const hasNames = NAME_TITLES.some((pattern) => titledAs(pattern).length > 0);
  if (filled.size === 0 || !(hasNames || isForeign)) return titled.slice(0, 1);
  return filled.size === 1 ? [...filled] : [];
}

function holdsAddresses(cells: readonly string[] = []): boolean {
  return cells.length > 0 && cells.filter((cell) => cell.includes("@")).length * 2 >= cells.length;
}
