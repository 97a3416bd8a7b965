// Turns words into what the learners count: single words and orthogonal sparse bigrams, hashed to slots.

import type { ClassifierConfig } from "../schema.js";
import { looksBulk } from "../tokens/bulk-mail.js";
import { languageOf } from "../tokens/language.js";
import { OUTLINE_WORDS, type QuotableWords, type Words } from "../tokens/tokenizer.js";
import { CAPITALS_BIT, MAX_WORDS, mix } from "../tokens/word-list.js";

export const SLOTS = 1 << 20;
export const TYPE_BITS = 3;
export const TYPE_MASK = (1 << TYPE_BITS) - 1;

export interface Features {
  /** Each packs a slot, in the high bits, and the feature's type, in the low `TYPE_BITS`. No slot comes twice. */
  readonly entries: Int32Array;
  readonly isBulk: boolean;
  /** One for the user and one for the language, where these are learned apart. */
  readonly scopes: readonly number[];
}

/** Features that can be traced to their words. Their buffers are reused by the next call of `featuresOf`. */
export interface TracedFeatures extends Features {
  /** Each packs the index of the entry's word and, in the low `TYPE_BITS`, the distance back to a pair's first word. */
  readonly origins: Int32Array;
}

export type FeatureSettings = Pick<ClassifierConfig, "window" | "per_user" | "per_language">;

const [OUTLINE, TRAIT, TRAIT_PAIR, FORM, WORD, WORD_PAIR] = [0, 1, 2, 3, 4, 5];
/** The types in their order, with what each is worth. A group is scaled to its length, so a long text cannot drown the header. */
export const GROUPS = [
  { length: 1.1, worth: [2, 1, 0.5] },
  { length: 0.4, worth: [1] },
  { length: 1.15, worth: [1, 0.7] },
];
const IN_SUBJECT = 0x05555555;
const IN_CAPITALS = 0x00777777;

export const MAX_FEATURES = 7 * MAX_WORDS;
const entries = new Int32Array(MAX_FEATURES);
const origins = new Int32Array(MAX_FEATURES);
/** A bit for each slot. */
const taken = new Int32Array(SLOTS >> 5);

function pairOf(hashes: Int32Array, index: number, distance: number): number {
  const first = Math.imul(((hashes[index - distance] as number) >> 1) + distance, 0x9e3779b1);
  return (first + ((hashes[index] as number) >> 1)) | 0;
}

function set(at: number, hash: number, type: number, index: number, distance: number): void {
  entries[at] = ((mix(hash) & (SLOTS - 1)) << TYPE_BITS) | type;
  origins[at] = (index << TYPE_BITS) | distance;
}

/** Returns how many there are, with repeats. */
function setAll({ hashes, formsStart, subjectStart, textStart }: Words, window: number): number {
  let at = 0;
  for (let index = 0; index < subjectStart; index++) {
    const type = index < OUTLINE_WORDS ? OUTLINE : index < formsStart ? TRAIT : FORM;
    set(at++, (hashes[index] as number) >> 1, type, index, 0);
    if (index > 0 && index < formsStart) set(at++, pairOf(hashes, index, 1), TRAIT_PAIR, index, 1);
  }
  for (let index = subjectStart; index < hashes.length; index++) {
    const hash = hashes[index] as number;
    set(at++, hash >> 1, WORD, index, 0);
    if (index < textStart) set(at++, (hash >> 1) ^ IN_SUBJECT, TRAIT, index, 0);
    if (hash & CAPITALS_BIT) set(at++, hash ^ IN_CAPITALS, WORD, index, 0);
    const reach = Math.min(window - 1, index - (index < textStart ? subjectStart : textStart));
    for (let distance = 1; distance <= reach; distance++) {
      set(at++, pairOf(hashes, index, distance), WORD_PAIR, index, distance);
    }
  }
  return at;
}

/** Keeps the first entry of each slot. The loop has no branch, which would be mispredicted at every other word. */
function dropRepeats(length: number): number {
  let kept = 0;
  for (let index = 0; index < length; index++) {
    const entry = entries[index] as number;
    const slot = entry >> TYPE_BITS;
    const bits = taken[slot >> 5] as number;
    taken[slot >> 5] = bits | (1 << slot);
    entries[kept] = entry;
    origins[kept] = origins[index] as number;
    kept += (~bits >>> slot) & 1;
  }
  for (let index = 0; index < kept; index++) taken[(entries[index] as number) >> (TYPE_BITS + 5)] = 0;
  return kept;
}

export function featuresOf(words: Words, user: number, settings: FeatureSettings): TracedFeatures {
  const length = dropRepeats(setAll(words, settings.window));
  const scopes = [settings.per_user ? user : 0, settings.per_language ? languageOf(words) : 0].filter(Boolean);
  return { entries: entries.subarray(0, length), origins, isBulk: looksBulk(words), scopes };
}

/** A copy that survives the next call of `featuresOf`. */
export function copyFeatures({ entries, isBulk, scopes }: Features): Features {
  return { entries: entries.slice(), isBulk, scopes };
}

/** The words behind an entry. */
export function featureText(words: QuotableWords, features: TracedFeatures, entry: number): string {
  const origin = features.origins[entry] as number;
  const [index, distance] = [origin >> TYPE_BITS, origin & TYPE_MASK];
  if (distance === 0) return words.wordAt(index);
  return `${words.wordAt(index - distance)}${distance > 1 ? " ... " : " "}${words.wordAt(index)}`;
}

/** Bit masks of the feature types that are worth quoting as evidence. */
export const QUOTABLE = { words: (1 << WORD) | (1 << WORD_PAIR), traits: 1 << TRAIT };
