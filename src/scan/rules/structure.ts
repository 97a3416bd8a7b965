// Rules on a message's MIME structure and encodings.
import { isAscii } from "node:buffer";
import type { Message } from "../../mail/types.js";
import type { Rule } from "../engine/rule.js";
import {
  countOf,
  hasHtml,
  htmlPartOf,
  isConversation,
  isOwnBounce,
  MAX_TEXT_READ,
  proseLength,
  setOf,
  shownText,
} from "./facts.js";
import { isIdentified, isVouchedFor } from "./sender-facts.js";

const group = "structure";
const ENCODINGS = setOf("7bit 8bit binary base64 quoted-printable x-uuencode");
const MAX_TEXT_COMPARED = 4096;
const FEWEST_WORDS_COMPARED = 12;

function longWordsOf(text: string): string[] {
  const prose = text.slice(0, MAX_TEXT_COMPARED).replace(/https?:\/\/\S+/gi, "");
  return prose.toLowerCase().match(/[a-z\u0430-\u044f]{5,}/g) ?? [];
}

function alternativesDiffer(message: Message): boolean {
  const html = htmlPartOf(message);
  const container = message.parts.find(({ type }) => type === "multipart/alternative");
  const plain = container && message.texts.find(({ part, html }) => !html && part.parent === container);
  // A short plain part that points to the web version is common in newsletters.
  if (!html || !plain || /\bhtml\b|browser/i.test(plain.text.slice(0, MAX_TEXT_COMPARED))) return false;
  const words = longWordsOf(plain.text);
  if (words.length < FEWEST_WORDS_COMPARED) return false;
  const shown = new Set(longWordsOf(html.text));
  return words.filter((word) => shown.has(word)).length < words.length / 10;
}

const MULTIPART = { "Content-Type": "multipart/alternative; boundary=b" };
const encodedAs = (encoding: string, charset = "us-ascii"): Record<string, string> => ({
  "Content-Type": `text/plain; charset=${charset}`,
  "Content-Transfer-Encoding": encoding,
});

export const structureRules: Rule[] = [
  {
    name: "MIME_LIMIT",
    group,
    score: 3,
    description: "The message is so large or so complex that only a part of it was checked.",
    check: ({ message }) => message.limitsHit,
    examples: { hits: [{ html: "<div>".repeat(2100) }], misses: [{ html: "<div>".repeat(50) }] },
  },
  {
    name: "BROKEN_MIME",
    group,
    score: 1.2,
    description: "The message's structure (MIME) is broken, such as a part that never ends.",
    check: ({ message }) => message.defects,
    examples: {
      hits: [{ headers: MULTIPART, body: "--b\n\nHello\n" }],
      misses: [{ headers: MULTIPART, body: "--b\n\nHello\n--b--\n" }],
    },
  },
  {
    name: "MIME_HTML_ONLY",
    group,
    score: 0.6,
    description: "The message has only HTML and no plain text, and neither SPF nor DKIM proves its sender.",
    onlyIf: hasHtml,
    check(mail) {
      const { message } = mail;
      const hasPlainText = message.texts.some(({ html, text }) => !html && /\S/.test(text));
      return htmlPartOf(message) && !hasPlainText && !isVouchedFor(mail);
    },
    examples: {
      hits: [{ html: "<p>Hello</p>" }],
      misses: [
        { text: "Hello", html: "<p>Hello</p>" },
        { html: "<p>Hello</p>", auth: { dkim: [{}] } },
      ],
    },
  },
  {
    name: "MISSING_MIME_VERSION",
    group,
    score: 1,
    description: "The message has HTML or several parts, but lacks the MIME-Version field that mail programs add.",
    check: ({ message }) =>
      !message.headers.has("mime-version") && /^multipart|html$/.test(message.parts[0]?.type ?? ""),
    examples: {
      hits: [{ headers: { "MIME-Version": null }, html: "<p>Hello</p>" }],
      misses: [{ headers: { "MIME-Version": null } }],
    },
  },
  {
    name: "MIME_BASE64_TEXT",
    group,
    score: 1.5,
    description:
      "Plain ASCII text is needlessly encoded in base64. It scores less if it is labelled UTF-8, as some mail programs do that.",
    check({ message }) {
      const needless = message.texts.find(({ part }) => part.encoding === "base64" && isAscii(part.content()));
      if (!needless || isConversation(message)) return false;
      return { weight: /utf-?8/i.test(needless.part.parameters.get("charset") ?? "") ? 0.35 : 1 };
    },
    examples: {
      hits: [{ headers: encodedAs("base64"), body: "SGVsbG8=" }],
      misses: [{ headers: encodedAs("base64", "utf-8"), body: "R3LDvMOfZQ==" }],
    },
  },
  {
    name: "MIME_ESCAPED_LETTERS",
    group,
    score: 2.5,
    description:
      "Ordinary letters are needlessly written as codes, such as =70 for p, which hides them from simple filters.",
    check: ({ message }) =>
      message.texts.some(({ part: { encoding, bodyStart, end, parameters } }) => {
        // In these character sets, half of a character can have the code of a letter.
        if (encoding !== "quoted-printable" || /jis|2022|gb|big5|949|ks_c|16/i.test(parameters.get("charset") ?? ""))
          return false;
        const written = message.raw.toString("latin1", bodyStart, Math.min(end, bodyStart + MAX_TEXT_READ));
        return countOf(/(?:=6[1-9A-F]|=7[0-9A]){2}/g, written) >= 3;
      }),
    examples: {
      hits: [{ headers: encodedAs("quoted-printable"), body: "=70=61=73=73=77=6Frd" }],
      misses: [{ headers: encodedAs("quoted-printable", "utf-8"), body: "Gr=C3=BC=C3=9Fe" }],
    },
  },
  {
    name: "MIME_BAD_ENCODING",
    group,
    score: 1.5,
    description: "The text names an encoding (Content-Transfer-Encoding) that does not exist.",
    check: ({ message }) =>
      message.texts.map(({ part }) => part.encoding).filter((encoding) => !ENCODINGS.has(encoding)),
    examples: { hits: [{ headers: encodedAs("plain") }], misses: [{ headers: encodedAs("8BIT") }] },
  },
  {
    name: "R_PARTS_DIFFER",
    group,
    score: 1.8,
    description:
      "The plain text version of the message says something quite different from the HTML version that people see.",
    // Shops keep an old plain text in their template, or put all their words into pictures.
    onlyIf: (mail) => hasHtml(mail) && mail.message.texts.length > 1,
    check: (mail) => !isOwnBounce(mail.message) && !isIdentified(mail) && alternativesDiffer(mail.message),
    examples: {
      hits: [{ text: "Seven quiet herons waded through silver water. ".repeat(3), html: "<p>Order today</p>" }],
      misses: [{ text: "Seven quiet herons waded. ".repeat(4), html: "<p>Seven quiet herons waded.</p>" }],
    },
  },
  {
    name: "ATTACHMENT_WITHOUT_TEXT",
    group,
    score: 1,
    description: "The message has a file attached, and almost no text.",
    check: ({ message }) =>
      message.attachments.some(({ filename, type }) => filename && !/^(?:image|video|audio)\//.test(type)) &&
      proseLength(message) < 20 &&
      !isConversation(message),
    examples: {
      hits: [{ text: "", attachments: [{ name: "letter.doc" }] }],
      misses: [{ text: "", attachments: [{ name: "beach.jpg", type: "image/jpeg" }] }],
    },
  },
  {
    name: "TEXT_PUSHED_AWAY",
    group,
    score: 1.2,
    description: "A long run of empty lines pushes part of the text out of sight.",
    check: ({ message }) => /\n(?:[ \t\xa0]{0,80}\n){17}/.test(shownText(message)) && !isConversation(message),
    examples: { hits: [{ text: `Buy${"\n".repeat(30)}filler` }], misses: [{ text: "Hello\n\n\n\nSam" }] },
  },
  {
    name: "MIME_NEEDLESS_CHARSET",
    group,
    score: 0.8,
    description: "The text is plain ASCII, but is labelled with an old Cyrillic or Chinese character set.",
    check({ message }) {
      const part = message.texts[0]?.part;
      const charset = part?.parameters.get("charset") ?? "";
      const isRegional = /^(?:windows-1251|koi8-r|gb2312|gbk|big5)$/i.test(charset);
      return isRegional && part && isAscii(part.content()) && !isConversation(message) && charset;
    },
    examples: { hits: [{ headers: encodedAs("7bit", "Windows-1251") }], misses: [{ headers: encodedAs("7bit") }] },
  },
];
