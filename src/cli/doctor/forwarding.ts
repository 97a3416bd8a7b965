// Is mail to an outside address forwarded with SRS and a seal, and without its junk?
import { createLists } from "../../lists/list.js";
import type { Config } from "../../settings/schema.js";
import { aliasTables, forwardsOf, hasOption, isAddress, systemUsers, type User } from "../smtpd-conf/aliases.js";
import type { Rule, SmtpdConf } from "../smtpd-conf/conf.js";
import { hasPostern } from "../smtpd-conf/proc-exec.js";
import { isOnNetwork, isOpenToStrangers, listenerAt, relaysToPort, ruleFor } from "../smtpd-conf/routing.js";
import { at, type Finding, findingsOf } from "./finding.js";
import { nameOfListener } from "./listeners.js";

const { ok, advice, fault } = findingsOf("forwarding");

interface Forward {
  /** Such as `"lee" in /etc/aliases`. */
  readonly source: string;
  readonly address: string;
  /** An alias list refuses its junk and signs its posts on arrival. */
  readonly isList: boolean;
}

export function checkForwarding(conf: SmtpdConf, config: Config, users = systemUsers()): Finding[] {
  const fix = `Run "postern init ${config.domains[0] ?? "DOMAIN"}", and make the changes that it prints.`;
  const client = { from: "stranger", tag: conf.listeners.find(isOpenToStrangers)?.tag, isExpanded: true } as const;
  const port = config.outbound.forward_port;
  const local = ["localhost", conf.serverName];

  function problemOf({ source, address, isList }: Forward): string | undefined {
    if (local.includes(address.slice(address.lastIndexOf("@") + 1))) return undefined;
    const rule = ruleFor(conf, { ...client, recipient: address });
    if (rule === "unknown") return undefined;
    const way = `${source} leads to ${address}`;
    if (!rule?.action) return `${way}, but no rule relays it, so its mail is refused with 550`;
    if (rule.action.method !== "relay" || isList || isForOneDomain(rule)) return undefined;
    if (!relaysToPort(rule.action, port))
      return `${way}, and ${at(rule.statement)} forwards its junk too, with no ARC seal`;
    const isRewritten = hasOption(rule.action, "srs") || hasOption(rule.action, "mail-from");
    return isRewritten ? undefined : `${way}, but ${at(rule.action.statement)} lacks "srs", so SPF fails there`;
  }

  const problems = forwardsIn(conf, config, users).flatMap((forward) => problemOf(forward) ?? []);
  const more = problems.length > 1 ? ` (and ${problems.length - 1} more like it)` : "";
  const found = problems.slice(0, 1).map((problem) => fault(problem + more, fix));
  const rule = ruleFor(conf, client);
  if (typeof rule === "object" && rule.action && relaysToPort(rule.action, port)) {
    const problem = secondPassProblem(conf, port);
    if (problem) return [...found, fault(problem, fix)];
    return found.length > 0 ? found : [ok("forwarded mail passes Postern again, which seals it and stops junk")];
  }
  if (found.length > 0 || typeof rule !== "object" || rule.action?.method !== "relay") return found;
  return [
    advice(`once an alias or a ~/.forward names an outside address, ${at(rule.statement)} forwards junk too`, fix),
  ];
}

/** Such as the route to the site's own inner server, which is no forwarding. */
const isForOneDomain = ({ conditions }: Rule): boolean =>
  conditions.some(({ kind, isNegated }) => kind === "domain" && !isNegated);

function secondPassProblem(conf: SmtpdConf, port: number): string | undefined {
  const listener = listenerAt(conf, `127.0.0.1:${port}`);
  if (!listener) return `smtpd does not listen on 127.0.0.1 port ${port}, so forwarded mail stays in the queue`;
  const name = `${nameOfListener(listener)} is for forwarded mail`;
  if (isOnNetwork(listener) || !hasPostern(listener) || listener.has("proxy-v2", "auth", "smtps", "tls-require"))
    return `${name}, and must be plain SMTP on 127.0.0.1 with Postern as its filter`;
  const rule = ruleFor(conf, { from: "loopback", tag: listener.tag });
  if (rule === "unknown") return undefined;
  if (rule?.action?.method !== "relay") return `${name}, but no rule relays it`;
  return relaysToPort(rule.action, port) ? `${name}, but ${at(rule.statement)} sends it back there` : undefined;
}

function forwardsIn(conf: SmtpdConf, config: Config, users: readonly User[]): Forward[] {
  const lists = createLists(config).all.flatMap(({ route, address, name }) =>
    route === "alias" ? [address, name] : [],
  );
  const aliases = aliasTables(conf).flatMap(({ statement, path, entries = new Map<string, string[]>() }) =>
    [...entries].map(([key, values]) => ({
      source: `"${key}" in ${path ?? at(statement)}`,
      values,
      isList: lists.includes(key),
    })),
  );
  return [
    ...aliases,
    ...users.map((user) => ({ source: `~${user.name}/.forward`, values: forwardsOf(user) ?? [], isList: false })),
  ].flatMap(({ values, ...rest }) => values.filter(isAddress).map((address) => ({ ...rest, address })));
}
