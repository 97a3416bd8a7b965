import { printable } from "../../util/printable.js";
import type { RawSymbol } from "./composites.js";
import type { Policy } from "./policy.js";
import type { Finding, Hit, Rule, ScoredSymbol } from "./rule.js";

const MAX_OPTIONS = 8;
const MAX_OPTION_LENGTH = 160;

/** Undefined for a miss. */
export function rawSymbolOf(rule: Rule, finding: Finding): RawSymbol | undefined {
  if (!finding) return undefined;
  if (finding === true) return symbolWithShare(rule, 1, []);
  if (typeof finding === "string") return symbolWithShare(rule, 1, [optionOf(finding)]);
  if (Array.isArray(finding)) return finding.length > 0 ? symbolOfSeveral(rule, finding) : undefined;
  const { evidence, weight } = asHit(finding as Hit);
  return symbolWithShare(rule, shareOf(weight), evidence ? [optionOf(evidence)] : []);
}

function symbolOfSeveral(rule: Rule, findings: readonly (Hit | string)[]): RawSymbol | undefined {
  const shares: number[] = [];
  const seen: string[] = [];
  for (const finding of findings) {
    if (!finding) continue;
    const { evidence, weight } = asHit(finding);
    shares.push(shareOf(weight));
    if (evidence && seen.length < MAX_OPTIONS && !seen.includes(evidence)) seen.push(evidence);
  }
  if (shares.length === 0) return undefined;
  if (shares.length > 1) shares.sort((a, b) => b - a);
  let share = 0;
  for (const one of shares.slice(0, rule.shots ?? 1)) share += one;
  return symbolWithShare(rule, share, seen.map(optionOf));
}

export function symbolWithShare(rule: Rule, share: number, options: readonly string[]): RawSymbol {
  const { name, group, description, score } = rule;
  return { name, group, description, options, score: score * share, isComposite: false, share };
}

const asHit = (hit: Hit | string | true): Hit =>
  typeof hit === "object" ? hit : hit === true ? {} : { evidence: hit };
const shareOf = (weight = 1): number => (weight > 0 ? Math.min(weight, 1) : 0);
const optionOf = (evidence: unknown): string => printable(String(evidence), MAX_OPTION_LENGTH);

/** Applies `grow_factor` and the groups' limits. The largest score, of either sign, comes first. */
export function weigh(found: readonly RawSymbol[], { growFactor, groups }: Policy): ScoredSymbol[] {
  const sorted = found.toSorted(highestFirst);
  const weighed: { -readonly [Key in keyof ScoredSymbol]: ScoredSymbol[Key] }[] = [];
  for (const { name, group, description, options, score } of sorted) {
    const grown = score > 0 && growFactor !== 1 ? score * growFactor ** weighed.length : score;
    weighed.push({ name, group, score: grown, description, options });
  }
  const positive = new Map<string, number>();
  const negative = new Map<string, number>();
  for (const { group, score } of weighed) {
    const totals = score > 0 ? positive : negative;
    totals.set(group, (totals.get(group) ?? 0) + score);
  }
  for (const symbol of weighed) {
    const { group, score } = symbol;
    const limit = score > 0 ? groups.get(group)?.max_score : groups.get(group)?.min_score;
    const total = (score > 0 ? positive : negative).get(group) ?? 1;
    // All symbols of a group that is over its limit shrink alike, so the verdict still adds up.
    symbol.score = round(limit === undefined || score === 0 ? score : score * Math.min(limit / total, 1));
  }
  return weighed.sort(largestFirst);
}

const highestFirst = (a: RawSymbol, b: RawSymbol): number => b.score - a.score;

/** The composite that hides a part shows its weight, so that the verdict still adds up. */
export function foldHidden(symbols: ScoredSymbol[], hidden: ReadonlyMap<string, string>): ScoredSymbol[] {
  if (hidden.size === 0) return symbols;
  const shown = new Map(symbols.map((symbol) => [symbol.name, symbol]));
  for (const [name, compositeName] of hidden) {
    const [part, composite] = [shown.get(name), shown.get(compositeName)];
    if (!part || !composite) continue;
    shown.set(compositeName, { ...composite, score: round(composite.score + part.score) });
    shown.delete(name);
  }
  return [...shown.values()].sort(largestFirst);
}

function largestFirst(a: ScoredSymbol, b: ScoredSymbol): number {
  return Math.abs(b.score) - Math.abs(a.score);
}

export function totalOf(symbols: readonly ScoredSymbol[]): number {
  let total = 0;
  for (const { score } of symbols) total += score;
  return round(total);
}

function round(score: number): number {
  return Math.round(score * 100) / 100 || 0;
}
