import type { HeaderField } from "./types.js";

export interface HeaderSection {
  readonly fields: HeaderField[];
  /** Where the fields end: at the empty line, at the first line that is no field, or at the end of the input. */
  readonly end: number;
  /** Past the empty line if there is one, else `end`. */
  readonly bodyStart: number;
}

const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;

/** Holds most sections. Searching and slicing a string costs a fraction of a call into Buffer. */
const FIRST_WINDOW_BYTES = 4096;

/** Splits CRLF text into fields without losing a byte: their `raw` joined is `bytes[start..end]`. */
export function readHeaderSection(bytes: Buffer, start = 0, limit = bytes.length): HeaderSection {
  const fields: HeaderField[] = [];
  let end = start;
  let window = "";
  let windowStart = start;
  while (end < limit) {
    if (bytes[end] === CR && bytes[end + 1] === LF) return { fields, end, bodyStart: Math.min(end + 2, limit) };
    const lineEnd = window.indexOf("\n", end - windowStart) + 1 || window.length;
    const fieldEnd = findFieldEnd(window, lineEnd);
    if (fieldEnd === window.length && windowStart + fieldEnd < Math.min(limit, bytes.length)) {
      const size = Math.max(FIRST_WINDOW_BYTES, 2 * (windowStart + fieldEnd - end));
      window = bytes.toString("latin1", end, Math.min(end + size, limit));
      windowStart = end;
      continue;
    }
    const raw = window.slice(end - windowStart, fieldEnd);
    // As lenient as smtpd, which takes any line with a colon for a field: none may hide behind an odd one.
    const colon = raw.indexOf(":");
    if (colon < 0 || colon >= lineEnd - (end - windowStart)) break;
    fields.push({ name: raw.slice(0, colon).trimEnd().toLowerCase(), raw });
    end += raw.length;
  }
  return { fields, end, bodyStart: end };
}

/** Past the lines that continue the one which ends at `lineEnd`. */
function findFieldEnd(text: string, lineEnd: number): number {
  let position = lineEnd;
  while (position < text.length && (text.charCodeAt(position) === SPACE || text.charCodeAt(position) === TAB)) {
    position = text.indexOf("\n", position) + 1 || text.length;
  }
  return position;
}
