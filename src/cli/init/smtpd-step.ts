// What `init` says about smtpd.conf and the aliases, fitted to the files that are there.
import { createLists } from "../../lists/list.js";
import type { Config } from "../../settings/schema.js";
import { at } from "../doctor/finding.js";
import { inPackage } from "../doctor/host.js";
import { aliasGaps } from "../doctor/postmaster.js";
import { SYSTEM_ALIASES } from "../smtpd-conf/aliases.js";
import { type Listener, readSmtpdConf, type SmtpdConf } from "../smtpd-conf/conf.js";
import {
  hasPostern,
  isSuperseded,
  leftOverFilters,
  posternFilterName,
  posternPrograms,
} from "../smtpd-conf/proc-exec.js";
import { isOnNetwork, isOpenToStrangers, mailboxRule, relayClause, ruleFor } from "../smtpd-conf/routing.js";
import { isWord } from "../smtpd-conf/statements.js";
import { relayingSteps } from "./relaying-steps.js";
import { domainRule, type Layout, smtpdConfLines } from "./smtpd-lines.js";

const ANY_LISTENER = 'listen on 0.0.0.0 filter "postern"';
const FILTER_OPTION = /\sfilter\s+("[^"]*"|'[^']*'|\{[^}]*\}|\S+)/;
/** What the packages ship has a table or two, a listener, and a few actions and rules. */
const MAX_STOCK_STATEMENTS = 10;

interface Wanted {
  readonly filterLine: string;
  readonly domains: readonly string[];
  readonly srsFile: string;
  readonly config: Config;
}

export function smtpdSteps(conf: SmtpdConf | undefined, wanted: Wanted): string[] {
  const { domains, config, srsFile } = wanted;
  if (!conf) {
    const actions = ['action "local" maildir junk alias <aliases>'];
    const lines = wholeConf(wanted, { head: [`table aliases file:${SYSTEM_ALIASES}`], actions, mailbox: "local" });
    return [
      `No smtpd.conf was read. This is a whole one, for which ${SYSTEM_ALIASES} needs a line for root:\n\n${lines}`,
    ];
  }
  const whole = inPlaceOfStock(conf, wanted);
  if (whole) {
    const lead = `${conf.file} takes no mail from outside yet. Replace all that it holds with the lines below.`;
    const more = `TLS and logins on port 587 need a certificate: see ${inPackage("smtpd.conf.example")}.`;
    return [`${lead}\n${more}\n\n${whole}`, ...aliasSteps(readSmtpdConf(conf.file, whole), domains)];
  }
  const aliasLists = createLists(config).all.filter(({ route }) => route === "alias");
  return [
    listenerStep(conf, wanted.filterLine),
    ...leftOverStep(conf),
    ...domainStep(conf, domains),
    ...relayingSteps(conf, config, srsFile, [...new Set(aliasLists.map(({ domain }) => domain))]),
    ...aliasSteps(conf, domains),
  ];
}

function wholeConf(wanted: Wanted, parts: Pick<Layout, "head" | "actions" | "mailbox" | "relay">): string {
  const { filterLine, domains, srsFile, config } = wanted;
  const layout = { filterLine, domains, srsFile, ports: config.outbound, listeners: [ANY_LISTENER], ...parts };
  return smtpdConfLines(layout).flat().join("\n");
}

/** A whole file in place of one that is still as its package shipped it, but for its tables, mailbox and relay host. */
function inPlaceOfStock(conf: SmtpdConf, wanted: Wanted): string | undefined {
  const { statements, listeners, actions, rules } = conf;
  const mailbox = actions.find(({ method }) => method === "maildir" || method === "mbox");
  const relay = actions.find(({ method }) => method === "relay");
  const isStock =
    statements.length <= MAX_STOCK_STATEMENTS &&
    statements.every(
      ({ origin, tokens }) => origin.file === conf.file && isWord(tokens[0], "table", "listen", "action", "match"),
    ) &&
    listeners.every((each) => !isOnNetwork(each) && (each.statement?.tokens.length ?? 3) === 3) &&
    actions.every((action) => action === mailbox || action === relay) &&
    rules.every(
      ({ action, conditions }) => action && conditions.every(({ kind }) => kind === "local" || kind === "any"),
    );
  if (!isStock || !mailbox) return undefined;
  return wholeConf(wanted, {
    head: statements.filter(({ tokens }) => isWord(tokens[0], "table")).map(({ source }) => source),
    actions: [mailbox.statement.source.replace(/ maildir(?= alias |$)/, "$& junk")],
    mailbox: mailbox.name,
    relay: relay && relayClause(relay),
  });
}

function listenerStep(conf: SmtpdConf, filterLine: string): string {
  const isDeclared = posternPrograms(conf).length > 0;
  const bare = conf.listeners.filter((listener) => !hasPostern(listener));
  if (bare.length === 0)
    return `${conf.file} runs Postern on every listener already. The line for this set-up is:\n\n${filterLine}`;
  const lines = [...(isDeclared ? [] : [filterLine]), ...new Set(bare.flatMap((listener) => filtered(listener, conf)))];
  const places = bare.flatMap(({ statement }) => (statement ? at(statement) : []));
  const lead = places.length > 0 ? `Replace the listen lines at ${places.join(", ")} with:` : `Add to ${conf.file}:`;
  return `${lead}\n\n${lines.join("\n")}`;
}

/** The listener's line with Postern in it, after the chain that this may need. */
function filtered({ statement, filter, programs }: Listener, conf: SmtpdConf): string[] {
  const postern = posternFilterName(conf);
  const source = statement?.source ?? "listen on socket";
  if (filter === undefined) return [`${source} filter "${postern}"`];
  const declared = conf.statements.find(({ tokens }) => isWord(tokens[0], "filter") && tokens[1]?.text === filter);
  const isChain = isWord(declared?.tokens[2], "chain");
  // Chains do not nest.
  const links = isChain ? (declared?.tokens.map(({ text }) => text).slice(3) ?? []) : [filter];
  const superseded = programs.filter(isSuperseded);
  const kept = links.filter((name) => conf.filters.get(name)?.every((program) => !superseded.includes(program)));
  const name = kept.length > 0 ? `${filter}-${postern}` : postern;
  const chain = `filter "${name}" chain { ${[...kept, postern].map((link) => `"${link}"`).join(", ")} }`;
  const line = FILTER_OPTION.test(source) ? source.replace(FILTER_OPTION, () => ` filter "${name}"`) : source;
  return kept.length > 0 ? [chain, line] : [line];
}

function leftOverStep(conf: SmtpdConf): string[] {
  const lines = leftOverFilters(conf, conf.listeners.filter(hasPostern)).map(({ source }) => source);
  const lead = "Remove these lines. smtpd starts a filter even if nothing uses it, and exits once its package is gone.";
  return lines.length > 0 ? [`${lead}\n\n${lines.join("\n")}`] : [];
}

function domainStep(conf: SmtpdConf, domains: readonly string[]): string[] {
  const tag = conf.listeners.find(isOpenToStrangers)?.tag;
  const missing = domains.filter((domain) => {
    const rule = ruleFor(conf, { from: "stranger", tag, recipient: `postmaster@${domain}` });
    return rule !== "unknown" && !rule?.action;
  });
  if (missing.length === 0) return [];
  const model = mailboxRule(conf);
  const action = model?.action ?? conf.actions.find(({ method }) => method !== "relay");
  const place = model ? `above the line \`${model.statement.source}\`` : "above the rules that relay";
  const lines = missing.map((domain) => domainRule(domain, action?.name ?? "NAME"));
  return [`So that smtpd takes mail for ${missing.join(" and ")}, add ${place}:\n\n${lines.join("\n")}`];
}

function aliasSteps(conf: SmtpdConf, domains: readonly string[]): string[] {
  return aliasGaps(conf, domains).map(({ text, commands, fix }) =>
    commands
      ? `Without this step, ${text}.\nYou may name another user, or an outside address.\n\n${commands.join("\n")}`
      : `Without this step, ${text}.\n\n${fix}`,
  );
}
