// Reads one Received field (RFC 5321, section 4.4) as the common mail servers write it.
//
// The client chooses parts of the field: its greeting, ident, certificate and envelope. So each fact is taken from the
// one place where the server puts it, and never searched for in the whole text.
import { familyOf } from "../net/networks.js";
import { parseDate } from "./date.js";
import type { Headers } from "./types.js";

const MAX_FIELD_LENGTH = 2000;

export interface Client {
  readonly ip: string;
  readonly helo: string | undefined;
  readonly rdns: string | undefined;
  /** "error" when the field does not say. */
  readonly fcrdns: "pass" | "fail" | "error";
}

/** A message's passage to a server. */
export interface Hop {
  /**
   * "transfer" is SMTP without a login, "login" SMTP with one, "web" HTTP, "fetch" POP or IMAP, "delivery" LMTP, and
   * "pickup" a program on the server itself. "masked" is SMTP from a client that the server keeps to itself, and
   * "internal" a step within one server or site that has no client.
   */
  readonly kind: "transfer" | "login" | "web" | "fetch" | "delivery" | "pickup" | "masked" | "internal";
  /** Among the Received fields, from 0 at the top. */
  readonly position: number;
  readonly client: Client | undefined;
  /** The server's name in lower case, or "". */
  readonly server: string;
  /** The server's id for the message. */
  readonly id: string | undefined;
  /** The envelope, as far as the server noted it. */
  readonly sender: string | undefined;
  readonly recipient: string | undefined;
}

/** A keyword's value, and the comments and stray words up to the next keyword. */
interface Clause {
  readonly value: string;
  readonly notes: string[];
}

type Keyword = "from" | "by" | "via" | "with" | "id" | "for";
interface Clauses extends Record<Keyword, Clause | undefined> {
  /** Of all clauses, and from before the first. */
  readonly notes: string[];
}

const KEYWORDS = new Map(
  (["from", "by", "via", "with", "id", "for"] as const).map((word): [string, Keyword] => [word, word]),
);
const LONGEST_KEYWORD = 4;
const SPACE = 0x20;
const OPENING = 0x28;
const CLOSING = 0x29;
const SEMICOLON = 0x3b;
const NOTED_SENDER = /^\(envelope-(?:from|sender) <?([^\s<>]*?)>?\)$/i;
const WORD = /(?:"[^"]*"|[^ (;])+/y;
const UNTIDY_SPACE = /\s{2,}|[^\S ]/g;
const LOGIN_PROTOCOL = /^(?:(?:E|UTF8)?SMTPS?A|ASMTP)$/i;
const LOGIN_NOTE = /^\(authenticated\b|^auth=yes$|^ESMTPS?A$/i;
const PICKUP_NOTE = /^\((?:Postfix, from userid|qmail \d+ invoked by uid|from \S+@localhost)/i;
const STATED_HELO = /^\((?:HELO|EHLO) ([^\s)]+)|[( ]helo=([^\s)]+)/i;
/** "(name [address])" and its kin, with an ident before and a port or remark after. */
const PEER = /^\((?:\S*@)?(?:([^\s@[\]=]+) )?\[([^\s\]]+)\]/;
const BARE_PEER = /^\((?:\S*@)?([^\s()]+)\)$|^(\[\S+\])$/;
/** Gmail names no client for its inner steps. */
const GOOGLE_HOST = /^(?:2002:a[\da-f:]+|10\.[\d.]+|\S+\.google\.com)$/;
const NO_NAME = /^<?unknown>?$/i;
/** These servers always look the name up, so a field without one says that there is none. */
const ALWAYS_LOOKS_UP = /^\((?:Postfix|OpenSMTPD|8\.\d+\.)/i;

export function readHop(field: string, position: number): Hop {
  const clauses = clausesOf(field.slice(0, MAX_FIELD_LENGTH).replace(UNTIDY_SPACE, " "));
  const { from, by, notes } = clauses;
  const server = by?.value.toLowerCase() ?? "";
  const looksUp = server === "mx.google.com" || ALWAYS_LOOKS_UP.test(by?.notes[0] ?? "");
  const isExim = notes.some((note) => note.startsWith("(Exim "));
  const client = from && readClient(from, isExim, looksUp);
  const sender = notes.find((note) => NOTED_SENDER.test(note));
  return {
    kind: kindOf(clauses, client),
    position,
    client,
    server,
    id: /^<?([\w.-]+)/.exec(clauses.id?.value ?? "")?.[1],
    sender: sender && NOTED_SENDER.exec(sender)?.[1],
    recipient: /^<?([^<>@]+@[^<>]+)/.exec(clauses.for?.value ?? "")?.[1],
  };
}

/** The date of the topmost Received field. */
export function findArrival(headers: Headers): Date | undefined {
  const [field = ""] = headers.raw("received");
  return parseDate(field.slice(field.lastIndexOf(";") + 1))?.date;
}

/** Sorts the words and whole comments before the date. */
function clausesOf(text: string): Clauses {
  const notes: string[] = [];
  const clauses: Clauses = {
    from: undefined,
    by: undefined,
    via: undefined,
    with: undefined,
    id: undefined,
    for: undefined,
    notes,
  };
  let clause: Clause | undefined;
  let keyword: Keyword | undefined;
  for (let start = 0, end = 0; start < text.length && text.charCodeAt(start) !== SEMICOLON; start = end) {
    const first = text.charCodeAt(start);
    end = start + 1;
    if (first === SPACE) continue;
    WORD.lastIndex = start;
    if (first === OPENING) end = commentEnd(text, start);
    else if (WORD.test(text)) end = WORD.lastIndex;
    const token = text.slice(start, end);
    if (keyword) {
      clause = clauses[keyword] = { value: first === OPENING ? "" : token, notes: [] };
      keyword = undefined;
      if (first !== OPENING) continue;
    } else if (token.length <= LONGEST_KEYWORD) {
      const word = KEYWORDS.get(token.toLowerCase());
      keyword = word && !clauses[word] ? word : undefined;
      if (keyword) continue;
    }
    clause?.notes.push(token);
    notes.push(token);
  }
  return clauses;
}

function commentEnd(text: string, start: number): number {
  let depth = 0;
  for (let position = start; position < text.length; position++) {
    const code = text.charCodeAt(position);
    if (code === OPENING) depth++;
    else if (code === CLOSING && --depth === 0) return position + 1;
  }
  return text.length;
}

function kindOf(clauses: Clauses, client: Client | undefined): Hop["kind"] {
  const { notes } = clauses;
  const protocol = (clauses.with ?? clauses.via)?.value ?? "";
  if (/^(?:POP|IMAP)\d?S?(?:-SSL)?$/i.test(protocol)) return "fetch";
  if (/^(?:UTF8)?LMTP/i.test(protocol)) return "delivery";
  if (/^HTTP/i.test(protocol)) return "web";
  const isOnSocket = clauses.from?.notes[0]?.endsWith(" [local])");
  if (!client && (isOnSocket || /^local/i.test(protocol) || notes.some((note) => PICKUP_NOTE.test(note))))
    return "pickup";
  if (LOGIN_PROTOCOL.test(protocol) || notes.some((note) => LOGIN_NOTE.test(note))) return "login";
  if (clauses.from) return "transfer";
  return /SMTP/i.test(protocol) && !GOOGLE_HOST.test(clauses.by?.value ?? "") ? "masked" : "internal";
}

function readClient({ value: first, notes }: Clause, isExim: boolean, looksUp: boolean): Client | undefined {
  // What follows these is about TLS and logins.
  const note = notes[0] ?? "";
  const stated = looksUp ? null : STATED_HELO.exec(note);
  const qmailHelo = stated?.[1];
  const eximHelo = stated?.[2];

  // qmail and Exim put the reverse name or the address first, and may be set not to look for a name.
  if (qmailHelo !== undefined) {
    const ip = peerIn(notes[1] ?? "")?.ip ?? addressIn(first);
    return ip === undefined ? undefined : { ip, helo: qmailHelo, rdns: hostName(first), fcrdns: "error" };
  }
  if (eximHelo !== undefined || isExim) {
    const ip = peerIn(note)?.ip ?? addressIn(first);
    const rdns = hostName(first);
    // Exim writes only a name that it has confirmed.
    return ip === undefined ? undefined : { ip, helo: eximHelo ?? rdns, rdns, fcrdns: rdns ? "pass" : "error" };
  }

  const peer = peerIn(note);
  if (!peer) {
    const ip = addressIn(first);
    return ip === undefined ? undefined : { ip, helo: undefined, rdns: undefined, fcrdns: "error" };
  }
  const { ip, name = "" } = peer;
  const helo = NO_NAME.test(first) || first === "" ? undefined : first;
  const rdns = hostName(name);
  if (rdns) return { ip, helo, rdns, fcrdns: note.includes("(may be forged)") ? "fail" : "pass" };
  return { ip, helo, rdns, fcrdns: NO_NAME.test(name) || looksUp ? "fail" : "error" };
}

function peerIn(note: string): { ip: string; name: string | undefined } | undefined {
  const peer = PEER.exec(note);
  const bare = peer ? null : BARE_PEER.exec(note);
  const ip = addressIn(peer?.[2] ?? bare?.[1] ?? bare?.[2] ?? "");
  return ip === undefined ? undefined : { ip, name: peer?.[1] };
}

/** An address with or without brackets and a port. */
function addressIn(text: string): string | undefined {
  if (familyOf(text) === 4) return text;
  const bare = /^\[([^\]]+)\](?::\d+)?$/.exec(text)?.[1] ?? text.replace(/^([\d.]+):\d+$/, "$1");
  const ip = bare.replace(/^(?:IPv6:)?(?:::ffff:(?=\d+\.))?/i, "");
  return familyOf(ip) ? ip : undefined;
}

function hostName(text: string): string | undefined {
  const name = text.toLowerCase().replace(/\.$/, "");
  return /^[\w.-]+$/.test(name) && name.includes(".") && !familyOf(name) ? name : undefined;
}
