// Keeps the model fitted while a filter runs. The fit takes seconds and tens of megabytes, so it gets a process of its own.

import { fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { StoreConfig } from "../../store/schema.js";
import { type Store, StoreUnavailable } from "../../store/store.js";
import type { Log } from "../../util/log.js";
import { reasonWithStack } from "../../util/reason.js";
import { backlogOf, countLessons, MAX_FOLLOWED } from "../lessons/backlog.js";
import type { LearnConfig } from "../schema.js";
import { ModelCache } from "./model-cache.js";

export type RefitConfig = LearnConfig & StoreConfig;

const CHECK_MS = 1000;
/** A fit that takes longer is stopped, and one that fails is not tried again sooner. */
const LOCK_SECONDS = 300;
/** A fit is due when the changes come to this share of the rarer kind. */
const DUE_SHARE = 0.05;

export interface ModelFitter {
  /** Call it when mail or a lesson has come. In a second, it looks whether a fit is due. */
  checkSoon(): void;
  stop(): void;
}

/** Any number of processes may run it, and its timer keeps none of them alive. */
export function keepModelFitted(config: RefitConfig, { store, log }: { store: Store; log: Log }): ModelFitter {
  const cache = new ModelCache(store);
  // Refit for changed settings only once, or hosts whose settings differ would refit in turns for ever.
  let mayAdoptSettings = true;
  let isStopped = false;
  let isWatching = false;
  let isCheckWanted = false;
  let counted = { changes: 0, isEnough: false };

  /** Most sites gather spam long before ham, and a fit for each such lesson would serve nothing. */
  async function hasEnoughLessons(changes: number): Promise<boolean> {
    if (changes !== counted.changes) {
      const { spam, ham } = await countLessons(store);
      counted = { changes, isEnough: Math.min(spam, ham) >= config.classifier.min_learns };
    }
    return counted.isEnough;
  }

  async function check(): Promise<void> {
    const { changes, fewest, hasOtherSettings } = await backlogOf(config.classifier, store);
    mayAdoptSettings &&= hasOtherSettings;
    const isDue =
      mayAdoptSettings ||
      changes > MAX_FOLLOWED / 4 ||
      (changes > DUE_SHARE * fewest && (fewest >= config.classifier.min_learns || (await hasEnoughLessons(changes))));
    if (!isDue) return;
    // Another process may have the lock, and lessons may come during the fit.
    isCheckWanted = true;
    if (!(await cache.tryLock(LOCK_SECONDS))) return;
    mayAdoptSettings = false;
    await fitInChildProcess(config);
  }

  async function watch(): Promise<void> {
    isWatching = true;
    while (isCheckWanted) {
      await sleep(CHECK_MS, undefined, { ref: false });
      if (isStopped) return;
      isCheckWanted = false;
      await check().catch((error) => {
        // The store logs its own outages.
        if (!(error instanceof StoreUnavailable))
          log.warn(`learning: the last model stays in use: ${reasonWithStack(error)}`);
      });
    }
    isWatching = false;
  }

  function checkSoon(): void {
    isCheckWanted = true;
    if (!isWatching) void watch();
  }

  checkSoon();
  return {
    checkSoon,
    stop() {
      isStopped = true;
    },
  };
}

async function fitInChildProcess({ classifier, state_dir, state_max_size, redis }: RefitConfig): Promise<void> {
  const child = fork(new URL("./fitting-process.js", import.meta.url), {
    execArgv: [],
    stdio: ["ignore", "ignore", "inherit", "ipc"],
    timeout: LOCK_SECONDS * 1000,
  });
  child.send({ classifier, state_dir, state_max_size, redis });
  const [status, signal] = await once(child, "exit");
  if (status !== 0) throw new Error(`the process that fits a new one ended with ${signal ?? `status ${status}`}`);
}
