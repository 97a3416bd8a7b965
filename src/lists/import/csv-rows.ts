// From the text of a members file to rows of cells.
import { parse } from "csv-parse/sync";
import { plainAddress } from "../addresses.js";

export interface Row {
  readonly line: number;
  readonly cells: string[];
  /** It starts with a # outside quotes. In a table, that may also be a title or a number. */
  readonly hasHash: boolean;
}

export const DELIMITERS = [",", ";", "\t", "|"];
/** A spreadsheet would run a cell that starts so. */
export const FORMULA = /^'*[=+\-@\t\r]/;
const MAILBOX_LINE = /^(?:"(?:[^"\\]|\\.)*"\s*|[^\t;<]*)<[^<>@]+@[^<>]+>[\s,;]*$/;
/** It also takes a quote that is never closed, or the search would begin anew at each quote in it. */
const QUOTED = /"(?:[^"\\]+|\\.)*("?)/g;
/** Not a spreadsheet's "#N/A" or "#REF!". */
const HASH_START = /^\s*#(?!N\/A\b|[A-Z/0]+[!?][,;\t|])/;
/** Not the # of "Team #1". */
const COMMENT_AFTER_ADDRESS = /(?=\s)(?<=@[^\s,;|]+>?[,;]?)\s+#|\s#(?!\S)/;

/** Undefined if the text is no CSV with this delimiter. */
export function rowsOf(text: string, delimiter: string): Row[] | undefined {
  // The library is slow to start, and makes an Error for each row of another width.
  if (!text.includes('"')) return unquotedRows(text, delimiter);
  try {
    const options = { delimiter, info: true, raw: true, relax_column_count: true, relax_quotes: true, trim: true };
    const parsed: unknown = parse(withoutStrayQuotes(text, delimiter), options);
    return (parsed as { record: string[]; raw: string; info: { lines: number } }[]).map(({ record, raw, info }) => ({
      line: info.lines,
      cells: record.map(plainCell),
      hasHash: HASH_START.test(raw),
    }));
  } catch {
    return undefined;
  }
}

function unquotedRows(text: string, delimiter: string): Row[] {
  return text.split("\n").map((line, index) => ({
    line: index + 1,
    cells: line.split(delimiter).map(plainCell),
    hasHash: HASH_START.test(line),
  }));
}

/** A quote in a comment must not open a cell. Quoted cells are passed over, as a line in one is no comment. */
function withoutStrayQuotes(text: string, delimiter: string): string {
  const cellOrComment = new RegExp(`(?:^|[${delimiter}]) *"[^"]*(?:""[^"]*)*"|^[ \\t]*(#.*)`, "gm");
  const balanced = new RegExp(`^(?:[^"]|(?<=[${delimiter}])(?:"[^"]*")+(?=[${delimiter}]|$))*$`);
  return text.replace(cellOrComment, (all, comment?: string) =>
    comment === undefined || balanced.test(comment) ? all : all.replaceAll('"', ""),
  );
}

/** Each line by itself, with whichever delimiter suits it. */
export function linesOf(text: string): Row[] {
  return text.split("\n").map((line, index) => {
    const hasHash = HASH_START.test(line);
    return { line: index + 1, cells: hasHash ? [line] : cellsOf(withoutComment(line)), hasHash };
  });
}

/** Without a comment that follows an address. */
export function withoutComment(text: string): string {
  const bare = masked(text);
  const at = bare.indexOf("@");
  const start = at < 0 ? -1 : bare.slice(at).search(COMMENT_AFTER_ADDRESS);
  return start < 0 ? text : text.slice(0, at + start);
}

/** Of the same length, with nothing but the @ left of what is in quotes. */
function masked(text: string): string {
  return text.replace(QUOTED, (quoted, end) => (end ? quoted.replace(/[^@]/g, "_") : quoted));
}

function plainCell(cell: string): string {
  const text = cell
    .replace(/\p{Cf}/gu, (mark) => (/[\u200c\u200d]/.test(mark) ? mark : ""))
    .replace(/\s+/g, " ")
    .trim();
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

function cellsOf(line: string): string[] {
  if (MAILBOX_LINE.test(line.trimStart()) || isRecipientField(line)) return [plainCell(line)];
  const splits = DELIMITERS.filter((each) => line.includes(each)).map(
    (each) => rowsOf(line, each)?.[0]?.cells ?? [plainCell(line)],
  );
  const fitness = (cells: string[]): number =>
    cells.filter((cell) => plainAddress(cell) || MAILBOX_LINE.test(cell)).length;
  return splits.sort((a, b) => fitness(b) - fitness(a))[0] ?? rowsOf(line, ",")?.[0]?.cells ?? [plainCell(line)];
}

/** As pasted from a mail program. Its quotes are around names, so it is no CSV. */
function isRecipientField(line: string): boolean {
  const bare = masked(line).trim();
  const pieces = bare.split(/;|(?<=>)\s*,/).filter((piece) => piece.trim() !== "");
  return /<[^<>@]+@[^<>]+>/.test(bare) && !/[\t|]/.test(bare) && pieces.every((piece) => piece.includes("@"));
}
