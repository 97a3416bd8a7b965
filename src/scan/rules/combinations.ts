// Rules and composites that score combinations of other symbols.

import type { Message } from "../../mail/types.js";
import type { Composite, Finding, Mail, Rule } from "../engine/rule.js";
import { authorOf, claimsAuthorDkim, isConversation, setOf } from "./facts.js";
import { isFreemail } from "./known/freemail.js";
import { isIdentified } from "./sender-facts.js";

export const COMBINED = "combined";

/** Sloppy senders and relays leave faults in several of these at once, so they are one kind of evidence. */
export const TRANSPORT_GROUPS = setOf("policies bulk client headers structure");
const CONTENT_GROUPS = setOf("sender html links attachments wording");
/** A kind of evidence counts only if its symbols add up to this. */
const MIN_KIND_SCORE = 2;

function independentKinds(mail: Mail): Finding {
  const totals = new Map<string, number>();
  for (const { group, score } of mail.symbols()) {
    const kind = TRANSPORT_GROUPS.has(group) ? "transport" : group;
    if (kind === "transport" || CONTENT_GROUPS.has(kind)) totals.set(kind, (totals.get(kind) ?? 0) + score);
  }
  const kinds = [...totals].filter(([, total]) => total >= MIN_KIND_SCORE).map(([kind]) => kind);
  return kinds.length >= 2 && { evidence: kinds.join(", "), weight: Math.min((kinds.length - 1) / 3, 1) };
}

/** Symbols that a genuine notice would not have, so that beside a lure's wording they indicate phishing. */
const CONTRADICTING_SYMBOLS = setOf(`
  FROM_NAME_BRAND FROM_ADDRESS_BRAND FROM_NAME_RCPT_DOMAIN FROM_NAME_MAIL_ADMIN FROM_LOOKALIKE_DOMAIN SPOOF_DISPLAY_NAME
  BRAND_IN_FOOTER FORGED_BRAND FORGED_OUR_DOMAIN FORGED_RCPT_DOMAIN FREEMAIL_REPLYTO BUTTON_TO_FREEMAIL R_UNDISC_RCPT
  FROM_NAME_UNRELATED URL_BARE_SITE FROM_ABUSED_TLD PHISHING URL_NONE_TO_SENDER URL_FOREIGN_ACCOUNT_ACTION URL_FREE_HOSTING URL_SHORTENER URL_IPFS URL_HAS_RCPT
  URL_QR_LOGIN URL_NUMERIC_IP URL_HACKED_CMS URL_ABUSED_TLD MIME_ACTIVE_PAGE MIME_BAD_ARCHIVED MIME_ODD_CONTAINER MIME_MACRO_DOCUMENT
  MIME_PAPERWORK_LURE AUTH_RECORDED_FAILURE FROM_DOMAIN_UNNAMED FROM_NUMBERED FROM_BORROWED_ACCOUNT URL_POSES_AS_FILE
  TEXT_SIGNED_AS_RCPT_DOMAIN BRAND_IN_SUBJECT BRAND_DISGUISED MID_MASS_MAILER
`);
/** A firm that writes under its own name zips its invoices, shortens a link or reads its mail at a free provider. */
const USUAL_IN_TRADE = setOf("MIME_PAPERWORK_LURE URL_SHORTENER FREEMAIL_REPLYTO R_UNDISC_RCPT");
const MIN_SIGN_SCORE = 0.85;
const CLEAR_LURE = 1.4;
const CLEAR_PITCH = 2.5;
/** Wording that no private person sends, unlike that of invoices or parcels, so a free mailbox is suspect. */
const NEVER_PRIVATE = setOf("LURE_ACCOUNT LURE_MAILBOX LURE_WALLET LURE_PRIZE FRAUD_CALLBACK FRAUD_LOTTERY");

const isSignedNewsletter = (message: Message): boolean =>
  message.headers.has("list-unsubscribe") && claimsAuthorDkim(message);

function contradictedLure(mail: Mail): Finding {
  const symbols = mail.symbols();
  const lure = symbols.find(({ name }) => name.startsWith("LURE_") || NEVER_PRIVATE.has(name));
  if (!lure || isConversation(mail.message)) return false;
  const signs = symbols
    .filter(({ name, score }) => CONTRADICTING_SYMBOLS.has(name) && score >= MIN_SIGN_SCORE)
    // A firm's newsletter often goes by another name than its domain's.
    .filter(({ name }) => name !== "FROM_NAME_UNRELATED" || !isSignedNewsletter(mail.message))
    .filter(({ name }) => !(USUAL_IN_TRADE.has(name) && !NEVER_PRIVATE.has(lure.name) && isIdentified(mail)))
    .map(({ name }) => name);
  if (NEVER_PRIVATE.has(lure.name) && isFreemail(authorOf(mail.message).site)) signs.push("a free mailbox");
  return (
    signs.length > 0 && {
      evidence: `${lure.name} with ${signs.join(", ")}`,
      weight: Math.min(lure.score / CLEAR_LURE, 1),
    }
  );
}

const WARNING = "Your account has been suspended. Verify your identity.";
const SHORTENED = "Look at this https://bit.ly/abc";

export const combinationRules: Rule[] = [
  {
    name: "BELIED_LURE",
    group: COMBINED,
    score: 2.2,
    description:
      "The text reads like an official notice, but the sender, a link or an attachment is not what a real notice would have.",
    stage: "postfilter",
    junkAtMost: true,
    check: contradictedLure,
    examples: {
      hits: [{ text: `${WARNING} https://a1.web.app/` }],
      misses: [{ text: `${WARNING} https://www.example.net/` }],
    },
  },
  {
    name: "FREEMAIL_PITCH",
    group: COMBINED,
    score: 1.8,
    description:
      "The text reads like a fraud or a sales pitch, and it comes from a free mail account or asks for replies to one.",
    stage: "postfilter",
    junkAtMost: true,
    check(mail) {
      const symbols = mail.symbols();
      const pitch = symbols.find(({ name }) => /^(?:FRAUD|PITCH)_/.test(name) && !NEVER_PRIVATE.has(name));
      const isFree = isFreemail(authorOf(mail.message).site) || symbols.some(({ name }) => name === "FREEMAIL_REPLYTO");
      return pitch && pitch.score >= CLEAR_PITCH && isFree && !isConversation(mail.message) && pitch.name;
    },
    examples: {
      hits: [{ headers: { From: "a@gmail.com" }, text: "Do you need a loan? No credit check." }],
      misses: [{ text: "Do you need a loan? No credit check." }, { headers: { From: "a@gmail.com" } }],
    },
  },
  {
    name: "INDEPENDENT_SIGNS",
    group: COMBINED,
    score: 3.6,
    description:
      "The message shows signs of spam of several unrelated kinds, such as its sender and its links. The more kinds, the more points.",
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
    name: "TITLED_STRANGER",
    group: COMBINED,
    score: 1.7,
    description:
      "The sender uses a title such as Mr or Mrs and hides the recipients, as is typical of inheritance scams.",
    expression: "FROM_NAME_HAS_TITLE & (R_UNDISC_RCPT | MISSING_TO & FREEMAIL_REPLYTO)",
    policy: "leave",
    examples: {
      hits: [{ headers: { From: "Mrs. Ada Obi <a@example.net>", To: "undisclosed-recipients:;" } }],
      misses: [{ headers: { From: "Mrs. Ada Obi <a@example.net>" } }],
    },
  },
  {
    name: "HIJACKED_THREAD",
    group: COMBINED,
    score: 0,
    description:
      "The message looks like a reply or other wanted mail, but has a dangerous attachment, so it gets no credit for that look.",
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
    score: 1.7,
    description:
      "The recipients are hidden, and replies go to a free mail account or to someone else. This is typical of fraud from a stolen account.",
    expression: "(R_UNDISC_RCPT | MISSING_TO | TO_EQ_FROM) & (FREEMAIL_REPLYTO | FROM_BORROWED_ACCOUNT)",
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
    description: "The sender poses as a company or as your own staff, and the message has a suspicious link as well.",
    expression:
      "(FROM_NAME_BRAND | FROM_NAME_RCPT_DOMAIN | FROM_NAME_MAIL_ADMIN | FROM_LOOKALIKE_DOMAIN) & " +
      "(URL_SHORTENER | URL_FREE_HOSTING | URL_HAS_RCPT | URL_FOREIGN_ACCOUNT_ACTION | URL_OPEN_REDIRECT | URL_NONE_TO_SENDER)",
    policy: "leave",
    examples: {
      hits: [{ headers: { From: "PayPal <a@host.example>" }, text: SHORTENED }],
      misses: [{ headers: { From: "PayPal <a@paypal.com>" }, text: SHORTENED }],
    },
  },
];
