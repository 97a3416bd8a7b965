// Mail that shows someone else's spam, to report it, warn of it or ask about it, has all the words and links of spam.
import type { Finding, Mail, Rule } from "../engine/rule.js";
import { addressOf, fieldOf, shownText } from "./facts.js";

const OPENING_LENGTH = 300;
const FORWARD_PREFIX =
  /^(?:\[[^\]]{1,40}\] ?)?(?:fwd?|wg|tr|rv|enc|i|vs|vb|vl|pd|doorst|ilt|İlt|пересл|转发|轉寄|転送|전달) ?[:：]/i;
/** Two fields of a copied header in a row, in any language. The first is From. */
const COPIED_FIELDS = /^[> *]{0,6}\p{L}{1,12} ?[:：].{0,200}@.{1,200}\n{1,2}[> *]{0,6}[\p{L} -]{1,20}[:：]/mu;
/** Not "fraud", "abuse" or "spam" alone, which lures use themselves. */
const NAMES_SPAM =
  /phish|hameçonnage|\bscam\b|arnaque|\b(?:abuse|spam)[ -]?(?:report|complaint|meldung|beschwerde)|\b(?:fake|forged|gefälschte|betrugs|faux|nep)[ -]?(?:e-?)?mail|correo falso|фишинг|フィッシング|钓鱼/i;
const QUOTED_LINES = /^>.*\n>/m;

function passesOn({ message, session: { recipients } }: Mail): Finding {
  if (recipients.length > 0 && recipients.every((address) => addressOf(address).localPart === "abuse"))
    return "it is sent to abuse@";
  const subject = fieldOf(message, "subject");
  const text = shownText(message);
  const holdsMail =
    message.parts.some(({ type }) => type === "message/rfc822" || type === "message/feedback-report") ||
    message.attachments.some(({ filename }) => /\.eml$/i.test(filename ?? ""));
  const isForward = FORWARD_PREFIX.test(subject);
  if (isForward && (holdsMail || COPIED_FIELDS.test(text))) return "it forwards a message";
  const word = NAMES_SPAM.exec(subject) ?? NAMES_SPAM.exec(text.slice(0, OPENING_LENGTH));
  if (!word) return false;
  return (NAMES_SPAM.test(subject) || isForward || holdsMail || QUOTED_LINES.test(text)) && `it speaks of "${word[0]}"`;
}

export const passedOnRules: Rule[] = [
  {
    name: "PASSED_ON",
    group: "structure",
    // Anyone can type these signs, so they earn no points.
    score: 0,
    description:
      "The message forwards other mail, or reports spam. Its score will not refuse it, unless its own sender looks suspicious too.",
    // It must be known before a scan stops early at a refusal.
    stage: "prefilter",
    check: passesOn,
    examples: {
      hits: [
        { headers: { Subject: "WG: Konto" }, text: "Echt?\nVon: Bank <a@host.example>\nGesendet: Montag" },
        { headers: { Subject: "Phishing from your network" } },
        { session: { recipients: ["abuse@example.org"] } },
      ],
      misses: [{ headers: { Subject: "Fwd: Your account" } }, { text: "Beware of phishing. Log in now." }],
    },
  },
];
