import { createHash, type Hash } from "node:crypto";
import type { HeaderField } from "../../mail/types.js";
import type { Canonicalization } from "./settings.js";

const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;

const UNTIDY_SPACE = /[ \t]{2,}|\t/g;

/** Small enough to stay in the processor's cache, and for an attachment to be skipped apart from the text near it. */
const WINDOW_BYTES = 32 * 1024;

/** The field as it is hashed, with its final CRLF (RFC 6376, 3.4.1 and 3.4.2). */
export function canonicalField({ name, raw }: HeaderField, method: Canonicalization): string {
  if (method === "simple") return raw;
  const value = raw
    .slice(raw.indexOf(":") + 1)
    .replaceAll("\r\n", "")
    .replace(UNTIDY_SPACE, " ");
  // Not trim(): it would take the byte 0xA0, which ends many UTF-8 characters, for a space.
  return `${name}:${value.slice(value.startsWith(" ") ? 1 : 0, value.endsWith(" ") ? -1 : undefined)}\r\n`;
}

/** The value of bh= (RFC 6376, 3.4.3 and 3.4.4). */
export function hashBody(chunks: readonly Buffer[], method: Canonicalization): string {
  const [first] = chunks;
  const whole = first && chunks.length === 1 ? first : Buffer.concat(chunks);
  const body = withoutBlankEnd(whole, method);
  const hash = createHash("sha256");
  if (method === "simple") hash.update(body);
  else updateRelaxed(hash, body);
  if (method === "simple" || body.length > 0) hash.update("\r\n");
  return hash.digest("base64");
}

function withoutBlankEnd(body: Buffer, method: Canonicalization): Buffer {
  let end = body.length;
  while (end > 0) {
    const last = body[end - 1];
    if (last === LF && body[end - 2] === CR) end -= 2;
    else if (method === "relaxed" && (last === SPACE || last === TAB)) end -= 1;
    else break;
  }
  return body.subarray(0, end);
}

function updateRelaxed(hash: Hash, body: Buffer): void {
  for (let start = 0; start < body.length; ) {
    const lineFeed = body.indexOf(LF, start + WINDOW_BYTES);
    const lines = body.subarray(start, lineFeed < 0 ? body.length : lineFeed + 1);
    hash.update(lines.includes(SPACE) || lines.includes(TAB) ? squeezeSpace(lines) : lines);
    start += lines.length;
  }
}

/** A regular expression is no faster on prose, and takes seconds over a large table of tab-separated values. */
function squeezeSpace(lines: Buffer): Buffer {
  const output = Buffer.allocUnsafe(lines.length);
  let length = 0;
  let followsSpace = false;
  for (let index = 0; index < lines.length; index++) {
    const byte = lines[index] as number;
    if (byte === SPACE || byte === TAB) {
      followsSpace = true;
      continue;
    }
    if (followsSpace && !(byte === CR && lines[index + 1] === LF)) output[length++] = SPACE;
    followsSpace = false;
    output[length++] = byte;
  }
  return output.subarray(0, length);
}
