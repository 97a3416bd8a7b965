// The one source of the lines for smtpd.conf. `init` prints them, and `npm run docs` writes them into the examples.
import { DEFAULT_PORTS, type LocalPorts } from "../../smtpd/local-ports.js";

const TAG = "OUTGOING";

/** How mail leaves. */
export interface Relaying {
  readonly filter?: string;
  readonly ports?: LocalPorts;
  /** Undefined if smtpd.conf has an SRS key already. */
  readonly srsFile: string | undefined;
  /** The names of the two actions. */
  readonly outbound?: string;
  readonly forward?: string;
  /** The domains of alias lists, and the action that gives their posts the owner as envelope sender. */
  readonly aliasLists?: { readonly domains: readonly string[]; readonly action: string };
}

export interface Layout extends Relaying {
  /** Certificates and tables. */
  readonly head: readonly string[];
  readonly filterLine: string;
  /** Those on the network. */
  readonly listeners: readonly string[];
  /** All but the two for outgoing mail. */
  readonly actions: readonly string[];
  /** What follows the name of the outbound action. */
  readonly relay?: string;
  /** Rules that must come before those of the domains. */
  readonly firstRules?: readonly string[];
  readonly domains: readonly string[];
  /** The name of the action that delivers to people. */
  readonly mailbox: string;
}

const socketLine = (filter = "postern"): string => `listen on socket filter "${filter}"`;

export const domainRule = (domain: string, action: string): string =>
  `match from any for domain "${domain}" action "${action}"`;

export const localRule = (action: string): string => `match from local for local action "${action}"`;

/** The parts of smtpd.conf that send mail out, each in the order that smtpd needs. */
export function relayingLines(relaying: Relaying) {
  const { filter = "postern", ports = DEFAULT_PORTS, outbound = "outbound", forward = "forward" } = relaying;
  const { srsFile, aliasLists } = relaying;
  const listener = (port: number): string => `listen on 127.0.0.1 port ${port} tag ${TAG} filter "${filter}"`;
  const logins = `match from any auth for any action "${outbound}"`;
  const tagged = `match tag ${TAG} from local for any action "${outbound}"`;
  const forwarded = [
    '# Only addresses that came out of an alias or a ~/.forward file are left to match src "local".',
    `match from src "local" for any action "${forward}"`,
  ];
  // SRS gives a post a sender in its list's domain. Nobody would take one at localhost either.
  const listSenders = [...(aliasLists?.domains ?? []), "localhost"].map((domain) => `"@${domain}"`).join(", ");
  return {
    key: srsFile === undefined ? [] : [`include "${srsFile.replaceAll('"', '\\"')}"`],
    programListener: [
      "# Programs on this host send to this port, and their mail is signed.",
      listener(ports.program_port),
    ],
    forwardListener: [
      "# Forwarded mail passes Postern again here, which seals it and stops junk.",
      listener(ports.forward_port),
    ],
    action: [`action "${forward}" relay host "smtp+notls://127.0.0.1:${ports.forward_port}" srs`],
    // Before 7.0 smtpd routes a decoded bounce by its SRS address, and so to a local user of the sender's name.
    bounceRule: [
      "# Bounces of forwarded mail go on to its sender. OpenSMTPD 7 does not need this rule.",
      `match from src "local" for any rcpt-to regex "^SRS[01]=" action "${outbound}"`,
    ],
    rules: [
      "# Relay for logins, sendmail and the two ports above. Port 25 relays for nobody, not even for 127.0.0.1.",
      ...(aliasLists
        ? [
            `match from socket for any action "${outbound}"`,
            `match tag ${TAG} from local mail-from { ${listSenders} } for any action "${aliasLists.action}"`,
            ...[tagged, ...forwarded, logins],
          ]
        : [logins, tagged, ...forwarded]),
    ],
  };
}

/** A whole smtpd.conf, in paragraphs. */
export function smtpdConfLines(layout: Layout): string[][] {
  const { head, filterLine, listeners, actions, relay = "relay", firstRules = [], domains, mailbox } = layout;
  const { key, programListener, forwardListener, action, bounceRule, rules } = relayingLines(layout);
  return [
    [...head, ...key],
    [filterLine],
    [...listeners, socketLine(layout.filter), ...programListener, ...forwardListener],
    [...actions, `action "${layout.outbound ?? "outbound"}" ${relay}`, ...action],
    [...bounceRule, ...firstRules, ...domains.map((name) => domainRule(name, mailbox)), localRule(mailbox)],
    rules,
  ];
}
