// smtpd expands aliases after the filter, which therefore knows only of those that the configuration names.
import { findTarget } from "../../lists/addresses.js";
import { createLists, type Lists } from "../../lists/list.js";
import type { ListsConfig } from "../../lists/schema.js";
import { aliasTables } from "../smtpd-conf/aliases.js";
import type { SmtpdConf } from "../smtpd-conf/conf.js";
import { covers } from "../smtpd-conf/routing.js";
import type { Statement } from "../smtpd-conf/statements.js";
import { at, type Finding, findingsOf } from "./finding.js";

const { ok, advice, fault } = findingsOf("lists");

interface Alias {
  readonly table: Statement;
  readonly key: string;
  readonly values: readonly string[];
}

export function* checkListAliases(
  conf: SmtpdConf,
  config: ListsConfig & { domains: readonly string[] },
): Iterable<Finding> {
  const lists = createLists(config);
  if (lists.all.length === 0) return;
  const aliases = aliasesIn(conf);
  const byKey = new Map(aliases.map((alias) => [alias.key, alias]));
  for (const alias of aliases) {
    // The table of an alias list's own members may name another list.
    const own = lists.all.find(({ route, address, name }) => route === "alias" && [address, name].includes(alias.key));
    for (const value of expanded(alias, byKey)) {
      if (own && value !== own.address) continue;
      const finding = value.includes("@") && findingFor(alias, value, lists, config.domains[0] ?? "example.org");
      if (finding) yield finding;
    }
  }
}

function findingFor({ table, key }: Alias, value: string, lists: Lists, domain: string): Finding | undefined {
  const target = findTarget(lists, value, "");
  if (!target || (target.purpose === "owner" && target.list.route === "managed")) return undefined;
  const { list, purpose } = target;
  const route = `${at(table)} leads "${key}" to ${value}`;
  if (list.route === "alias") {
    const text = `${route}, so its mail reaches the members without the list's checks, fields and DMARC handling`;
    return advice(text, "Make it a list of its own, with the same members.");
  }
  if (purpose !== "post") {
    return fault(`${route}, but commands through an alias bounce`, "Remove the alias. lists.robot can take commands.");
  }
  if (list.aliases?.some((address) => covers(key, address))) return ok(`"${key}" is an alias of ${list.address}`);
  const address = /.@./.test(key) ? key : `${key.startsWith("@") ? "NAME" : key}@${key.split("@")[1] || domain}`;
  return advice(
    `${route}, so every post through it is held for the owner`,
    `Add to that list: aliases = ["${address}"];`,
  );
}

/** All that an alias leads to, also by way of others. */
function expanded(alias: Alias, byKey: ReadonlyMap<string, Alias>): Set<string> {
  const found = new Set(alias.values);
  for (const value of found) for (const next of byKey.get(value)?.values ?? []) found.add(next);
  return found;
}

/** Of the tables that an action expands by. One in a database cannot be read. */
function aliasesIn(conf: SmtpdConf): Alias[] {
  return aliasTables(conf).flatMap(({ statement: table, entries }) =>
    [...(entries ?? [])].map(([key, values]) => ({ table, key, values })),
  );
}
