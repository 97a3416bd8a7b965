// Where mail ends once smtpd has expanded aliases, virtual tables and ~/.forward files.
import { spawnSync } from "node:child_process";
import { accessSync, constants, readFileSync } from "node:fs";
import { join } from "node:path";
import { readSmallFile } from "../../auth/signing/small-file.js";
import { decodeText } from "../../util/decode.js";
import type { Action, Rule, SmtpdConf } from "./conf.js";
import { type Client, ruleFor } from "./routing.js";
import { isWord, type Statement, type Token } from "./statements.js";

/** smtpd's own limit. */
const MAX_DEPTH = 10;
export const SYSTEM_ALIASES = process.platform === "linux" ? "/etc/aliases" : "/etc/mail/aliases";
const UNKNOWN: End = { kind: "unknown" };

export interface User {
  readonly name: string;
  readonly uid: number;
  readonly home: string;
  readonly shell: string;
}

export interface AliasTable {
  readonly statement: Statement;
  /** Undefined if it stands in smtpd.conf itself. */
  readonly path: string | undefined;
  /** In lower case. Undefined if they cannot be read, as in a database. */
  readonly entries: ReadonlyMap<string, readonly string[]> | undefined;
}

export type End =
  | { readonly kind: "unknown" | "delivered" }
  /** smtpd takes the message, and then may not deliver it to root. */
  | { readonly kind: "root"; readonly action: Action }
  /** `action` is undefined if no rule takes the address. */
  | { readonly kind: "refused"; readonly name: string; readonly action: Action | undefined }
  | { readonly kind: "relayed"; readonly rule: Rule };

/** A directory such as LDAP may give only the users that are asked for by name. */
export function systemUsers(...names: string[]): User[] {
  const listed = spawnSync("getent", ["passwd", ...names], { encoding: "utf8", timeout: 10_000 }).stdout;
  return (listed || readFileSync("/etc/passwd", "utf8")).split("\n").flatMap((line) => {
    const [name = "", , uid, , , home = "", shell = ""] = line.split(":");
    return uid === undefined ? [] : { name, uid: Number(uid), home, shell };
  });
}

export const hasOption = ({ statement }: Action, option: string): boolean =>
  statement.tokens.slice(3).some((token) => isWord(token, option));

/** The `alias` or `virtual` table of an action. */
export function tableOf({ statement }: Action, { statements }: SmtpdConf): AliasTable | undefined {
  const { tokens } = statement;
  const optionAt = tokens.findIndex((token) => isWord(token, "alias", "virtual"));
  if (optionAt < 0) return undefined;
  const isNamed = isWord(tokens[optionAt + 1], "<");
  const name = isNamed ? tokens[optionAt + 2]?.text : undefined;
  const table = statements.find((each) => isWord(each.tokens[0], "table") && each.tokens[1]?.text === name);
  if (!table) return { statement, path: undefined, entries: undefined };
  const source = table.tokens.slice(2);
  if (isWord(source[0], "{")) return { statement: table, path: undefined, entries: entriesOf(pairsIn(source)) };
  const [, type = "file", path] = /^(?:(\w+):)?(\/.*)/.exec(source[0]?.text ?? "") ?? [];
  const text = path && ["file", "static"].includes(type) ? textOf(path) : undefined;
  const pairs = text?.matchAll(/^[ \t]*([^\s:#]+)[ \t:]+([^#\n]*)/gm);
  return { statement: table, path, entries: pairs && entriesOf([...pairs].map(([, ...pair]) => pair)) };
}

/** Each of those that the actions name, once. */
export function aliasTables(conf: SmtpdConf): AliasTable[] {
  const tables = conf.actions.flatMap((action) => tableOf(action, conf) ?? []);
  return [...new Map(tables.map((table) => [table.statement, table])).values()];
}

const pairsIn = (tokens: readonly Token[]): string[][] =>
  tokens.flatMap((token, index) =>
    isWord(token, "=", "=>") ? [[tokens[index - 1]?.text ?? "", tokens[index + 1]?.text ?? ""]] : [],
  );

const entriesOf = (pairs: readonly string[][]): Map<string, string[]> =>
  new Map(pairs.map(([key = "", value = ""]) => [key.toLowerCase(), valuesIn(value)]));

const valuesIn = (text: string): string[] =>
  (text.toLowerCase().match(/(?:"[^"]*"|[^,\n])+/g) ?? [])
    .map((value) => value.trim().replace(/^"|^\\|"$/g, ""))
    .map((value) => /<([^<>\s]+@[^<>\s]+)>$/.exec(value)?.[1] ?? value)
    .filter(Boolean);

/** As against a user, a command, a file, an include or an error. */
export const isAddress = (value: string): boolean => /^[^\s|/:]+@[^\s@]+$/.test(value);

function textOf(path: string): string | undefined {
  try {
    return decodeText(readSmallFile(path).bytes);
  } catch {
    return undefined;
  }
}

/** Empty if the user has no ~/.forward, and undefined if it is closed to us. */
export function forwardsOf({ home }: User): string[] | undefined {
  const path = join(home, ".forward");
  try {
    accessSync(path, constants.R_OK);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EACCES" ? undefined : [];
  }
  return valuesIn(textOf(path)?.replace(/#.*/g, "") ?? "");
}

/** Every place in which a message from `client` to `address` ends. */
export function endsOf(conf: SmtpdConf, users: readonly User[], client: Client, address: string): End[] {
  const seen = new Set<string>();

  function ofAddress(recipient: string, depth: number): End[] {
    const rule = ruleFor(conf, { ...client, recipient, isExpanded: depth > 0 });
    if (rule === "unknown") return [UNKNOWN];
    if (!rule?.action) return [{ kind: "refused", name: recipient, action: undefined }];
    const { action } = rule;
    if (action.method === "relay") return [{ kind: "relayed", rule }];
    const [name = "", domain] = recipient.split("@");
    if (!hasOption(action, "virtual")) return ofName(name, action, depth);
    const entries = tableOf(action, conf)?.entries;
    if (!entries) return [UNKNOWN];
    const values = [recipient, name, `@${domain}`, "@"].map((key) => entries.get(key)).find(Boolean);
    return values ? ofValues(values, action, depth) : [{ kind: "refused", name: recipient, action }];
  }

  function ofValues(values: readonly string[], action: Action, depth: number, owner?: string): End[] {
    return values.flatMap((value) => {
      if (value === owner) return ofUser(value, action, depth, false);
      if (depth >= MAX_DEPTH || value.startsWith(":include:")) return [UNKNOWN];
      if (seen.has(value)) return [];
      seen.add(value);
      if (isAddress(value)) return ofAddress(value, depth + 1);
      return /^[|/]|^error:/.test(value) ? [{ kind: "delivered" }] : ofName(value, action, depth + 1);
    });
  }

  function ofName(name: string, action: Action, depth: number): End[] {
    const table = tableOf(action, conf);
    if (table && !table.entries) return [UNKNOWN];
    const values = table?.entries?.get(name);
    return values?.length
      ? ofValues(values, action, depth, name)
      : ofUser(name.split(conf.delimiter)[0] ?? "", action, depth);
  }

  function ofUser(name: string, action: Action, depth: number, mayForward = true): End[] {
    if (hasOption(action, "userbase")) return [UNKNOWN];
    const isIt = (each: User): boolean => each.name.toLowerCase() === name;
    const user = users.find(isIt) ?? (/^\w/.test(name) ? systemUsers(name).find(isIt) : undefined);
    if (!user) return [{ kind: "refused", name, action }];
    const forwards = mayForward ? forwardsOf(user) : [];
    if (!forwards) return [UNKNOWN];
    if (forwards.length > 0) return ofValues(forwards, action, depth, name);
    // Only mbox delivers as root. With these options, root's is not the account that counts.
    const isLost =
      user.uid === 0 && action.method !== "mbox" && !["user", "rcpt-to"].some((each) => hasOption(action, each));
    return [isLost ? { kind: "root", action } : { kind: "delivered" }];
  }

  return ofAddress(address, 0);
}
