// Tells what a file is. Its bytes count before its name and type, which the sender chooses freely.
import { MAX_NOTE_BYTES } from "./limits.js";

export type Format = "pdf" | "picture" | "archive" | "compressed" | "message" | "calendar" | "page" | "text" | "other";

const SIGNATURES: readonly (readonly [Format, RegExp])[] = [
  ["picture", /^(?:\x89PNG\r\n|\xff\xd8\xff|GIF8[79]a|BM.{4}\0{4})/s],
  ["archive", /^(?:7z\xbc\xaf\x27\x1c|Rar!\x1a\x07|MSCF\0|..-lh\d-|.{257}ustar)/s],
  ["compressed", /^(?:\x1f\x8b\x08|BZh\d1AY|\xfd7zXZ\0)/],
  ["other", /^PK\x03\x04/],
];
const ISO_DESCRIPTOR = 0x8001;
/** How much of a file `formatOf` needs. */
export const BYTES_FOR_FORMAT = Math.max(ISO_DESCRIPTOR + 6, MAX_NOTE_BYTES + 1);
const MESSAGE_START =
  /^(?:received|return-path|delivered-to|from|mime-version|message-id|date|subject):.*\r?\n(?:[ \t]|[\w-]+:)/i;
const PAGE_START = /^\W{0,40}(?:\?xml[^>]*>\s*<)?(?:!doctype (?:html|svg)|html|svg|script)[\s>]/i;

export function formatOf(name: string, type: string, content: Buffer): Format {
  // PDF viewers look this far for the signature.
  const start = content.toString("latin1", 0, 1024);
  const signed = SIGNATURES.find(([, signature]) => signature.test(start));
  if (signed) return signed[0];
  if (content.toString("latin1", ISO_DESCRIPTOR, ISO_DESCRIPTOR + 6) === "CD001\x01") return "archive";
  if (start.startsWith("%PDF-")) return "pdf";

  const extension = /\.(\w+)[. ]*$/.exec(name.slice(-100))?.[1]?.toLowerCase() ?? "";
  if (/^(?:eml|mht|mhtml)$/.test(extension) || /^message\/(?:rfc822|global|news)$/.test(type)) return "message";
  if (/^(?:ics|vcs|ical)$/.test(extension) || type === "text/calendar") return "calendar";
  if (/^(?:[sx]?html?|xht|svg)$/.test(extension) || /[/](?:html|xhtml\+xml|svg\+xml)$/.test(type)) return "page";
  if (start.includes("%PDF-")) return "pdf";
  if (/^\W{0,40}BEGIN:VCALENDAR/i.test(start)) return "calendar";
  if (PAGE_START.test(start)) return "page";
  if (type === "application/octet-stream" && MESSAGE_START.test(start)) return "message";
  const isText = /^(?:txt|url)$/.test(extension) || (type === "text/plain" && extension === "");
  return isText && content.length <= MAX_NOTE_BYTES ? "text" : "other";
}
