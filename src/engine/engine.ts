import { reasonOf } from "../text/reason.js";
import type { Policy } from "./policy.js";
import type { Mail, Rule } from "./rule.js";
import { STAGES, stageOf } from "./rule-set.js";
import { type RuleStats, Runner } from "./runner.js";
import { Tally, type Verdict } from "./tally.js";

export interface EngineOptions {
  /** Run every rule, even when the action is certain. */
  readonly checkAll: boolean;
  /** Leave out the rules that need the network. */
  readonly offline: boolean;
  /** How long users' rules may compute for one message, all together. */
  readonly allowanceMs: number;
  readonly stats: RuleStats;
}

export type Facts = Pick<Mail, "message" | "session" | "auth" | "arrival" | "isOurs">;

/** Rules that have not answered after `timeoutMs` are skipped. */
export type Engine = (facts: Facts, timeoutMs: number) => Promise<Verdict>;

/** Within a stage, cheap rules go before dear ones, and signs of ham before signs of spam. */
function tierOf({ network, untrusted, score }: Rule): number {
  if (network) return 3;
  if (untrusted) return score < 0 ? 1 : 2;
  return 0;
}

export function createEngine(policy: Policy, { checkAll, offline, allowanceMs, stats }: EngineOptions): Engine {
  const rules = policy.rules.filter(({ network }) => !(offline && network));
  const byName = new Map(rules.map((rule) => [rule.name, rule]));
  // A need that is turned off, or would close a cycle, is not waited for.
  const position = new Map(rules.map((rule, index) => [rule, index]));
  const needs = new Map(
    rules.map((rule, index) => {
      const named = (rule.after ?? []).flatMap((name) => byName.get(name) ?? []);
      return [rule, named.filter((need) => (position.get(need) ?? index) < index && stageOf(need) === stageOf(rule))];
    }),
  );
  const stages = STAGES.map((_, stage) =>
    [0, 1, 2, 3].map((tier) => rules.filter((rule) => stageOf(rule) === stage && tierOf(rule) === tier)),
  );

  return async (facts, timeoutMs) => {
    const deadline = performance.now() + timeoutMs;
    const tally = new Tally(policy);
    const unwanted = new AbortController();
    const cleanUps: (() => unknown)[] = [];
    let stage = 0;
    const mail: Mail = {
      ...facts,
      get signal() {
        return unwanted.signal;
      },
      variables: new Map(),
      symbols: () => tally.symbols(STAGES[stage] === "postfilter"),
      onDone: (cleanUp) => (stage < STAGES.length ? void cleanUps.push(cleanUp) : runCleanUp(cleanUp)),
    };
    const runner = new Runner(mail, tally, stats, allowanceMs);
    const started = new Set<Rule>();
    const isDone = (rule: Rule): boolean => started.has(rule) && !runner.running.has(rule);
    const mayStart = (rule: Rule): boolean => Boolean(needs.get(rule)?.every(isDone) && started.add(rule));
    const isCertain = (): boolean =>
      !checkAll && stage > 0 && tally.isCertainToReject(rules.filter((rule) => !isDone(rule)));

    /** False if there is no need to go on. */
    async function runStage(tiers: readonly (readonly Rule[])[]): Promise<boolean> {
      for (;;) {
        const before = started.size;
        for (const [tier, members] of tiers.entries()) {
          const waiting = members.filter((rule) => !started.has(rule));
          if (waiting.length === 0) continue;
          if (tier > 0 && isCertain()) return false;
          runner.start(waiting, mayStart);
        }
        // What has just run may be what others wait for.
        if (started.size > before) continue;
        if (runner.running.size === 0) return true;
        if (isCertain()) return false;
        if (!(await runner.nextAnswer(deadline - performance.now()))) {
          for (const rule of runner.running.keys()) runner.fail(rule, "no answer in time");
        }
      }
    }

    for (const tiers of stages) {
      if (!(await runStage(tiers)) || (!checkAll && tally.isSettledByPrefilter())) break;
      stage++;
    }
    stage = STAGES.length;
    runner.running.clear();
    unwanted.abort(NO_LONGER_AWAITED);
    cleanUps.forEach(runCleanUp);
    return tally.verdict();
  };
}

const NO_LONGER_AWAITED = new Error("the message has been judged");

function runCleanUp(cleanUp: () => unknown): void {
  Promise.resolve()
    .then(cleanUp)
    .catch((error) => console.error(`warning: a rule's clean-up failed: ${reasonOf(error)}`));
}
