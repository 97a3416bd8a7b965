import { setTimeout as sleep } from "node:timers/promises";
import { printable } from "../text/printable.js";
import { reasonOf } from "../text/reason.js";
import { killChildren, startChild } from "./child.js";
import { startFront } from "./front.js";
import { Pool, type PoolSettings } from "./pool.js";
import { Service } from "./service.js";

/** smtpd's log cuts longer lines anyway. */
const MAX_LOG_LINE = 8000;
/** When nobody reads the log, lines are dropped rather than held. */
const MAX_LOG_BACKLOG = 1024 * 1024;
const LOAD_TIMEOUT_MS = 60_000;
/** How long answers are still finished after the end of input. */
const DRAIN_MS = 10_000;
/** smtpd stops reading our log when it sees us exit. */
const LAST_WORDS_MS = 200;

/** What the loader sends back. */
export type Loaded =
  | { readonly pool: PoolSettings; readonly settings: unknown; readonly needsService?: boolean }
  | { readonly error: string };

export interface Filter {
  /** Run with `args` at start and at each reload, in a process of its own; sends one `Loaded`. */
  readonly loader: URL;
  readonly args: readonly string[];
  /** Calls `serveJobs`. */
  readonly worker: URL;
  /** Calls `serveJobs` too, but is given no jobs: it has sockets of its own. */
  readonly service?: URL;
}

/** Makes this process the front of a filter. It exits only when smtpd has gone, or if it cannot start. */
export async function runFilter(filter: Filter): Promise<never> {
  guardProcess();
  let pool: Pool;
  const service = new Service(log);
  const started = startPool(filter, service);
  let reloading: Promise<unknown> = started.catch(() => {});
  process.on("SIGHUP", () => {
    reloading = reloading.then(async () => {
      pool = await reload(filter, service, pool);
    });
  });

  try {
    pool = await started;
  } catch (error) {
    logError(error);
    await sleep(LAST_WORDS_MS);
    process.exit(1);
  }
  const front = startFront({ input: process.stdin, output: process.stdout, backend: () => pool, log });
  await front.ended;
  await Promise.race([front.drained(), sleep(DRAIN_MS)]);
  pool.close();
  await Promise.race([Promise.all([pool.stopped(), service.change(undefined)]), sleep(LAST_WORDS_MS * 5)]);
  process.exit(0);
}

function guardProcess(): void {
  process.stderr.on("error", () => {});
  process.on("uncaughtException", logError);
  process.on("exit", killChildren);
  process.on("SIGTERM", () => process.exit(0));
  process.on("SIGINT", () => process.exit(0));
}

async function reload(filter: Filter, service: Service, old: Pool): Promise<Pool> {
  try {
    const pool = await startPool(filter, service);
    old.close();
    log("reloaded the configuration");
    return pool;
  } catch (error) {
    logError(error);
    log("error: not reloaded; the old configuration stays in force");
    return old;
  }
}

async function startPool(filter: Filter, service: Service): Promise<Pool> {
  const loaded = await load(filter);
  if ("error" in loaded) throw new Error(loaded.error);
  const { settings, needsService } = loaded;
  const pool = await Pool.start(loaded.pool, { module: filter.worker, settings, log });
  await service.change(needsService && filter.service ? { module: filter.service, settings, log } : undefined);
  return pool;
}

function load({ loader, args }: Filter): Promise<Loaded> {
  const child = startChild(loader, args, log);
  const timer = setTimeout(() => child.kill("SIGKILL"), LOAD_TIMEOUT_MS);
  return new Promise<Loaded>((resolve, reject) => {
    child.on("message", resolve).on("error", reject);
    child.on("close", (code, signal) => reject(new Error(`reading the configuration ended with ${signal ?? code}`)));
  }).finally(() => clearTimeout(timer));
}

function log(line: string): void {
  if (process.stderr.writableLength < MAX_LOG_BACKLOG) process.stderr.write(`${printable(line, MAX_LOG_LINE)}\n`);
}

function logError(error: unknown): void {
  for (const line of reasonOf(error).split("\n")) log(`error: ${line}`);
}
