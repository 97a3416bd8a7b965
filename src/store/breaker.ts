import { setTimeout as sleep } from "node:timers/promises";
import type { Log } from "../util/log.js";
import { reasonOf } from "../util/reason.js";
import { type Backend, Stale, StoreFault } from "./backend.js";
import { StoreUnavailable } from "./store.js";

export type Mode = "filter" | "command" | "read";

export type Access = "read" | "remove" | "add";

const RETRY_MS = 1000;
const START_WAIT_MS = 2000;
const CLOSE_WAIT_MS = 500;
const FIRST_SWEEP_MS = 1000;
const SWEEP_MS = 60_000;
const IDLE_SWEEP_MS = 3_600_000;

/** Holds the back end. After a fault it refuses at once what would fail, and tries again in the background. */
export class Breaker {
  readonly #connect: () => Promise<Backend>;
  readonly #mode: Mode;
  readonly #log: Log;
  readonly #inHand = new Set<Promise<unknown>>();
  #backend: Backend | undefined;
  #fault: StoreFault | undefined;
  #logged = new Set<string>();
  #attempt: Promise<void> | undefined;
  #opening: Promise<void> | undefined;
  #retry: NodeJS.Timeout | undefined;
  #sweeper: NodeJS.Timeout | undefined;
  #isIdle = false;
  #closing: Promise<void> | undefined;

  constructor(connect: () => Promise<Backend>, mode: Mode, log: Log) {
    this.#connect = connect;
    this.#mode = mode;
    this.#log = log;
    if (mode !== "filter") return;
    void this.#opened();
    this.#sweepIn(FIRST_SWEEP_MS);
  }

  trouble(): string | undefined {
    return this.#fault?.message;
  }

  /** The back end, while all is well with it. */
  get working(): Backend | undefined {
    return this.#fault || this.#closing ? undefined : this.#backend;
  }

  run<Result>(access: Access, work: (backend: Backend) => Promise<Result>): Promise<Result> {
    if (this.#closing) return Promise.reject(new StoreUnavailable("the store is closed"));
    if (access === "add" && this.#isIdle) this.#sweepIn(SWEEP_MS);
    const result = this.#run(access, work, true);
    const done = (): boolean => this.#inHand.delete(result);
    this.#inHand.add(result);
    result.then(done, done);
    return result;
  }

  close(): Promise<void> {
    this.#closing ??= (async () => {
      clearTimeout(this.#retry);
      clearTimeout(this.#sweeper);
      await Promise.allSettled(this.#inHand);
      await Promise.race([this.#attempt, sleep(CLOSE_WAIT_MS, undefined, { ref: false })]);
      await this.#disconnect();
    })();
    return this.#closing;
  }

  async #run<Result>(access: Access, work: (backend: Backend) => Promise<Result>, mayRetry: boolean): Promise<Result> {
    if (this.#mode === "read" && access !== "read") throw new StoreUnavailable("this command only reads the store");
    if (!this.#backend && !this.#fault) await this.#opened();
    const backend = this.#backend;
    if (!backend) throw this.#fault ?? new StoreUnavailable("the store is still being opened");
    if (this.#fault && isRefused(access, this.#fault)) throw this.#fault;
    try {
      return await work(backend);
    } catch (error) {
      // Servers close idle connections, and restart while nothing is asked of them.
      if (error instanceof Stale && mayRetry) {
        if (backend === this.#backend) void this.#disconnect();
        return this.#run(access, work, false);
      }
      // What is left of an earlier connection says nothing of this one.
      if (error instanceof StoreFault && backend === this.#backend) this.#trip(error);
      throw error;
    }
  }

  /** The filter waits only briefly, and once for all its operations. */
  #opened(): Promise<void> {
    const attempt = this.#recover();
    if (this.#mode !== "filter") return attempt;
    this.#opening ??= Promise.race([attempt, sleep(START_WAIT_MS, undefined, { ref: false })]);
    return this.#opening;
  }

  #trip(fault: StoreFault): void {
    this.#fault = fault;
    if (fault.reach === "all") void this.#disconnect();
    if (this.#mode === "filter" && !this.#logged.has(fault.reach)) {
      const cost = fault.reach === "all" ? "the checks that need it are skipped" : "nothing new is remembered";
      this.#log.warn(`store: ${fault.message}. Until then mail flows, and ${cost}`);
      this.#logged.add(fault.reach);
    }
    if (this.#closing) return;
    this.#retry ??= setTimeout(() => {
      this.#retry = undefined;
      void this.#recover();
    }, RETRY_MS).unref();
  }

  #recover(): Promise<void> {
    this.#attempt ??= this.#mend()
      .then(
        () => {
          if (this.#logged.size > 0) this.#log.info("store: works again");
          this.#logged.clear();
          this.#fault = undefined;
        },
        (error) => this.#trip(error instanceof StoreFault ? error : new StoreFault(reasonOf(error))),
      )
      .finally(() => {
        this.#attempt = undefined;
        this.#opening = undefined;
      });
    return this.#attempt;
  }

  async #mend(): Promise<void> {
    try {
      if (this.#backend) return await this.#backend.probe();
    } catch (error) {
      if (error instanceof StoreFault && error.reach !== "all") throw error;
      await this.#disconnect();
    }
    const backend = await this.#connect();
    try {
      if (this.#mode === "filter") await backend.probe();
    } finally {
      this.#backend = backend;
      if (this.#closing && this.#inHand.size === 0) await this.#disconnect();
    }
  }

  async #disconnect(): Promise<void> {
    const backend = this.#backend;
    this.#backend = undefined;
    await backend?.close().catch((error) => this.#log.warn(`store: ${reasonOf(error)}`));
  }

  #sweepIn(delay: number): void {
    if (this.#closing) return;
    clearTimeout(this.#sweeper);
    this.#isIdle = delay === IDLE_SWEEP_MS;
    const again = (delay: number) => (): void => this.#sweepIn(delay);
    // A sweep that fails has tripped the breaker, which says why.
    this.#sweeper = setTimeout(() => this.#sweep().then(again(IDLE_SWEEP_MS), again(SWEEP_MS)), delay).unref();
  }

  /** Removes what has expired, also from tables that nobody uses any more. */
  async #sweep(): Promise<void> {
    for (const { kind, name } of await this.run("read", (backend) => backend.collections())) {
      while (await this.run("remove", (backend) => backend.trim({ kind, name }))) await new Promise(setImmediate);
    }
  }
}

function isRefused(access: Access, { reach }: StoreFault): boolean {
  return reach === "all" || access === "add" || (access === "remove" && reach === "writes");
}
