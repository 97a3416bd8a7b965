// Whether a score that is high enough to refuse a message rests on enough to do so.
import type { Policy } from "./policy.js";
import type { ScoredSymbol } from "./rule.js";
import { totalOf } from "./scoring.js";

/** Groups that tend to go wrong together are one kind of evidence. All other groups are the site's own rules. */
const KINDS: Readonly<Record<string, readonly string[]>> = {
  learning: ["statistics", "fuzzy"],
  wording: ["wording"],
  "DNS lists": ["rbl", "surbl"],
  authentication: ["policies", "client"],
  structure: ["headers", "structure", "html", "bulk"],
  sender: ["sender"],
  links: ["links"],
  attachments: ["attachments", "antivirus"],
};
const KIND_OF_GROUP = new Map(Object.entries(KINDS).flatMap(([kind, groups]) => groups.map((group) => [group, kind])));
/** These follow from other symbols or from earlier verdicts, or speak only for a message. */
const NO_KIND = new Set(["combined", "reputation", "wanted", "trust", "access"]);
/** What the other kinds must add to the strongest. */
const MIN_CONFIRMATION = 2;
/** What a quoted message brings along. */
const QUOTED_GROUPS = new Set(["wording", "links", "html", "surbl", "statistics", "fuzzy"]);
const KINDS_OF_FORM = new Set(["structure", "sender", "links"]);
const CORRESPONDENT = new Set(["REPLY", "KNOWN_SENDER"]);

export interface Evidence {
  readonly kind: string;
  readonly score: number;
}

/** The kinds of evidence that speak against a message, the strongest first. */
export function evidenceIn(symbols: readonly ScoredSymbol[]): Evidence[] {
  const totals = new Map<string, number>();
  for (const { group, score } of symbols) {
    const kind = KIND_OF_GROUP.get(group) ?? "your own rules";
    if (!NO_KIND.has(group)) totals.set(kind, (totals.get(kind) ?? 0) + score);
  }
  return [...totals]
    .map(([kind, score]) => ({ kind, score }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
}

/** Whether the strongest kind of evidence is borne out by others. */
export function isConfirmed(evidence: readonly Evidence[]): boolean {
  return evidence.slice(1).reduce((sum, { score }) => sum + score, 0) >= MIN_CONFIRMATION;
}

export function isFromCorrespondent(symbols: readonly ScoredSymbol[]): boolean {
  return symbols.some(({ name, score }) => score < 0 && CORRESPONDENT.has(name));
}

/** Rewritten links and a broken signature make a real notice look like its forgery. A DNS list tells them apart. */
function mayBeForwarded(symbols: readonly ScoredSymbol[]): boolean {
  if (!symbols.some(({ name }) => name === "ALTERED_IN_TRANSIT")) return false;
  return !evidenceIn(symbols).some(({ kind, score }) => kind === "DNS lists" && score >= MIN_CONFIRMATION);
}

/** The words and links of a forwarded spam are not its sender's. His name, server, header and files are. */
function mayShowSpam(symbols: readonly ScoredSymbol[]): boolean {
  if (!symbols.some(({ name }) => name === "PASSED_ON")) return false;
  const own = symbols.filter(({ group }) => !QUOTED_GROUPS.has(group));
  return !evidenceIn(own).some(({ score }) => score >= MIN_CONFIRMATION);
}

/** A club's circular has hidden recipients, a free mailbox for answers and pages on free hosts. So has fraud, but it says more. */
function mayBeCircular(symbols: readonly ScoredSymbol[]): boolean {
  const has = (wanted: string): boolean => symbols.some(({ name }) => name === wanted);
  if (!has("BULK_WITH_DIVERTED_ANSWERS") || has("IMPOSTOR_WITH_LURE")) return false;
  const others = evidenceIn(symbols).filter(({ kind }) => !KINDS_OF_FORM.has(kind));
  return others.reduce((sum, { score }) => sum + score, 0) < MIN_CONFIRMATION;
}

/** What of a message's score may refuse it, and the words for the verdict. */
export interface Grounds {
  readonly score: number;
  /** If that score is enough. */
  readonly whyRefused: string;
  /** If it is not. */
  readonly whySpared: string;
}

export function groundsOf(symbols: readonly ScoredSymbol[], { junkOnly, isCautious }: Policy): Grounds {
  const spared = (why: string, score: number, evidence: readonly Evidence[] = []): Grounds => ({
    score,
    whyRefused: `the evidence is ${inWords(evidence)}`,
    whySpared: `not refused: ${why}`,
  });
  if (isFromCorrespondent(symbols)) return spared("it is from someone you write to, or answers your mail", -Infinity);
  if (mayBeForwarded(symbols)) return spared("it may be genuine mail that a forwarder has changed", -Infinity);
  if (mayShowSpam(symbols)) return spared("it may only forward or report someone else's spam", -Infinity);
  if (mayBeCircular(symbols))
    return spared("it may be a club's circular, as only its sender, structure and links look like spam", -Infinity);

  // The groups' limits keep any one kind of these under the default threshold. The site's own weights are its word.
  const firm = symbols.filter(({ name, score }) => score < 0 || !junkOnly.has(name));
  const byFirm = (why: string): Grounds => spared(why, totalOf(firm), evidenceIn(firm));
  if (isCautious)
    return byFirm("under actions.cautious, wording, reputation and what was learned count only towards junk");

  const counted = symbols.filter(({ name, score }) => score < 0 || (junkOnly.get(name)?.() ?? true));
  const evidence = evidenceIn(counted);
  const uncounted = symbols.filter((symbol) => !counted.includes(symbol));
  const why = uncounted.some(({ group }) => group === "statistics")
    ? "what was learned counts only towards junk so far; postern stats says what is still to be taught"
    : `${uncounted.map(({ name }) => name).join(", ")} can count only towards junk`;
  if (isConfirmed(evidence)) return spared(why, totalOf(counted), evidence);
  return byFirm(
    isConfirmed(evidenceIn(symbols)) || !evidence[0]
      ? why
      : `only ${evidence[0].kind} speaks clearly against it, and a refusal takes two kinds of evidence`,
  );
}

function inWords(evidence: readonly Evidence[]): string {
  return evidence.map(({ kind, score }) => `${kind} ${score.toFixed(1)}`).join(", ") || "its score";
}
