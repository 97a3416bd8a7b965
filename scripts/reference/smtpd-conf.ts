// Every smtpd.conf that the project shows, from the lines that `postern init` prints.

import { smtpdConfLines } from "../../dist/cli/init/smtpd-lines.js";
import { SRS_FILE } from "../../dist/cli/smtpd-conf/statements.js";

const FILTER = 'filter "postern"';
const PKI = ['pki "mail" cert "/etc/mail/cert.pem"', 'pki "mail" key "/etc/mail/key.pem"'];
const LOGINS = ['# Lines of "user hash"; `smtpctl encrypt` makes the hash.', "table logins file:/etc/mail/logins"];
const ALIASES = ["# On the BSDs it is /etc/mail/aliases. It needs a line for root.", "table aliases file:/etc/aliases"];
const MAILBOX = [
  '# "junk" files mail marked X-Spam: yes under Maildir/.Junk.',
  'action "mailbox" maildir junk alias <aliases>',
];
const OPTIONS = {
  25: 'tls pki "mail"',
  465: 'smtps pki "mail" auth <logins>',
  587: 'tls-require pki "mail" auth <logins>',
};

const direct = (port: keyof typeof OPTIONS): string => `listen on 0.0.0.0 port ${port} ${OPTIONS[port]} ${FILTER}`;
const proxied = (port: keyof typeof OPTIONS, proxy = "proxy-v2 "): string =>
  `listen on 127.0.0.1 port ${10_000 + port} ${proxy}${OPTIONS[port]} ${FILTER}`;

const COMMON = {
  head: [...PKI, ...LOGINS, ...ALIASES],
  srsFile: `/etc/mail/${SRS_FILE}`,
  filterLine: `${FILTER} proc-exec "/usr/local/bin/filter-postern"`,
  listeners: [direct(25), direct(587)],
  actions: MAILBOX,
  domains: ["example.org"],
  mailbox: "mailbox",
};

const text = (paragraphs: string[][]): string => `${paragraphs.map((lines) => lines.join("\n")).join("\n\n")}\n`;

function file(title: string, layout: Partial<Parameters<typeof smtpdConfLines>[0]>): string {
  const note =
    "# Run `postern init` first: it writes the included SRS key, and prints the filter's line for this host.";
  return text([[`# ${title}`, note], ...smtpdConfLines({ ...COMMON, ...layout })]);
}

const LIST_ADDRESSES = ["board", "dev"].flatMap((name) =>
  ["", "-request", "-owner"].map((suffix) => `  "${name}${suffix}@lists.example.org" = "opensmtpd"`),
);

/** What `init` prints for Debian's own smtpd.conf, as a block of Markdown. */
export function firstConfBlock(): string {
  const lines = smtpdConfLines({
    ...COMMON,
    head: ["table aliases file:/etc/aliases"],
    listeners: [`listen on 0.0.0.0 ${FILTER}`],
    actions: ['action "local" maildir junk alias <aliases>'],
    mailbox: "local",
  });
  return `\`\`\`text\n${lines.flat().join("\n")}\n\`\`\`\n`;
}

/** Each as [path, text]. */
export const smtpdExamples = (): [string, string][] => [
  [
    "smtpd.conf.example",
    file("A mail server for example.org with TLS, logins and an alias list. For OpenSMTPD 6.8 and later.", {
      head: [
        ...COMMON.head,
        "# The members of dev@lists.example.org. postern.conf names the same list.",
        'table lists { dev = "kim@example.org, lee@example.net" }',
      ],
      actions: [
        ...MAILBOX,
        'action "list" expand-only alias <lists>',
        "# Members get posts with the owner as envelope sender: SPF passes, and bounces go to the owner.",
        'action "members" relay mail-from "kim@example.org"',
      ],
      firstRules: ['match from any for domain "lists.example.org" action "list"'],
      aliasLists: { domains: ["lists.example.org"], action: "members" },
    }),
  ],
  [
    "examples/managed-lists/smtpd.conf",
    file("A mail server for example.org with two managed lists. `postern list smtpd` prints the lines for your own.", {
      head: [
        ...COMMON.head,
        "# The lists' addresses lead to the filter's user, which on the BSDs is _smtpd. dev@ also covers dev+subscribe@.",
        "# The printed lines keep this table in a file, so that `postern list create` needs no restart.",
        `table "list-addresses" { \\\n${LIST_ADDRESSES.join(", \\\n")} }`,
      ],
      listeners: [
        ...COMMON.listeners,
        "# The lists' copies and notices come in here. The filter lets nothing else through.",
        `listen on 127.0.0.1 port 10027 tag LISTS ${FILTER}`,
      ],
      actions: [
        ...MAILBOX,
        'action "lists" lmtp "/var/db/postern/lists.sock" rcpt-to virtual <list-addresses>',
        'action "list-copies" relay',
      ],
      firstRules: ['match from any for domain "lists.example.org" action "lists"'],
    }).replace(/^# Relay for/m, 'match tag LISTS from local for any action "list-copies"\n$&'),
  ],
  [
    "examples/small-business/smtpd.conf",
    file("example.org: mailboxes in Dovecot, outgoing mail through a relay host. See docs/small-business.md.", {
      head: [
        ...PKI,
        ...LOGINS,
        "table addresses file:/etc/mail/addresses",
        "table relay_login file:/etc/mail/relay-login",
      ],
      listeners: [
        "# Ports 25, 465 and 587. Behind HAProxy, include listen-haproxy.conf instead.",
        'include "/etc/mail/listen-direct.conf"',
      ],
      actions: [
        "# With rcpt-to, Dovecot gets the whole address.",
        'action "mailbox" lmtp "/var/run/dovecot/lmtp" rcpt-to virtual <addresses>',
        '# Without a relay host: action "outbound" relay',
      ],
      relay: 'relay host "smtp+tls://provider@smtp.example.net:587" auth <relay_login>',
    }),
  ],
  [
    "examples/small-business/listen-direct.conf",
    text([["# For IPv6, repeat each line with :: in place of 0.0.0.0.", direct(25), direct(465), direct(587)]]),
  ],
  [
    "examples/small-business/listen-haproxy.conf",
    text([
      [
        "# proxy-v2 believes whatever address it is told, so only HAProxy may reach these.",
        ...[proxied(25), proxied(465, ""), proxied(587)],
        "# `postern held release` comes in here, without a proxy's header.",
        `listen on 127.0.0.1 port 25 ${FILTER}`,
      ],
    ]),
  ],
];
