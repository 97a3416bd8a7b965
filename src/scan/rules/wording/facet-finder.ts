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
  readonly pattern: object;
  /** Where the phrase starts and ends, counted in words. */
  readonly start: number;
  readonly end: number;
}

/** One of the parts of a pattern that "~" sets apart. */
interface Piece<Facet> {
  readonly facet: Facet;
  readonly previous: Piece<Facet> | undefined;
  readonly isLast: boolean;
  readonly maxGap: number;
  /** Where it was last seen, counted in words over all texts. Common words make this hot. */
  end: number;
  /** Where the first piece of its pattern began then. */
  start: number;
  /** The phrase in which it was last seen, and those of the pieces before it then. */
  phrase: number;
  lead: readonly number[];
}

/** The tens of thousands of phrases are numbers in typed arrays: as objects, they were a fifth of a worker's heap. */
export type PhraseTables = readonly [
  /** With a space after each. */
  facetNames: Int32Array,
  /** For each piece: the index of its facet, its place in its pattern, and its `maxGap`. */
  pieces: Int32Array,
  /** The piece of each phrase. */
  pieceOf: Int32Array,
  /** The phrases that end at each state of the automaton, as a linked list. */
  firstPhrase: Int32Array,
  nextPhrase: Int32Array,
  /** The phrases as they are written, and the byte at which each starts. */
  texts: Int32Array,
  starts: Int32Array,
  ...AutomatonTables,
];

const PIECE_CELLS = 3;
const NO_LEAD: readonly number[] = [];
const NONE = -1;
const MAX_GAP_WORDS = 6;
/** In Chinese, Japanese and Thai each character counts as a word. */
const MAX_GAP_CHARACTERS = 16;
const UNSPACED = /[\u0e00-\u0e7f\u3040-\u9fff]/;

/** The finder reads a text once, and returns the matches in its order. `reduced` is as for `compilePhrases`. */
export function facetFinder<Facet extends string>(
  tables: PhraseTables,
  reduced = (text: string): string => text,
): (text: string) => PhraseMatch<Facet>[] {
  const [facetNames, pieceCells, pieceOf, firstPhrase, nextPhrase, texts, starts, ...automatonTables] = tables;
  const automaton = PhraseAutomaton.fromTables(automatonTables);
  const pieces = piecesIn(pieceCells, bytesOf(facetNames).toString().split(" ") as Facet[]);
  const textOf = (phrase: number): string => bytesOf(texts).toString("utf8", starts[phrase], starts[phrase + 1]);
  function matchOf(piece: Piece<Facet>, end: number): PhraseMatch<Facet> {
    const { facet, lead, phrase, start } = piece;
    return { facet, phrase: () => [...lead, phrase].map(textOf).join(" ... "), pattern: piece, start, end };
  }

  let wordsRead = 0;
  return (text) => {
    const phraseMatches: PhraseMatch<Facet>[] = [];
    const offset = wordsRead;
    const length = automaton.scan(reduced(normalize(text)), (state, start, end) => {
      for (let phrase = firstPhrase[state] as number; phrase !== NONE; phrase = nextPhrase[phrase] as number) {
        const piece = pieces[pieceOf[phrase] as number] as Piece<Facet>;
        const { previous } = piece;
        if (previous) {
          const gap = offset + start - previous.end;
          if (gap < 0 || gap > piece.maxGap) continue;
          piece.lead = [...previous.lead, previous.phrase];
        }
        piece.start = previous ? previous.start : start;
        piece.end = offset + end;
        piece.phrase = phrase;
        if (piece.isLast) phraseMatches.push(matchOf(piece, end));
      }
      return true;
    });
    // No pattern reaches from one text into the next.
    wordsRead += length + MAX_GAP_CHARACTERS + 1;
    return phraseMatches;
  };
}

function piecesIn<Facet>(cells: Int32Array, facets: readonly Facet[]): Piece<Facet>[] {
  const pieces: Piece<Facet>[] = [];
  for (let row = 0; row < cells.length; row += PIECE_CELLS) {
    const facet = facets[cells[row] as number] as Facet;
    const previous = cells[row + 1] ? pieces[pieces.length - 1] : undefined;
    const isLast = !cells[row + PIECE_CELLS + 1];
    const maxGap = cells[row + 2] as number;
    pieces.push({ facet, previous, isLast, maxGap, start: 0, end: -Infinity, phrase: NONE, lead: NO_LEAD });
  }
  return pieces;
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
        for (const wording of wordings) owners[phrases.push(wording) - 1] = pieces.length / PIECE_CELLS;
        pieces.push(facets.indexOf(facet), place, maxGap);
      }
    }
  }

  const automaton = new PhraseAutomaton();
  const states = phrases.map((phrase) => automaton.add(reduced(phrase)));
  automaton.link();
  // Phrases that read alike end at the same state. The last comes first, so that a piece is tried before its previous.
  const firstPhrase = new Int32Array(states.reduce((most, state) => Math.max(most, state), 0) + 1).fill(NONE);
  const nextPhrase = new Int32Array(phrases.length);
  for (const [phrase, state] of states.entries()) {
    nextPhrase[phrase] = firstPhrase[state] as number;
    firstPhrase[state] = phrase;
  }
  const starts = new Int32Array(phrases.length + 1);
  for (const [index, text] of phrases.entries())
    starts[index + 1] = (starts[index] as number) + Buffer.byteLength(text);
  return [
    tableOf(`${facets.join(" ")} `),
    Int32Array.from(pieces),
    Int32Array.from(owners),
    firstPhrase,
    nextPhrase,
    tableOf(phrases.join("")),
    starts,
    ...automaton.tables(),
  ];
}
