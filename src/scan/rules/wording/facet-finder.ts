import { type AutomatonTables, PhraseAutomaton } from "../../../util/phrase-automaton.js";
import { normalize, readPatterns } from "./patterns.js";
import { bytesOf, tableOf } from "./prebuilt.js";

/** Patterns by facet. A facet is one thing that a kind of spam says, such as a deadline or a demand to verify. */
export type FacetPatterns<Facet extends string> = Readonly<Partial<Record<Facet, string>>>;

export interface PhraseMatch<Facet extends string> {
  readonly facet: Facet;
  /** How it reads. Few matches end up as evidence, so the text is put together only then. */
  readonly phrase: () => string;
  /** The same for all phrases of one pattern. */
  readonly pattern: number;
  /** Where the phrase starts and ends, counted in words. */
  readonly start: number;
  readonly end: number;
}

// A piece is one of the parts of a pattern that "~" sets apart. It is a row of these cells, after that of the one before.
const FACET = 0;
const PLACE = 1;
const IS_LAST = 2;
const MAX_GAP = 3;
/** Where it was last seen, counted in words over all texts. Common words make this hot. */
const END = 4;
/** Where the first piece of its pattern began then. */
const START = 5;
/** The phrase in which it was seen. */
const PHRASE = 6;
const PIECE_CELLS = 7;

/** The tens of thousands of phrases are numbers in typed arrays: as objects, they were a fifth of a worker's heap. */
export type PhraseTables = readonly [
  /** With a space after each. */
  facetNames: Int32Array,
  pieces: Int32Array,
  /** For each state of the automaton, where its part of `endings` starts. */
  firstEnding: Int32Array,
  /** The phrases that end at each state, each as the row of its piece and its own number. */
  endings: Int32Array,
  /** The phrases as they are written, and the byte at which each starts. */
  texts: Int32Array,
  starts: Int32Array,
  ...AutomatonTables,
];

const MAX_GAP_WORDS = 6;
/** In Chinese, Japanese and Thai each character counts as a word. */
const MAX_GAP_CHARACTERS = 16;
const UNSPACED = /[\u0e00-\u0e7f\u3040-\u9fff]/;
/** The count of words starts anew long before it outgrows a cell. */
const MAX_WORDS_COUNTED = 2 ** 30;

/** Keeps the patterns of one finder apart from those of another. */
let patternsNumbered = 0;

/** The finder reads a text once, and returns the matches in its order. `reduced` is as for `compilePhrases`. */
export function facetFinder<Facet extends string>(
  tables: PhraseTables,
  reduced = (text: string): string => text,
): (text: string) => PhraseMatch<Facet>[] {
  const [facetNames, unseenPieces, firstEnding, endings, texts, starts, ...automatonTables] = tables;
  const automaton = PhraseAutomaton.fromTables(automatonTables);
  const facets = bytesOf(facetNames).toString().split(" ") as Facet[];
  const textBytes = bytesOf(texts);
  const textOf = (phrase: number): string => textBytes.toString("utf8", starts[phrase], starts[phrase + 1]);
  const pieces = unseenPieces.slice();
  const cell = (piece: number, index: number): number => pieces[piece + index] as number;
  /** For a piece that is not the first, the phrases of those before it when it was last seen. */
  const leads = new Map<number, readonly number[]>();
  const phrasesUpTo = (piece: number): number[] => [...(leads.get(piece) ?? []), cell(piece, PHRASE)];
  const firstPattern = patternsNumbered;
  patternsNumbered += pieces.length;
  let wordsRead = 0;
  let phraseMatches: PhraseMatch<Facet>[] = [];

  function addMatch(piece: number, end: number): void {
    const last = cell(piece, PHRASE);
    const phrases = cell(piece, PLACE) > 0 ? phrasesUpTo(piece) : undefined;
    phraseMatches.push({
      facet: facets[cell(piece, FACET)] as Facet,
      phrase: () => phrases?.map(textOf).join(" ... ") ?? textOf(last),
      pattern: firstPattern + piece,
      start: cell(piece, START),
      end,
    });
  }

  function onPhrases(state: number, start: number, end: number): boolean {
    const stop = firstEnding[state + 1] as number;
    for (let ending = firstEnding[state] as number; ending < stop; ending += 2) {
      const piece = endings[ending] as number;
      const previous = piece - PIECE_CELLS;
      if (cell(piece, PLACE) > 0) {
        const gap = wordsRead + start - cell(previous, END);
        if (gap < 0 || gap > cell(piece, MAX_GAP)) continue;
        leads.set(piece, phrasesUpTo(previous));
      }
      pieces[piece + START] = cell(piece, PLACE) > 0 ? cell(previous, START) : start;
      pieces[piece + END] = wordsRead + end;
      pieces[piece + PHRASE] = endings[ending + 1] as number;
      if (cell(piece, IS_LAST)) addMatch(piece, end);
    }
    return true;
  }

  return (text) => {
    if (wordsRead > MAX_WORDS_COUNTED) {
      pieces.set(unseenPieces);
      wordsRead = 0;
    }
    // No pattern reaches from one text into the next.
    wordsRead += MAX_GAP_CHARACTERS + 1;
    phraseMatches = [];
    const length = automaton.scan(reduced(normalize(text)), onPhrases);
    wordsRead += length;
    return phraseMatches;
  };
}

/** Text and phrases are compared as `reduced`. */
export function compilePhrases(
  languages: readonly FacetPatterns<string>[],
  reduced = (text: string): string => text,
): PhraseTables {
  const sources = languages.flatMap((patterns) => Object.entries(patterns) as [string, string][]);
  const facets = [...new Set(sources.map(([facet]) => facet))];
  const pieces: number[] = [];
  const phrases: string[] = [];
  const owners: number[] = [];
  for (const [facet, source] of sources) {
    for (const pattern of readPatterns(source)) {
      for (const [place, wordings] of pattern.entries()) {
        const maxGap = UNSPACED.test(wordings[0] ?? "") ? MAX_GAP_CHARACTERS : MAX_GAP_WORDS;
        for (const wording of wordings) owners[phrases.push(wording) - 1] = pieces.length;
        pieces.push(facets.indexOf(facet), place, Number(place === pattern.length - 1), maxGap, 0, 0, 0);
      }
    }
  }

  const automaton = new PhraseAutomaton();
  const states = phrases.map((phrase) => automaton.add(reduced(phrase)));
  automaton.link();
  // Phrases that read alike end at the same state. The last comes first, so that a piece is tried before its previous.
  const stateOf = (phrase: number): number => states[phrase] as number;
  const order = [...phrases.keys()].sort((a, b) => stateOf(a) - stateOf(b) || b - a);
  const firstEnding = new Int32Array(stateOf(order.at(-1) ?? 0) + 2);
  for (const [place, phrase] of order.entries()) {
    if (place === 0 || stateOf(order[place - 1] as number) !== stateOf(phrase))
      firstEnding[stateOf(phrase)] = 2 * place;
    firstEnding[stateOf(phrase) + 1] = 2 * (place + 1);
  }
  const starts = new Int32Array(phrases.length + 1);
  for (const [index, text] of phrases.entries())
    starts[index + 1] = (starts[index] as number) + Buffer.byteLength(text);
  return [
    tableOf(`${facets.join(" ")} `),
    Int32Array.from(pieces),
    firstEnding,
    Int32Array.from(order.flatMap((phrase) => [owners[phrase] as number, phrase])),
    tableOf(phrases.join("")),
    starts,
    ...automaton.tables(),
  ];
}
