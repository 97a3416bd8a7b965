import { isWorthQuoting, spellFeature, type TracedFeatures } from "./features.js";
import type { SpeltWords } from "./tokenizer.js";

const QUOTED = 6;
const MAX_WORD_LENGTH = 40;

/** The words that pulled hardest the way of `sign`, as the message spells them. */
export function weightiestWords(
  words: SpeltWords,
  features: TracedFeatures,
  pulls: Float32Array,
  sign: number,
): string {
  const best: number[] = [];
  let least = 0;
  // From the end, so that of equals the text is quoted before the header.
  for (let index = features.entries.length - 1; index >= 0; index--) {
    const pull = sign * (pulls[index] as number);
    if (pull <= least || !isWorthQuoting(features.entries[index] as number)) continue;
    let place = Math.min(best.length, QUOTED - 1);
    for (; place > 0 && sign * (pulls[best[place - 1] as number] as number) < pull; place--) {
      best[place] = best[place - 1] as number;
    }
    best[place] = index;
    if (best.length === QUOTED) least = sign * (pulls[best[QUOTED - 1] as number] as number);
  }
  return [...new Set(best.map((index) => spellFeature(words, features, index).slice(0, MAX_WORD_LENGTH)))].join(", ");
}
