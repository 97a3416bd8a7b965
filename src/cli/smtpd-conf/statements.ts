// smtpd.conf as smtpd's own lexer sees it. No library reads this syntax.
import { basename, resolve } from "node:path";
import { fail, type Origin } from "../../config/error.js";
import { FileReader } from "../../config/ucl/files.js";

export interface Token {
  readonly text: string;
  /** A quoted word is never a keyword. */
  readonly isQuoted: boolean;
}

export interface Statement {
  readonly origin: Origin;
  readonly tokens: readonly Token[];
  /** As it is written, without comments. */
  readonly source: string;
}

interface Reading {
  readonly files: FileReader;
  readonly macros: Map<string, string>;
  tokens: number;
  /** Characters that came out of macros. */
  expanded: number;
}

/** `init` writes it beside postern.conf. It holds smtpd's SRS key, so it is closed to all but root, and is not read here. */
export const SRS_FILE = "srs.conf";
const MAX_TOKENS = 1_000_000;
const MAX_EXPANDED = 250_000;
/** A comment, like any line, goes on after a backslash at its end. */
const PIECE = /(?:[ \t]|\\\n)+|#(?:\\[\s\S]|[^\n])*|\$\w+|=>|["'\n(){}<>!=,]|(?:\\[\s\S]|[^\s(){}<>!=#,])+|[\s\S]/y;

/** The statements of a file and of all that it includes, with macros expanded. Throws ConfigError. */
export function readStatements(file: string, text?: string): Statement[] {
  const reading = { files: new FileReader(), macros: new Map(), tokens: 0, expanded: 0 };
  return text === undefined ? readFile(file, { file }, reading) : readText(text, file, reading);
}

export function isWord(token: Token | undefined, ...words: readonly string[]): boolean {
  return token !== undefined && !token.isQuoted && words.includes(token.text);
}

function readFile(file: string, wantedAt: Origin, reading: Reading): Statement[] {
  return reading.files.read(file, wantedAt, (text) => readText(text, file, reading));
}

function readText(text: string, file: string, reading: Reading): Statement[] {
  const statements: Statement[][] = [];
  for (const statement of split(text, { file, line: 1 }, reading)) {
    const { origin, tokens } = statement;
    const [first, second, third] = tokens;
    if (isWord(first, "include") && second && basename(second.text) !== SRS_FILE) {
      statements.push(readFile(resolve(second.text), origin, reading));
      continue;
    }
    if (first && isWord(second, "=") && third) reading.macros.set(first.text, third.text);
    statements.push([statement]);
  }
  return statements.flat();
}

/** Lazy, so that a macro is known to the lines after it. Inside a macro's value, no other is expanded. */
function* split(text: string, start: Required<Origin>, reading: Reading, inMacro = false): Generator<Statement> {
  let { line } = start;
  let origin: Origin = start;
  let tokens: Token[] = [];
  let source = "";
  let depth = 0;
  for (let position = 0; position < text.length; ) {
    const here = { file: start.file, line };
    const piece = pieceAt(text, position, here);
    position += piece.length;
    line += piece.split("\n").length - 1;
    if (piece.startsWith("#")) continue;
    if (tokens.length === 0) origin = here;
    source += piece;
    if (piece === "{" || piece === "}") depth += piece === "{" ? 1 : -1;
    for (const token of tokensOf(piece, here, reading, inMacro)) tokens.push(token);
    if (piece !== "\n" || depth > 0) continue;
    if (tokens.length > 0) yield { origin, tokens, source: source.trim() };
    [tokens, source, depth] = [[], "", 0];
  }
  if (depth > 0) fail(origin, "a { is never closed.");
  if (tokens.length > 0) yield { origin, tokens, source: source.trim() };
}

function pieceAt(text: string, position: number, origin: Origin): string {
  PIECE.lastIndex = position;
  const [piece] = PIECE.exec(text) as RegExpExecArray;
  if (piece !== '"' && piece !== "'") return piece;
  let end = text.indexOf(piece, position + 1);
  // To smtpd a backslash escapes a quote, but not another backslash.
  while (end > 0 && text[end - 1] === "\\") end = text.indexOf(piece, end + 1);
  return end < 0 ? fail(origin, "a quote is never closed.") : text.slice(position, end + 1);
}

function tokensOf(piece: string, origin: Required<Origin>, reading: Reading, inMacro: boolean): readonly Token[] {
  if (/^(\s|\\\n)/.test(piece)) return [];
  if (++reading.tokens > MAX_TOKENS) fail(origin, `there are more than ${MAX_TOKENS} words.`);
  if (/^["']/.test(piece)) {
    const escaped = new RegExp(`\\\\?\\n|\\\\([ \\t${piece[0]}])`, "g");
    return [{ text: piece.slice(1, -1).replace(escaped, "$1"), isQuoted: true }];
  }
  if (inMacro || !/^\$\w+$/.test(piece)) return [{ text: piece.replace(/\\\n|\\(.)/g, "$1"), isQuoted: false }];
  const value = reading.macros.get(piece.slice(1)) ?? fail(origin, `the macro ${piece} is not defined.`);
  reading.expanded += value.length;
  if (reading.expanded > MAX_EXPANDED) fail(origin, `the macros come to more than ${MAX_EXPANDED} characters.`);
  return [...split(value, origin, reading, true)].flatMap(({ tokens }) => tokens);
}
