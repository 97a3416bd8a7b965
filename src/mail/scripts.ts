// The writing systems of a message's text.
import type { Message } from "./types.js";

const MAX_TEXT_READ = 4000;
const MAX_SUBJECT_READ = 300;
/** One of their characters says about as much as three letters. */
const DENSE = new Set(["Han", "Hangul"]);
const NAMES = `Latin Han Hiragana Katakana Hangul Cyrillic Greek Arabic Hebrew Thai Devanagari Bengali Tamil Telugu Gujarati
  Gurmukhi Kannada Malayalam Sinhala Khmer Lao Myanmar Georgian Armenian Ethiopic`;
const SCRIPTS = NAMES.split(/\s+/).map((name) => ({
  name: name === "Hiragana" || name === "Katakana" ? "Kana" : name,
  runs: new RegExp(`\\p{Script=${name}}+`, "gu"),
}));
const OTHER_LETTER = /(?![\0-\u036f])[^\P{L}\p{Script=Latin}\p{Script=Common}]/u;
/** From Greek on, without the punctuation and symbols that Latin text is full of. */
const BEYOND_LATIN = /[\u0370-\u1fff\u2100-\u218f\u2c00-\uffff]+/g;

/** How many letters of each script the subject and the start of the text have. Empty if all are Latin. */
export function lettersByScript({ subject, texts }: Message): ReadonlyMap<string, number> {
  const shown = texts.find(({ html }) => html) ?? texts[0];
  const text = `${subject.slice(0, MAX_SUBJECT_READ)}\n${shown?.text.slice(0, MAX_TEXT_READ) ?? ""}`;
  const counts = new Map<string, number>();
  if (!OTHER_LETTER.test(beyondLatin(text))) return counts;
  const prose = text.replace(/https?:\/\/[!-~]+/gi, "");
  const others = beyondLatin(prose);
  for (const { name, runs } of SCRIPTS) {
    const letters = ((name === "Latin" ? prose : others).match(runs) ?? []).join("").length * (DENSE.has(name) ? 3 : 1);
    if (letters > 0) counts.set(name, (counts.get(name) ?? 0) + letters);
  }
  return counts;
}

/** Searching for a script is slow, and this leaves little of most texts to search. */
function beyondLatin(text: string): string {
  return text.match(BEYOND_LATIN)?.join(" ") ?? "";
}
