import { dirname } from "node:path";
import { fail, type Origin, quote } from "../error.js";
import { Cursor } from "./cursor.js";
import { FileReader } from "./files.js";
import { filesToInclude, readIncludeOptions, readPriority } from "./include.js";
import { readName, readQuoted, readScalar, type Variables } from "./scalar.js";
import type { Precedence, UclArray, UclEntry, UclSection, UclValue } from "./tree.js";

const MAX_NESTING = 64;
const MAX_VALUES = 100_000;

const DIRECTIVE = /\.([a-z_]+)(?=[\s("'])/iy;
const ASSIGNMENT = /[=:]/y;
const SEPARATOR = /[;,]/y;
const JSON_LITERAL_TO_END = /(?:-?\d[\d.eE+-]*|true|false|null)\s*$/y;
const QUOTING_ADVICE = "If it belongs to the value before it, put that value in quotes, or write a list as [a, b].";

/** The state of reading one file. */
interface Source {
  cursor: Cursor;
  files: FileReader;
  /** Shared by all files of the configuration. */
  tally: { values: number };
  variables: Variables;
  precedence: Precedence;
}

/** The bracket that is open, and what closes it: "" for the end of the file. */
interface Scope {
  closer: "}" | "]" | ")" | "";
  opened: Origin;
  depth: number;
}

/** Parses the file at an absolute path, with all that it includes. Throws ConfigError. */
export function parseFile(file: string, variables: Variables, files = new FileReader()): UclValue {
  const precedence: Precedence = { priority: 0, duplicate: "append" };
  return readFile(file, { file }, { files, tally: { values: 0 }, variables, precedence }, 0);
}

function readFile(file: string, wantedAt: Origin, context: Omit<Source, "cursor">, depth: number): UclValue {
  return context.files.read(file, wantedAt, (text) => {
    const cursor = new Cursor(text, file);
    const variables = { ...context.variables, CURDIR: dirname(file), FILENAME: file };
    const source: Source = { ...context, cursor, variables };
    cursor.skipBlanks();
    const scope: Scope = { closer: "", opened: cursor.origin, depth };
    const value = isSingleValue(cursor) ? readValue(source, scope) : readSection(source, scope);
    skipSeparators(cursor);
    if (cursor.next) cursor.fail("text follows the closing bracket. Write a section as name { key = value; }.");
    return value;
  });
}

/** Whether the file is one value, as in JSON, rather than keys with no braces around them. */
function isSingleValue(cursor: Cursor): boolean {
  let isSingle = cursor.next === "{" || cursor.next === "[" || cursor.peek(JSON_LITERAL_TO_END) !== undefined;
  cursor.attempt(() => {
    if (readQuoted(cursor, {}) === undefined) return;
    cursor.skipBlanks();
    isSingle = !cursor.next;
  });
  return isSingle;
}

function readValue(source: Source, outer: Scope): UclValue {
  const { cursor } = source;
  if (++source.tally.values > MAX_VALUES) cursor.fail(`the configuration has more than ${MAX_VALUES} values.`);
  if (cursor.skip("{")) return readSection(source, enter(outer, "}", cursor.origin));
  if (cursor.skip("[")) return readArray(source, enter(outer, "]", cursor.origin));
  return readScalar(cursor, source.variables, outer.closer);
}

function enter(outer: Scope, closer: Scope["closer"], opened: Origin): Scope {
  if (outer.depth >= MAX_NESTING) fail(opened, `sections and lists are nested more than ${MAX_NESTING} deep.`);
  return { closer, opened, depth: outer.depth + 1 };
}

function readArray(source: Source, scope: Scope): UclArray {
  const items: UclValue[] = [];
  while (!closes(source.cursor, scope)) {
    const item = readValue(source, scope);
    expectSeparator(source.cursor, item);
    items.push(item);
  }
  return { kind: "array", origin: scope.opened, items };
}

function readSection(source: Source, scope: Scope): UclSection {
  const entries: UclEntry[] = [];
  while (!closes(source.cursor, scope)) {
    const directive = scope.closer === ")" ? undefined : source.cursor.take(DIRECTIVE)?.[1];
    if (!directive) entries.push(readEntry(source, scope));
    else for (const entry of runDirective(directive.toLowerCase(), source, scope)) entries.push(entry);
  }
  return { kind: "section", origin: scope.opened, entries };
}

/** Moves to the next member of the scope, or past its end. */
function closes(cursor: Cursor, { closer, opened }: Scope): boolean {
  skipSeparators(cursor);
  const { next } = cursor;
  if (next === closer) return cursor.skip(closer);
  if (next !== "" && next !== "}" && next !== "]") return false;
  if (!closer) cursor.fail(`this ${next} closes nothing. Remove it, or add the opening bracket.`);
  const found = next ? `: line ${cursor.line} has ${next} instead` : "";
  return fail(opened, `the bracket opened on this line is never closed${found}. Add the missing ${closer}.`);
}

function skipSeparators(cursor: Cursor): void {
  do cursor.skipBlanks();
  while (cursor.take(SEPARATOR));
}

function expectSeparator(cursor: Cursor, value: UclValue): void {
  if (value.kind === "section" || cursor.skipBlanks() || ";,}])".includes(cursor.next)) return;
  const start = value.origin.line === cursor.line ? "" : ` that starts on line ${value.origin.line}`;
  cursor.fail(
    `more text follows the value${start}. Separate them with ; or a comma, or put the whole value in quotes.`,
  );
}

function readEntry(source: Source, scope: Scope): UclEntry {
  const { cursor } = source;
  const { origin } = cursor;
  const precedence = source.precedence;
  if (cursor.skip("//")) cursor.fail("// does not start a comment. Use # instead.");
  const key = readName(cursor) ?? cursor.fail(`expected a key, found ${quote(cursor.next)}. ${QUOTING_ADVICE}`);
  cursor.skipBlanks();
  const isAssigned = cursor.take(ASSIGNMENT) !== undefined;
  cursor.skipBlanks();

  const names = isAssigned ? undefined : cursor.attempt(() => readSectionNames(cursor, origin));
  if (names) return readNamedSection([key, ...names], origin, source, scope);

  const isOnLaterLine = cursor.line !== origin.line;
  const isAbsent = ";,}]".includes(cursor.next) || (isOnLaterLine && !isAssigned && !"{[".includes(cursor.next));
  const value = isAbsent ? undefined : readValue(source, scope);
  // JSON may put a value on the next line, but bare words there are the next setting.
  if (!value || (isOnLaterLine && value.kind === "scalar" && !value.isQuoted && typeof value.value === "string")) {
    fail(
      origin,
      `a key has no value. ${isAssigned ? 'Write "" for empty text.' : `Write key = value. ${QUOTING_ADVICE}`}`,
    );
  }
  expectSeparator(cursor, value);
  return { key, value: { ...value, origin }, precedesName: false, ...precedence };
}

/** The names between a key and its `{`, or undefined if what follows is a value. */
function readSectionNames(cursor: Cursor, keyOrigin: Origin): string[] | undefined {
  const names: string[] = [];
  while (cursor.line === keyOrigin.line) {
    const name = readName(cursor);
    if (name === undefined) break;
    names.push(name);
    cursor.skipBlanks();
  }
  return names.length > 0 && cursor.next === "{" ? names : undefined;
}

/** `a b c { }` stands for `a { b { c { } } }`. */
function readNamedSection([key = "", ...names]: string[], origin: Origin, source: Source, scope: Scope): UclEntry {
  const precedence = source.precedence;
  const precedesName = names.length > 0;
  const value: UclValue = precedesName
    ? { kind: "section", origin, entries: [readNamedSection(names, origin, source, enter(scope, "}", origin))] }
    : { ...readValue(source, scope), origin };
  return { key, value, precedesName, ...precedence };
}

/** Returns the entries that the directive adds to its section. */
function runDirective(name: string, source: Source, scope: Scope): UclEntry[] {
  const { cursor } = source;
  const { origin } = cursor;
  if (name !== "include" && name !== "try_include" && name !== "priority") {
    cursor.fail(`unknown directive ${quote(`.${name}`)}. Use .include, .try_include or .priority.`);
  }
  cursor.skipBlanks();
  const optionEntries = cursor.skip("(") ? readSection(source, enter(scope, ")", origin)).entries : [];
  cursor.skipBlanks();
  const argument = readScalar(cursor, source.variables, scope.closer);
  expectSeparator(cursor, argument);

  if (name === "priority") {
    source.precedence = { ...source.precedence, priority: readPriority(argument.value, origin) };
    return [];
  }
  const options = readIncludeOptions(optionEntries);
  options.try ||= name === "try_include";
  const precedence: Precedence = { priority: options.priority, duplicate: options.duplicate };
  return filesToInclude(argument.text, options, origin).flatMap((file) => {
    return expectSettings(readFile(file, origin, { ...source, precedence }, scope.depth)).entries;
  });
}

/** A file's value, which to be of use as configuration must be a section. */
export function expectSettings(value: UclValue): UclSection {
  return value.kind === "section" ? value : fail(value.origin, "expected settings. Write them as key = value.");
}
