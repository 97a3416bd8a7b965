// The command of a proc-exec line passes through smtpd's lexer, and then through `sh -c "exec …"`.
import { basename, resolve } from "node:path";
import { parseArgs } from "node:util";
import type { Listener, Program, SmtpdConf } from "./conf.js";
import { isWord, type Statement } from "./statements.js";

const SHELL_WORD = /(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s'"\\])+/g;
const SHELL_QUOTING = /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)/g;

export function procExecWord(word: string): string {
  if (/^[\w@%+:,./-]+$/.test(word)) return word;
  // The quotes close and open again after a backslash, which smtpd would drop before a space.
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, (each) => (each === "'" ? "'\\''" : "\\''"))}'`;
  // smtpd looks in its own folder for a command whose very first character is no slash.
  return word.startsWith("/") ? `/${quoted(word.slice(1))}` : quoted(word);
}

/** The quoted string that makes smtpd run these words. */
export function procExecString(words: readonly string[]): string {
  const unfit = words.find((word) => /\p{Cc}/u.test(word));
  if (unfit) throw new Error(`smtpd.conf cannot name ${JSON.stringify(unfit)}. Use a path without control characters.`);
  return `"${words.map(procExecWord).join(" ").replaceAll('"', '\\"')}"`;
}

export function wordsOf({ command }: Program): string[] {
  return (command.match(SHELL_WORD) ?? []).map((word) =>
    word.replace(
      SHELL_QUOTING,
      (_, single, double, escaped) => single ?? escaped ?? double.replace(/\\([$`"\\])/g, "$1"),
    ),
  );
}

export function runs(program: Program, ...names: readonly string[]): boolean {
  return wordsOf(program).some((word) => names.includes(basename(word)));
}

function isPostern(program: Program): boolean {
  return runs(program, "filter-postern");
}

/** A filter whose work Postern does. */
export function isSuperseded(program: Program): boolean {
  return runs(program, "filter-rspamd", "filter-dkimsign");
}

/** The lines that declare such filters, or chain them, and that are needless if only `listeners` name filters. */
export function leftOverFilters(
  { statements, filters, actions }: SmtpdConf,
  listeners: readonly Listener[],
): Statement[] {
  const used = new Set(listeners.flatMap(({ programs }) => programs));
  const named = actions.flatMap(({ statement: { tokens } }) =>
    tokens.filter((_, at) => isWord(tokens[at - 1], "filter")),
  );
  for (const { text } of named) for (const program of filters.get(text) ?? []) used.add(program);
  const isLeftOver = (program: Program): boolean => isSuperseded(program) && !used.has(program);
  const leftOver = new Set(
    [...filters.values()]
      .flat()
      .filter(isLeftOver)
      .map(({ statement }) => statement),
  );
  return statements.filter(
    (each) =>
      leftOver.has(each) ||
      (isWord(each.tokens[0], "filter") && filters.get(each.tokens[1]?.text ?? "")?.some(isLeftOver)),
  );
}

export function hasPostern({ programs }: Listener): boolean {
  return programs.some(isPostern);
}

export function posternPrograms({ filters }: SmtpdConf): Program[] {
  return [...new Set([...filters.values()].flat())].filter(isPostern);
}

/** The name by which a listener gets Postern. */
export function posternFilterName(conf: SmtpdConf | undefined): string {
  return [...(conf?.filters ?? [])].find(([, programs]) => programs.some(isPostern))?.[0] ?? "postern";
}

export function configFileOf(program: Program): string | undefined {
  const words = wordsOf(program);
  const args = words.slice(words.findIndex((word) => basename(word) === "filter-postern") + 1);
  const { config } = parseArgs({ args, strict: false, options: { config: { type: "string", short: "c" } } }).values;
  // smtpd runs in /.
  return typeof config === "string" ? resolve("/", config) : undefined;
}
