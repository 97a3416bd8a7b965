import { forEachWord } from "./fold.js";

// A state is a row of these cells in one typed array. Its edge from the parent is a whole word.
const PARENT = 0;
const WORD_HIGH = 1;
const WORD_LOW = 2;
const DEPTH = 3;
/** The state of the longest proper suffix. */
const FALLBACK = 4;
/** The longest proper suffix at which a phrase ends. */
const SHORTER_MATCH = 5;
const IS_MATCH = 6;
/** A bit for each word that leads on from here. Most states have one such word, so most others need no look-up. */
const NEXT_WORDS = 7;
const CELLS = 8;

/** No edge leads to the root, so it also stands for "none". */
export const ROOT = 0;
const FIRST_CAPACITY = 64;
const FILTER_BYTES = 1 << 14;

const byteOf = (hash: number): number => (hash >>> 3) & (FILTER_BYTES - 1);
const bitOf = (hash: number): number => 1 << (hash & 7);
const nextWordBit = (low: number): number => 1 << (low >>> 27);

export type AutomatonTables = readonly [states: Int32Array, edges: Int32Array, wordFilter: Int32Array];

/** Aho-Corasick over words. `add` every phrase, then `link` once, then `scan`. */
export class PhraseAutomaton {
  #states: Int32Array = new Int32Array(FIRST_CAPACITY * CELLS);
  /** An open-addressed table of all edges, at most half full. */
  #edges: Int32Array = new Int32Array(FIRST_CAPACITY * 2);
  /** A bit for each word of any phrase. It stays in the processor's cache, which the tables do not. */
  #wordFilter: Uint8Array = new Uint8Array(FILTER_BYTES);
  #count = 1;

  /** One that is linked already. */
  static fromTables([states, edges, filter]: AutomatonTables): PhraseAutomaton {
    const automaton = new PhraseAutomaton();
    automaton.#states = states;
    automaton.#edges = edges;
    automaton.#wordFilter = new Uint8Array(filter.buffer, filter.byteOffset, FILTER_BYTES);
    automaton.#count = states.length / CELLS;
    return automaton;
  }

  /** After `link`. */
  tables(): AutomatonTables {
    return [this.#states, this.#edges, new Int32Array(this.#wordFilter.slice().buffer)];
  }

  /** Returns the state at which the phrase ends: the same for phrases that read alike, ROOT for one without words. */
  add(phrase: string): number {
    let state = ROOT;
    forEachWord(phrase, (high, low) => {
      this.#wordFilter[byteOf(high)] = (this.#wordFilter[byteOf(high)] as number) | bitOf(high);
      state = this.#child(state, high, low) || this.#addChild(state, high, low);
    });
    if (state !== ROOT) this.#states[state * CELLS + IS_MATCH] = 1;
    return state;
  }

  link(): void {
    this.#states = this.#states.slice(0, this.#count * CELLS);
    for (const state of this.#byDepth()) {
      const parent = this.#cell(state, PARENT);
      if (parent === ROOT) continue;
      const from = this.#cell(parent, FALLBACK);
      const fallback = this.#step(from, this.#cell(state, WORD_HIGH), this.#cell(state, WORD_LOW));
      this.#states[state * CELLS + FALLBACK] = fallback;
      this.#states[state * CELLS + SHORTER_MATCH] = this.#longestMatch(fallback);
    }
  }

  /**
   * Reports each match with its place, counted in words, and returns the number of words.
   * Of matches that end together the longest comes first; `onMatch` says whether it wants the shorter ones.
   */
  scan(text: string, onMatch: (state: number, start: number, end: number) => boolean): number {
    let state = ROOT;
    let end = 0;
    forEachWord(text, (high, low) => {
      end += 1;
      state = (this.#wordFilter[byteOf(high)] as number) & bitOf(high) ? this.#step(state, high, low) : ROOT;
      let match = this.#longestMatch(state);
      while (match !== ROOT && onMatch(match, end - this.#cell(match, DEPTH), end)) {
        match = this.#cell(match, SHORTER_MATCH);
      }
    });
    return end;
  }

  #cell(state: number, cell: number): number {
    return this.#states[state * CELLS + cell] as number;
  }

  #longestMatch(state: number): number {
    return this.#cell(state, IS_MATCH) ? state : this.#cell(state, SHORTER_MATCH);
  }

  #step(from: number, high: number, low: number): number {
    for (let state = from; ; state = this.#cell(state, FALLBACK)) {
      const next = this.#child(state, high, low);
      if (next !== ROOT || state === ROOT) return next;
    }
  }

  #child(parent: number, high: number, low: number): number {
    if ((this.#cell(parent, NEXT_WORDS) & nextWordBit(low)) === 0) return ROOT;
    return this.#edges[this.#slot(parent, high, low)] as number;
  }

  /** Where that edge is, or else the free slot where it belongs. */
  #slot(parent: number, high: number, low: number): number {
    const mask = this.#edges.length - 1;
    for (let slot = (high ^ Math.imul(parent, 0x9e3779b1)) & mask; ; slot = (slot + 1) & mask) {
      const state = this.#edges[slot] as number;
      if (state === ROOT) return slot;
      const isSameWord = this.#cell(state, WORD_LOW) === low && this.#cell(state, WORD_HIGH) === high;
      if (isSameWord && this.#cell(state, PARENT) === parent) return slot;
    }
  }

  #addChild(parent: number, high: number, low: number): number {
    if (this.#count * CELLS === this.#states.length) this.#grow();
    const state = this.#count++;
    const row = state * CELLS;
    this.#states[row + PARENT] = parent;
    this.#states[row + WORD_HIGH] = high;
    this.#states[row + WORD_LOW] = low;
    this.#states[row + DEPTH] = this.#cell(parent, DEPTH) + 1;
    this.#states[parent * CELLS + NEXT_WORDS] = this.#cell(parent, NEXT_WORDS) | nextWordBit(low);
    this.#edges[this.#slot(parent, high, low)] = state;
    return state;
  }

  #grow(): void {
    const states = new Int32Array(this.#states.length * 2);
    states.set(this.#states);
    this.#states = states;
    this.#edges = new Int32Array(this.#edges.length * 2);
    for (let state = 1; state < this.#count; state++) {
      const slot = this.#slot(this.#cell(state, PARENT), this.#cell(state, WORD_HIGH), this.#cell(state, WORD_LOW));
      this.#edges[slot] = state;
    }
  }

  /** A counting sort, which needs no lists of children as a breadth-first walk would. */
  #byDepth(): Int32Array {
    const sizes: number[] = [];
    for (let state = 0; state < this.#count; state++) {
      const depth = this.#cell(state, DEPTH);
      sizes[depth] = (sizes[depth] ?? 0) + 1;
    }
    let total = 0;
    const ends = sizes.map((size) => {
      total += size;
      return total;
    });
    const sorted = new Int32Array(this.#count);
    for (let state = 0; state < this.#count; state++) {
      const depth = this.#cell(state, DEPTH);
      ends[depth] = (ends[depth] as number) - 1;
      sorted[ends[depth]] = state;
    }
    return sorted;
  }
}
