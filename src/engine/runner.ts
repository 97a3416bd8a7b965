import { reasonOf } from "../text/reason.js";
import type { Finding, Mail, Rule } from "./rule.js";
import type { Tally } from "./tally.js";
import { runWatched } from "./watchdog.js";

/** One rule may compute for this long, and more for a big message. */
const RULE_BUDGET_MS = 250;
const RULE_BUDGET_MS_PER_BYTE = 50 / 2 ** 20;

export interface RuleCounts {
  runs: number;
  hits: number;
  failures: number;
  /** From start to answer, so a network rule's includes its waiting. */
  milliseconds: number;
}

/** By rule name. */
export type RuleStats = Map<string, RuleCounts>;

/** Runs single rules on one message, so that whatever goes wrong in one costs only its own symbol. */
export class Runner {
  /** The rules whose answer is awaited, with the time at which each began. */
  readonly running = new Map<Rule, number>();
  readonly #mail: Mail;
  readonly #tally: Tally;
  readonly #stats: RuleStats;
  /** What is left of the time that untrusted rules may compute for, all together. */
  #allowanceMs: number;
  #onAnswer = (): void => {};

  constructor(mail: Mail, tally: Tally, stats: RuleStats, allowanceMs: number) {
    this.#mail = mail;
    this.#tally = tally;
    this.#stats = stats;
    this.#allowanceMs = allowanceMs;
  }

  /** Starts the rules in turn, leaving out those for which `mayStart` is false at that moment. */
  start(rules: readonly Rule[], mayStart: (rule: Rule) => boolean): void {
    if (rules.some(({ untrusted }) => untrusted)) this.#startWatched(rules, mayStart);
    else for (const rule of rules) if (mayStart(rule)) this.#run(rule);
  }

  /** Resolves when a running rule answers, or after `timeoutMs` with false. */
  nextAnswer(timeoutMs: number): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.max(timeoutMs, 0), false);
      this.#onAnswer = () => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }

  fail(rule: Rule, reason: string): void {
    const counts = this.#finish(rule);
    if (!counts) return;
    counts.failures++;
    this.#tally.fail(rule, reason);
  }

  // One watch covers many rules, as setting it costs more than most of them. It lasts two budgets and no rule
  // starts in the second, so the rule that is caught has had a whole budget to itself.
  #startWatched(rules: readonly Rule[], mayStart: (rule: Rule) => boolean): void {
    const { raw, links } = this.#mail.message;
    // Reading is lazy, and no rule should be blamed for it.
    void links;
    const budgetMs = RULE_BUDGET_MS + raw.length * RULE_BUDGET_MS_PER_BYTE;
    let next = 0;
    while (next < rules.length && this.#allowanceMs > 0) {
      const began = performance.now();
      const finished = runWatched(() => {
        while (next < rules.length && performance.now() - began < budgetMs) {
          const rule = rules[next++] as Rule;
          if (mayStart(rule)) this.#run(rule);
        }
      }, 2 * budgetMs);
      if (!finished) this.fail(rules[next - 1] as Rule, "it ran away and was stopped");
      this.#allowanceMs -= performance.now() - began;
    }
    for (const rule of rules.slice(next)) {
      if (!mayStart(rule)) continue;
      if (rule.untrusted) this.#tally.fail(rule, "other rules had used up the time");
      else this.#run(rule);
    }
  }

  #run(rule: Rule): void {
    this.running.set(rule, performance.now());
    try {
      const finding = rule.check(this.#mail);
      if (!(finding instanceof Promise)) this.#record(rule, finding);
      else finding.then((late) => this.#record(rule, late)).catch((error) => this.fail(rule, reasonOf(error)));
    } catch (error) {
      this.fail(rule, reasonOf(error));
    }
  }

  #record(rule: Rule, finding: Finding): void {
    if (!this.running.has(rule)) return;
    const isHit = this.#tally.record(rule, finding);
    const counts = this.#finish(rule);
    if (counts && isHit) counts.hits++;
  }

  /** Undefined if the rule is no longer awaited. */
  #finish(rule: Rule): RuleCounts | undefined {
    const began = this.running.get(rule);
    if (began === undefined) return undefined;
    this.running.delete(rule);
    this.#onAnswer();
    const counts = this.#stats.get(rule.name) ?? { runs: 0, hits: 0, failures: 0, milliseconds: 0 };
    if (counts.runs++ === 0) this.#stats.set(rule.name, counts);
    counts.milliseconds += performance.now() - began;
    return counts;
  }
}
