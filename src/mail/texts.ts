// Decodes the text and HTML parts of the body, within one limit for all.
import { decodeCharset } from "./charsets.js";
import { readHtml } from "./html/read-html.js";
import { LIMIT_WORDS, MAX_TEXT_BYTES, type ParseProblems } from "./limits.js";
import type { LinkSource } from "./links.js";
import type { Part, TextPart } from "./types.js";

export interface ReadText {
  readonly textPart: TextPart;
  readonly linkSource: LinkSource;
}

const META_CHARSET = /<meta\s[^<>]*?charset\s*=[\s"']*([\w-]+)/i;
const META_SEARCH_BYTES = 2048;

export function isBodyText(part: Part): boolean {
  return (part.type === "text/plain" || part.type === "text/html") && part.disposition !== "attachment";
}

export function readTexts(parts: readonly Part[], problems: ParseProblems): ReadText[] {
  const share = fairShare(
    parts.map((part) => part.content().length),
    MAX_TEXT_BYTES,
  );
  if (share < Number.POSITIVE_INFINITY) problems.limitsHit.add(LIMIT_WORDS.textBytes);
  return parts.map((part) => readText(part, bothEnds(part.content(), share), problems));
}

function readText(part: Part, bytes: Buffer, problems: ParseProblems): ReadText {
  const label = part.parameters.get("charset");
  if (part.type === "text/plain") {
    const source = decodeCharset(bytes, label);
    const text = source.replace(/\r\n?/g, "\n");
    return { textPart: { part, source, text, html: undefined }, linkSource: { runningText: text } };
  }
  const source = decodeCharset(bytes, label || META_CHARSET.exec(bytes.toString("latin1", 0, META_SEARCH_BYTES))?.[1]);
  const { text, facts, linkSource } = readHtml(source, problems);
  return { textPart: { part, source, text, html: facts }, linkSource };
}

/** The most that one part may have, such that small parts are read whole and large ones split what is left. */
export function fairShare(sizes: number[], total: number): number {
  if (sizes.reduce((sum, size) => sum + size, 0) <= total) return Number.POSITIVE_INFINITY;
  let left = total;
  for (const [index, size] of sizes.sort((a, b) => a - b).entries()) {
    const share = Math.floor(left / (sizes.length - index));
    if (size > share) return share;
    left -= size;
  }
  return Number.POSITIVE_INFINITY;
}

export function bothEnds(bytes: Buffer, share: number): Buffer {
  if (bytes.length <= share) return bytes;
  // Cutting at multiples of four keeps UTF-16 and UTF-32 in step.
  const half = (share >> 1) & ~3;
  return Buffer.concat([bytes.subarray(0, half), bytes.subarray((bytes.length - half) & ~3)]);
}
