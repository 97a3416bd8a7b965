// Signs of wanted mail. Anyone can fake them, so they earn little, and nothing once the content speaks against the mail.
import type { Composite, Finding, Mail, Rule } from "../engine/rule.js";
import { claimedList, claimsList, claimsThread, hasQuotation, isBelieved, isUnchecked } from "./conversation.js";
import { fieldOf, isSentBy, MAX_TEXT_READ, senderOf, setOf, shownText } from "./facts.js";

const group = "wanted";
const REPLY = { Subject: "Re: Saturday", "In-Reply-To": "<1@example.org>" };
const DIFF = /^--- .*\n\+\+\+ .*\n@@ -\d|^diff --git a\//m;
const STACK_FRAME = /\n[ \t]{1,16}(?:at [\w$.<>]{1,200} ?\(.{1,200}:\d|File ".{1,200}", line \d)/m;

const CONTENT_GROUPS = setOf("sender html links attachments wording");
/** Content that scores this much voids the signs of wanted mail. */
const BELYING_SCORE = 3;
const LIST = { "List-Post": "<mailto:dev@example.net>" };
const LURE = "Your mailbox is full. Validate your mailbox within 24 hours: https://a1.web.app/#kim@example.org";

const hasDiff = (text: string): boolean => (text.includes("@@ -") || text.includes("--git")) && DIFF.test(text);

function belied(mail: Mail): Finding {
  const symbols = mail.symbols();
  if (!symbols.some((symbol) => symbol.group === group)) return false;
  if (symbols.some(({ name }) => name === "BACKSCATTER")) return "it is backscatter";
  const content = symbols.filter((symbol) => CONTENT_GROUPS.has(symbol.group));
  const total = content.reduce((sum, { score }) => sum + score, 0);
  return total >= BELYING_SCORE && !isBelieved(mail.message) && `the content scores ${total.toFixed(1)}`;
}

/** The site that has passed a list's post on. Where DNS cannot say, as for mail scanned offline, any that claims to. */
function relayingSite(mail: Mail): string | undefined {
  const list = claimedList(mail.message);
  if (!list) return undefined;
  const sites = [list.site, senderOf(mail).site];
  return isUnchecked(mail.auth) ? list.site : sites.find((site) => isSentBy(mail, site));
}

export const hamSignRules: Rule[] = [
  {
    name: "MAILLIST",
    group,
    score: -1.5,
    description:
      "The message has the header fields of a post to a discussion list. It earns less without a List-Id field.",
    check: ({ message }) =>
      claimsList(message) && {
        evidence: fieldOf(message, "list-id"),
        weight: message.headers.has("list-id") ? 1 : 1 / 3,
      },
    examples: {
      hits: [{ headers: { "List-Post": "<mailto:dev@example.net>" } }],
      misses: [{ headers: { "List-Id": "<news.example.net>", "List-Post": "NO" } }],
    },
  },
  {
    name: "QUOTING_REPLY",
    group,
    score: -2,
    description: "The message is a reply, and quotes the earlier message.",
    check: ({ message }) => claimsThread(message) && hasQuotation(message),
    examples: {
      hits: [{ headers: REPLY, text: "Kim wrote:\n> Ten?\n\nFine." }],
      misses: [{ headers: REPLY }, { text: "Kim wrote:\n> Ten?\n\nFine." }],
    },
  },
  {
    name: "HAS_PATCH_OR_TRACE",
    group,
    score: -2,
    description: "The text contains a source code patch or a program's stack trace, which spam rarely does.",
    check: ({ message }) => hasDiff(shownText(message)) || STACK_FRAME.test(shownText(message)),
    examples: { hits: [{ text: "--- a/x.c\n+++ b/x.c\n@@ -1 +1 @@\n-a\n+b" }], misses: [{ text: "--- \nSam" }] },
  },
  {
    name: "SIGNED_BY_AUTHOR",
    group,
    score: -1,
    description: "The message is signed or encrypted with PGP or S/MIME. Postern does not verify the signature.",
    check: ({ message }) =>
      message.parts.some(({ type }) => type === "multipart/signed" || type === "multipart/encrypted") ||
      (message.texts[0]?.text.slice(0, MAX_TEXT_READ).includes("-----BEGIN PGP SIGNATURE-----") ?? false),
    examples: { hits: [{ text: "Hello\n-----BEGIN PGP SIGNATURE-----\n" }], misses: [{ text: "My PGP key is new." }] },
  },
  {
    name: "DELIVERY_REPORT",
    group,
    score: -2,
    description: "The message has the standard form of a bounce or another delivery report.",
    check: ({ message: { parts }, session }) =>
      !session.sender?.includes("@") && parts.some(({ type }) => /^message\/(?:global-)?delivery-status$/.test(type)),
    examples: {
      hits: [{ session: { sender: "" }, attachments: [{ name: "status", type: "message/delivery-status" }] }],
      misses: [{ attachments: [{ name: "status", type: "message/delivery-status" }] }],
    },
  },
  {
    name: "MAILLIST_RELAY",
    group,
    score: 0,
    description:
      "The message is marked as a mailing list post, and really came from the domain of the list or of its bounce address.",
    check: relayingSite,
    examples: {
      hits: [{ headers: LIST }],
      misses: [{ headers: LIST, session: { rdns: "mail.host.example" } }],
    },
  },
  {
    name: "HAM_SIGNS_BELIED",
    group: "combined",
    score: 0,
    description:
      "The message looks like a reply, a list post or other wanted mail, but nothing proves that, and its content looks like spam.",
    stage: "postfilter",
    check: belied,
    examples: { hits: [{ headers: LIST, text: LURE }], misses: [{ headers: LIST }, { text: LURE }] },
  },
];

export const hamSignComposites: Composite[] = [
  {
    name: "HAM_SIGNS_VOID",
    group: "combined",
    score: 0,
    description:
      "The message gets no credit for looking like a reply or a list post, because its content looks like spam.",
    expression: "-HAM_SIGNS_BELIED & ^g-:wanted",
    examples: { hits: [{ headers: LIST, text: LURE }], misses: [{ headers: LIST }] },
  },
  {
    name: "MAILLIST_EXCUSED",
    group: "combined",
    score: 0,
    description: "This is a mailing list post with harmless content, so the oddities that lists cause are not counted.",
    expression:
      "-MAILLIST_RELAY & !HAM_SIGNS_BELIED & (^g+:bulk | ^FORGED_FREEMAIL | ^FORGED_BRAND | ^FORGED_RCPT_DOMAIN | " +
      "^DATE_IN_PAST | ^MISSING_TO | ^TO_EQ_FROM | ^REPLYTO_DOM_NEQ_FROM_DOM | ^FROM_NAME_IS_PRODUCT | " +
      "^BULK_WITH_DIVERTED_ANSWERS)",
    examples: {
      hits: [{ headers: { ...LIST, From: "sam@gmail.com" } }],
      misses: [{ headers: { From: "sam@gmail.com" } }],
    },
  },
];
