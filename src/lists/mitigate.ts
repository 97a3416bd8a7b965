// Two ways to send a post From the list, so that the author's DMARC policy no longer applies to it.
import { isAscii } from "node:buffer";
import { randomBytes } from "node:crypto";
import { encodePhrase, field, rawField } from "../mail/compose.js";
import { type Draft, piecesOf, rawValue, without } from "../mail/edit.js";
import type { HeaderField, Mailbox } from "../mail/types.js";
import { printable } from "../text/printable.js";
import type { List } from "./list.js";

const MAX_NAME = 80;

/** The same Message-ID keeps the thread whole for those who got the post directly. */
const KEPT_OUTSIDE = new Set([
  "to",
  "cc",
  "subject",
  "date",
  "message-id",
  "in-reply-to",
  "references",
  "thread-index",
]);
/** These stop loops, so they must stay where a mail server sees them. */
const TRACE = new Set(["received", "x-loop", "auto-submitted"]);

/** Replaces From and leaves the rest of the post as it is. */
export function munge(post: Draft, list: List, author: Mailbox): Draft {
  const others = post.fields.filter(({ name }) => !["from", "reply-to", "x-original-from"].includes(name));
  return { ...post, fields: [...others, ...authorFields(post, list, author)] };
}

/** A new message with a short notice and the post, byte for byte but for Bcc, as message/rfc822. */
export function wrap(post: Draft, list: List, author: Mailbox): Draft {
  // smtpd removes Bcc from the outer message only.
  const original = piecesOf(without(post, ({ name }) => name === "bcc"));
  const encoding = original.every(isAscii) ? "7bit" : "8bit";
  const boundary = `=_${randomBytes(16).toString("hex")}`;
  const opening = [
    `--${boundary}`,
    "Content-Type: text/plain; charset=us-ascii",
    "",
    `This post to ${ascii(list.address)} is from ${ascii(author.address)}.`,
    "The list has attached it, unchanged, so that mail servers which",
    "check DMARC deliver it. A reply goes to the author.",
    "",
    `--${boundary}`,
    "Content-Type: message/rfc822",
    "Content-Disposition: inline",
    `Content-Transfer-Encoding: ${encoding}`,
    "",
    "",
  ];
  return {
    fields: [
      ...post.fields.filter(({ name }) => TRACE.has(name)),
      ...authorFields(post, list, author),
      ...post.fields.filter(({ name }) => KEPT_OUTSIDE.has(name)),
      field("MIME-Version", "1.0"),
      field("Content-Type", `multipart/mixed; boundary="${boundary}"`),
      field("Content-Transfer-Encoding", encoding),
    ],
    hasSeparator: true,
    body: [Buffer.from(opening.join("\r\n")), ...original, Buffer.from(`\r\n--${boundary}--\r\n`)],
  };
}

function authorFields(post: Draft, list: List, author: Mailbox): HeaderField[] {
  const written = (name: string): string | undefined =>
    post.fields.flatMap((each) => (each.name === name && rawValue(each)) || [])[0];
  const from = written("from") ?? "";
  // An address inside a display name looks like impersonation to the members' filters.
  const name = printable(author.name || author.address, MAX_NAME).replaceAll("@", " at ");
  return [
    field("From", `${encodePhrase(`${name} via ${list.name}`)} <${list.address}>`),
    rawField("Reply-To", written("reply-to") ?? from),
    rawField("X-Original-From", from),
  ];
}

function ascii(text: string): string {
  return text.slice(0, 254).replace(/[^ -~]/g, "?");
}
