// Evidence that says more, or less, together than apart.
import type { Composite, Finding, Mail, Rule } from "../engine/rule.js";
import { setOf } from "./facts.js";

export const COMBINED = "combined";

/** Sloppy senders and relays leave faults in several of these at once, so they are one kind of evidence. */
const TRANSPORT = setOf("client headers structure");
const CONTENT = setOf("sender html links attachments wording");
/** What a kind must add up to, to count as more than a quirk. */
const TELLING_SCORE = 2;

function independentKinds(mail: Mail): Finding {
  const totals = new Map<string, number>();
  for (const { group, score } of mail.symbols()) {
    const kind = TRANSPORT.has(group) ? "transport" : group;
    if (kind === "transport" || CONTENT.has(kind)) totals.set(kind, (totals.get(kind) ?? 0) + score);
  }
  const kinds = [...totals].filter(([, total]) => total >= TELLING_SCORE).map(([kind]) => kind);
  return kinds.length >= 2 && { evidence: kinds.join(", "), weight: kinds.length > 2 ? 1 : 0.5 };
}

const SHORTENED = "Look at this https://bit.ly/abc";

export const combinationRules: Rule[] = [
  {
    name: "INDEPENDENT_SIGNS",
    group: COMBINED,
    score: 2.4,
    description: "Signs of spam of unrelated kinds occur together. Three kinds count in full.",
    stage: "postfilter",
    junkAtMost: true,
    check: independentKinds,
    examples: {
      hits: [{ headers: { "Reply-To": "desk@gmail.com" }, text: SHORTENED }],
      misses: [{ text: SHORTENED }, { headers: { "Message-ID": null }, session: { rdns: undefined, fcrdns: "fail" } }],
    },
  },
];

export const combinationComposites: Composite[] = [
  {
    name: "HIJACKED_THREAD",
    group: COMBINED,
    score: 0,
    description: "Malware is sent in answer to stolen mail, so signs of wanted mail earn nothing beside it.",
    expression: "^g-:wanted & (-MIME_DOUBLE_BAD_EXTENSION | -MIME_BAD_CONTENT | -MIME_PAPERWORK_LURE)",
    examples: {
      hits: [
        { headers: { References: "<1@example.org>" }, text: "Kim wrote:\n> Hi", attachments: [{ name: "a.pdf.exe" }] },
      ],
      misses: [
        { headers: { References: "<1@example.org>" }, text: "Kim wrote:\n> Hi", attachments: [{ name: "a.pdf" }] },
      ],
    },
  },
  {
    name: "BULK_WITH_DIVERTED_ANSWERS",
    group: COMBINED,
    score: 1.2,
    description: "Mail to hidden recipients wants answers at a free mailbox, as fraud from a stolen account does.",
    expression: "(R_UNDISC_RCPT | MISSING_TO | TO_EQ_FROM) & FREEMAIL_REPLYTO",
    policy: "leave",
    examples: {
      hits: [{ headers: { To: "undisclosed-recipients:;", "Reply-To": "desk@gmail.com" } }],
      misses: [{ headers: { To: "undisclosed-recipients:;" } }],
    },
  },
  {
    name: "IMPOSTOR_WITH_LURE",
    group: COMBINED,
    score: 1.2,
    description: "A sender under a false name points to a place where false login pages live.",
    expression:
      "(FROM_NAME_BRAND | FROM_NAME_RCPT_DOMAIN | FROM_NAME_MAIL_ADMIN | FROM_LOOKALIKE_DOMAIN) & " +
      "(URL_SHORTENER | URL_FREE_HOSTING | URL_HAS_RCPT | URL_FOREIGN_ACCOUNT_ACTION | URL_OPEN_REDIRECT)",
    policy: "leave",
    examples: {
      hits: [{ headers: { From: "PayPal <a@host.example>" }, text: SHORTENED }],
      misses: [{ headers: { From: "PayPal <a@paypal.com>" }, text: SHORTENED }],
    },
  },
];
