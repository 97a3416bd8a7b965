// Picks the words that a classifier's symbol quotes as its evidence.
import type { QuotableWords } from "../tokens/tokenizer.js";
import { featureText, QUOTABLE, type TracedFeatures, TYPE_MASK } from "./features.js";

const [WORDS, TRAITS] = [5, 2];
const MAX_QUOTE_LENGTH = 40;

/** The best entries so far and their strengths, the strongest first: a ranking of words, then one of traits. */
const best = new Int32Array(WORDS + TRAITS);
const strengths = new Float32Array(WORDS + TRAITS);

/** The words, and then the traits, that contributed most in the direction of `sign`, as the message spells them. */
export function strongestWords(
  words: QuotableWords,
  features: TracedFeatures,
  contributions: Float32Array,
  sign: number,
): string {
  rank(features.entries, contributions, sign);
  const quotes: string[] = [];
  for (let place = 0; place < best.length; place++) {
    if (strengths[place] === 0) continue;
    const quote = featureText(words, features, best[place] as number).slice(0, MAX_QUOTE_LENGTH);
    if (!quotes.includes(quote)) quotes.push(quote);
  }
  return quotes.join(", ");
}

function rank(entries: Int32Array, contributions: Float32Array, sign: number): void {
  strengths.fill(0);
  let least = 0;
  for (let index = 0; index < entries.length; index++) {
    const strength = sign * (contributions[index] as number);
    if (strength <= least) continue;
    const type = 1 << ((entries[index] as number) & TYPE_MASK);
    if (type & QUOTABLE.words) insert(index, strength, 0, WORDS - 1);
    else if (type & QUOTABLE.traits) insert(index, strength, WORDS, WORDS + TRAITS - 1);
    least = Math.min(strengths[WORDS - 1] as number, strengths[WORDS + TRAITS - 1] as number);
  }
}

function insert(index: number, strength: number, first: number, last: number): void {
  if (strength <= (strengths[last] as number)) return;
  let place = last;
  for (; place > first && (strengths[place - 1] as number) < strength; place--) {
    best[place] = best[place - 1] as number;
    strengths[place] = strengths[place - 1] as number;
  }
  best[place] = index;
  strengths[place] = strength;
}
