// Turns a message into words. Stored lessons hold their hashes: a later version may add words of new kinds, but must
// not hash the old kinds otherwise.
import { registeredDomain } from "../../mail/domains.js";
import type { Message, TextPart } from "../../mail/types.js";
import { memoize, once } from "../../util/memoize.js";
import { footerOffset } from "./boilerplate.js";
import { addHeaderWords, magnitude, sendersHops } from "./header-words.js";
import { type HashedWords, WordList } from "./word-list.js";

/** A message's word hashes, section after section. */
export interface Words {
  readonly hashes: Int32Array;
  /** Traits of the header, parts and links come first, then the forms of words, the subject and the text. */
  readonly formsStart: number;
  readonly subjectStart: number;
  readonly textStart: number;
  /** Where a signature or a list's footer begins, or else the end. */
  readonly footerStart: number;
}

export type QuotableWords = Words & HashedWords;

// These four add up to MAX_WORDS.
const MAX_TRAITS = 270;
const MAX_FORMS = 100;
const MAX_SUBJECT_WORDS = 30;
const MAX_TEXT_WORDS = 800;
/** The first traits, which every message has. */
export const OUTLINE_WORDS = 6;
/** Keeps a byte more or less from changing a small body's class of size. */
const SMALL_BODY_BYTES = 1024;
const MAX_HOSTS = 30;
const MAX_PARTS = 8;
const MAX_FILES = 4;
const MAX_TAGS = 25;
const MAX_SUBJECT_LENGTH = 1000;

const COMMON_TAG = /^(?:\s*(?:\*+ ?(?:spam|junk) ?\*+|[[{](?:spam|junk)\??[\]}]))+/i;

const wordsByTemplate = once((_: Message) => new Map<string, QuotableWords>());

/** `subjectTemplate` is `actions.subject`. A message is read once, however often it is asked for. */
export function wordsOf(message: Message, subjectTemplate: string): QuotableWords {
  return memoize(wordsByTemplate(message), subjectTemplate, () => read(message, subjectTemplate));
}

function read(message: Message, subjectTemplate: string): QuotableWords {
  const list = new WordList();
  const subject = untagged(message.subject, subjectTemplate);
  const texts = inOrderOfView(message.texts).slice(0, MAX_PARTS);
  const hops = sendersHops(message.headers);
  addOutline(list, message, hops);
  addTraits(list, message);
  addHeaderWords(list, message.headers, hops, MAX_TRAITS);
  const formsStart = list.length;
  list.addForms("form", subject, MAX_SUBJECT_WORDS);
  list.addForms("form", texts[0]?.text ?? "", formsStart + MAX_FORMS - list.length);
  const subjectStart = list.length;
  list.addWords("", subject, MAX_SUBJECT_WORDS);
  const textStart = list.length;
  const full = textStart + MAX_TEXT_WORDS;
  const first = texts[0]?.text ?? "";
  const footer = footerOffset(first);
  list.addWords("", first.slice(0, footer), MAX_TEXT_WORDS);
  const footerStart = list.length;
  list.addWords("", first.slice(footer), full - list.length);
  for (const { text } of texts.slice(1)) list.addWords("", text, full - list.length);
  const { hashes, wordAt } = list.finish();
  return { hashes, formsStart, subjectStart, textStart, footerStart, wordAt };
}

function untagged(subject: string, template: string): string {
  const [before = "", after = ""] = template.split("%s", 2).map((piece) => piece.trim());
  const isTagged = subject.startsWith(before) && subject.endsWith(after);
  const own = isTagged ? subject.slice(before.length, subject.length - after.length) : subject;
  return own.slice(0, MAX_SUBJECT_LENGTH).replace(COMMON_TAG, "");
}

/** Of alternatives a reader sees the HTML, unless that is only a picture. So the plain text goes last. */
function inOrderOfView(texts: readonly TextPart[]): readonly TextPart[] {
  if (texts.length < 2 || !texts.some(({ html, text }) => html && /\S/.test(text))) return texts;
  const isSpare = ({ html, part }: TextPart): boolean => !html && part.parent?.type === "multipart/alternative";
  return [...texts.filter((text) => !isSpare(text)), ...texts.filter(isSpare)];
}

/** Features that also apply to senders never seen before. There are `OUTLINE_WORDS` of them. */
function addOutline(list: WordList, { from, headers, links, parts, raw }: Message, hops: readonly string[]): void {
  const domain = from?.domain ? registeredDomain(from.domain) : undefined;
  const names = (text = ""): boolean => domain !== undefined && text.toLowerCase().includes(domain);
  const add = (label: string, isNamed: boolean): void => list.addWhole(label, isNamed ? "yes" : "no");
  const isLinked = links.some((link) => link.domain === domain);
  add("author in route", hops.some(names));
  add("author in id", names(headers.raw("message-id")[0]));
  add("author in links", isLinked);
  add("author in to", names(headers.addresses("to")[0]?.domain));
  list.addWhole("size", magnitude(raw.length - (parts[0]?.bodyStart ?? 0) + SMALL_BODY_BYTES));
  list.addWhole("hops", `${hops.length}`);
}

function addTraits(list: WordList, { parts, attachments, texts, links }: Message): void {
  for (const { type, encoding, parameters } of parts.slice(0, MAX_PARTS)) {
    list.addWhole("part", type);
    list.addWhole("encoding", encoding);
    list.addWhole("charset", parameters.get("charset")?.toLowerCase() ?? "none");
  }
  for (const part of attachments.slice(0, MAX_FILES)) {
    list.addWhole("file", `${part.type} of ${magnitude(part.end - part.bodyStart)} bytes`);
    list.addWords("file", part.filename ?? "", 5);
  }
  const html = texts.find(({ html }) => html)?.html;
  if (html) {
    const full = list.length + MAX_TAGS;
    for (const tag of html.tags.keys()) if (list.length < full) list.addWhole("html", tag);
    if (/\S/.test(html.hiddenText)) list.addWhole("html", "hidden text");
  }
  const hosts = new Set<string>();
  let lastHost: string | undefined;
  for (const { host, domain } of links) {
    if (hosts.size >= MAX_HOSTS) break;
    if (host === lastHost) continue;
    lastHost = host;
    hosts
      .add(host)
      .add(domain)
      .add(domain.slice(domain.lastIndexOf(".")).replace(/^\.\d+$/, "an IP address"));
  }
  for (const host of hosts) list.addWhole("link", host);
  list.addWhole("links", magnitude(links.length));
}
