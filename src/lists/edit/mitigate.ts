// Two ways to send a post From the list, so that the author's DMARC policy no longer applies to it.
import { encodePhrase, field, rawField } from "../../mail/compose.js";
import { type Draft, piecesOf, without } from "../../mail/edit.js";
import { parseMessage } from "../../mail/message.js";
import { messagePart, multipart, textPart } from "../../mail/new-parts.js";
import type { HeaderField, Mailbox } from "../../mail/types.js";
import { escapeHtml } from "../../util/html.js";
import { printable } from "../../util/printable.js";
import type { List } from "../list.js";
import { render } from "../templates/render.js";
import { withTextBelow } from "./footer.js";
import { writtenValue } from "./headers.js";
import { readableParts } from "./readable.js";

const MAX_NAME = 80;
const MAX_FILE_NAMES = 200;
const MAX_ADDRESS = 254;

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

/** A new message with the post's text, a short notice and the whole post, byte for byte but for Bcc, as message/rfc822. */
export function wrap(post: Draft, list: List, author: Mailbox): Draft {
  // smtpd removes Bcc from the outer message only.
  const original = piecesOf(without(post, ({ name }) => name === "bcc"));
  const notice = render(list, "dmarc_notice", { address: printable(author.address, MAX_ADDRESS) });
  const content = multipart(wrappedParts(list, original, notice));
  return {
    fields: [
      ...post.fields.filter(({ name }) => TRACE.has(name)),
      ...authorFields(post, list, author),
      ...post.fields.filter(({ name }) => KEPT_OUTSIDE.has(name)),
      field("MIME-Version", "1.0"),
      ...content.fields,
    ],
    hasSeparator: true,
    body: content.body,
  };
}

function wrappedParts(list: List, original: readonly Buffer[], notice: string): Draft[] {
  const { parts, files } = readableParts(parseMessage(Buffer.concat(original)));
  const last = parts.pop();
  if (!last) return [textPart(notice), messagePart(original)];
  const names = printable(files.join(", "), MAX_FILE_NAMES);
  const text = names ? `${notice}\n${render(list, "dmarc_files", { files: names })}` : notice;
  const html = `<p style="color:#666;font-size:small">${escapeHtml(text)}</p>`;
  // Outlook shows a text part of its own as a file.
  const noted = without(withTextBelow(last, `-- \n${text}`, html), ({ name }) => name === "mime-version");
  return [...parts, noted, messagePart(original, 'attachment; filename="original.eml"')];
}

function authorFields(post: Draft, list: List, author: Mailbox): HeaderField[] {
  const from = writtenValue(post, "from") ?? "";
  // An address inside a display name looks like impersonation to the members' filters.
  const name = printable(author.name || author.address, MAX_NAME).replaceAll("@", " at ");
  return [
    field("From", `${encodePhrase(`${name} via ${list.name}`)} <${list.address}>`),
    rawField("Reply-To", writtenValue(post, "reply-to") ?? from),
    rawField("X-Original-From", from),
  ];
}
