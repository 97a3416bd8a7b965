import { PhraseAutomaton } from "../../../util/phrase-automaton.js";
import { normalize, readPatterns } from "./patterns.js";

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

const NO_LEAD: readonly number[] = [];
const NONE = -1;
const MAX_GAP_WORDS = 6;
/** In Chinese, Japanese and Thai each character counts as a word. */
const MAX_GAP_CHARACTERS = 16;
const UNSPACED = /[\u0e00-\u0e7f\u3040-\u9fff]/;

/** The finder reads a text once, and returns the matches in its order. Text and phrases are compared as `reduced`. */
export function facetFinder<Facet extends string>(
  languages: readonly FacetPatterns<Facet>[],
  reduced = (text: string): string => text,
): (text: string) => PhraseMatch<Facet>[] {
  const { automaton, pieces, pieceOf, firstPhrase, nextPhrase, textOf } = compile(languages, reduced);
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

/** The tens of thousands of phrases are numbers in typed arrays: as objects, they were a fifth of a worker's heap. */
function compile<Facet extends string>(languages: readonly FacetPatterns<Facet>[], reduced: (text: string) => string) {
  const pieces: Piece<Facet>[] = [];
  const phrases: string[] = [];
  const owners: number[] = [];
  for (const [facet, source] of languages.flatMap((patterns) => Object.entries(patterns) as [Facet, string][])) {
    for (const pattern of readPatterns(source)) {
      for (const [place, wordings] of pattern.entries()) {
        const maxGap = UNSPACED.test(wordings[0] ?? "") ? MAX_GAP_CHARACTERS : MAX_GAP_WORDS;
        const previous = place > 0 ? pieces.at(-1) : undefined;
        const isLast = place === pattern.length - 1;
        for (const wording of wordings) owners[phrases.push(wording) - 1] = pieces.length;
        pieces.push({ facet, previous, isLast, maxGap, start: 0, end: -Infinity, phrase: NONE, lead: NO_LEAD });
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
  return { automaton, pieces, pieceOf: Int32Array.from(owners), firstPhrase, nextPhrase, textOf: packed(phrases) };
}

function packed(texts: readonly string[]): (index: number) => string {
  const starts = new Int32Array(texts.length + 1);
  for (const [index, text] of texts.entries()) starts[index + 1] = (starts[index] as number) + Buffer.byteLength(text);
  const bytes = Buffer.from(texts.join(""));
  return (index) => bytes.toString("utf8", starts[index], starts[index + 1]);
}
