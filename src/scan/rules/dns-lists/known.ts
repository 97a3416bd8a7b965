// What the operators of public lists document. The names of lists and symbols are those that rspamd's users know.
import type { ListSettings } from "./schema.js";

export interface KnownList extends ListSettings {
  readonly rbl: string;
  readonly group: "rbl" | "surbl";
  /** The zone that takes an account key. */
  readonly keyedZone?: string;
  /** It lists single hosts as well as registered domains. */
  readonly listsHosts?: boolean;
  /** The answers, or the bit, with which it declines a query. */
  readonly refusals?: readonly string[] | number;
  /** A number in place of the answers is a bit. */
  readonly symbols: Readonly<Record<string, readonly [answers: string | number, score: number, description: string]>>;
}

const DOMAIN_CHECKS: ListSettings["checks"] = ["emails", "replyto", "dkim", "helo", "rdns", "urls"];
/** Over its quota, DNSWL may give every query what reads as the highest trust in category 10. */
const DNSWL_REFUSALS = ["127.0.0.255", "127.0.10.3"];
const dnswlTrust = (level: number): string => `127.0.0-9.${level} 127.0.11-255.${level}`;

const SENDER_SCORES = [3, 3, 2.5, 2.5, 2, 1.5, 1, 0.5, 0, -0.5].map((score, tenth) => {
  const [least, most] = [tenth * 10, tenth === 9 ? 100 : tenth * 10 + 9];
  const description = `Sender Score rates the sending server at ${least} to ${most} of 100.`;
  return [`RBL_SENDERSCORE_REPUT_${tenth}`, [`127.0.4.${least}-${most}`, score, description]] as const;
});

export const KNOWN_LISTS: Readonly<Record<string, KnownList>> = {
  spamhaus: {
    rbl: "zen.spamhaus.org",
    keyedZone: "zen.dq.spamhaus.net",
    group: "rbl",
    test_point: "127.0.0.2",
    symbols: {
      RBL_SPAMHAUS_SBL: ["127.0.0.2", 4, "Spamhaus lists the sending server as a source of spam."],
      RBL_SPAMHAUS_CSS: ["127.0.0.3", 3, "Spamhaus lists the sending server as having a poor reputation."],
      RBL_SPAMHAUS_XBL: ["127.0.0.4-7", 4, "Spamhaus lists the sending server as a hijacked machine."],
      RBL_SPAMHAUS_DROP: ["127.0.0.9", 6, "Spamhaus lists the sending server's network as run by criminals."],
      RBL_SPAMHAUS_PBL: [
        "127.0.0.10-11",
        2,
        "Spamhaus lists the sending server's address as one that should not send mail directly, such as a home connection.",
      ],
      RBL_SPAMHAUS_BCL: ["127.0.0.30", 4, "Spamhaus lists the sending server as controlling a botnet."],
    },
  },
  mailspike: {
    rbl: "rep.mailspike.net",
    group: "rbl",
    ipv6: false,
    symbols: {
      RBL_MAILSPIKE_WORST: ["127.0.0.10", 2, "Mailspike gives the sending server its worst rating."],
      RBL_MAILSPIKE_VERYBAD: ["127.0.0.11", 1.5, "Mailspike rates the sending server very bad."],
      RBL_MAILSPIKE_BAD: ["127.0.0.12", 1, "Mailspike rates the sending server bad."],
      RWL_MAILSPIKE_GOOD: ["127.0.0.18", -0.1, "Mailspike rates the sending server good."],
      RWL_MAILSPIKE_VERYGOOD: ["127.0.0.19", -0.2, "Mailspike rates the sending server very good."],
      RWL_MAILSPIKE_EXCELLENT: ["127.0.0.20", -0.4, "Mailspike gives the sending server its best rating."],
    },
  },
  dnswl: {
    rbl: "list.dnswl.org",
    group: "rbl",
    is_whitelist: true,
    test_point: "127.0.0.2",
    refusals: DNSWL_REFUSALS,
    symbols: {
      RCVD_IN_DNSWL_NONE: [
        dnswlTrust(0),
        0,
        "The allow list DNSWL knows the sending server as a real mail server, but gives it no trust.",
      ],
      RCVD_IN_DNSWL_LOW: [dnswlTrust(1), -0.1, "The allow list DNSWL has low trust in the sending server."],
      RCVD_IN_DNSWL_MED: [dnswlTrust(2), -0.5, "The allow list DNSWL has medium trust in the sending server."],
      RCVD_IN_DNSWL_HI: [dnswlTrust(3), -1.5, "The allow list DNSWL has high trust in the sending server."],
    },
  },
  dnswl_dwl: {
    rbl: "dwl.dnswl.org",
    group: "rbl",
    checks: ["dkim"],
    is_whitelist: true,
    refusals: DNSWL_REFUSALS,
    symbols: {
      DWL_DNSWL_NONE: [
        dnswlTrust(0),
        0,
        "The allow list DNSWL knows the sender's domain, which signed the message, but gives it no trust.",
      ],
      DWL_DNSWL_LOW: [
        dnswlTrust(1),
        -0.3,
        "The allow list DNSWL has low trust in the sender's domain, which signed the message.",
      ],
      DWL_DNSWL_MED: [
        dnswlTrust(2),
        -1,
        "The allow list DNSWL has medium trust in the sender's domain, which signed the message.",
      ],
      DWL_DNSWL_HI: [
        dnswlTrust(3),
        -2,
        "The allow list DNSWL has high trust in the sender's domain, which signed the message.",
      ],
    },
  },
  senderscore_reputation: {
    enabled: false,
    rbl: "score.senderscore.com",
    group: "rbl",
    ipv6: false,
    symbols: Object.fromEntries(SENDER_SCORES),
  },
  DBL: {
    rbl: "dbl.spamhaus.org",
    keyedZone: "dbl.dq.spamhaus.net",
    group: "surbl",
    checks: DOMAIN_CHECKS,
    no_ip: true,
    listsHosts: true,
    test_point: "dbltest.com",
    symbols: {
      DBL_SPAM: ["127.0.1.2", 5, "Spamhaus lists a domain in the message as used for spam."],
      DBL_PHISH: ["127.0.1.4", 6.5, "Spamhaus lists a domain in the message as used for phishing."],
      DBL_MALWARE: ["127.0.1.5", 6.5, "Spamhaus lists a domain in the message as used for malware."],
      DBL_BOTNET: ["127.0.1.6", 6.5, "Spamhaus lists a domain in the message as controlling a botnet."],
      DBL_ABUSE: [
        "127.0.1.102",
        2.5,
        "Spamhaus lists a domain in the message as a legitimate one that is being abused for spam.",
      ],
      DBL_ABUSE_REDIR: [
        "127.0.1.103",
        1,
        "Spamhaus lists a link shortener or redirector in the message as being abused for spam.",
      ],
      DBL_ABUSE_PHISH: [
        "127.0.1.104",
        3.5,
        "Spamhaus lists a domain in the message as a legitimate one that is being abused for phishing.",
      ],
      DBL_ABUSE_MALWARE: [
        "127.0.1.105",
        3.5,
        "Spamhaus lists a domain in the message as a legitimate one that is being abused for malware.",
      ],
      DBL_ABUSE_BOTNET: [
        "127.0.1.106",
        3.5,
        "Spamhaus lists a domain in the message as a legitimate one that is being abused by a botnet.",
      ],
    },
  },
  SURBL_MULTI: {
    rbl: "multi.surbl.org",
    group: "surbl",
    checks: DOMAIN_CHECKS,
    listsHosts: true,
    test_point: "test.surbl.org",
    refusals: 1,
    symbols: {
      PH_SURBL_MULTI: [8, 5.5, "SURBL lists a domain in the message as used for phishing."],
      MW_SURBL_MULTI: [16, 5.5, "SURBL lists a domain in the message as used for malware."],
      ABUSE_SURBL: [64, 4.5, "SURBL lists a domain in the message as used for spam."],
      CRACKED_SURBL: [128, 3, "SURBL lists a site in the message as hacked."],
      DM_SURBL: [4, 0.5, "SURBL lists a domain in the message as giving out disposable addresses."],
      CT_SURBL: [32, 0.5, "SURBL lists a domain in the message as tracking clicks in mail that was not asked for."],
    },
  },
  URIBL_MULTI: {
    rbl: "multi.uribl.com",
    group: "surbl",
    checks: DOMAIN_CHECKS,
    test_point: "test.uribl.com",
    refusals: 1,
    symbols: {
      URIBL_BLACK: [2, 5, "URIBL lists a domain in the message as used for spam."],
      URIBL_GREY: [4, 1, "URIBL lists a domain in the message as used for bulk mail that some want."],
      URIBL_RED: [8, 0.5, "URIBL lists a domain in the message as new or under watch."],
    },
  },
};

/** Lists that have closed down. They are never asked, as whoever takes over such a domain can list anything. */
export const CLOSED_ZONES = [
  ...["sorbs.net", "ix.dnsbl.manitu.net", "spam.dnsbl.anonmails.de", "wpbl.info", "virbl.dnsbl.bit.nl"],
  ...["spamcannibal.org", "ahbl.org"],
];
