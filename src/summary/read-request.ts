// Reads what a user asks for. Only the first line that they wrote counts: the quoted summary is full of numbers, and
// of subjects that strangers chose.
import { ownWords, QUOTED, quoteStart, replyLines } from "../mail/quotation.js";
import type { Request } from "./site.js";
import { SIGN } from "./wording.js";

const MAX_NUMBERS = 50;
/** "On Monday, ... wrote:" takes this many lines at most. */
const MAX_INTRODUCTION = 3;
const FILLER = /^(please|thanks|thank|you|and|number|numbers|nr|message|messages|release|summary)$/;
const WORDS = new Map<string, Request | "yes">([
  ["daily", { kind: "daily" }],
  ["weekly", { kind: "weekly" }],
  ["stop", { kind: "off" }],
  ["off", { kind: "off" }],
  ["unsubscribe", { kind: "off" }],
  ["now", { kind: "now" }],
  ["yes", "yes"],
]);

/** `domain` is that of the summary's author. The subject counts only in a mail without a request in its text. */
export function readRequest(text: string, subject: string, domain: string): Request | "yes" | undefined {
  const lines = replyLines(text);
  const start = quoteStart(lines, domain, SIGN);
  const [first = ""] = [...ownWords(lines.slice(0, start)), ...ownWords(belowQuote(lines.slice(start)))];
  return requestIn(first) ?? requestIn(subject);
}

/** Without marks there is no telling where a quotation ends. */
function belowQuote(lines: readonly string[]): readonly string[] {
  const first = lines.findIndex((line) => QUOTED.test(line));
  const isMarked = first >= 0 && lines.slice(0, first).filter(Boolean).length <= MAX_INTRODUCTION;
  return isMarked ? lines.slice(lines.findLastIndex((line) => QUOTED.test(line)) + 1) : [];
}

function requestIn(line: string): Request | "yes" | undefined {
  const plain = line.toLowerCase().replace(/^["“„](.*)["”“]\.?$/, "$1");
  const words = plain.split(/[\s,;.!#&]+/).filter((word) => word !== "" && !FILLER.test(word));
  if (words.length === 0 || words.length > MAX_NUMBERS) return undefined;
  if (!words.every((word) => /^\d{1,3}$/.test(word)))
    return words.length === 1 ? WORDS.get(words[0] as string) : undefined;
  return { kind: "release", numbers: [...new Set(words.map(Number))] };
}
