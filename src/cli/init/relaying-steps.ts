// The changes that give an smtpd.conf in use forwarding, and the port for local programs.
import type { Config } from "../../settings/schema.js";
import { loopbackRelayRule, trustsLoopback } from "../doctor/listeners.js";
import { hasOption } from "../smtpd-conf/aliases.js";
import type { Rule, SmtpdConf } from "../smtpd-conf/conf.js";
import { posternFilterName } from "../smtpd-conf/proc-exec.js";
import { listenerAt, outboundAction, relaysToPort, ruleFor } from "../smtpd-conf/routing.js";
import { isWord } from "../smtpd-conf/statements.js";
import { relayingLines } from "./smtpd-lines.js";

/** smtpd wants each thing declared before it is named, and no more order than that. So all that is new can stand last. */
export function relayingSteps(conf: SmtpdConf, config: Config, srsFile: string, listDomains: string[]): string[] {
  const ports = config.outbound;
  const forward = conf.actions.find((action) => relaysToPort(action, ports.forward_port));
  const usual = outboundAction(conf, config.lists.smtp_server);
  const outbound = usual === forward ? undefined : usual;
  const members = conf.actions.find((action) => action.method === "relay" && hasOption(action, "mail-from"));
  const unused = (name: string): string =>
    conf.actions.some((each) => each.name === name) ? unused(`${name}2`) : name;
  const names = { outbound: outbound?.name ?? unused("outbound"), forward: forward?.name ?? unused("forward") };
  const hasKey = conf.statements.some(({ tokens }) => isWord(tokens[0], "srs", "include"));
  const lines = relayingLines({
    ...{ ...names, ports, filter: posternFilterName(conf), srsFile: hasKey ? undefined : srsFile },
    aliasLists: members && listDomains.length > 0 ? { domains: listDomains, action: members.name } : undefined,
  });
  const lacks = (port: number): boolean => !listenerAt(conf, `127.0.0.1:${port}`);
  const declarations = [
    ...lines.key,
    ...(lacks(ports.program_port) ? lines.programListener : []),
    ...(lacks(ports.forward_port) ? lines.forwardListener : []),
    ...(forward ? [] : lines.action),
  ];

  const old = rulesInTheWay(conf, lines.rules);
  const loopback = loopbackRelayRule(conf);
  const isLoopbackMeant = loopback !== undefined && (trustsLoopback(config) || namesNetworks(loopback));
  const forwarding = ruleFor(conf, { from: "stranger", tag: undefined, isExpanded: true });
  const isForwarded = typeof forwarding === "object" && forwarding.action === forward && forward !== undefined;
  if (outbound && declarations.length === 0 && isForwarded && (isLoopbackMeant || !loopback)) return [];

  const kept = old.filter((rule) => !rule.action || namesNetworks(rule) || (isLoopbackMeant && rule === loopback));
  const added = [...declarations, ...lines.rules, ...kept.map(({ statement }) => statement.source)];
  const hasBounceRule = conf.rules.some(({ statement }) => lines.bounceRule.includes(statement.source));
  const first = [...(outbound ? [] : [`action "${names.outbound}" relay`]), ...(hasBounceRule ? [] : lines.bounceRule)];
  const steps = [
    ...(first.length > 0 ? [`Add above the first "match" line, and below the actions:\n\n${first.join("\n")}`] : []),
    ...(old.length > 0 ? [`Remove these rules, which the next step replaces:\n\n${sources(old)}`] : []),
    `For forwarding and for programs on this host, add at the end of ${conf.file}:\n\n${added.join("\n")}`,
  ];
  if (!loopback || isLoopbackMeant) return steps;
  return [...steps, `If a program on this host sends to 127.0.0.1 port 25, change that port to ${ports.program_port}.`];
}

/** Other hosts may depend on such a rule, so it is only moved. */
const namesNetworks = ({ conditions }: Rule): boolean =>
  conditions.some(({ kind, keys }) => kind === "src" && (keys?.some((key) => key !== "local") ?? true));

const sources = (rules: readonly Rule[]): string => rules.map(({ statement }) => statement.source).join("\n");

/** Those that would take forwarded or local mail before the new rules do, and those that the new ones repeat. */
function rulesInTheWay(conf: SmtpdConf, added: readonly string[]): Rule[] {
  const clients = [
    { from: "stranger", tag: undefined, isExpanded: true },
    { from: "loopback", tag: undefined },
  ] as const;
  return conf.rules.filter(
    (rule) =>
      added.includes(rule.statement.source) ||
      (!rule.conditions.some(({ kind }) => ["mail-from", "helo"].includes(kind)) &&
        clients.some((client) => ruleFor({ ...conf, rules: [rule] }, client) === rule)),
  );
}
