import { setTimeout as sleep } from "node:timers/promises";
import { reasonWithStack } from "../util/reason.js";
import { SERVICE_FLAGS } from "./child.js";
import { type WorkerOptions, WorkerProcess } from "./worker-process.js";

const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 60_000;

/** Keeps the service process running. Mail flows without it, so its failures are only logged. */
export class Service {
  readonly #log: (line: string) => void;
  #process: WorkerProcess | undefined;
  #wanted: WorkerOptions | undefined;

  constructor(log: (line: string) => void) {
    this.#log = log;
  }

  /** Ends the process and starts the next, in that order, as they want the same sockets. Never rejects. */
  async change(options: WorkerOptions | undefined): Promise<void> {
    this.#wanted = options;
    this.#process?.stop();
    await this.#process?.ended;
    if (options) await new Promise<void>((tried) => void this.#keepRunning(options, tried));
  }

  async #keepRunning(options: WorkerOptions, onTried: () => void): Promise<void> {
    for (let pauseMs = FIRST_PAUSE_MS; this.#wanted === options; pauseMs = Math.min(pauseMs * 2, LONGEST_PAUSE_MS)) {
      const cause = await this.#run(options, () => {
        pauseMs = FIRST_PAUSE_MS;
        onTried();
      });
      if (this.#wanted === options) this.#log(`error: the service ${cause}; starting it again in ${pauseMs / 1000} s`);
      onTried();
      await sleep(pauseMs);
    }
    onTried();
  }

  async #run(options: WorkerOptions, onReady: () => void): Promise<string> {
    try {
      this.#process = new WorkerProcess(options, SERVICE_FLAGS);
      this.#process.ready.then(onReady, () => {});
      return await this.#process.ended;
    } catch (error) {
      return `failed: ${reasonWithStack(error)}`;
    }
  }
}
