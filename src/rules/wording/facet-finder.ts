import { PhraseAutomaton } from "../../text/phrase-automaton.js";
import { readPatterns, tidy } from "./patterns.js";

/** Patterns by the facet that they show. */
export type Phrasebook<Facet extends string> = Readonly<Partial<Record<Facet, string>>>;

export interface Sighting<Facet extends string> {
  readonly facet: Facet;
  readonly phrase: string;
  /** The same for all phrases of one pattern. */
  readonly pattern: object;
  /** Where the phrase ends, counted in words. */
  readonly end: number;
}

/** One of the parts of a pattern that "~" sets apart. */
interface Piece<Facet> {
  readonly facet: Facet;
  readonly previous: Piece<Facet> | undefined;
  readonly isLast: boolean;
  readonly maxGap: number;
  /** Where it was last seen, counted in words over all texts, and in what wording. Common words make this hot. */
  end: number;
  phrase: string;
}

/** A phrase, linked to the others that read alike. */
interface Use<Facet> {
  readonly piece: Piece<Facet>;
  readonly phrase: string;
  readonly next: Use<Facet> | undefined;
}

const MAX_GAP_WORDS = 6;
/** In Chinese and Japanese each character counts as a word. */
const MAX_GAP_CHARACTERS = 16;
const UNSPACED = /[\u3040-\u9fff]/;

/** The finder reads a text once, and gives what it sees in the order of the text. */
export function facetFinder<Facet extends string>(
  books: readonly Phrasebook<Facet>[],
): (text: string) => Sighting<Facet>[] {
  const automaton = new PhraseAutomaton();
  const uses = new Map<number, Use<Facet>>();

  function addPattern(facet: Facet, pieces: readonly string[][]): void {
    let previous: Piece<Facet> | undefined;
    for (const phrases of pieces) {
      const maxGap = UNSPACED.test(phrases[0] ?? "") ? MAX_GAP_CHARACTERS : MAX_GAP_WORDS;
      const piece = { facet, previous, isLast: phrases === pieces.at(-1), maxGap, end: -Infinity, phrase: "" };
      for (const phrase of phrases) {
        const state = automaton.add(phrase);
        uses.set(state, { piece, phrase, next: uses.get(state) });
      }
      previous = piece;
    }
  }

  for (const [facet, source] of books.flatMap((book) => Object.entries(book) as [Facet, string][])) {
    for (const pieces of readPatterns(source)) addPattern(facet, pieces);
  }
  automaton.link();

  let wordsRead = 0;
  return (text) => {
    const sightings: Sighting<Facet>[] = [];
    const offset = wordsRead;
    const length = automaton.scan(tidy(text), (state, start, end) => {
      for (let use = uses.get(state); use; use = use.next) {
        const { piece } = use;
        const { previous } = piece;
        const gap = previous ? offset + start - previous.end : 0;
        if (gap < 0 || gap > piece.maxGap) continue;
        const phrase = previous ? `${previous.phrase} ... ${use.phrase}` : use.phrase;
        if (piece.isLast) sightings.push({ facet: piece.facet, phrase, pattern: piece, end });
        piece.end = offset + end;
        piece.phrase = phrase;
      }
      return true;
    });
    // No pattern reaches from one text into the next.
    wordsRead += length + MAX_GAP_CHARACTERS + 1;
    return sightings;
  };
}
