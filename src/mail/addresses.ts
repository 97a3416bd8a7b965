import { asciiHost } from "./domains.js";
import { decodeWords } from "./encoded-words.js";
import type { Mailbox } from "./types.js";

interface Token {
  readonly kind: "word" | "quoted" | "comment" | "<" | ">" | "," | ":" | ";";
  /** As written, with its quotes or parentheses. */
  readonly text: string;
  readonly afterSpace: boolean;
}

// An encoded word may hold a comma or the like, but nothing that could hide an address. Then a literal, or an atom.
const WORD = /=\?[^?\s<>@"]+\?[bq]\?[^?<>@"]*\?=|\[[^[\]\s<>@",]*\]|.[^\s<>,:;"([]*/isy;
const QUOTED = /"[^"\\]*(?:\\.[^"\\]*)*"/sy;
const SPACE = /\s+/y;
const PLAIN_ADDRESS = String.raw`([\w.+=%-]+@[\w.-]+)`;
const PLAIN_NAME = String.raw`"([^"\\]*)"|([^\s<>,:;"([]+(?: [^\s<>,:;"([]+){0,20})`;
/** `Name <a@b>`, `"Name" <a@b>`, `a@b` or `a@b (Name)`: nearly every mailbox, and read without tokens. */
const PLAIN_MAILBOX = new RegExp(
  String.raw`\s*(?:(?:(?:${PLAIN_NAME}) ?)?<${PLAIN_ADDRESS}>|${PLAIN_ADDRESS}(?: \(([^()\\]*)\))?)(?:,|$)`,
  "y",
);
const SOUND_END = /[a-z\d]\.?$/i;
const UP_TO_LAST_LETTER = /^.*(?!\p{Default_Ignorable_Code_Point})[\p{L}\p{N}\p{M}]/su;

/**
 * The mailboxes of an address field (RFC 5322, with its obsolete forms), groups flattened. Encoded words are decoded
 * last and only in names, so they cannot add an address. A name that comes with no address has "" for one.
 */
export function parseAddresses(value: string): Mailbox[] {
  return parsePlainAddresses(value) ?? parseAnyAddresses(value);
}

function parsePlainAddresses(value: string): Mailbox[] | undefined {
  const mailboxes: Mailbox[] = [];
  PLAIN_MAILBOX.lastIndex = 0;
  while (PLAIN_MAILBOX.lastIndex < value.length) {
    const match = PLAIN_MAILBOX.exec(value);
    if (!match) return undefined;
    const name = match[1] ?? match[2] ?? match[5] ?? "";
    mailboxes.push(mailbox(decodeWords(name).trim(), match[3] ?? (match[4] as string)));
  }
  return mailboxes;
}

function parseAnyAddresses(value: string): Mailbox[] {
  const mailboxes: Mailbox[] = [];
  let phrase: Token[] = [];
  let angle: Token[] | undefined;
  let closed: Token[] | undefined;
  // Words between an address and the next comma are a mailbox only if they hold another address.
  let trailing = false;
  const finish = (): void => {
    const address = angle ?? closed;
    if (address) mailboxes.push(mailbox(displayName(phrase), addressIn(address)));
    else if (!trailing || phrase.some(holdsAtSign)) addBare(phrase, mailboxes);
    trailing = false;
    phrase = [];
    angle = closed = undefined;
  };

  for (const token of tokenise(value)) {
    const { kind } = token;
    if (closed && kind !== "comment" && kind !== ">") {
      finish();
      trailing = true;
    }
    if (kind === "<") {
      angle = [];
    } else if (kind === ">") {
      closed = angle ?? closed;
      angle = undefined;
    } else if (kind === ";" || (kind === "," && !isRoute(angle))) {
      finish();
    } else if (kind === ":") {
      // What came before is a source route or the name of a group.
      if (angle) angle = [];
      else if (phrase.some(holdsAtSign)) finish();
      else phrase = [];
    } else {
      (angle && kind !== "comment" ? angle : phrase).push(token);
    }
  }
  finish();
  return mailboxes;
}

/**
 * For a field that names a sender, as a person reads it. Words before a comma that someone left unquoted, as in
 * `Lee, Sam <…>`, join the name, and stray characters after the domain go.
 */
export function parseSenders(value: string): Mailbox[] {
  const mailboxes = parseAddresses(value).map((read) => {
    const address = withoutStrayEnd(read.address);
    return address === read.address ? read : mailbox(read.name, address);
  });
  if (mailboxes.length < 2) return mailboxes;
  // "Events @ Lakeside, Leeds <…>" starts with what reads as an address, but has no domain.
  const withDomain = mailboxes.findIndex(({ domain }) => domain.includes("."));
  const first = withDomain < 0 ? mailboxes.findIndex(({ address }) => address.includes("@")) : withDomain;
  if (first < 1) return mailboxes;
  const sender = mailboxes[first] as Mailbox;
  const words = mailboxes.slice(0, first).map(({ address, name }) => `${address} ${name}`.trim());
  return [{ ...sender, name: [...words, sender.name].filter(Boolean).join(", ") }, ...mailboxes.slice(first + 1)];
}

/** What follows the last "@", in lower case and punycode; "" if there is none. */
export function domainOf(address: string): string {
  const at = address.lastIndexOf("@");
  if (at < 0 || address.includes('"', at)) return "";
  return asciiHost(address.slice(at + 1));
}

function tokenise(value: string): Token[] {
  const tokens: Token[] = [];
  // An opening quote or parenthesis with no end is ordinary text. Remembering that keeps the search linear.
  let quotesClose = true;
  let commentsClose = true;
  let position = 0;
  while (true) {
    const start = matchEnd(SPACE, value, position) ?? position;
    if (start >= value.length) return tokens;
    const first = value.charAt(start);
    let kind: Token["kind"] = "word";
    let end: number | undefined;
    if (first === "<" || first === ">" || first === "," || first === ":" || first === ";") {
      kind = first;
      end = start + 1;
    } else if (first === '"' && quotesClose) {
      end = matchEnd(QUOTED, value, start);
      if (end === undefined) quotesClose = false;
      else kind = "quoted";
    } else if (first === "(" && commentsClose) {
      end = commentEnd(value, start);
      if (end === undefined) commentsClose = false;
      else kind = "comment";
    }
    end ??= matchEnd(WORD, value, start) ?? value.length;
    tokens.push({ kind, text: value.slice(start, end), afterSpace: start > position });
    position = end;
  }
}

function matchEnd(pattern: RegExp, value: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(value) ? pattern.lastIndex : undefined;
}

function commentEnd(value: string, start: number): number | undefined {
  let depth = 0;
  for (let position = start; position < value.length; position++) {
    const character = value[position];
    if (character === "\\") position++;
    else if (character === "(") depth++;
    else if (character === ")" && --depth === 0) return position + 1;
  }
  return undefined;
}

function isRoute(angle: Token[] | undefined): boolean {
  return angle?.[0]?.text.startsWith("@") ?? false;
}

function holdsAtSign(token: Token): boolean {
  return token.kind === "word" && token.text.includes("@");
}

/** Groups the tokens that touch, or that only have space around a dot or "@" between them. */
function clusters(tokens: Token[]): Token[][] {
  const groups: Token[][] = [];
  let previous: Token | undefined;
  for (const token of tokens) {
    if (token.kind === "comment") continue;
    const joins = previous && (!token.afterSpace || /^[.@]/.test(token.text) || /[.@]$/.test(previous.text));
    if (joins) groups.at(-1)?.push(token);
    else groups.push([token]);
    previous = token;
  }
  return groups;
}

function written(tokens: Token[]): string {
  return tokens.map((token) => token.text).join("");
}

function addressIn(angle: Token[]): string {
  const groups = clusters(angle);
  // Words after the address are not part of its domain.
  const last = groups.findIndex((group) => group.some(holdsAtSign));
  return (last < 0 ? groups : groups.slice(0, last + 1)).map(written).join(" ");
}

/** Addresses without angle brackets, named by the other words or by a comment. */
function addBare(tokens: Token[], mailboxes: Mailbox[]): void {
  const groups = clusters(tokens);
  if (groups.length === 0) return;
  let addresses = groups.filter((group) => group.some(holdsAtSign));
  const isLocalName = groups.length === 1 && !tokens.some(({ kind, text }) => kind === "quoted" || text.includes("=?"));
  if (isLocalName) addresses = groups;
  const inAddress = new Set(addresses.flat());
  const name = displayName(tokens.filter((token) => !inAddress.has(token)));
  if (addresses.length === 0) mailboxes.push(mailbox(name, ""));
  for (const [index, address] of addresses.entries()) mailboxes.push(mailbox(index ? "" : name, written(address)));
}

function displayName(phrase: Token[]): string {
  const words = phrase.filter((token) => token.kind !== "comment");
  let name = "";
  for (const { kind, text, afterSpace } of words.length > 0 ? words : phrase) {
    if (afterSpace) name += " ";
    name += kind === "word" ? text : text.slice(1, -1).replace(/\\(.)/gs, "$1");
  }
  return decodeWords(name).trim();
}

/** Without the punctuation or invisible characters after its domain, which a reader overlooks. */
function withoutStrayEnd(address: string): string {
  if (SOUND_END.test(address.slice(-2)) || (address.endsWith("]") && address.includes("@["))) return address;
  const trimmed = UP_TO_LAST_LETTER.exec(address)?.[0] ?? "";
  const isInQuotes = trimmed.split('"').length % 2 === 0;
  return trimmed.includes("@") && !isInQuotes ? trimmed : address;
}

function mailbox(name: string, address: string): Mailbox {
  return { name, address, domain: domainOf(address) };
}
