// Tokens from the header. Only fields that the sender's side wrote are used, named one by one, so that nothing which a
// server or mail program adds on the way to a folder can reveal whether it was filed as spam.
import { findHandover } from "../../mail/handover.js";
import type { Headers } from "../../mail/types.js";
import type { WordList } from "./word-list.js";

const MAX_FIELD_WORDS = 12;
const MAX_HOP_WORDS = 40;
const MAX_HOPS = 20;
const MAX_ORDERED_FIELDS = 25;
const MAX_VALUE_LENGTH = 300;

const ADDRESS_FIELDS = ["from", "reply-to", "sender", "to", "cc"];
const TEXT_FIELDS = ["list-id", "x-mailer", "user-agent", "organization", "precedence", "x-priority", "importance"];
const SENDERS_FIELDS = new Set([
  ...ADDRESS_FIELDS,
  ...TEXT_FIELDS,
  ...["date", "subject", "message-id", "in-reply-to", "references", "thread-index", "thread-topic", "errors-to"],
  ...["mime-version", "content-type", "content-transfer-encoding", "content-disposition", "content-language"],
  ...["list-unsubscribe", "list-unsubscribe-post", "list-post", "auto-submitted", "feedback-id", "bcc"],
  ...["x-msmail-priority", "x-mimeole", "x-originating-ip", "x-sender", "disposition-notification-to"],
]);
/** The date, the queue id and the recipient of a Received field. */
const PER_DELIVERY_DETAILS = /;[^;]*$|\b(?:for|id)\s+[^\s;]+/g;

/** Adds words until the list has `most`. */
export function addHeaderWords(list: WordList, headers: Headers, hops: readonly string[], most: number): void {
  const room = (wanted: number): number => Math.min(wanted, most - list.length);
  const addWords = (label: string, text: string): void => list.addWords(label, text, room(MAX_FIELD_WORDS));
  const addWhole = (label: string, text: string): void => {
    if (room(1) > 0) list.addWhole(label, text.slice(0, MAX_VALUE_LENGTH));
  };

  for (const name of ADDRESS_FIELDS) {
    const mailboxes = headers.addresses(name);
    if (mailboxes.length > 1) addWhole(`${name} count`, magnitude(mailboxes.length));
    const [first] = mailboxes;
    if (!first) continue;
    addWhole(name, first.address.toLowerCase());
    addWords(name, first.domain);
    addWords(`${name} name`, first.name);
    list.addForms(`${name} form`, headers.raw(name)[0] ?? "", room(3));
  }
  const [id = ""] = headers.raw("message-id");
  addWhole("id form", id.slice(0, Math.min(id.indexOf("@"), MAX_VALUE_LENGTH)).replace(/[a-z\d]+/gi, formOf));
  addWords("id", id.slice(id.indexOf("@") + 1));
  addWhole("date form", (headers.raw("date")[0] ?? "").slice(0, MAX_VALUE_LENGTH).replace(/[a-z\d]+/gi, formOf));
  for (const signature of headers.raw("dkim-signature").slice(0, 2)) {
    addWhole("signer", /(?:^|;)\s*d=([\w.-]{1,253})/.exec(signature)?.[1]?.toLowerCase() ?? "");
  }
  for (const name of TEXT_FIELDS) if (headers.has(name)) addWords(name, headers.get(name) ?? "");

  // Each program writes its fields in an order and a spelling of its own.
  let previous = "";
  let ordered = 0;
  for (const { name, raw } of headers.fields) {
    if (!SENDERS_FIELDS.has(name)) continue;
    if (ordered++ === MAX_ORDERED_FIELDS) break;
    const written = raw.slice(0, name.length);
    addWhole("field", name);
    addWhole("fields", `${previous},${written}`);
    previous = written;
  }

  for (const hop of hops) list.addWords("via", hop, room(MAX_HOP_WORDS));
}

/** The Received fields from the hand-over to the receiving site back. What stands above was added on delivery. */
export function sendersHops(headers: Headers): string[] {
  const hops = headers.raw("received").slice(0, MAX_HOPS);
  const client = findHandover(headers)?.client.ip;
  const handover = client ? hops.findIndex((hop) => hop.includes(client)) : -1;
  if (handover < 0) return [];
  return hops.slice(handover).map((hop) => hop.slice(0, MAX_VALUE_LENGTH).replace(PER_DELIVERY_DETAILS, ""));
}

function formOf(run: string): string {
  return /^\d+$/.test(run) ? "9" : run === run.toLowerCase() ? "a" : "A";
}

/** The power of two at or below it. */
export function magnitude(count: number): string {
  return count === 0 ? "0" : `${2 ** (31 - Math.clz32(count))}+`;
}
