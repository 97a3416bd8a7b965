import { printable } from "../../util/printable.js";
import type { RawSymbol } from "./composites.js";
import type { Policy } from "./policy.js";
import type { Finding, Hit, Rule, ScoredSymbol } from "./rule.js";

const MAX_OPTIONS = 8;
const MAX_OPTION_LENGTH = 160;

/** Undefined for a miss. */
export function rawSymbolOf(rule: Rule, finding: Finding): RawSymbol | undefined {
  if (!finding) return undefined;
  const found: readonly (Hit | string | true)[] = Array.isArray(finding) ? finding : [finding];
  if (!found.some(Boolean)) return undefined;
  const hits = found.filter(Boolean).map(asHit);
  const shares = hits.map(({ weight }) => shareOf(weight)).sort((a, b) => b - a);
  const options = [...new Set(hits.map((hit) => hit.evidence).filter(Boolean))].slice(0, MAX_OPTIONS).map(optionOf);
  return symbolWithShare(rule, sum(shares.slice(0, rule.shots ?? 1)), options);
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
  const sorted = found.toSorted((a, b) => b.score - a.score);
  const grown = sorted.map(({ score }, rank) => (score > 0 && growFactor !== 1 ? score * growFactor ** rank : score));
  const [positive, negative] = [new Map<string, number>(), new Map<string, number>()];
  sorted.forEach(({ group }, rank) => {
    const score = grown[rank] as number;
    const totals = score > 0 ? positive : negative;
    if (groups.has(group)) totals.set(group, (totals.get(group) ?? 0) + score);
  });
  return sorted
    .map(({ name, group, description, options }, rank) => {
      const score = grown[rank] as number;
      const limit = score > 0 ? groups.get(group)?.max_score : groups.get(group)?.min_score;
      const total = (score > 0 ? positive : negative).get(group) ?? 1;
      // All symbols of a group that is over its limit shrink alike, so the verdict still adds up.
      const share = limit === undefined || score === 0 ? 1 : Math.min(limit / total, 1);
      return { name, group, score: round(score * share), description, options };
    })
    .sort(largestFirst);
}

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
  return round(sum(symbols.map(({ score }) => score)));
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

function round(score: number): number {
  return Math.round(score * 100) / 100 || 0;
}
