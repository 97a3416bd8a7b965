// What smtpd.conf says of listeners, filters, actions and rules. Whether it is valid is for `smtpd -n` to say.
import { spawnSync } from "node:child_process";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { readSmallFile } from "../../auth/signing/small-file.js";
import { decodeText } from "../../util/decode.js";
import { isWord, readStatements, type Statement, type Token } from "./statements.js";

/** A program that smtpd starts: `proc-exec`, or `proc`. */
export interface Program {
  readonly statement: Statement;
  readonly command: string;
  readonly user: string | undefined;
  readonly group: string | undefined;
  readonly chroot: string | undefined;
}

export interface Listener {
  /** Undefined for the socket that smtpd opens unasked. */
  readonly statement: Statement | undefined;
  /** An address, interface or host name. Undefined for the socket. */
  readonly on: string | undefined;
  readonly port: number;
  readonly tag: string | undefined;
  readonly hostname: string | undefined;
  readonly filter: string | undefined;
  /** Those behind its filter, or behind each link of its chain. */
  readonly programs: readonly Program[];
  has(...options: readonly string[]): boolean;
}

/** The keys of a table in lower case. Undefined if they cannot be known, as in a database. */
export type Keys = readonly string[] | undefined;

export interface Action {
  readonly statement: Statement;
  readonly name: string;
  readonly method: string;
  /** The socket of `lmtp`, or the `host` of `relay`. */
  readonly target: string | undefined;
  /** Of its `alias` or `virtual` table; empty if it has none. */
  readonly keys: Keys;
}

export interface Condition {
  readonly side: "from" | "for" | undefined;
  readonly kind: string;
  readonly isNegated: boolean;
  /** Empty if it names no value. */
  readonly keys: Keys;
  /** What a `regex` that is no more than "^" and a text, perhaps with choices in brackets, matches. */
  readonly prefix?: RegExp;
}

export interface Rule {
  readonly statement: Statement;
  readonly conditions: readonly Condition[];
  /** Undefined for `reject`. */
  readonly action: Action | undefined;
}

export interface SmtpdConf {
  readonly file: string;
  readonly statements: readonly Statement[];
  /** By the name of the filter. */
  readonly filters: ReadonlyMap<string, readonly Program[]>;
  readonly listeners: readonly Listener[];
  readonly actions: readonly Action[];
  readonly rules: readonly Rule[];
  readonly delimiter: string;
  /** What the file "mailname" beside it says. */
  readonly mailname: string | undefined;
  /** That, or else the host's name. */
  readonly serverName: string;
}

type Tables = ReadonlyMap<string, Keys>;

const SERVICES = new Map(Object.entries({ smtp: 25, smtps: 465, submissions: 465, submission: 587 }));
const CONDITIONS = "any local socket src domain rdns auth helo mail-from rcpt-to tag tls".split(" ");
const PLAIN_PREFIX = /^\^(?:[\w=@-]|\[\w+\])+$/;
const PUNCTUATION = ["{", "}", ",", "=", "=>"];

/** With `text`, as if the file held that. Throws ConfigError. */
export function readSmtpdConf(file: string, text?: string): SmtpdConf {
  const statements = readStatements(file, text);
  const all = (keyword: string): Statement[] => statements.filter(({ tokens }) => isWord(tokens[0], keyword));
  const tables = new Map(all("table").map((table) => [nameOf(table), tableKeys(table.tokens.slice(2))]));
  const filters = filtersOf(all("filter"), all("proc"));
  const listeners = all("listen").map((statement) => listenerOf(statement, filters));
  if (listeners.every(({ on }) => on !== undefined)) listeners.push(listenerOf(undefined, filters));
  const actions = new Map(all("action").map((statement) => [nameOf(statement), actionOf(statement, tables)]));
  const rules = all("match").map((statement) => ({
    statement,
    conditions: conditionsOf(statement.tokens, tables),
    action: actions.get(after(statement.tokens, "action") ?? ""),
  }));
  const delimiter = all("smtp").flatMap(({ tokens }) => after(tokens, "sub-addr-delim") ?? [])[0] ?? "+";
  const mailname = fileKeys(mailnameFile(file))?.[0];
  const serverName = mailname ?? canonicalHostName();
  return {
    file,
    serverName,
    statements,
    filters,
    listeners,
    actions: [...actions.values()],
    rules,
    delimiter,
    mailname,
  };
}

let hostName: string | undefined;

export function canonicalHostName(): string {
  if (hostName !== undefined) return hostName;
  // On the BSDs the host's name is the whole one already, and OpenBSD's hostname has no -f.
  const isWhole = hostname().includes(".") || process.platform !== "linux";
  const canonical = isWhole ? "" : spawnSync("hostname", ["-f"], { encoding: "utf8" }).stdout?.trim();
  hostName = (canonical || hostname()).toLowerCase();
  return hostName;
}

export function mailnameFile(confFile: string): string {
  return join(dirname(confFile), "mailname");
}

function nameOf({ tokens }: Statement): string {
  return tokens[1]?.text ?? "";
}

function after(tokens: readonly Token[], keyword: string): string | undefined {
  const index = tokens.findIndex((token) => isWord(token, keyword));
  return index < 0 ? undefined : tokens[index + 1]?.text;
}

function filtersOf(filters: readonly Statement[], procs: readonly Statement[]): SmtpdConf["filters"] {
  const shared = new Map(procs.map((proc) => [nameOf(proc), [programOf(proc, 2)]]));
  const found = new Map<string, readonly Program[]>();
  for (const statement of filters) {
    const [, , kind, ...rest] = statement.tokens;
    const named = (from: SmtpdConf["filters"]): Program[] => rest.flatMap(({ text }) => from.get(text) ?? []);
    const programs = isWord(kind, "proc") ? named(shared) : isWord(kind, "chain") ? [...new Set(named(found))] : [];
    found.set(nameOf(statement), isWord(kind, "proc-exec") ? [programOf(statement, 3)] : programs);
  }
  return found;
}

function programOf(statement: Statement, commandAt: number): Program {
  const [command, ...options] = statement.tokens.slice(commandAt);
  const [user, group, chroot] = ["user", "group", "chroot"].map((keyword) => after(options, keyword));
  return { statement, command: command?.text ?? "", user, group, chroot };
}

function listenerOf(statement: Statement | undefined, filters: SmtpdConf["filters"]): Listener {
  const [, , on, ...options] = statement?.tokens ?? [];
  const has = (...words: readonly string[]): boolean => options.some((token) => isWord(token, ...words));
  const port = after(options, "port") ?? (has("smtps") ? "smtps" : "smtp");
  const filter = after(options, "filter");
  const chain = options.slice(options.findIndex((token) => isWord(token, "filter")) + 1);
  const names = filter === "{" ? inBraces(chain).map(({ text }) => text) : [filter ?? ""];
  return {
    statement,
    on: isWord(on, "socket") ? undefined : on?.text,
    port: SERVICES.get(port) ?? Number(port),
    tag: after(options, "tag"),
    hostname: after(options, "hostname"),
    filter,
    programs: names.flatMap((name) => filters.get(name) ?? []),
    has,
  };
}

function actionOf(statement: Statement, tables: Tables): Action {
  const [, , method, ...options] = statement.tokens;
  const tableAt = options.findIndex((token) => isWord(token, "alias", "virtual"));
  return {
    statement,
    name: nameOf(statement),
    method: method?.text ?? "",
    target: isWord(method, "lmtp") ? options[0]?.text : after(options, "host"),
    keys: tableAt < 0 ? [] : keysIn(options.slice(tableAt + 1), tables),
  };
}

function conditionsOf(tokens: readonly Token[], tables: Tables): Condition[] {
  const startsNext = (token: Token): boolean => isWord(token, ...CONDITIONS, "!", "from", "for", "action", "reject");
  return tokens.flatMap((token, index): Condition[] => {
    if (!isWord(token, ...CONDITIONS)) return [];
    const side = (["from", "for"] as const).find((word) => isWord(tokens[index - 1], word));
    const isNegated = isWord(tokens[index - (side ? 2 : 1)], "!");
    const next = tokens[index + 1];
    const keys = !next || startsNext(next) ? [] : keysIn(tokens.slice(index + 1), tables);
    const pattern = isWord(next, "regex") ? (tokens[index + 2]?.text ?? "") : "";
    const prefix = PLAIN_PREFIX.test(pattern) ? new RegExp(pattern, "i") : undefined;
    return [{ side, kind: token.text, isNegated, keys, prefix }];
  });
}

/** Of `<name>`, `{ a, b }` or a single value at the start of `tokens`. */
function keysIn(tokens: readonly Token[], tables: Tables): Keys {
  const [first, second] = tokens;
  if (!first || isWord(first, "regex")) return undefined;
  if (isWord(first, "<")) return tables.get(second?.text ?? "");
  return isWord(first, "{") ? tableKeys(tokens) : [first.text.toLowerCase()];
}

function inBraces(tokens: readonly Token[]): readonly Token[] {
  const end = tokens.findIndex((token) => isWord(token, "}"));
  return tokens.slice(1, end);
}

function tableKeys(tokens: readonly Token[]): Keys {
  if (!isWord(tokens[0], "{")) return fileKeys(tokens[0]?.text ?? "");
  return inBraces(tokens)
    .filter((token, index, all) => !isWord(token, ...PUNCTUATION) && !isWord(all[index - 1], "=", "=>"))
    .map(({ text }) => text.toLowerCase());
}

function fileKeys(location: string): Keys {
  const path = /^(?:file:|static:)?(\/.*)/.exec(location)?.[1];
  try {
    if (!path) return undefined;
    const lines = decodeText(readSmallFile(path).bytes).toLowerCase().split("\n");
    return lines.flatMap((line) => /^\s*([^\s:#]+)/.exec(line)?.[1] ?? []);
  } catch {
    return undefined;
  }
}
