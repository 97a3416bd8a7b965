// Who can reach a listener, and which rule smtpd would choose.
import { isIP } from "node:net";
import { networkInterfaces } from "node:os";
import { isLoopback } from "../../net/prefix.js";
import { endpointOf } from "../../net/tcp.js";
import type { Action, Condition, Listener, Rule, SmtpdConf } from "./conf.js";

const WILDCARDS = ["0.0.0.0", "::"];
const LOOPBACKS = ["127.0.0.1", "::1"];

/** A client that has not logged in. To smtpd's rules, the socket counts as a login. */
export interface Client {
  readonly from: "stranger" | "loopback" | "socket";
  /** Whether the recipient came out of an alias. To smtpd it is then from "local", whoever sent the message. */
  readonly isExpanded?: boolean;
  readonly tag: string | undefined;
  /** Undefined for an address that is none of ours. */
  readonly recipient?: string;
}

/** Empty for the socket, and for a host name or a group of interfaces. */
export function addressesOf({ on = "" }: Listener): string[] {
  const name = on.replace(/^ipv6:/i, "").replace(/^\[(.*)\]$/, "$1");
  if (isIP(name)) return [name];
  if (name === "all") return WILDCARDS;
  if (/^(localhost|lo\d*)$/.test(name)) return LOOPBACKS;
  return networkInterfaces()[name]?.map(({ address }) => address) ?? [];
}

export function isOnNetwork(listener: Listener): boolean {
  const addresses = addressesOf(listener);
  return listener.on !== undefined && (addresses.length === 0 || !addresses.every(isLoopback));
}

export function isOnWildcard(listener: Listener): boolean {
  return addressesOf(listener).some((address) => WILDCARDS.includes(address));
}

export function isOpenToStrangers(listener: Listener): boolean {
  return (isOnNetwork(listener) || listener.has("proxy-v2")) && !listener.has("auth", "verify");
}

/** The listener that a connection to "host:port" reaches. */
export function listenerAt({ listeners }: SmtpdConf, address: string): Listener | undefined {
  const { host, port } = endpointOf(address) as { host: string; port: number };
  const wanted = (host === "localhost" ? LOOPBACKS : [host]).flatMap((ip) => [ip, isIP(ip) === 6 ? "::" : "0.0.0.0"]);
  return listeners.find(
    (each) => each.port === port && (each.on === host || addressesOf(each).some((ip) => wanted.includes(ip))),
  );
}

export function relaysToPort({ method, target = "" }: Action, port: number): boolean {
  return method === "relay" && isLoopbackUrl(target) && target.endsWith(`:${port}`);
}

/** Whether any relay action hands mail to another program on this host, from which it may come back. */
export function relaysToLoopback({ actions }: SmtpdConf, forwardPort: number): boolean {
  return actions.some(
    (action) => action.method === "relay" && isLoopbackUrl(action.target ?? "") && !relaysToPort(action, forwardPort),
  );
}

/** The rule that a further domain should copy: the first that delivers to people, for a domain if there is one. */
export function mailboxRule({ rules }: SmtpdConf): Rule | undefined {
  const delivering = rules.filter(
    ({ action }) => action && ["maildir", "mbox", "lmtp", "mda"].includes(action.method) && action.name !== "lists",
  );
  return delivering.find(({ conditions }) => conditions.some(({ kind }) => kind === "domain")) ?? delivering[0];
}

/** How the site's own mail leaves for any domain. The rule for the lists' listener at `listsAddress` does not count. */
export function outboundAction(conf: SmtpdConf, listsAddress: string): Action | undefined {
  const listsTag = (listenerAt(conf, listsAddress)?.tag ?? "LISTS").toLowerCase();
  const general = conf.rules.filter(
    ({ action, conditions }) =>
      action?.method === "relay" &&
      conditions.some(({ side, kind, isNegated }) => side === "for" && (kind === "any") !== isNegated) &&
      !conditions.some(({ kind, keys, isNegated }) => kind === "tag" && !isNegated && keys?.includes(listsTag)),
  );
  // Rather not a rule for certain senders, nor a program on this host that hands the mail back.
  const rank = ({ action, conditions }: Rule): number =>
    Number(conditions.some(({ kind }) => kind === "mail-from")) * 2 + Number(isLoopbackUrl(action?.target ?? ""));
  return general.sort((a, b) => rank(a) - rank(b))[0]?.action;
}

/** What follows the action's name, on one line. Without `mail-from`, which would replace the lists' return paths. */
export function relayClause({ statement }: Action): string {
  return statement.source
    .replace(/\s*\\\n\s*/g, " ")
    .replace(/^action\s+("[^"]*"|'[^']*'|\S+)\s+/, "")
    .replace(/\smail-from\s+("[^"]*"|\S+)/, "");
}

export function isLoopbackUrl(url: string): boolean {
  return /(^|[/@])(127\.|localhost\b|\[(ipv6:)?::1\])/i.test(url);
}

/** The first rule that matches, or "unknown" if that depends on a table that cannot be read here. */
export function ruleFor({ rules, serverName }: SmtpdConf, client: Client): Rule | "unknown" | undefined {
  for (const rule of rules) {
    const results = withDefaults(rule.conditions).map((condition) => {
      // The client chooses these, so as to get in.
      if (condition.kind === "mail-from" && client.from !== "stranger") return condition.isNegated;
      if (["mail-from", "helo", "tls"].includes(condition.kind)) return rule.action !== undefined;
      const result = holds(condition, client, serverName);
      return result === undefined ? undefined : result !== condition.isNegated;
    });
    if (!results.includes(false)) return results.includes(undefined) ? "unknown" : rule;
  }
  return undefined;
}

function withDefaults(conditions: readonly Condition[]): Condition[] {
  const missing = (["from", "for"] as const).filter((side) => conditions.every((each) => each.side !== side));
  return [...conditions, ...missing.map((side) => ({ side, kind: "local", isNegated: false, keys: [] }))];
}

function holds(
  { side, kind, keys, prefix }: Condition,
  { from, tag, recipient, isExpanded = false }: Client,
  serverName: string,
): boolean | undefined {
  if (kind === "any") return true;
  if (kind === "tag") return tag !== undefined && keys?.includes(tag.toLowerCase());
  if (kind === "auth") return from === "socket" && keys?.length === 0;
  if (kind === "socket") return from === "socket" && !isExpanded;
  if (kind === "rdns") return keys?.length === 0 && !isExpanded;
  if (kind === "local" && side === "from") return from !== "stranger" || isExpanded;
  if (kind === "src" && (from === "socket" || isExpanded)) return keys?.includes("local") ?? false;
  if (kind === "src") {
    const covering = from === "loopback" ? /\/0$|^127\./ : /\/0$/;
    return keys?.some((key) => covering.test(key)) ?? (from === "loopback" ? undefined : false);
  }
  if (recipient === undefined) return kind === "domain" && keys?.includes("*") === true;
  const domain = recipient.slice(recipient.lastIndexOf("@") + 1);
  if (kind === "local") return domain === serverName || domain === "localhost";
  if (kind === "domain") return keys?.some((key) => (key[0] === "*" ? domain.endsWith(key.slice(1)) : key === domain));
  return kind === "rcpt-to" && (prefix?.test(recipient) ?? keys?.some((key) => covers(key, recipient)));
}

/** Whether the key of a table of addresses stands for `address`. */
export function covers(key: string, address: string): boolean {
  const at = address.lastIndexOf("@");
  return [address, address.slice(0, at), address.slice(at), "@"].includes(key);
}
