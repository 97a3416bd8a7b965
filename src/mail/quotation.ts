// Tells what the author of a reply wrote from what the mail program quoted.

const MAX_LINE = 2000;
const GREETING = /^(hi|hello|hey|dear|hallo|moin|guten tag)( [\p{L}-]+)?[,!]?$/iu;
const DEVICE = /^(sent (from|with|via) |get outlook |von meinem .* gesendet|gesendet (von|mit) )/i;
const SIGNATURE = /^--$/;
export const QUOTED = /^[>|]/;
const SEPARATOR = /^(_{8,}|-{2,} ?\p{L}.*--|-{8,})$/u;
const SENDER_FIELD = /^\*?(from|von|de|van|da|från|fra|od)\*? ?:/i;
const WROTE = /\b(wrote|writes|schrieb|schreef|skrev|scritto|escreveu)\b|écrit|escribió|\d:\d\d/i;
const DATED = /^(on|am|le|el|il|op|den|em) .*\d[:.]\d\d/i;

export function replyLines(text: string): string[] {
  return text.split(/\r\n?|\n/).map((line) => line.slice(0, MAX_LINE).replaceAll("\u200b", "").trim());
}

/** Where the quotation begins, with the lines that introduce it. Our mail came from `domain`, and holds `code`. */
export function quoteStart(lines: readonly string[], domain: string, code: string): number {
  const index = lines.findIndex(
    (line, at) =>
      [QUOTED, SEPARATOR, SENDER_FIELD].some((pattern) => pattern.test(line)) ||
      line.toLowerCase().includes(code) ||
      (line.endsWith(":") && WROTE.test(line) && (line.includes("@") || DATED.test(line) || isAboveQuote(lines, at))) ||
      (line.endsWith(":") && line.includes(`@${domain}`)),
  );
  if (index < 0) return lines.length;
  // "On Monday at 9:30, ... wrote:" is often wrapped.
  return DATED.test(lines[index - 1] ?? "") ? index - 1 : index;
}

function isAboveQuote(lines: readonly string[], index: number): boolean {
  return QUOTED.test(lines[index + 1] || (lines[index + 2] ?? ""));
}

/** Without a greeting and a signature. */
export function ownWords(lines: readonly string[]): readonly string[] {
  const end = lines.findIndex((line) => SIGNATURE.test(line));
  const kept = (end < 0 ? lines : lines.slice(0, end)).filter((line) => !DEVICE.test(line));
  const start = kept.findIndex((line) => line !== "" && !GREETING.test(line));
  return start < 0 ? [] : kept.slice(start);
}
