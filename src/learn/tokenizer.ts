// Turns a message into words. Only what the sender wrote counts: fields are named here one by one, so that nothing
// which a server or a mail program adds on the way to a folder can give the label away.
import { findHandover } from "../mail/received.js";
import type { Headers, Message, TextPart } from "../mail/types.js";
import { WordList } from "./word-list.js";

/** A message's word hashes, section after section. */
export interface Words {
  readonly hashes: Int32Array;
  /** Header words come first, then traits of links and parts, then the subject, then the text. */
  readonly traitsStart: number;
  readonly subjectStart: number;
  readonly textStart: number;
}

export interface SpeltWords extends Words {
  spell(index: number): string;
}

/** The limits below add up to less. */
export const MAX_WORDS = 1200;
const MAX_HEADER_WORDS = 150;
const MAX_FIELD_WORDS = 12;
const MAX_SUBJECT_WORDS = 30;
const MAX_TEXT_WORDS = 800;
const MAX_HOSTS = 20;
const MAX_PARTS = 8;
const MAX_TAGS = 25;
const MAX_VALUE_LENGTH = 300;

const WORDY_FIELDS = ["list-id", "x-mailer", "user-agent", "organization", "precedence", "x-priority", "importance"];
const TELLING_FIELDS = [
  ...["in-reply-to", "references", "mime-version", "list-unsubscribe", "list-unsubscribe-post", "list-post"],
  ...["auto-submitted", "feedback-id", "errors-to", "thread-index", "x-msmail-priority", "x-mimeole"],
  ...["x-originating-ip", "content-language", "disposition-notification-to", "cc", "to", "reply-to", "sender"],
];
const COMMON_TAG = /^(?:\s*(?:\*+ ?(?:spam|junk) ?\*+|[[{](?:spam|junk)\??[\]}]))+/i;

const known = new WeakMap<Message, SpeltWords>();

/** `subjectTemplate` is `actions.subject`. A message is read once, however often it is asked for. */
export function wordsOf(message: Message, subjectTemplate: string): SpeltWords {
  const words = known.get(message) ?? read(message, subjectTemplate);
  known.set(message, words);
  return words;
}

function read(message: Message, subjectTemplate: string): SpeltWords {
  const list = new WordList();
  addHeaders(list, message.headers);
  const traitsStart = list.hashes.length;
  addTraits(list, message);
  const subjectStart = list.hashes.length;
  list.addWords("", untagged(message.subject, subjectTemplate), MAX_SUBJECT_WORDS);
  const textStart = list.hashes.length;
  for (const { text } of shownTexts(message.texts).slice(0, MAX_PARTS)) {
    list.addWords("", text, textStart + MAX_TEXT_WORDS - list.hashes.length);
  }
  return { hashes: new Int32Array(list.hashes), traitsStart, subjectStart, textStart, spell: (at) => list.spell(at) };
}

function untagged(subject: string, template: string): string {
  const [before = "", after = ""] = template.split("%s", 2).map((piece) => piece.trim());
  const isTagged = subject.startsWith(before) && subject.endsWith(after);
  const own = isTagged ? subject.slice(before.length, subject.length - after.length) : subject;
  return own.slice(0, 4 * MAX_VALUE_LENGTH).replace(COMMON_TAG, "");
}

/** Of alternatives a reader sees the HTML, unless that is only a picture. */
function shownTexts(texts: readonly TextPart[]): readonly TextPart[] {
  if (!texts.some(({ html, text }) => html && /\S/.test(text))) return texts;
  return texts.filter(({ html, part }) => html || part.parent?.type !== "multipart/alternative");
}

function addHeaders(list: WordList, headers: Headers): void {
  const addWords = (label: string, text: string): void =>
    list.addWords(label, text, Math.min(MAX_FIELD_WORDS, MAX_HEADER_WORDS - list.hashes.length));
  for (const name of TELLING_FIELDS) if (headers.has(name)) list.addWhole("has", name);
  for (const name of ["from", "reply-to", "sender", "to", "cc"]) {
    const mailboxes = headers.addresses(name);
    if (mailboxes.length > 1) list.addWhole(`${name} count`, magnitude(mailboxes.length));
    const [first] = mailboxes;
    if (!first) continue;
    list.addWhole(name, first.address.slice(0, MAX_VALUE_LENGTH).toLowerCase());
    addWords(name, first.domain);
    addWords(`${name} name`, first.name);
  }
  const [id = ""] = headers.raw("message-id");
  const [local = "", host = ""] = id.slice(0, MAX_VALUE_LENGTH).split("@");
  list.addWhole("id form", local.replace(/[a-z\d]+/gi, formOf));
  addWords("id", host);
  for (const signature of headers.raw("dkim-signature").slice(0, 2)) {
    list.addWhole("signer", /(?:^|;)\s*d=([\w.-]{1,253})/.exec(signature)?.[1]?.toLowerCase() ?? "");
  }
  const client = findHandover(headers);
  if (client) {
    list.addWhole("network", client.ip.split(/[.:]/, 2).join("."));
    addWords("client", client.rdns ?? "unnamed");
  }
  for (const name of WORDY_FIELDS) if (headers.has(name)) addWords(name, headers.get(name) ?? "");
}

function formOf(run: string): string {
  return /^\d+$/.test(run) ? "9" : run === run.toLowerCase() ? "a" : "A";
}

function addTraits(list: WordList, { parts, attachments, texts, links }: Message): void {
  for (const { type, encoding, parameters } of parts.slice(0, MAX_PARTS)) {
    list.addWhole("part", type);
    list.addWhole("encoding", encoding);
    list.addWhole("charset", parameters.get("charset")?.toLowerCase() ?? "none");
  }
  for (const part of attachments.slice(0, MAX_PARTS)) {
    list.addWhole("file", `${part.type} of ${magnitude(part.end - part.bodyStart)} bytes`);
    list.addWords("file", part.filename ?? "", 5);
  }
  const html = texts.find(({ html }) => html)?.html;
  if (html) {
    for (const tag of [...html.tags.keys()].slice(0, MAX_TAGS)) list.addWhole("html", tag);
    if (/\S/.test(html.hiddenText)) list.addWhole("html", "hidden text");
  }
  const hosts = new Set<string>();
  for (const { host, domain } of links) {
    if (hosts.size >= 2 * MAX_HOSTS) break;
    hosts
      .add(host)
      .add(domain)
      .add(domain.slice(domain.lastIndexOf(".")).replace(/^\.\d+$/, "an IP address"));
  }
  for (const host of hosts) list.addWhole("link", host);
  list.addWhole("links", magnitude(links.length));
}

/** The power of two at or below it. */
function magnitude(count: number): string {
  return count === 0 ? "0" : `${2 ** (31 - Math.clz32(count))}+`;
}
