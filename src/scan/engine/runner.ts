import type { RuleCounts } from "../../state/counts.js";
import { reasonOf, reasonWithStack, stackOf } from "../../util/reason.js";
import { runWatched } from "../../util/watchdog.js";
import type { Finding, Mail, Rule } from "./rule.js";
import type { Tally } from "./tally.js";

/** One rule may compute for this long, and more for a big message. */
const RULE_BUDGET_MS = 250;
const RULE_BUDGET_MS_PER_BYTE = 50 / 2 ** 20;

const [WAITING, RUNNING, DONE] = [0, 1, 2];

/** A rule with its place in one engine. Hundreds run for each message, so nothing about them is looked up by name. */
export interface Task {
  readonly rule: Rule;
  readonly check: Rule["check"];
  readonly onlyIf: Rule["onlyIf"];
  readonly index: number;
  readonly needs: readonly Task[] | undefined;
  readonly counts: RuleCounts;
  isNeeded: boolean;
}

/** Runs single rules on one message, so that whatever goes wrong in one costs only its own symbol. */
export class Runner {
  /** How many rules have been started. */
  started = 0;
  /** The rules whose answer is awaited, with the time at which each began. */
  readonly awaited = new Map<Task, number>();
  readonly #states: number[];
  readonly #mail: Mail;
  readonly #tally: Tally;
  /** What is left of the time that untrusted rules may compute for, all together. */
  #allowanceMs: number;
  /** For how many messages this one's times stand in the statistics. With 0, the rules are not timed. */
  readonly #timeWeight: number;
  /** When the last rule ended, which is when the next begins. */
  #clock = 0;
  #lastGuard: Rule["onlyIf"];
  #isLastGuardMet = true;
  #onAnswer = (): void => {};

  constructor(mail: Mail, tally: Tally, taskCount: number, allowanceMs: number, timeWeight: number) {
    this.#mail = mail;
    this.#tally = tally;
    this.#states = new Array(taskCount).fill(WAITING);
    this.#timeWeight = timeWeight;
    this.#allowanceMs = allowanceMs;
  }

  readonly isWaiting = (task: Task): boolean => this.#states[task.index] === WAITING;

  readonly isDone = (task: Task): boolean => this.#states[task.index] === DONE;

  /** Starts, in order, each waiting rule whose dependencies are done. */
  start(tasks: readonly Task[]): void {
    this.#readClock();
    for (const task of tasks) if (this.#claim(task)) this.#run(task);
  }

  // One watchdog covers many rules, as setting it costs more than most rules do. It lasts two time budgets and no rule
  // starts in the second, so a rule that is stopped has had a whole budget to itself.
  startWatched(tasks: readonly Task[]): void {
    const { raw, links } = this.#mail.message;
    // Links are parsed lazily. Parse them now, so that the time is not charged to a rule.
    void links;
    const budgetMs = RULE_BUDGET_MS + raw.length * RULE_BUDGET_MS_PER_BYTE;
    let next = 0;
    while (next < tasks.length && this.#allowanceMs > 0) {
      const began = performance.now();
      this.#clock = began;
      const finished = runWatched(() => {
        while (next < tasks.length && this.#clock - began < budgetMs) {
          const task = tasks[next++] as Task;
          if (!this.#claim(task)) continue;
          this.#run(task);
          this.#clock = performance.now();
        }
      }, 2 * budgetMs);
      if (!finished) this.#fail(tasks[next - 1] as Task, this.#clock, "it ran away and was stopped");
      this.#allowanceMs -= performance.now() - began;
    }
    for (const task of tasks.slice(next)) {
      if (!this.#claim(task)) continue;
      if (task.rule.untrusted) this.#fail(task, this.#clock, "other rules had used up the time");
      else this.#run(task);
    }
  }

  /** Resolves with true when the last answer has come or one that others wait for, or with false after `timeoutMs`. */
  nextAnswer(timeoutMs: number): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, timeoutMs, false);
      this.#onAnswer = () => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }

  giveUp(reason: string): void {
    for (const [task, began] of this.awaited) this.#fail(task, began, reason);
  }

  /** Answers that come after this are ignored. */
  close(): void {
    this.#states.fill(DONE);
  }

  #claim(task: Task): boolean {
    if (this.#states[task.index] !== WAITING) return false;
    if (task.needs && !task.needs.every(this.isDone)) return false;
    this.#states[task.index] = RUNNING;
    this.started++;
    return true;
  }

  #run(task: Task): void {
    const began = this.#clock;
    try {
      const finding = this.#meets(task.onlyIf) && task.check.call(task.rule, this.#mail);
      if (!finding) this.#finish(task, began);
      else if (finding instanceof Promise) this.#await(task, began, finding);
      else this.#record(task, began, finding);
    } catch (error) {
      this.#threw(task, began, error);
    }
  }

  #meets(guard: Rule["onlyIf"]): boolean {
    if (!guard) return true;
    if (guard !== this.#lastGuard) {
      this.#isLastGuardMet = Boolean(guard(this.#mail));
      this.#lastGuard = guard;
    }
    return this.#isLastGuardMet;
  }

  #readClock(): void {
    if (this.#timeWeight > 0) this.#clock = performance.now();
  }

  #await(task: Task, began: number, finding: Promise<Finding>): void {
    this.awaited.set(task, began);
    this.#readClock();
    const fail = (error: unknown): void => this.#threw(task, began, error);
    finding.then((late) => {
      try {
        this.#record(task, began, late);
      } catch (error) {
        fail(error);
      }
    }, fail);
  }

  #record(task: Task, began: number, finding: Finding): void {
    if (this.isDone(task)) return;
    if (finding && this.#tally.record(task.rule, finding)) task.counts.hits++;
    this.#finish(task, began);
  }

  /** The reason goes into the verdict, and so into the history. A stack is only for the log. */
  #threw(task: Task, began: number, error: unknown): void {
    if (stackOf(error)) console.error(`error: rule ${task.rule.name}: ${reasonWithStack(error)}`);
    this.#fail(task, began, reasonOf(error));
  }

  #fail(task: Task, began: number, reason: string): void {
    if (this.isDone(task)) return;
    task.counts.failures++;
    this.#tally.fail(task.rule, reason);
    this.#finish(task, began);
  }

  #finish(task: Task, began: number): void {
    this.#states[task.index] = DONE;
    task.counts.runs++;
    if (this.#timeWeight > 0) {
      this.#clock = performance.now();
      task.counts.milliseconds += (this.#clock - began) * this.#timeWeight;
    }
    if (this.awaited.size === 0 || !this.awaited.delete(task)) return;
    if (task.isNeeded || this.awaited.size === 0) this.#onAnswer();
  }
}
