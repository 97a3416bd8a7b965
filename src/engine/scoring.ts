import { printable } from "../text/printable.js";
import type { Found } from "./composites.js";
import type { Policy } from "./policy.js";
import type { Finding, Hit, Rule, ScoredSymbol } from "./rule.js";

const MAX_OPTIONS = 8;
const MAX_OPTION_LENGTH = 160;

/** Undefined for a miss. */
export function foundOf(rule: Rule, finding: Finding): Found | undefined {
  if (!finding || (Array.isArray(finding) && finding.length === 0)) return undefined;
  const found: readonly (Hit | string)[] = Array.isArray(finding) ? finding : [finding === true ? {} : finding];
  const hits = found.filter(Boolean).map((hit): Hit => (typeof hit === "string" ? { evidence: hit } : hit));
  if (hits.length === 0) return undefined;

  const { name, group, description, score, shots = 1 } = rule;
  const shares = hits.map(({ weight = 1 }) => (weight > 0 ? Math.min(weight, 1) : 0)).sort((a, b) => b - a);
  const evidence = [...new Set(hits.map((hit) => hit.evidence).filter(Boolean))].slice(0, MAX_OPTIONS);
  const options = evidence.map((text) => printable(String(text), MAX_OPTION_LENGTH));
  return { name, group, description, options, score: score * sum(shares.slice(0, shots)), isComposite: false };
}

/** Applies `grow_factor` and the groups' limits. The weightiest symbol comes first. */
export function weigh(found: readonly Found[], { growFactor, groups }: Policy): ScoredSymbol[] {
  const grown = found
    .toSorted((a, b) => b.score - a.score)
    .map((symbol, rank) => ({ symbol, score: symbol.score > 0 ? symbol.score * growFactor ** rank : symbol.score }));
  const totals = new Map<string, number>();
  const sideOf = (group: string, score: number): string => `${score > 0 ? "+" : "-"}${group}`;
  for (const { symbol, score } of grown) {
    const side = sideOf(symbol.group, score);
    totals.set(side, (totals.get(side) ?? 0) + score);
  }
  return grown
    .map(({ symbol: { name, group, description, options }, score }) => {
      const limit = groups.get(group)?.[score > 0 ? "max_score" : "min_score"];
      // All symbols of a group that is over its limit shrink alike, so the verdict still adds up.
      const share =
        limit === undefined || score === 0 ? 1 : Math.min(limit / (totals.get(sideOf(group, score)) ?? 1), 1);
      return { name, group, score: round(score * share), description, options };
    })
    .sort(weightiestFirst);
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
  return [...shown.values()].sort(weightiestFirst);
}

function weightiestFirst(a: ScoredSymbol, b: ScoredSymbol): number {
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
