// Runs the rules on one message: stage by stage, the cheap ones first, and no further once a refusal is certain.

import type { RuleStats } from "../../state/counts.js";
import { memoize } from "../../util/memoize.js";
import { type Outlook, outlookOf } from "./outlook.js";
import type { Policy } from "./policy.js";
import type { Rule } from "./rule.js";
import { type Facts, RuleContext } from "./rule-context.js";
import { STAGES, stageOf } from "./rule-set.js";
import { Runner, type Task } from "./runner.js";
import { type ScanResult, Tally } from "./tally.js";

interface EngineOptions {
  /** Run every rule, even when the action is certain. */
  readonly checkAll: boolean;
  /** Leave out the rules that need the network. */
  readonly offline: boolean;
  /** How long users' rules may compute for one message, all together. */
  readonly allowanceMs: number;
  readonly stats: RuleStats;
}

/** Rules that have not answered after `timeoutMs` are skipped. */
export type Engine = (facts: Facts, timeoutMs: number) => Promise<ScanResult>;

/** While waiting for slow rules, check this often whether they can still change the verdict. */
const RECHECK_MS = 100;
/** A stage gets this long even past the deadline, or the signs of ham, which need the store, would alone be lost. */
const MIN_STAGE_MS = 200;
/** Reading the clock costs as much as most rules do. So after this many messages, only one in this many is timed. */
const TIMED_ONE_IN = 32;

interface Tier {
  readonly tasks: readonly Task[];
  /** Costly enough to check first whether the verdict is already certain. */
  readonly isCostly: boolean;
  readonly isWatched: boolean;
}

/** Within a stage, cheap rules go before costly ones, and signs of ham before signs of spam. */
function tierOf({ network, untrusted, score }: Rule): number {
  if (network) return 3;
  if (untrusted) return score < 0 ? 1 : 2;
  return 0;
}

/** `rules` are in dependency order, so a need that is turned off, or would close a cycle, is not waited for. */
function tasksOf(rules: readonly Rule[], stats: RuleStats): Task[] {
  const earlier = new Map<string, Task>();
  return rules.map((rule, index) => {
    const named = (rule.after ?? []).flatMap((name) => earlier.get(name) ?? []);
    const needs = named.filter((need) => stageOf(need.rule) === stageOf(rule));
    for (const need of needs) need.isNeeded = true;
    const counts = memoize(stats, rule.name, () => ({ runs: 0, hits: 0, failures: 0, milliseconds: 0 }));
    const task = {
      rule,
      check: rule.check,
      onlyIf: rule.onlyIf,
      index,
      needs: needs.length > 0 ? needs : undefined,
      counts,
      isNeeded: false,
    };
    earlier.set(rule.name, task);
    return task;
  });
}

function tiersOf(all: readonly Task[]): Tier[] {
  return [0, 1, 2, 3].flatMap((tier) => {
    const tasks = all.filter(({ rule }) => tierOf(rule) === tier);
    return tasks.length > 0 ? { tasks, isCostly: tier > 0, isWatched: tasks.some(({ rule }) => rule.untrusted) } : [];
  });
}

export function createEngine(policy: Policy, { checkAll, offline, allowanceMs, stats }: EngineOptions): Engine {
  const tasks = tasksOf(
    policy.rules.filter(({ network }) => !(offline && network)),
    stats,
  );
  const stages = STAGES.map((name, index) => {
    const members = tasks.filter(({ rule }) => stageOf(rule) === index);
    return { name, size: members.length, tiers: tiersOf(members) };
  });
  let messages = 0;
  let outlook: Outlook | undefined;

  function nextTimeWeight(): number {
    if (checkAll || ++messages <= TIMED_ONE_IN) return 1;
    return messages % TIMED_ONE_IN === 0 ? TIMED_ONE_IN : 0;
  }

  /** Most messages come to the question with the same rules still to run. */
  function outlookAfter(runner: Runner): Outlook {
    const pending: Rule[] = [];
    for (const task of tasks) if (!runner.isDone(task)) pending.push(task.rule);
    if (outlook?.pending.length !== pending.length || outlook.pending.some((rule, at) => rule !== pending[at]))
      outlook = outlookOf(pending, policy);
    return outlook;
  }

  return async (facts, timeoutMs) => {
    const deadline = performance.now() + timeoutMs;
    const tally = new Tally(policy);
    let stage: (typeof STAGES)[number] = "prefilter";
    const mail = new RuleContext(facts, () => tally.symbols(stage === "postfilter"), tally.has);
    const runner = new Runner(mail, tally, tasks.length, allowanceMs, nextTimeWeight());
    const isCertain = (): boolean =>
      !checkAll && stage !== "prefilter" && tally.mayReject() && tally.isCertainToReject(outlookAfter(runner));

    /** False if there is no need to go on. */
    async function runStage(tiers: readonly Tier[], size: number): Promise<boolean> {
      const end = runner.started + size;
      const until = Math.max(deadline, performance.now() + MIN_STAGE_MS);
      for (;;) {
        const before = runner.started;
        for (const { tasks, isCostly, isWatched } of tiers) {
          if (runner.started === end || !tasks.some(runner.isWaiting)) continue;
          if (isCostly && isCertain()) return false;
          if (isWatched) runner.startWatched(tasks);
          else runner.start(tasks);
        }
        // The rules that just ran may have unblocked others.
        if (runner.started > before) continue;
        if (runner.awaited.size === 0) return true;
        const leftMs = Math.max(Math.ceil(until - performance.now()), 0);
        if (await runner.nextAnswer(Math.min(leftMs, RECHECK_MS))) continue;
        if (leftMs <= RECHECK_MS) runner.giveUp("no answer in time");
        else if (isCertain()) return false;
      }
    }

    for (const { name, tiers, size } of stages) {
      stage = name;
      if (!(await runStage(tiers, size)) || (!checkAll && tally.isSettledByPrefilter())) break;
    }
    const isCutShort = runner.started < tasks.length || runner.awaited.size > 0;
    runner.close();
    mail.finish();
    return tally.verdict(isCutShort);
  };
}
