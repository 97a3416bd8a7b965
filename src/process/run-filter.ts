import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import type { Backend } from "../smtpd/connection.js";
import { startFront } from "../smtpd/front.js";
import type { Answer, EnvelopeJob, MessageJob } from "../smtpd/jobs.js";
import { reasonOf, reasonWithStack, uncaughtLine } from "../util/reason.js";
import { installedBuild } from "./build.js";
import { killChildren, startChild, surviveReloadSignals } from "./child.js";
import { CommandSocket } from "./command-socket.js";
import { type LogSettings, LogSink } from "./log-sink.js";
import { Pool, type PoolSettings } from "./pool.js";
import { standardInput } from "./reusing-socket.js";
import { Service } from "./service.js";
import { unconfiguredBackend } from "./unconfigured.js";

const LOAD_TIMEOUT_MS = 60_000;
/** How long answers are still finished after the end of input. */
const DRAIN_MS = 10_000;
const STOP_MS = 2500;
/** smtpd stops reading our log when it sees us exit. */
const LOG_FLUSH_MS = 200;

const NOT_CONFIGURED = 'error: all mail gets 451 until this is mended. Run "postern check"';

/** What the loader sends back, unless it is an error. */
export interface Loaded {
  readonly pool: PoolSettings;
  readonly settings: unknown;
  /** The faults that the filter can run with. It does, unless it has a sound configuration already. */
  readonly leftOut?: readonly string[];
  readonly needsService?: boolean;
  readonly logging?: LogSettings;
  /** The configuration's path. */
  readonly file?: string;
  /** Where to take commands. */
  readonly stateDir?: string;
}

export interface Filter {
  /** Run with `args` at start and at each reload, in a process of its own; calls `sendLoaded`. */
  readonly loader: URL;
  readonly args: readonly string[];
  /** Calls `serveJobs`. */
  readonly worker: URL;
  /** Calls `serveJobs` too, but is given no jobs: it has sockets of its own. */
  readonly service?: URL;
  /** The answer to a job that has failed, if the loaded settings let it go on unchecked. */
  unchecked?(settings: unknown, job: EnvelopeJob | MessageJob): Answer | undefined;
}

const sink = new LogSink();
const log = sink.write;

/** Makes this process the front of a filter. It exits only when smtpd has gone. */
export async function runFilter(filter: Filter): Promise<never> {
  const build = installedBuild();
  const service = new Service(log);
  const commands = new CommandSocket("filter", async (request) => {
    const error = request === "reload" ? await reload() : undefined;
    return { pid: process.pid, file, build, readAt, error };
  });
  let pool: Pool | undefined;
  let file: string | undefined;
  let readAt: number | undefined;
  let faultsInForce: readonly string[] | undefined;

  /** Changes nothing if it throws. */
  async function takeConfiguration(): Promise<void> {
    const began = Date.now();
    const loaded = await load(filter);
    const { settings, leftOut = [] } = loaded;
    if (faultsInForce && leftOut.some((fault) => !faultsInForce?.includes(fault))) throw new Error(leftOut.join("\n"));
    const next = await Pool.start(loaded.pool, { module: filter.worker, settings, log });
    next.unchecked = (job) => filter.unchecked?.(settings, job);
    for (const fault of leftOut) log(`error: left out: ${fault}`);
    pool?.close();
    [pool, file, readAt, faultsInForce] = [next, loaded.file, began, leftOut];
    sink.configure(loaded.logging);
    commands.listenIn(loaded.stateDir);
    await service.change(loaded.needsService && filter.service ? { module: filter.service, settings, log } : undefined);
  }

  /** One at a time. Resolves with what went wrong, if anything did. */
  function reload(): Promise<string | undefined> {
    sink.configure();
    reloading = reloading.then(takeConfiguration).then(
      () => void log("reloaded the configuration"),
      (error) => {
        logError(error);
        log(pool ? "error: not reloaded; the old configuration stays in force" : NOT_CONFIGURED);
        return reasonOf(error);
      },
    );
    return reloading;
  }

  /** The children get a moment to finish their writes. */
  async function leave(): Promise<never> {
    pool?.close();
    await Promise.race([Promise.all([pool?.stopped(), service.change(undefined)]), sleep(STOP_MS)]);
    await Promise.race([sink.close(), sleep(LOG_FLUSH_MS)]);
    process.exit(0);
  }

  guardProcess();
  process.on("SIGTERM", leave).on("SIGINT", leave);
  process.on("exit", () => commands.close());
  process.on("SIGHUP", reload);
  process.on("SIGUSR1", () => sink.configure());
  let reloading: Promise<string | undefined> = takeConfiguration().then(
    () => undefined,
    (error) => {
      logError(error);
      log(NOT_CONFIGURED);
      return reasonOf(error);
    },
  );
  const retry = async (): Promise<Backend | string> => (await reload()) ?? (pool as Pool);
  await reloading;
  const unconfigured = unconfiguredBackend(retry, log);

  const front = startFront({
    input: standardInput(),
    output: process.stdout,
    backend: () => pool ?? unconfigured,
    log,
  });
  await front.ended;
  await Promise.race([front.drained(), sleep(DRAIN_MS)]);
  return leave();
}

function guardProcess(): void {
  // Little lives long here, so a young generation that grows to 48 MB would buy nothing.
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--no-parallel-scavenge");
  setFlagsFromString("--heap-growing-percent=30");
  // It would wake every helper thread, to win back next to nothing.
  setFlagsFromString("--no-memory-reducer-for-small-heaps");
  surviveReloadSignals();
  process.stderr.on("error", () => {});
  process.on("uncaughtException", (error) => log(uncaughtLine(error)));
  process.on("exit", killChildren);
}

function load({ loader, args }: Filter): Promise<Loaded> {
  // With any flag for V8, Node must compile its own modules anew.
  const child = startChild(loader, args, log, []);
  const timer = setTimeout(() => child.kill("SIGKILL"), LOAD_TIMEOUT_MS);
  return new Promise<Loaded>((resolve, reject) => {
    child.on("error", reject).on("message", (sent: Loaded | { error: string }) => {
      if ("error" in sent) reject(new Error(sent.error));
      else resolve(sent);
    });
    child.on("close", (code, signal) => reject(new Error(`reading the configuration ended with ${signal ?? code}`)));
  }).finally(() => clearTimeout(timer));
}

function logError(error: unknown): void {
  for (const line of reasonWithStack(error).split("\n")) log(`error: ${line}`);
}
