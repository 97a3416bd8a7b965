// New MIME parts. Workers need them for each wrapped post, and a composer such as nodemailer's would cost them memory.

import { isAscii } from "node:buffer";
import { randomBytes } from "node:crypto";
import { field } from "./compose.js";
import { type Draft, piecesOf } from "./edit.js";
import { escapeQuotedPrintable, hexEscape } from "./transfer-encodings.js";

const TOO_LONG_LINE = /^[^\r\n]{999}/m;
/** Whole escapes, with room for the soft break and for a hyphen to be escaped. */
const ENCODED_LINE = /.{1,70}(?:(?<==)..|(?<==.).)?/g;

export function toCrlf(text: string): string {
  return text.replace(/\r\n?|\n/g, "\r\n");
}

export function exceedsLineLimit(bytes: Buffer): boolean {
  return TOO_LONG_LINE.test(bytes.toString("latin1"));
}

/** No line of the result starts with two hyphens, so none can be taken for a boundary. */
export function encodeQuotedPrintable(bytes: Buffer): Buffer {
  const lines = bytes.toString("latin1").split("\r\n");
  const encode = (line: string): string =>
    (escapeQuotedPrintable(line).match(ENCODED_LINE) ?? [])
      .map((piece) => piece.replace(/^-(?=-)/, hexEscape))
      .join("=\r\n");
  return Buffer.from(lines.map(encode).join("\r\n"));
}

export function textPart(text: string): Draft {
  const bytes = Buffer.from(`${toCrlf(text)}\r\n`);
  const type = field("Content-Type", `text/plain; charset=${isAscii(bytes) ? "us-ascii" : "utf-8"}`);
  if (isAscii(bytes) && !exceedsLineLimit(bytes)) return { fields: [type], hasSeparator: true, body: [bytes] };
  const encoding = field("Content-Transfer-Encoding", "quoted-printable");
  return { fields: [type, encoding], hasSeparator: true, body: [encodeQuotedPrintable(bytes)] };
}

export function messagePart(body: readonly Buffer[], disposition = "inline"): Draft {
  const fields = [field("Content-Type", "message/rfc822"), field("Content-Disposition", disposition), encodingOf(body)];
  return { fields, hasSeparator: true, body };
}

export function multipart(parts: readonly Draft[], subtype = "mixed"): Draft {
  const boundary = `=_${randomBytes(16).toString("hex")}`;
  const body = [
    ...parts.flatMap((part, index) => [Buffer.from(`${index > 0 ? "\r\n" : ""}--${boundary}\r\n`), ...piecesOf(part)]),
    Buffer.from(`\r\n--${boundary}--\r\n`),
  ];
  const type = field("Content-Type", `multipart/${subtype}; boundary="${boundary}"`);
  return { fields: [type, encodingOf(body)], hasSeparator: true, body };
}

function encodingOf(body: readonly Buffer[]) {
  return field("Content-Transfer-Encoding", body.every(isAscii) ? "7bit" : "8bit");
}
