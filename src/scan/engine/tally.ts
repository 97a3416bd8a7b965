// Collects the hits of one scan, and turns them into a score and an action.
import type { ScoreBasis } from "../../state/history.js";
import { type Action, actionFor, isHarder, isRefusal, requiredScore } from "./actions.js";
import {
  applyComposites,
  type CompiledComposite,
  type CompositeResult,
  matchesOf,
  type RawSymbol,
  refersTo,
} from "./composites.js";
import type { Policy } from "./policy.js";
import { groundsOf } from "./refusal.js";
import type { Finding, Rule, ScoredSymbol } from "./rule.js";
import { foldHidden, rawSymbolOf, symbolWithShare, totalOf, weigh } from "./scoring.js";

/** Covers the rounding of each symbol. */
const CERTAINTY_MARGIN = 0.5;
/** Fine enough for scores with two decimals. */
const SHARE_PRECISION = 1e6;

export interface ScanResult {
  readonly score: number;
  /** The lowest score at which mail is marked or refused. */
  readonly required: number | null;
  readonly action: Action;
  /** The symbol that set the action, when the score did not. */
  readonly forcedBy: ScoredSymbol | undefined;
  /** When the score reaches a refusal: on what evidence it is refused, or why it is only junk. */
  readonly why: string | undefined;
  /** The rules that failed, and might have made the action milder. A refusal must then be a temporary one. */
  readonly missingExcuses: readonly string[];
  /** The largest first, of either sign. Their scores add up to `score`. */
  readonly symbols: readonly ScoredSymbol[];
  /** The rules that threw, were late or ran away. */
  readonly failures: readonly { readonly rule: string; readonly reason: string }[];
  readonly basis: ScoreBasis;
}

/** What the rules have found in one message so far. */
export class Tally {
  readonly #policy: Policy;
  readonly #found = new Map<Rule, RawSymbol>();
  readonly #failures: ScanResult["failures"][number][] = [];
  readonly #failed: Rule[] = [];
  readonly #forcedActions: ForcedAction[] = [];
  /** The most that the hits can add up to. */
  #most = 0;
  /** The scored symbols with composites, cached until the next hit, as every post-filter and the verdict need them. */
  #weighed: Weighed | undefined;

  constructor(policy: Policy) {
    this.#policy = policy;
  }

  /** Whether it was a hit. */
  record(rule: Rule, finding: Finding): boolean {
    const found = rawSymbolOf(rule, finding);
    if (found) this.#add(rule, found);
    return found !== undefined;
  }

  /** Adds a hit that the history has noted. */
  recall(rule: Rule, share: number, options: readonly string[]): void {
    this.#add(rule, symbolWithShare(rule, share, options));
  }

  #add(rule: Rule, found: RawSymbol): void {
    const { action, stage } = rule;
    this.#found.set(rule, found);
    this.#weighed = undefined;
    if (action) this.#forcedActions.push({ action, symbol: found, isPrefilter: stage === "prefilter" });
    this.#most += action === "reject" ? Infinity : Math.max(found.score, 0);
  }

  fail(rule: Rule, reason: string): void {
    this.#failed.push(rule);
    this.#failures.push({ rule: rule.name, reason });
  }

  /** Composites join in once the filters are done. */
  symbols(withComposites: boolean): ScoredSymbol[] {
    if (!withComposites) return weigh([...this.#found.values()], this.#policy);
    const { symbols, hidden } = this.#weigh();
    return foldHidden(symbols.slice(), hidden);
  }

  /** `isCutShort` says that some rules have not run. */
  verdict(isCutShort = false): ScanResult {
    const { symbols, cancelled, hidden } = this.#weigh();
    const score = totalOf(symbols);
    const byScore = this.#actionByScore(symbols);
    const hardest = this.#hardestForced((name) => !cancelled.has(name));
    const forced = this.#settlingPrefilter() ?? (hardest && isHarder(hardest.action, byScore) ? hardest : undefined);
    const isHigh = !forced && isRefusal(actionFor(score, this.#policy.thresholds));
    const grounds = isHigh ? groundsOf(symbols, this.#policy) : undefined;
    return {
      score,
      required: requiredScore(this.#policy.thresholds),
      action: forced?.action ?? byScore,
      forcedBy: forced?.symbol,
      why: isRefusal(byScore) ? grounds?.whyRefused : grounds?.whySpared,
      missingExcuses: this.#missingExcuses(symbols, byScore, forced),
      symbols: foldHidden(symbols, hidden),
      failures: this.#failures,
      basis: this.#basis(isCutShort),
    };
  }

  #basis(isCutShort: boolean): ScoreBasis {
    const hits: Record<string, number> = {};
    let junkOnly: string[] | undefined;
    for (const { name, share = 1 } of this.#found.values()) {
      hits[name] = Math.round(share * SHARE_PRECISION) / SHARE_PRECISION;
      if (this.#policy.junkOnly.get(name)?.() === false) junkOnly = [...(junkOnly ?? []), name];
    }
    return { hits, junk_only: junkOnly, cut_short: isCutShort || undefined };
  }

  isSettledByPrefilter(): boolean {
    return this.#settlingPrefilter() !== undefined;
  }

  /** A cheap test to run before the costly `isCertainToReject`. */
  mayReject(): boolean {
    return this.#most >= (this.#policy.thresholds.reject ?? Infinity);
  }

  /** Whether the message is refused whatever the `pending` rules find. */
  isCertainToReject(pending: readonly Rule[]): boolean {
    const { composites } = this.#policy;
    const unknown = pending.map(({ score, shots = 1, ...rule }) => worstCase(rule, score * shots, false));
    const open = openComposites(composites, unknown);
    const found = new Map([...this.#found.values()].map((symbol) => [symbol.name, symbol]));
    const decided = composites.filter((composite) => !open.includes(composite));
    const settled = applyComposites([...this.#found.values()], decided);
    for (const symbol of settled.symbols) if (symbol.isComposite) found.set(symbol.name, symbol);

    const atRisk = new Set(
      open.flatMap(({ atoms, policy }) =>
        atoms.filter(({ removal }) => (removal ?? policy) !== "leave").flatMap((atom) => matchesOf(atom, found)),
      ),
    );
    const isSafe = (name: string): boolean => !settled.cancelled.has(name) && !atRisk.has(found.get(name) as RawSymbol);
    if (this.#hardestForced(isSafe)?.action === "reject") return true;
    const lowest = [
      ...settled.symbols.filter(({ name, score }) => score > 0 && isSafe(name)),
      // Another composite may still keep a sign of ham that is now removed.
      ...[...found.values()].filter(({ score }) => score < 0),
      ...unknown,
      ...open.map((composite) => worstCase(composite, composite.score, true)),
    ];
    // `grow_factor` is left out: it can only raise the score, by an amount that is not yet known.
    return this.#actionByScore(weigh(lowest, { ...this.#policy, growFactor: 1 }), CERTAINTY_MARGIN) === "reject";
  }

  #missingExcuses(symbols: readonly ScoredSymbol[], byScore: Action, forced: ForcedAction | undefined): string[] {
    if (this.#failed.length === 0 || forced?.symbol.group === "antivirus") return [];
    const hamSigns = forced ? [] : this.#failed.filter(({ score }) => score < 0);
    const atBest = [
      ...symbols,
      ...weigh(
        hamSigns.map((rule) => worstCase(rule, rule.score, false)),
        this.#policy,
      ),
    ];
    const accepting = this.#failed.filter(({ action }) => action === "no action");
    const excuses = new Set([...accepting, ...(isHarder(byScore, this.#actionByScore(atBest)) ? hamSigns : [])]);
    return [...excuses].map(({ name }) => name);
  }

  #actionByScore(symbols: readonly ScoredSymbol[], margin = 0): Action {
    const { thresholds } = this.#policy;
    const byAll = actionFor(totalOf(symbols) - margin, thresholds);
    if (!isRefusal(byAll)) return byAll;
    const byGrounds = actionFor(groundsOf(symbols, this.#policy).score - margin, thresholds);
    if (isRefusal(byGrounds)) return byGrounds;
    return totalOf(symbols) >= (thresholds.rewrite_subject ?? Infinity) ? "rewrite subject" : "add header";
  }

  #weigh(): Weighed {
    if (this.#weighed) return this.#weighed;
    const { symbols, cancelled, hidden } = applyComposites([...this.#found.values()], this.#policy.composites);
    this.#weighed = { symbols: weigh(symbols, this.#policy), cancelled, hidden };
    return this.#weighed;
  }

  /** An allow entry wins over a block entry: a wrong refusal costs more than a spam. */
  #settlingPrefilter(): ForcedAction | undefined {
    if (this.#forcedActions.length === 0) return undefined;
    const prefilters = this.#forcedActions.filter(({ isPrefilter }) => isPrefilter);
    // Malware wins over an allow entry, as a friend's machine can be infected too.
    const malware = prefilters.find(({ symbol }) => symbol.group === "antivirus");
    return malware ?? prefilters.find(({ action }) => action === "no action") ?? hardestOf(prefilters);
  }

  #hardestForced(counts: (name: string) => boolean): ForcedAction | undefined {
    return hardestOf(this.#forcedActions.filter(({ symbol }) => counts(symbol.name)));
  }
}

type Weighed = Omit<CompositeResult, "symbols"> & { readonly symbols: ScoredSymbol[] };

interface ForcedAction {
  readonly action: Action;
  readonly symbol: ScoredSymbol;
  readonly isPrefilter: boolean;
}

function hardestOf(forcedActions: readonly ForcedAction[]): ForcedAction | undefined {
  return forcedActions.find(({ action }) => !forcedActions.some((other) => isHarder(other.action, action)));
}

function worstCase({ name, group }: Pick<Rule, "name" | "group">, score: number, isComposite: boolean): RawSymbol {
  return { name, group, description: "", options: [], score: Math.min(score, 0), isComposite };
}

/** The composites whose value may still change. */
function openComposites(composites: readonly CompiledComposite[], unknown: readonly RawSymbol[]): CompiledComposite[] {
  const undecided = [...unknown];
  return composites.filter((composite) => {
    const isOpen = composite.atoms.some((atom) => undecided.some((symbol) => refersTo(atom, symbol)));
    if (isOpen) undecided.push(worstCase(composite, 0, true));
    return isOpen;
  });
}
