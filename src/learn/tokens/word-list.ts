import { endianness } from "node:os";
import { CAPITAL, IGNORED, KIND_BITS, KIND_MASK, letterOf, SEPARATOR, SINGLE } from "./letters.js";

/** A word's lowest bit says that it is written in capitals. */
export const CAPITALS_BIT = 1;

/** Bounds the search for words in text that has few. */
const MAX_CHARACTERS_A_WORD = 40;
const MAX_FORM_CHARACTERS = 3000;
/** A word's span packs its start and, in the low bits, its length. */
const SPAN_BITS = 6;
const MAX_SPAN_LENGTH = (1 << SPAN_BITS) - 1;
const FNV_PRIME = 0x01000193;

/** Spreads every bit over the whole number. */
export function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}

export function hashText(text: string, seed = 0x2f6b1d35): number {
  let hash = seed;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), FNV_PRIME);
  return mix(hash);
}

/** A small cache for skipping repeated forms. A collision only lets a form be added twice. */
const recentForms = new Int32Array(256);

function isNewForm(hash: number): boolean {
  if (recentForms[hash >>> 24] === hash) return false;
  recentForms[hash >>> 24] = hash;
  return true;
}

interface Source {
  readonly label: string;
  readonly text: string;
  /** The index of its first word. */
  readonly first: number;
}

/** The most words that one list holds. */
export const MAX_WORDS = 1200;
const hashes = new Int32Array(2 * MAX_WORDS);
const spans = new Int32Array(MAX_WORDS);

const units = new Uint16Array(MAX_WORDS * MAX_CHARACTERS_A_WORD + 2);
const unitBytes = Buffer.from(units.buffer);
const IS_BIG_ENDIAN = endianness() === "BE";

/** The text's first `count` code units and a 0. A loop reads them much faster than a string, whose kind varies. */
function unitsOf(text: string, count: number): Uint16Array {
  const bytes = unitBytes.write(text, 0, 2 * count, "utf16le");
  if (IS_BIG_ENDIAN) unitBytes.subarray(0, bytes).swap16();
  units[bytes >> 1] = 0;
  return units;
}

export interface HashedWords {
  readonly hashes: Int32Array;
  /** The word as the message has it, after its label. */
  wordAt(index: number): string;
}

/**
 * Hashes words straight from text, and remembers where each stood so that a verdict can quote it. All lists share the
 * same buffers, so one must be finished before the next begins.
 */
export class WordList {
  length = 0;
  readonly #sources: Source[] = [];

  /** The whole of `text` as one word. */
  addWhole(label: string, text: string): void {
    this.#sources.push({ label, text, first: this.length });
    setWord(this.length++, hashText(text, hashText(label)), 0, 0, text.length);
  }

  /** The first `most` words of `text`. The same word under another label is another word. */
  addWords(label: string, text: string, most: number): void {
    if (most <= 0 || text === "") return;
    this.#sources.push({ label, text, first: this.length });
    const end = Math.min(text.length, most * MAX_CHARACTERS_A_WORD);
    // One more, for the second half of a last character.
    this.length = hashWordsIn(unitsOf(text, end + 1), end, hashText(label), this.length, this.length + most);
  }

  /** How `text` is written and not what it says: "Win $500!!" has the forms "Aa" and "$9!!". Repeats are left out. */
  addForms(label: string, text: string, most: number): void {
    this.#sources.push({ label, text, first: this.length });
    const end = Math.min(text.length, MAX_FORM_CHARACTERS);
    recentForms.fill(0);
    this.length = hashFormsIn(unitsOf(text, end), end, hashText(label), this.length, this.length + most);
  }

  finish(): HashedWords {
    const { length } = this;
    // One copy for both, as each costs a call to malloc.
    hashes.set(spans.subarray(0, length), length);
    const kept = hashes.slice(0, 2 * length);
    return {
      hashes: kept.subarray(0, length),
      wordAt: (index) => {
        let source = this.#sources.length - 1;
        while ((this.#sources[source] as Source).first > index) source--;
        const { label, text } = this.#sources[source] as Source;
        const span = kept[length + index] as number;
        const word = text.slice(span >> SPAN_BITS, (span >> SPAN_BITS) + (span & MAX_SPAN_LENGTH));
        return label ? `${label}:${word}` : word;
      },
    };
  }
}

function setWord(at: number, hash: number, capitals: number, start: number, end: number): void {
  hashes[at] = ((mix(hash) >> 2) << 1) | (capitals > 1 ? CAPITALS_BIT : 0);
  spans[at] = (start << SPAN_BITS) | Math.min(end - start, MAX_SPAN_LENGTH);
}

/** Sets the words from `first` on, and short of `full`. Returns the next free place. */
function hashWordsIn(text: Uint16Array, end: number, seed: number, first: number, full: number): number {
  let at = first;
  let hash = seed;
  let start = -1;
  let capitals = 0;
  for (let next = 0; next < end; ) {
    const index = next++;
    let code = text[index] as number;
    if (code >> 10 === 0x36 && (text[next] as number) >> 10 === 0x37) {
      code = 0x10000 + ((code & 0x3ff) << 10) + ((text[next++] as number) & 0x3ff);
    }
    const letter = letterOf(code);
    const kind = letter & KIND_MASK;
    if (kind === SEPARATOR || kind === SINGLE) {
      if (start >= 0) setWord(at++, hash, capitals, start, index);
      if (kind === SINGLE && at < full) setWord(at++, seed ^ letter, 0, index, next);
      if (at >= full) return at;
      hash = seed;
      start = -1;
      capitals = 0;
    } else if (kind !== IGNORED) {
      if (start < 0) start = index;
      if (kind === CAPITAL) capitals++;
      hash = Math.imul(hash ^ (letter >> KIND_BITS), FNV_PRIME);
    }
  }
  if (start >= 0) setWord(at++, hash, capitals, start, end);
  return at;
}

/** Likewise for forms. */
function hashFormsIn(text: Uint16Array, end: number, seed: number, first: number, full: number): number {
  let at = first;
  let hash = seed;
  let start = 0;
  let previous = 0;
  let repeats = 0;
  for (let index = 0; index <= end && at < full; index++) {
    const code = text[index] as number;
    if (code <= 0x20) {
      if (index > start && isNewForm(hash)) setWord(at++, hash, 0, start, index);
      hash = seed;
      start = index + 1;
      previous = 0;
      continue;
    }
    const kind = letterOf(code) & KIND_MASK;
    const isSign = code < 0x80 && (kind === SEPARATOR || kind === SINGLE);
    const form = isSign ? code : code <= 0x39 ? 0x39 : code < 0x80 ? kind : 0x80 + kind;
    repeats = form === previous ? repeats + 1 : 0;
    if (repeats < (isSign ? 3 : 1)) hash = Math.imul(hash ^ form, FNV_PRIME);
    previous = form;
  }
  return at;
}

/** The hashes of a fixed list of words, without the bit for capitals. */
export function hashWords(words: string): Int32Array {
  const list = new WordList();
  list.addWords("", words, MAX_WORDS);
  return list.finish().hashes.map((hash) => hash >> 1);
}
