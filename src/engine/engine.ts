import { printable } from "../text/printable.js";
import { reasonOf } from "../text/reason.js";
import { type Action, actionFor, isHarder, requiredScore } from "./actions.js";
import type { Finding, Hit, Mail, Rule, ScoredSymbol } from "./rule.js";
import type { EngineConfig } from "./schema.js";

const MAX_OPTIONS = 8;
const MAX_OPTION_LENGTH = 160;

export interface Verdict {
  readonly score: number;
  /** The lowest score at which anything happens. */
  readonly required: number | null;
  readonly action: Action;
  /** The symbol that set the action, when the score did not. */
  readonly forcedBy: string | undefined;
  /** The weightiest first. Their scores add up to `score`. */
  readonly symbols: readonly ScoredSymbol[];
  /** The rules that could not be run. */
  readonly failures: readonly { readonly rule: string; readonly reason: string }[];
}

export interface Engine {
  judge(facts: Omit<Mail, "symbols" | "signal">): Promise<Verdict>;
}

export function createEngine(rules: readonly Rule[], config: EngineConfig): Engine {
  const stages = ["prefilter", "filter", "postfilter"];
  const ordered = stages.flatMap((stage) => rules.filter((rule) => (rule.stage ?? "filter") === stage));
  return {
    async judge(facts) {
      const symbols: ScoredSymbol[] = [];
      const failures = [];
      const mail: Mail = { ...facts, signal: new AbortController().signal, symbols: () => symbols };
      let forcing: Rule | undefined;
      for (const rule of ordered) {
        try {
          const hits = hitsOf(await rule.check(mail));
          if (hits.length === 0) continue;
          symbols.push(scored(rule, hits, config.symbols[rule.name]?.weight ?? rule.score));
          if (rule.action && isHarder(rule.action, forcing?.action ?? "no action")) forcing = rule;
        } catch (error) {
          failures.push({ rule: rule.name, reason: reasonOf(error) });
        }
      }
      symbols.sort((a, b) => Math.abs(b.score) - Math.abs(a.score));
      const score = round(symbols.reduce((sum, symbol) => sum + symbol.score, 0));
      const byScore = actionFor(score, config.actions);
      const forced = forcing?.action && isHarder(forcing.action, byScore) ? forcing : undefined;
      const required = requiredScore(config.actions);
      return { score, required, action: forced?.action ?? byScore, forcedBy: forced?.name, symbols, failures };
    },
  };
}

function hitsOf(finding: Finding): Hit[] {
  if (!finding) return [];
  if (finding === true) return [{}];
  return [finding].flat().map((hit) => (typeof hit === "string" ? { evidence: hit } : hit));
}

function scored({ name, group, description, shots = 1 }: Rule, hits: readonly Hit[], weight: number): ScoredSymbol {
  const share = hits.slice(0, shots).reduce((sum, hit) => sum + (hit.weight ?? 1), 0);
  const evidence = [...new Set(hits.flatMap((hit) => hit.evidence || []))].slice(0, MAX_OPTIONS);
  const options = evidence.map((text) => printable(text, MAX_OPTION_LENGTH));
  return { name, group, score: round(weight * share), description, options };
}

function round(score: number): number {
  return Math.round(score * 100) / 100;
}
