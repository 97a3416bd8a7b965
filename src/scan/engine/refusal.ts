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
/** These change the grounds by their presence, whatever they score. */
const TELLING = ["ALTERED_IN_TRANSIT", "PASSED_ON", "BULK_WITH_DIVERTED_ANSWERS", "IMPOSTOR_WITH_LURE"] as const;

export const bearsOnGrounds = (name: string): boolean => TELLING.some((telling) => telling === name);

function has(symbols: readonly ScoredSymbol[], wanted: (typeof TELLING)[number]): boolean {
  for (const { name } of symbols) if (name === wanted) return true;
  return false;
}

export interface Evidence {
  readonly kind: string;
  readonly score: number;
}

/** The kinds of evidence that speak against a message, the strongest first. */
export function evidenceIn(symbols: readonly ScoredSymbol[]): Evidence[] {
  const totals: { readonly kind: string; score: number }[] = [];
  for (const { group, score } of symbols) {
    if (NO_KIND.has(group)) continue;
    const kind = KIND_OF_GROUP.get(group) ?? "your own rules";
    let total = totals.find((one) => one.kind === kind);
    if (!total) {
      total = { kind, score: 0 };
      totals.push(total);
    }
    total.score += score;
  }
  return totals.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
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
  if (!has(symbols, "ALTERED_IN_TRANSIT")) return false;
  return !evidenceIn(symbols).some(({ kind, score }) => kind === "DNS lists" && score >= MIN_CONFIRMATION);
}

/** The words and links of a forwarded spam are not its sender's. His name, server, header and files are. */
function mayShowSpam(symbols: readonly ScoredSymbol[]): boolean {
  if (!has(symbols, "PASSED_ON")) return false;
  const own = symbols.filter(({ group }) => !QUOTED_GROUPS.has(group));
  return !evidenceIn(own).some(({ score }) => score >= MIN_CONFIRMATION);
}

/** A club's circular has hidden recipients, a free mailbox for answers and pages on free hosts. So has fraud, but it says more. */
function mayBeCircular(symbols: readonly ScoredSymbol[]): boolean {
  if (!has(symbols, "BULK_WITH_DIVERTED_ANSWERS") || has(symbols, "IMPOSTOR_WITH_LURE")) return false;
  const others = evidenceIn(symbols).filter(({ kind }) => !KINDS_OF_FORM.has(kind));
  return others.reduce((sum, { score }) => sum + score, 0) < MIN_CONFIRMATION;
}

/** What of a message's score may refuse it, and the words for the verdict. */
export interface Grounds {
  readonly score: number;
  /** If that score is enough. */
  readonly evidence: readonly Evidence[];
  /** If it is not. */
  readonly obstacle: string;
}

const spared = (obstacle: string, score: number, evidence: readonly Evidence[] = []): Grounds => ({
  score,
  evidence,
  obstacle,
});

export const whyRefused = ({ evidence }: Grounds): string => `the evidence is ${inWords(evidence)}`;
export const whySpared = ({ obstacle }: Grounds): string => `not refused: ${obstacle}`;

export function groundsOf(symbols: readonly ScoredSymbol[], { junkOnly, isCautious }: Policy): Grounds {
  if (isFromCorrespondent(symbols)) return spared("it is from someone you write to, or answers your mail", -Infinity);
  if (mayBeForwarded(symbols)) return spared("it may be genuine mail that a forwarder has changed", -Infinity);
  if (mayShowSpam(symbols)) return spared("it may only forward or report someone else's spam", -Infinity);
  if (mayBeCircular(symbols))
    return spared("it may be a club's circular, as only its sender, structure and links look like spam", -Infinity);

  // The groups' limits keep any one kind of these under the default threshold. The site's own weights are its word.
  const byFirm = (why: string): Grounds => {
    const firm = symbols.filter(({ name, score }) => score < 0 || !junkOnly.has(name));
    return spared(why, totalOf(firm), evidenceIn(firm));
  };
  if (isCautious)
    return byFirm("under actions.cautious, wording, reputation and what was learned count only towards junk");

  const counted: ScoredSymbol[] = [];
  const uncounted: ScoredSymbol[] = [];
  for (const symbol of symbols) {
    (symbol.score < 0 || (junkOnly.get(symbol.name)?.() ?? true) ? counted : uncounted).push(symbol);
  }
  const evidence = evidenceIn(counted);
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
