// Does the tasks that wait in the store: notices, approved posts, digests, and archiving that has failed before.

import { hostname } from "node:os";
import { StoreUnavailable } from "../../store/store.js";
import { reasonOf, reasonWithStack, stackOf } from "../../util/reason.js";
import { HOUR } from "../defaults.js";
import { served } from "../list.js";
import { messagesIn, type Task, tasksIn } from "../tables.js";
import { archive } from "./archive.js";
import { queueDigests, sendDigest } from "./digests.js";
import { distribute } from "./distribute.js";
import type { RunningJobs } from "./jobs.js";
import { sendNotice } from "./notices.js";
import type { DeliveryContext } from "./send-copy.js";
import { TASK_SECONDS } from "./task-queue.js";

/** While tasks wait, and for a while after the service was woken. */
const POLL_MS = 1000;
const AWAKE_MS = 10_000;
/** Otherwise. It finds what another host has left, and begins the hour's digests. */
const IDLE_POLL_MS = 60_000;
const FIRST_PAUSE_MS = 5000;
const LONGEST_PAUSE_MS = 900_000;
/** Longer than any delivery takes. After a restart, a host need not wait for its own leases to end. */
const LEASE_MS = 2 * HOUR * 1000;
/** Approved posts and archiving at one time, each with its message in memory. */
const MAX_LONG_TASKS = 3;

export async function runTasks(context: DeliveryContext, jobs: RunningJobs): Promise<void> {
  const { store, stopping, log } = context;
  const host = `${hostname()} ${context.stateDir}`;
  const pauses = new Map<string, { readonly ms: number; readonly until: number }>();
  let longTasks = 0;
  let mayHaveTasks = true;
  let digestHour: number | undefined;

  async function attempt(key: string, task: Task): Promise<void> {
    const details = { list: task.list, task: task.kind };
    try {
      if (!(await lease(context, key, host))) return;
      await perform(context, task);
    } catch (error) {
      const ms = Math.min(2 * (pauses.get(key)?.ms ?? FIRST_PAUSE_MS / 2), LONGEST_PAUSE_MS);
      pauses.set(key, { ms, until: performance.now() + ms });
      const failure = { ...details, because: reasonOf(error), stack: stackOf(error) };
      const isInTime = context.now().getTime() - task.time < TASK_SECONDS * 1000;
      if (isInTime) return log.warn(failure, `list task: will be tried again in ${ms / 1000} s`);
      log.error(failure, "list task: given up");
    }
    pauses.delete(key);
    await tasksIn(store).delete(key);
    if ("message" in task) await messagesIn(store).delete(task.message);
  }

  function logFailure(error: unknown): void {
    // The store logs its own trouble, once.
    if (!(error instanceof StoreUnavailable)) log.error(`list tasks: ${reasonWithStack(error)}`);
  }

  async function round(): Promise<void> {
    let hasFound = false;
    mayHaveTasks = true;
    for await (const [key, task] of tasksIn(store).entries()) {
      hasFound = true;
      if (stopping.aborted) return;
      if (jobs.has(key) || (pauses.get(key)?.until ?? 0) > performance.now()) continue;
      if (task.kind === "notice" && (task.notice.notBefore ?? 0) > context.now().getTime()) continue;
      if (task.kind === "notice") await jobs.once(key, () => attempt(key, task));
      else if (longTasks < MAX_LONG_TASKS) {
        longTasks++;
        jobs
          .once(key, () => attempt(key, task))
          .catch(logFailure)
          .finally(() => longTasks--);
      }
    }
    mayHaveTasks = hasFound;
  }

  async function hourlyDigests(): Promise<void> {
    const hour = Math.floor(context.now().getTime() / 1000 / HOUR);
    if (hour === digestHour) return;
    digestHour = hour;
    for (const list of context.lists.managed) await queueDigests(context, list);
  }

  while (!stopping.aborted) {
    await hourlyDigests().catch(logFailure);
    const isIdle = !mayHaveTasks && performance.now() - jobs.wokenAt > AWAKE_MS;
    // The wait starts with the round, so that a task queued meanwhile cuts it short.
    const waiting = jobs.sleep(isIdle ? IDLE_POLL_MS : POLL_MS);
    await round().catch(logFailure);
    if (isIdle && mayHaveTasks) jobs.wake();
    await waiting;
  }
}

/** False if another host has the task. */
function lease({ store, now }: DeliveryContext, key: string, host: string): Promise<boolean> {
  const time = now().getTime();
  return tasksIn(store).update(key, (old) => {
    const isFree = old && (!old.lease || old.lease.host === host || old.lease.until < time);
    return isFree ? { value: { ...old, lease: { host, until: time + LEASE_MS } } } : undefined;
  });
}

async function perform(context: DeliveryContext, task: Task): Promise<void> {
  const list = served(context.lists).find(({ address }) => address === task.list);
  if (!list) throw new Error("the filter's configuration has no such managed list");
  const messages = messagesIn(context.store);
  if (task.kind === "notice") {
    const { notice } = task;
    return sendNotice(context, list, notice, notice.attach ? await messages.get(notice.attach) : undefined);
  }
  if (task.kind === "digest") return sendDigest(context, list, task);
  const message = await messages.get(task.message);
  if (!message) return context.log.warn({ list: task.list, task: task.kind }, "list task: its message is gone");
  if (task.kind === "archive") return archive(list, context.stateDir, message, task.findings);
  return distribute(context, list, message, task.findings);
}
