// Does all mail pass the filter, and can strangers get more than they should?

import { isPublicAddress, networkSet } from "../../net/networks.js";
import type { Config } from "../../settings/schema.js";
import { domainRule } from "../init/smtpd-lines.js";
import type { Listener, Rule, SmtpdConf } from "../smtpd-conf/conf.js";
import { hasPostern, isSuperseded, leftOverFilters, posternFilterName, runs } from "../smtpd-conf/proc-exec.js";
import {
  addressesOf,
  isLoopbackUrl,
  isOnNetwork,
  isOnWildcard,
  isOpenToStrangers,
  listenerAt,
  mailboxRule,
  relaysToLoopback,
  ruleFor,
} from "../smtpd-conf/routing.js";
import { isWord } from "../smtpd-conf/statements.js";
import { at, type Finding, findingsOf } from "./finding.js";

const listeners = findingsOf("listeners");
const relaying = findingsOf("relaying");
const delivery = findingsOf("delivery");

export function nameOfListener({ statement, on, port }: Listener): string {
  const name = on === undefined ? "the socket" : `the listener on ${on} port ${port}`;
  return statement ? `${at(statement)}: ${name}` : name;
}

export function checkListeners(conf: SmtpdConf): Finding[] {
  const found = conf.listeners.flatMap((listener) => [...listenerFindings(listener, conf)]);
  const leftOver = leftOverFilters(conf, conf.listeners);
  if (leftOver.length > 0) {
    const text =
      "smtpd still starts a filter that Postern has replaced, and will exit once that filter's package is removed";
    found.push(
      listeners.fault(
        text,
        `Remove from smtpd.conf: ${leftOver.map((each) => `${at(each)} (${each.source})`).join(", ")}`,
      ),
    );
  }
  return conf.listeners.every(hasPostern)
    ? [listeners.ok("every listener and the socket have Postern"), ...found]
    : found;
}

function* listenerFindings(listener: Listener, conf: SmtpdConf): Iterable<Finding> {
  const { advice, fault } = listeners;
  const name = nameOfListener(listener);
  const isForUsers = listener.on === undefined || listener.has("auth");
  const others = listener.programs.filter(isSuperseded);
  const isSigned = isForUsers && listener.programs.some((each) => runs(each, "filter-postern-dkimsign"));
  if (!hasPostern(listener) && !isSigned) yield withoutFilter(listener, posternFilterName(conf));
  else if (others.length > 0) {
    const fix = `Take the filter of ${others.map(({ statement }) => at(statement)).join(" and ")} out of the chain.`;
    yield advice(`${name} also has a filter whose work Postern does`, fix);
  }
  if (listener.has("masquerade")) {
    const fix = "Remove masquerade. To hold logins to their own From, set outbound { bind_logins = true; }.";
    yield fault(`${name} has masquerade, which rewrites From after signing and so breaks DKIM`, fix);
  }
  if (isOpenToStrangers(listener) && !listener.has("tls", "tls-require", "smtps")) {
    yield advice(`${name} offers no TLS`, 'Get a certificate, name it in two "pki" lines, and add: tls pki "NAME"');
  }
}

function withoutFilter(listener: Listener, filter: string): Finding {
  const name = nameOfListener(listener);
  const option = `filter "${filter}"`;
  const edit = listener.filter
    ? `Put ${option} in place of its filter, or chain them: filter "both" chain { "${listener.filter}", "${filter}" }`
    : `Add to that line: ${option}`;
  const fix = listener.statement ? edit : `Add to smtpd.conf: listen on socket ${option}`;
  if (listener.on === undefined) {
    return listeners.fault(`${name} is without Postern, so mail from sendmail and cron leaves unsigned`, fix);
  }
  const text = `${name} is without Postern, so its mail is neither checked nor signed`;
  // Mail that returns from another program has passed the filter once.
  const mayBeMeant = listener.tag !== undefined && !isOnNetwork(listener) && !listener.has("proxy-v2", "auth");
  return (mayBeMeant ? listeners.advice : listeners.fault)(text, fix);
}

export function checkRelaying(conf: SmtpdConf, config: Config | undefined): Finding[] {
  const found = conf.listeners.flatMap((listener) => [...openRelayFindings(listener, conf)]);
  const isSafe = found.every(({ level }) => level !== "fault");
  if (config) found.push(...loopbackFindings(conf, config), ...programFindings(conf, config));
  return isSafe ? [relaying.ok("no rule relays for strangers"), ...found] : found;
}

function* openRelayFindings(listener: Listener, conf: SmtpdConf): Iterable<Finding> {
  const name = nameOfListener(listener);
  if (listener.has("proxy-v2") && isOnNetwork(listener)) {
    const isPublic = isOnWildcard(listener) || addressesOf(listener).some(isPublicAddress);
    const text = `${name} has proxy-v2, so whoever reaches it can claim any address, 127.0.0.1 included`;
    yield (isPublic ? relaying.fault : relaying.advice)(text, "Listen on an address that only the proxy can reach.");
  }
  const rule = isOpenToStrangers(listener) ? ruleFor(conf, { from: "stranger", tag: listener.tag }) : undefined;
  if (typeof rule !== "object" || rule.action?.method !== "relay") return;
  const fix = rule.conditions.some(({ kind, isNegated }) => kind === "tag" && !isNegated)
    ? "A listener for re-injection belongs on loopback: listen on 127.0.0.1"
    : 'Give that rule "auth", or "for domain" with your own domains.';
  yield relaying.fault(`${name} is an open relay: ${at(rule.statement)} sends on a stranger's mail to anyone`, fix);
}

export const trustsLoopback = ({ trusted_networks }: Config): boolean => networkSet(trusted_networks).has("127.0.0.1");

/** The rule that relays for whoever connects to 127.0.0.1 port 25, unless to a program that may sign and hand it back. */
export function loopbackRelayRule(conf: SmtpdConf): Rule | undefined {
  const listener = listenerAt(conf, "127.0.0.1:25");
  if (!listener || listener.has("proxy-v2", "auth")) return undefined;
  const rule = ruleFor(conf, { from: "loopback", tag: listener.tag });
  if (typeof rule !== "object" || rule.action?.method !== "relay") return undefined;
  const isHandedBack = conf.listeners.some((each) => each.tag && each.on && !isOnNetwork(each) && !hasPostern(each));
  return isHandedBack && isLoopbackUrl(rule.action.target ?? "") ? undefined : rule;
}

function* loopbackFindings(conf: SmtpdConf, config: Config): Iterable<Finding> {
  const { program_port, forward_port } = config.outbound;
  const way = `let local programs log in, use sendmail or send to 127.0.0.1 port ${program_port}`;
  if (trustsLoopback(config) && relaysToLoopback(conf, forward_port)) {
    const text =
      "trusted_networks covers loopback, and smtpd relays to a program there: outside mail that comes back is signed as ours";
    yield relaying.fault(text, `Take loopback out of trusted_networks, and ${way}.`);
  }
  const rule = trustsLoopback(config) ? undefined : loopbackRelayRule(conf);
  if (!rule) return;
  yield relaying.fault(
    `${at(rule.statement)} relays for programs that connect to 127.0.0.1 port 25, whose mail leaves unsigned`,
    rule.conditions.some(({ kind }) => kind === "src")
      ? `Take loopback out of that rule's addresses, and ${way}.`
      : `Run "postern init ${config.domains[0] ?? "DOMAIN"}", make the changes that it prints, and ${way}.`,
  );
}

function* programFindings(conf: SmtpdConf, { outbound: { program_port } }: Config): Iterable<Finding> {
  const listener = listenerAt(conf, `127.0.0.1:${program_port}`);
  if (!listener || !hasPostern(listener)) return;
  const name = `${nameOfListener(listener)} is for programs on this host`;
  const rule = ruleFor(conf, { from: "loopback", tag: listener.tag });
  if (isOnNetwork(listener) || listener.has("proxy-v2")) {
    const fix =
      "Listen on 127.0.0.1, without proxy-v2. If it has another use, set outbound.program_port to a free port.";
    yield relaying.fault(`${name}, but others can reach it`, fix);
  } else if (rule !== "unknown" && rule?.action?.method !== "relay") {
    yield relaying.fault(
      `${name}, but no rule relays their mail`,
      'Run "postern init DOMAIN", and add the rules that it prints.',
    );
  } else yield relaying.ok(`mail that programs send to 127.0.0.1 port ${program_port} is signed`);
}

export function* checkDelivery(conf: SmtpdConf, { domains, held }: Config): Iterable<Finding> {
  const { ok, advice, fault } = delivery;
  const publicListeners = conf.listeners.filter(isOpenToStrangers);
  if (publicListeners.length === 0) {
    yield advice(
      "smtpd takes no mail from other hosts",
      `To receive mail, add: listen on 0.0.0.0 filter "${posternFilterName(conf)}"`,
    );
  }
  for (const domain of publicListeners.length > 0 ? domains : []) {
    const rules = publicListeners.map(({ tag }) =>
      ruleFor(conf, { from: "stranger", tag, recipient: `postmaster@${domain}` }),
    );
    if (rules.includes("unknown")) continue;
    const rule = rules.find((each) => typeof each === "object" && each.action);
    yield typeof rule === "object"
      ? ok(`${at(rule.statement)} takes mail for ${domain}`)
      : fault(`no rule takes mail for ${domain}, so it is refused with 550`, domainFix(conf, domain));
  }
  for (const { method, statement } of conf.actions) {
    if (method !== "maildir" || statement.tokens.some((token) => isWord(token, "junk"))) continue;
    yield advice(
      `${at(statement)} leaves spam in the inbox`,
      'Write "junk" after maildir and its path, to file it under Junk.',
    );
  }
  const listener = listenerAt(conf, held.smtp);
  if (!held.enabled || (listener && !listener.has("proxy-v2", "auth", "smtps", "tls-require"))) return;
  yield advice(
    `"postern held release" cannot work: held.smtp is ${held.smtp}, where smtpd has no listener for plain SMTP`,
    `Add: listen on 127.0.0.1 port 10026 filter "${posternFilterName(conf)}", and set held { smtp = "127.0.0.1:10026"; }`,
  );
}

function domainFix(conf: SmtpdConf, domain: string): string {
  const model = mailboxRule(conf);
  const place = model ? `above ${at(model.statement)}` : "above the rules that relay";
  return `Add ${place}: ${domainRule(domain, model?.action?.name ?? "NAME")}`;
}
