// Collects the hits of one scan, and turns them into a score and an action.
import type { ScoreBasis } from "../../state/history.js";
import { type Action, actionFor, isHarder, isRefusal, requiredScore } from "./actions.js";
import { applyComposites, type CompositeResult, matchesOf, type RawSymbol } from "./composites.js";
import { type Outlook, worstCase } from "./outlook.js";
import type { Policy } from "./policy.js";
import { type Grounds, groundsOf, whyRefused, whySpared } from "./refusal.js";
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
  readonly #found = new Map<string, RawSymbol>();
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

  readonly has = (name: string): boolean => this.#found.has(name);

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
    this.#found.set(found.name, found);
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
    const isHigh = isRefusal(actionFor(score, this.#policy.thresholds));
    const grounds = isHigh ? groundsOf(symbols, this.#policy) : undefined;
    const byScore = this.#actionByScore(symbols, 0, grounds);
    const hardest = this.#hardestForced((name) => !cancelled.has(name));
    const forced = this.#settlingPrefilter() ?? (hardest && isHarder(hardest.action, byScore) ? hardest : undefined);
    return {
      score,
      required: requiredScore(this.#policy.thresholds),
      action: forced?.action ?? byScore,
      forcedBy: forced?.symbol,
      why: grounds && !forced ? (isRefusal(byScore) ? whyRefused : whySpared)(grounds) : undefined,
      missingExcuses: this.#missingExcuses(symbols, byScore, forced),
      symbols: foldHidden(symbols, hidden),
      failures: this.#failures,
      basis: this.#basis(isCutShort),
    };
  }

  #basis(isCutShort: boolean): ScoreBasis {
    // As a plain object, each new mix of names would cost V8 new hidden classes.
    const hits: Record<string, number> = Object.create(null);
    let junkOnly: string[] | undefined;
    for (const { name, share } of this.#found.values()) {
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

  /** Whether the message is refused whatever the pending rules find. */
  isCertainToReject({ decided, removable, atWorst, policy }: Outlook): boolean {
    const { symbols, found, cancelled } = applyComposites(this.#found, decided);
    const atRisk = new Set<string>();
    for (const atom of removable) for (const { name } of matchesOf(atom, found)) atRisk.add(name);
    const isSafe = (name: string): boolean => !cancelled.has(name) && !atRisk.has(name);
    if (this.#hardestForced(isSafe)?.action === "reject") return true;
    const lowest = symbols.filter(({ name, score }) => score > 0 && isSafe(name));
    // Another composite may still keep a sign of ham that is now removed.
    for (const symbol of found.values()) if (symbol.score < 0) lowest.push(symbol);
    return this.#actionByScore(weigh(lowest.concat(atWorst), policy), CERTAINTY_MARGIN) === "reject";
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

  #actionByScore(symbols: readonly ScoredSymbol[], margin = 0, grounds?: Grounds): Action {
    const { thresholds } = this.#policy;
    const byAll = actionFor(totalOf(symbols) - margin, thresholds);
    if (!isRefusal(byAll)) return byAll;
    const byGrounds = actionFor((grounds ?? groundsOf(symbols, this.#policy)).score - margin, thresholds);
    if (isRefusal(byGrounds)) return byGrounds;
    return totalOf(symbols) >= (thresholds.rewrite_subject ?? Infinity) ? "rewrite subject" : "add header";
  }

  #weigh(): Weighed {
    if (this.#weighed) return this.#weighed;
    const { symbols, cancelled, hidden } = applyComposites(this.#found, this.#policy.composites);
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
    if (this.#forcedActions.length === 0) return undefined;
    return hardestOf(this.#forcedActions.filter(({ symbol }) => counts(symbol.name)));
  }
}

type Weighed = Pick<CompositeResult, "cancelled" | "hidden"> & { readonly symbols: ScoredSymbol[] };

interface ForcedAction {
  readonly action: Action;
  readonly symbol: ScoredSymbol;
  readonly isPrefilter: boolean;
}

function hardestOf(forcedActions: readonly ForcedAction[]): ForcedAction | undefined {
  return forcedActions.find(({ action }) => !forcedActions.some((other) => isHarder(other.action, action)));
}
