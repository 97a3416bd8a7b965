import { decodeCharset } from "./charsets.js";
import { decodeBase64, decodeQuotedPrintable } from "./transfer-encodings.js";

// Wider than RFC 2047, as mail programs are: a word may hold spaces and touch other text.
const ENCODED_WORD = /=\?([^?\s*]+)(?:\*[^?\s]*)?\?([bq])\?([^?]*)\?=/gi;

/** Decodes RFC 2047 words. Written here so that their charsets get the same repairs as those of bodies. */
export function decodeWords(value: string): string {
  if (!value.includes("=?")) return value;
  let decoded = "";
  let position = 0;
  // Neighbouring words are decoded together, since senders split characters between them.
  let run: Buffer[] = [];
  let runCharset = "";
  for (let match = ENCODED_WORD.exec(value); match; match = ENCODED_WORD.exec(value)) {
    const charset = (match[1] as string).toLowerCase();
    const between = value.slice(position, match.index);
    const adjacent = run.length > 0 && between.trim() === "";
    if (!adjacent || charset !== runCharset) {
      decoded += decodeRun(run, runCharset) + (adjacent ? "" : between);
      run = [];
      runCharset = charset;
    }
    run.push(decodePayload(match[3] as string, match[2] as string));
    position = match.index + match[0].length;
  }
  return decoded + decodeRun(run, runCharset) + value.slice(position);
}

function decodePayload(payload: string, encoding: string): Buffer {
  if (encoding.toLowerCase() === "b") return decodeBase64(Buffer.from(payload));
  return decodeQuotedPrintable(Buffer.from(payload.replaceAll("_", "=20")));
}

/** A field's value is one line, whatever was encoded in it. Each UTF-16 word may have its own byte-order mark. */
function decodeRun(run: Buffer[], charset: string): string {
  if (run.length === 0) return "";
  return decodeCharset(run.length === 1 ? (run[0] as Buffer) : Buffer.concat(run), charset)
    .replaceAll("\ufeff", "")
    .replace(/[\r\n\0]+/g, " ");
}
