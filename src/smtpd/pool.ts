import { setTimeout as sleep } from "node:timers/promises";
import type { Backend } from "./connection.js";
import { Gate } from "./gate.js";
import type { Answer, EnvelopePhase, Job } from "./jobs.js";
import { WorkerLost, type WorkerOptions, WorkerProcess } from "./worker-process.js";

/** Keeps a worker that cannot start from being started in a tight loop. */
const RESTART_PAUSE_MS = 1000;
/** A big message takes its time on a small host, and would be late at every retry. */
const EXTRA_MS_PER_BYTE = 250 / 2 ** 20;
/** A worker holds several copies of a message, so the big ones take turns. Small ones never wait for them. */
const BIG_MESSAGE = 2 ** 20;
const BIG_BYTES_PER_WORKER = 32 * 2 ** 20;

/** The part of the configuration that the front needs. */
export interface PoolSettings {
  readonly workers: number;
  readonly timeoutMs: number;
  readonly maxMessage: number;
  readonly acceptOnError: boolean;
}

/** The workers of one configuration. One that ends is replaced, on that same configuration. */
export class Pool implements Backend {
  readonly maxMessage: number;
  readonly acceptOnError: boolean;
  phases: readonly EnvelopePhase[] = [];
  readonly #timeoutMs: number;
  readonly #options: WorkerOptions;
  readonly #workers = new Set<WorkerProcess>();
  readonly #waiting = new Set<() => void>();
  readonly #bigMessages: Gate;
  #jobs = 0;
  #state: "serving" | "draining" | "stopped" = "serving";

  /** Rejects, leaving no process behind, unless every worker starts. */
  static async start(settings: PoolSettings, options: WorkerOptions): Promise<Pool> {
    const pool = new Pool(settings, options);
    try {
      const [phases = []] = await Promise.all(Array.from({ length: settings.workers }, () => pool.#addWorker()));
      pool.phases = phases;
      return pool;
    } catch (error) {
      pool.close();
      throw error;
    }
  }

  private constructor(settings: PoolSettings, options: WorkerOptions) {
    this.maxMessage = settings.maxMessage;
    this.acceptOnError = settings.acceptOnError;
    this.#timeoutMs = settings.timeoutMs;
    this.#options = options;
    this.#bigMessages = new Gate(BIG_BYTES_PER_WORKER * settings.workers);
  }

  async run(job: Job): Promise<Answer> {
    const bytes = job.phase === "message" ? job.message.length : 0;
    const run = (): Promise<Answer> => this.#runWithin(job, this.#timeoutMs + bytes * EXTRA_MS_PER_BYTE);
    this.#jobs++;
    try {
      return await (bytes > BIG_MESSAGE ? this.#bigMessages.pass(bytes, run) : run());
    } finally {
      this.#jobs--;
      this.#stopIfDrained();
    }
  }

  /** The workers leave once the jobs in hand are answered. */
  close(): void {
    this.#state = "draining";
    this.#stopIfDrained();
  }

  async stopped(): Promise<void> {
    await Promise.all([...this.#workers].map(({ ended }) => ended));
  }

  async #runWithin(job: Job, timeoutMs: number): Promise<Answer> {
    const deadline = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        reject(new Error(`no answer from a worker in ${Math.round(timeoutMs / 1000)} s`));
        deadline.abort();
      }, timeoutMs);
    });
    try {
      return await Promise.race([this.#runWithRetry(job, deadline.signal), late]);
    } finally {
      clearTimeout(timer);
    }
  }

  // One more try, because `sendmail` does not retry after a 451.
  async #runWithRetry(job: Job, signal: AbortSignal): Promise<Answer> {
    try {
      return await (await this.#leastBusy(signal)).run(job, signal);
    } catch (error) {
      if (!(error instanceof WorkerLost)) throw error;
      return (await this.#leastBusy(signal)).run(job, signal);
    }
  }

  async #leastBusy(signal: AbortSignal): Promise<WorkerProcess> {
    for (;;) {
      signal.throwIfAborted();
      const [worker] = [...this.#workers].filter(({ isReady }) => isReady).sort((a, b) => a.load - b.load);
      if (worker) return worker;
      await new Promise<void>((wake) => this.#waiting.add(wake));
    }
  }

  async #addWorker(): Promise<readonly EnvelopePhase[]> {
    const worker = new WorkerProcess(this.#options);
    this.#workers.add(worker);
    void worker.ended.then(() => this.#workers.delete(worker));
    const phases = await worker.ready;
    void worker.ended.then((cause) => this.#replace(`a worker ${cause}`));
    this.#wakeWaiting();
    return phases;
  }

  async #replace(why: string): Promise<void> {
    for (let reason = why; this.#state !== "stopped"; await sleep(RESTART_PAUSE_MS)) {
      this.#options.log(`error: ${reason}; starting another`);
      try {
        await this.#addWorker();
        return;
      } catch (error) {
        reason = (error as Error).message;
        // Jobs whose deadline has passed let go of their messages.
        this.#wakeWaiting();
      }
    }
  }

  #wakeWaiting(): void {
    for (const wake of this.#waiting) wake();
    this.#waiting.clear();
  }

  #stopIfDrained(): void {
    if (this.#state !== "draining" || this.#jobs > 0) return;
    this.#state = "stopped";
    for (const worker of this.#workers) worker.stop();
  }
}
