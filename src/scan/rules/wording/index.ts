import type { Message } from "../../../mail/types.js";
import type { Mail, Rule } from "../../engine/rule.js";
import { isBelieved } from "../conversation.js";
import { isOwnBounce, isQuotingReply, perMessage } from "../facts.js";
import { isCompanyLike } from "../link-facts.js";
import { FRAUDS } from "./frauds.js";
import { LURES } from "./lures.js";
import { evidenceOf, type Match, schemeMatcher } from "./match.js";
import { isAllQuoted, ownWordsOf, wholeTextOf } from "./own-words.js";
import { PITCHES } from "./pitches.js";

const SCHEMES = [...FRAUDS, ...LURES, ...PITCHES];
const matchSchemes = schemeMatcher(SCHEMES);
/** The weight is multiplied by this where honest mail has reason to use the same words. */
const BENEFIT_OF_DOUBT = 0.5;

const scaled = (matches: readonly Match[], share: number): Match[] =>
  matches.map((match) => ({ ...match, weight: match.weight * share }));
const pointsOf = (matches: readonly Match[]): number =>
  matches.reduce((sum, { scheme, weight }) => sum + scheme.score * weight, 0);

/** Anyone can mark a text as quoted, so a stranger's quotation is read too. */
function matchesIn(message: Message): Match[] {
  const own = ownWordsOf(message);
  const inOwn = matchSchemes(own, message.links);
  const whole = isBelieved(message) ? undefined : wholeTextOf(message, own);
  if (!whole) return inOwn;
  const found = matchSchemes(whole, message.links);
  const inWhole = found.length > 0 && !isAllQuoted(own) ? scaled(found, BENEFIT_OF_DOUBT) : found;
  return pointsOf(inWhole) > pointsOf(inOwn) ? inWhole : inOwn;
}

const hitsOf = perMessage((message) => {
  const matches = matchesIn(message);
  if (matches.length === 0) return undefined;
  const isDoubtful = isCompanyLike(message) || isOwnBounce(message) || isQuotingReply(message);
  const share = isDoubtful ? BENEFIT_OF_DOUBT : 1;
  return new Map(matches.map((match) => [match.scheme, { evidence: evidenceOf(match), weight: match.weight * share }]));
});

const hasWording = ({ message }: Mail): boolean => hitsOf(message) !== undefined;

export const wordingRules: readonly Rule[] = SCHEMES.map((scheme) => ({
  name: scheme.name,
  group: "wording",
  score: scheme.score,
  description: scheme.description,
  // Anyone may quote a fraud to warn of it.
  junkAtMost: true,
  onlyIf: hasWording,
  check: ({ message }) => hitsOf(message)?.get(scheme),
  examples: scheme.examples,
}));
