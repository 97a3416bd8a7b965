// Scores a message's text against the schemes, by the facets whose phrases it holds.
import type { Link } from "../../../mail/types.js";
import { memoize } from "../../../util/memoize.js";
import type { PhraseMatch } from "./facet-finder.js";
import type { OwnWords } from "./own-words.js";
import type { Facet } from "./phrases/english.js";
import { findFacets } from "./phrases/index.js";
import type { Scheme } from "./scheme.js";
import { type Trait, traitsOf } from "./traits.js";

const TYPICAL = 2;
const FULL_POINTS = 6;
/** In a short text, this many supporting facets, the vocabulary among them, stand in for a typical one. */
const FEWEST_SUPPORTS = 3;
/** Facets further apart than this many words belong to different items of a digest. */
const WIDEST_SPREAD = 600;
const WIDEST_VOCABULARY_SPREAD = 200;
/** How many different words of its vocabulary earn a scheme one point, two and so on. */
const VOCABULARY_STEPS = [3, 6, 8, 10] as const;
const VOCABULARY_STEPS_IF_LONG = [6, 8, 10, 12] as const;
/** In a longer text, one facet alone is chance, and so are some of the words. */
const LONGEST_NOTE = 1500;

type FacetMatch = PhraseMatch<Facet>;

export interface Match {
  readonly scheme: Scheme;
  readonly weight: number;
  readonly used: readonly FacetMatch[];
}

interface Reading {
  readonly phraseMatches: readonly FacetMatch[];
  /** What the subject and the sender's name show. */
  readonly announced: readonly Facet[];
  readonly isLong: boolean;
  readonly traits: () => readonly Trait[];
}

function read({ name, subject, body }: OwnWords, links: readonly Link[]): Reading {
  const [inHeading = [], inBody = []] = findFacets([`${name}\n${subject}`, body]);
  // The heading stands right before the body's first word.
  const shift = inHeading.at(-1)?.end ?? 0;
  return {
    phraseMatches: inHeading
      .map(({ facet, phrase, pattern, start, end }) => ({
        facet,
        phrase,
        pattern,
        start: start - shift,
        end: end - shift,
      }))
      .concat(inBody),
    announced: inHeading.map(({ facet }) => facet),
    isLong: body.length > LONGEST_NOTE,
    traits: () => traitsOf(body, links),
  };
}

const isWithin = (inner: FacetMatch, outer: FacetMatch): boolean =>
  inner.start >= outer.start && inner.end <= outer.end;

/** A phrase that lies wholly inside another may stand in its gap. */
const sharesWords = (a: FacetMatch, b: FacetMatch): boolean =>
  a.start < b.end && b.start < a.end && (a.start - b.start) * (a.end - b.end) >= 0;

/** Words count once: of two phrases that share some, the weightier stays. */
function withoutRepeats(phraseMatches: readonly FacetMatch[], worth: (seen: FacetMatch) => number): FacetMatch[] {
  const kept: FacetMatch[] = [];
  for (const seen of phraseMatches) {
    if (worth(seen) <= 0) continue;
    const last = kept.at(-1);
    if (!last || !sharesWords(last, seen)) kept.push(seen);
    else if (worth(seen) > worth(last)) kept[kept.length - 1] = seen;
  }
  return kept;
}

const meets = (requires: NonNullable<Scheme["requires"]>, has: (facet: Facet) => boolean): boolean =>
  requires.every((facets) => facets.some(has));

const sumOf = (passage: readonly FacetMatch[], worth: (seen: FacetMatch) => number): number =>
  passage.reduce((sum, seen) => sum + worth(seen), 0);

/** The matches within `spread` words of each other that are worth the most, each kind counted once. All are worth something. */
function bestPassage(
  phraseMatches: FacetMatch[],
  spread: number,
  kindOf: (seen: FacetMatch) => unknown,
  worth: (seen: FacetMatch) => number,
): FacetMatch[] {
  if (phraseMatches.length < 2) return phraseMatches;
  const latest = new Map<unknown, FacetMatch>();
  let best: FacetMatch[] = [];
  let most = 0;
  for (const seen of phraseMatches) {
    latest.set(kindOf(seen), seen);
    let sum = 0;
    for (const each of latest.values()) if (seen.end - each.end <= spread) sum += worth(each);
    if (sum <= most) continue;
    most = sum;
    best = [...latest.values()].filter(({ end }) => seen.end - end <= spread);
  }
  return best;
}

const quoted = ({ phrase }: FacetMatch): string => `"${phrase().replace(/ +/g, " ").trim()}"`;

export const evidenceOf = ({ used }: Match): string => [...new Set(used.map(quoted))].join(", ");

/** The densest run of different words of a vocabulary, without those of a phrase that counts already. */
function wordsBeside(passage: readonly FacetMatch[], words: readonly FacetMatch[]): FacetMatch[] {
  const one = (): number => 1;
  const spare = words.filter((word) => !passage.some((seen) => sharesWords(word, seen)));
  // Two languages may list the same word.
  return bestPassage(withoutRepeats(spare, one), WIDEST_VOCABULARY_SPREAD, ({ pattern }) => pattern, one);
}

/** A scheme with its points in a map, as the facets of each scheme are an object of another shape. */
interface Indexed {
  readonly scheme: Scheme;
  readonly place: number;
  readonly points: ReadonlyMap<string, number>;
}

function match({ scheme, points: byFacet }: Indexed, reading: Reading): Match | undefined {
  const { announced, isLong, traits } = reading;
  const { vocabulary } = scheme;
  const pointsOf = (facet: Facet): number => byFacet.get(facet) ?? 0;
  const worth = ({ facet }: FacetMatch): number => pointsOf(facet);
  const phraseMatches: FacetMatch[] = [];
  const ofVocabulary: FacetMatch[] = [];
  for (const seen of reading.phraseMatches) {
    if (byFacet.has(seen.facet)) phraseMatches.push(seen);
    if (seen.facet === vocabulary) ofVocabulary.push(seen);
  }
  const passage = bestPassage(withoutRepeats(phraseMatches, worth), WIDEST_SPREAD, ({ facet }) => facet, worth);
  const words = ofVocabulary.length >= VOCABULARY_STEPS[0] ? wordsBeside(passage, ofVocabulary) : [];
  const wordPoints = (isLong ? VOCABULARY_STEPS_IF_LONG : VOCABULARY_STEPS).filter(
    (step) => words.length >= step,
  ).length;
  const kinds = passage.length + Math.sign(wordPoints);

  const isAnnounced = passage.some(({ facet }) => pointsOf(facet) >= TYPICAL && announced.includes(facet));
  const isTypical = scheme.requires
    ? meets(scheme.requires, (facet) =>
        facet === scheme.vocabulary ? wordPoints > 0 : passage.some((seen) => seen.facet === facet),
      )
    : wordPoints >= TYPICAL || passage.some((seen) => worth(seen) >= TYPICAL);
  const isSupported = wordPoints > 0 && kinds >= FEWEST_SUPPORTS && !isLong;
  if (!(isTypical ? kinds > 1 || !isLong || isAnnounced : isSupported)) return undefined;

  const against = new Map(phraseMatches.filter((seen) => worth(seen) < 0).map((seen) => [seen.facet, seen]));
  const formPoints = scheme.traits ? traits().reduce((sum, trait) => sum + (scheme.traits?.[trait] ?? 0), 0) : 0;
  const points = sumOf([...passage, ...against.values()], worth) + wordPoints + formPoints + Number(isAnnounced);
  if (points < TYPICAL) return undefined;
  const used = passage.concat(wordPoints > 0 ? words : []);
  return {
    scheme,
    weight: Math.min((points - 1) / ((scheme.fullPoints ?? FULL_POINTS) - 1), 1),
    used,
  };
}

/** Under each facet, the schemes that are worth a try when it occurs. */
function indexByFacet(schemes: readonly Scheme[]): Map<Facet, Indexed[]> {
  const byFacet = new Map<Facet, Indexed[]>();
  for (const [place, scheme] of schemes.entries()) {
    const points = new Map(Object.entries(scheme.facets) as [Facet, number][]);
    const typical = [...points.keys()].filter((facet) => (points.get(facet) ?? 0) >= TYPICAL);
    const indexed = { scheme, place, points };
    for (const facet of scheme.requires?.[0] ?? typical.concat(scheme.vocabulary ?? []))
      memoize(byFacet, facet, () => []).push(indexed);
  }
  return byFacet;
}

function suspectsOf({ phraseMatches }: Reading, byFacet: ReadonlyMap<Facet, readonly Indexed[]>): Indexed[] {
  const counts = new Map<Facet, number>();
  for (const { facet } of phraseMatches) counts.set(facet, (counts.get(facet) ?? 0) + 1);
  const occurs = (facet: Facet): boolean => counts.has(facet);
  const suspects: Indexed[] = [];
  counts.forEach((count, facet) => {
    for (const indexed of byFacet.get(facet) ?? []) {
      const { requires } = indexed.scheme;
      const isSuspect = requires
        ? meets(requires, occurs)
        : count >= VOCABULARY_STEPS[0] || (indexed.points.get(facet) ?? 0) >= TYPICAL;
      if (isSuspect && !suspects.includes(indexed)) suspects.push(indexed);
    }
  });
  return suspects.sort((a, b) => a.place - b.place);
}

/** The best match comes first. Schemes share facets, and each facet and phrase counts for one scheme only. */
export function schemeMatcher(schemes: readonly Scheme[]): (words: OwnWords, links: readonly Link[]) => Match[] {
  let byFacet: Map<Facet, Indexed[]> | undefined;
  return (words, links) => {
    byFacet ??= indexByFacet(schemes);
    const matches: Match[] = [];
    let reading = read(words, links);
    let open = suspectsOf(reading, byFacet);
    while (open.length > 0) {
      const found: { readonly indexed: Indexed; readonly match: Match; readonly points: number }[] = [];
      for (const indexed of open) {
        const one = match(indexed, reading);
        if (one) found.push({ indexed, match: one, points: one.weight * one.scheme.score });
      }
      const best = found.sort((a, b) => b.points - a.points).shift()?.match;
      if (best) matches.push(best);
      if (!best || found.length === 0) break;
      open = found.map(({ indexed }) => indexed);
      const isSpent = (seen: FacetMatch): boolean =>
        best.used.some((used) => used.facet === seen.facet || isWithin(used, seen) || isWithin(seen, used));
      reading = { ...reading, phraseMatches: reading.phraseMatches.filter((seen) => !isSpent(seen)) };
    }
    return matches;
  };
}
