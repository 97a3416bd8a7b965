import type { Hit, Rule } from "../../engine/rule.js";
import type { Message } from "../../mail/types.js";
import { hasQuotation, isThreaded, perMessage } from "../facts.js";
import { isSelfContained } from "../link-facts.js";
import { facetFinder, type Sighting } from "./facet-finder.js";
import { FRAUDS } from "./frauds.js";
import { LURES } from "./lures.js";
import { ownWordsOf } from "./own-words.js";
import { type Facet, PHRASEBOOKS } from "./phrases/index.js";
import { PITCHES } from "./pitches.js";
import type { Scheme } from "./scheme.js";

const SCHEMES = [...FRAUDS, ...LURES, ...PITCHES];
const TYPICAL = 2;
const FULL_POINTS = 7;
/** Facets further apart than this many words belong to different items of a digest. */
const WIDEST_SPREAD = 600;
/** In a longer text, one facet alone is chance. */
const LONGEST_NOTE = 1500;

let findFacets: ReturnType<typeof facetFinder<Facet>> | undefined;

interface Reading {
  readonly sightings: readonly Sighting<Facet>[];
  /** What the subject and the sender's name show. */
  readonly announced: ReadonlySet<Facet>;
  readonly isLong: boolean;
}

function read(message: Message): Reading {
  findFacets ??= facetFinder(PHRASEBOOKS);
  const { name, subject, body } = ownWordsOf(message);
  const inHeading = findFacets(`${name}\n${subject}`).map((sighting) => ({ ...sighting, end: 0 }));
  return {
    sightings: inHeading.concat(findFacets(body)),
    announced: new Set(inHeading.map(({ facet }) => facet)),
    isLong: body.length > LONGEST_NOTE,
  };
}

/** The passage that has the most points. */
function match({ facets }: Scheme, { sightings, announced, isLong }: Reading): Required<Hit> | undefined {
  const pointsOf = (facet: Facet): number => facets[facet] ?? 0;
  if (!sightings.some(({ facet }) => pointsOf(facet) >= TYPICAL)) return undefined;
  const latest = new Map<Facet, Sighting<Facet>>();
  let best = { points: 0, passage: [] as Sighting<Facet>[] };
  for (const sighting of sightings) {
    if (pointsOf(sighting.facet) <= 0) continue;
    latest.set(sighting.facet, sighting);
    const passage = [...latest.values()].filter(({ end }) => sighting.end - end <= WIDEST_SPREAD);
    const points = passage.reduce((sum, { facet }) => sum + pointsOf(facet), 0);
    if (points > best.points && passage.some(({ facet }) => pointsOf(facet) >= TYPICAL)) best = { points, passage };
  }
  const isAnnounced = [...announced].some((facet) => pointsOf(facet) >= TYPICAL);
  if (best.passage.length === 1 && isLong && !isAnnounced) return undefined;
  const seen = new Set(sightings.map(({ facet }) => facet));
  const against = [...seen].reduce((sum, facet) => sum + Math.min(pointsOf(facet), 0), 0);
  const points = best.points + against + Number(isAnnounced);
  if (points < TYPICAL) return undefined;
  const evidence = best.passage.map(({ phrase }) => `"${phrase.replace(/ +/g, " ").trim()}"`).join(", ");
  return { evidence, weight: Math.min((points - 1) / (FULL_POINTS - 1), 1) };
}

const hitsOf = perMessage((message) => {
  const reading = read(message);
  const hits = new Map<Scheme, Hit>();
  const matches = SCHEMES.flatMap((scheme) => {
    const hit = match(scheme, reading);
    if (!hit) return [];
    const isLikelyGenuine =
      (isThreaded(message) && hasQuotation(message)) || (LURES.includes(scheme) && isSelfContained(message));
    return { scheme, evidence: hit.evidence, weight: hit.weight * (isLikelyGenuine ? 0.5 : 1) };
  }).sort((a, b) => b.weight * b.scheme.score - a.weight * a.scheme.score);
  // Schemes share facets, so only the best match counts in full.
  for (const { scheme, evidence, weight } of matches) hits.set(scheme, { evidence, weight: weight / (hits.size + 1) });
  return hits;
});

export const wordingRules: readonly Rule[] = SCHEMES.map((scheme) => ({
  name: scheme.name,
  group: "wording",
  score: scheme.score,
  description: scheme.description,
  // Anyone may quote a fraud to warn of it.
  junkAtMost: true,
  check: ({ message }) => hitsOf(message).get(scheme),
  examples: scheme.examples,
}));
