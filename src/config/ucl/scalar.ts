import { fail } from "../error.js";
import type { Cursor } from "./cursor.js";
import { parseQuantity } from "./number.js";
import type { UclScalar } from "./tree.js";

export type Variables = Readonly<Record<string, string>>;

const DOUBLE_QUOTED = /"([^"\\\n]*(?:\\[^\n][^"\\\n]*)*)"/y;
const SINGLE_QUOTED = /'([^'\\]*(?:\\[\s\S][^'\\]*)*)'/y;
const TYPOGRAPHIC_QUOTE = /[“”„‘’‚«»]/y;
const HEREDOC_START = /<<([A-Z][A-Z\d_]{0,63})[ \t]*\n/y;
const WHOLE_LINE = /([^\n]*)\n?/y;
const BARE_PIECE = /[^\n;,#/[\]{})]+|\/(?!\*)|[[\]{})]/y;
const BARE_NAME = /(?:[^\s\x00-\x1f=:;,#"'“”„‘’‚«»$/()[\]{}]|\/(?!\*))+/y;

const ESCAPES: Readonly<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };
const KEYWORDS = new Map<string, boolean | null>([
  ["true", true],
  ["yes", true],
  ["on", true],
  ["false", false],
  ["no", false],
  ["off", false],
  ["null", null],
]);

/** A key or a section's name, bare or in quotes. */
export function readName(cursor: Cursor): string | undefined {
  return readQuoted(cursor, {}) ?? cursor.take(BARE_NAME)?.[0];
}

/** `closer` is the bracket that ends the enclosing list, and with it a bare value. */
export function readScalar(cursor: Cursor, variables: Variables, closer: string): UclScalar {
  const { origin, offset: start } = cursor;
  const quoted = readQuoted(cursor, variables) ?? readHeredoc(cursor, variables);
  if (quoted !== undefined) {
    return { kind: "scalar", origin, value: quoted, text: quoted, isQuoted: true, span: [start, cursor.offset] };
  }

  const bare = readBare(cursor, closer);
  const text = expandVariables(bare, variables);
  const keyword = KEYWORDS.get(text.toLowerCase());
  const value = keyword === undefined ? (parseQuantity(text)?.value ?? text) : keyword;
  return { kind: "scalar", origin, value, text, isQuoted: false, span: [start, start + bare.length] };
}

export function readQuoted(cursor: Cursor, variables: Variables): string | undefined {
  if (cursor.next === '"') return readDoubleQuoted(cursor, variables);
  if (cursor.next === "'") return readSingleQuoted(cursor);
  if (cursor.peek(TYPOGRAPHIC_QUOTE)) cursor.fail(`${cursor.next} is a typographic quote. Use a plain " instead.`);
  return undefined;
}

function readDoubleQuoted(cursor: Cursor, variables: Variables): string {
  const body = cursor.take(DOUBLE_QUOTED)?.[1];
  if (body === undefined) {
    cursor.fail('a quote is not closed on this line. End the text with a plain ", or use <<EOD for several lines.');
  }
  // Variables come first, so that \u0024 gives a dollar sign that starts none.
  const expanded = expandVariables(body, variables, (value) => value.replaceAll("\\", "\\\\"));
  return expanded.replace(/\\(?:u([\da-fA-F]{4})|(["'\\/bfnrt]))?/g, (_, code?: string, letter?: string) => {
    if (code) return String.fromCharCode(Number.parseInt(code, 16));
    if (letter) return ESCAPES[letter] ?? letter;
    return cursor.fail("unknown backslash escape. Put a regular expression in 'single quotes', or double each \\.");
  });
}

function readSingleQuoted(cursor: Cursor): string {
  const body = cursor.take(SINGLE_QUOTED)?.[1];
  if (body === undefined) cursor.fail("a quote is never closed. End the text with a plain '.");
  return body.replace(/\\([\s\S])/g, (pair, character: string) => {
    if (character === "\n") return "";
    return character === "'" ? "'" : pair;
  });
}

function readHeredoc(cursor: Cursor, variables: Variables): string | undefined {
  const { origin } = cursor;
  const terminator = cursor.take(HEREDOC_START)?.[1];
  if (!terminator) return undefined;
  const lastLine = new RegExp(`${terminator}(?=;?(?:\\n|$))`, "y");
  const lines: string[] = [];
  while (!cursor.take(lastLine)) {
    if (!cursor.next)
      fail(origin, "this << text never ends. Repeat its word alone on a line, with no space around it.");
    lines.push(cursor.take(WHOLE_LINE)?.[1] ?? "");
  }
  return expandVariables(lines.join("\n"), variables);
}

/** Up to a separator, a comment or a closing bracket that the value did not open. */
function readBare(cursor: Cursor, closer: string): string {
  const pieces: string[] = [];
  let openBrackets = 0;
  for (;;) {
    const piece = cursor.peek(BARE_PIECE)?.[0];
    if (!piece || (piece === closer && openBrackets === 0)) break;
    if (piece === "[" || piece === "{") openBrackets++;
    if ((piece === "]" || piece === "}") && --openBrackets < 0) break;
    pieces.push(piece);
    cursor.skip(piece);
  }
  const text = pieces.join("").trim();
  if (!text) cursor.fail('a value is missing. Write "" for empty text.');
  if (text.startsWith("=")) cursor.fail("a value starts with =. Write a single =, or put the value in quotes.");
  if (/[^\P{Cc}\t]/u.test(text)) cursor.fail("a value holds a control character. Save the file as plain text.");
  if (/\\./.test(text)) cursor.fail("a value with a backslash needs quotes. Put it in 'single quotes'.");
  if (openBrackets > 0) cursor.fail("a bracket in this value is not closed. Put the value in quotes.");
  return text;
}

/** Replaces `$NAME` and `${NAME}`. Only in a text that uses a variable does `$$` stand for `$`. */
function expandVariables(text: string, variables: Variables, encode = (value: string): string => value): string {
  if (!text.includes("$")) return text;
  const names = Object.keys(variables).join("|");
  if (!names) return text;
  let usesVariable = false;
  const reference = new RegExp(`\\$(?:\\$|(${names})|\\{(${names})\\})`, "g");
  const expanded = text.replace(reference, (_, plain?: string, braced?: string) => {
    const value = variables[plain ?? braced ?? ""];
    if (value === undefined) return "$";
    usesVariable = true;
    return encode(value);
  });
  return usesVariable ? expanded : text;
}
