// Tests of how text looks: look-alike letters, random strings and capitals.
import { countOf } from "./facts.js";

/** Cyrillic, Greek and phonetic letters, each followed by the Latin one that it passes for. */
const LOOKALIKES =
  "аa вb сc ԁd еe ɡg һh нh іi јj кk ӏl мm пn оo рp ԛq гr ѕs тt ѵv ԝw хx уy " +
  "αa βb ϲc εe ηn ιi κk νv οo ρp τt υu χx γy ıi ɑa ᴀa ᴄc ᴇe ᴏo ᴘp ᴛt";
const LATIN_LOOKALIKE = new Map(LOOKALIKES.split(" ").map((pair) => [pair.charAt(0), pair.charAt(1)]));
const LOOKALIKE = new RegExp(`[${[...LATIN_LOOKALIKE.keys()].join("")}]`, "g");
/** The look-ahead spares most letters the search in these big classes. */
const MARK_OR_INVISIBLE = /(?![\0-\xac])[\p{M}\p{Default_Ignorable_Code_Point}]/gu;

export const NOT_ASCII = /[^\0-\x7f]/;

/** In lower case, without accents, styles, invisible characters or letters borrowed from other scripts. */
export function plainLetters(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(MARK_OR_INVISIBLE, "")
    .replace(LOOKALIKE, (letter) => LATIN_LOOKALIKE.get(letter) ?? letter);
}

/** The same for two words that look alike at a glance, such as "paypal" and "paypa1". */
export function skeletonOf(word: string): string {
  const plain = plainLetters(word).replace(/[1i]/g, "l");
  return /0|rn|vv/.test(plain) ? plain.replaceAll("0", "o").replaceAll("rn", "m").replaceAll("vv", "w") : plain;
}

/** Pairs of letters that are rare in languages written in Latin script. */
const RARE_PAIR =
  /q[^uai]|[bcdfghjkpqvwz]x|x[dfgjkqvwz]|[cfgqvwx]j|j[bcfghqwxz]|[bfgjkpvwz]q|v[bfghmpwxz]|[fgj]z|[cfgpw]v/g;
/** Each way of looking random needs one of these, and few words have any. */
const ODD_LETTERS = new RegExp(`[a-z]\\d+[a-z]|[b-df-hj-np-tv-xz]{6}|${RARE_PAIR.source}`);
const ONE_SOUND = /sch|tsch|[cstpgkz]h|[scrt]z|ck|ng|st|(.)\1/g;

/** Whether a word seems to have come from a random generator. */
export function looksRandom(word: string): boolean {
  if (word.length < 6) return false;
  const lower = word.toLowerCase();
  if (!ODD_LETTERS.test(lower)) return false;
  if (countOf(/[a-z]\d+(?=[a-z])/g, lower) >= 3) return true;
  return (lower.match(/[a-z]{5,}/g) ?? []).some((letters) => {
    const rarePairs = countOf(RARE_PAIR, letters);
    const sounds = letters.replace(ONE_SOUND, (sound) => sound.charAt(0));
    return rarePairs >= 2 || (rarePairs === 1 ? /[^aeiouy]{5}/ : /[^aeiouy]{6}/).test(sounds);
  });
}

const MIN_CAPITALS = 8;

/** Whether nearly all letters are capitals. */
export function isAllCaps(text: string): boolean {
  const others = countOf(/[\p{Ll}\p{Lo}]/gu, text, text.length / 10 + 1);
  return others <= text.length / 10 && countOf(/\p{Lu}/gu, text) >= Math.max(MIN_CAPITALS, 10 * others);
}
