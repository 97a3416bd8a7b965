// Mail is read only in processes of its own: one that spins or runs out of memory takes neither the page nor the lists along.
import { setTimeout as sleep } from "node:timers/promises";
import { deserialize, serialize } from "node:v8";
import { killChildren } from "../../process/child.js";
import { Pool } from "../../process/pool.js";
import type { MessageJob } from "../../smtpd/jobs.js";
import { newSession } from "../../smtpd/session.js";
import { reasonOf } from "../../util/reason.js";
import { RequestError } from "../request-error.js";
import type { ControllerSettings } from "../settings.js";
import type { Tasks } from "./tasks.js";
import type { Upload } from "./upload.js";

const IDLE_MS = 5 * 60_000;
const STOP_MS = 1000;

/** A task travels as a pool's job, and its `TaskReply` as the one piece of the answer. */
export interface TaskJob extends MessageJob {
  readonly task: keyof Tasks;
  /** The upload's compression and limit and the task's options, serialised, as JSON would lose an infinity. */
  readonly details: string;
}

export type TaskReply = { readonly result: unknown } | { readonly status: number; readonly reason: string };

const UNUSED_JOB_FIELDS = { phase: "message", session: newSession("", ""), maxLine: 0, admd: undefined } as const;

process.on("exit", killChildren);

/** The processes start on demand and end when idle, as most controllers only serve the page. */
export class ScanPool {
  /** Since the start, those that are not in the stored counts, by action. */
  readonly unrecorded = new Map<string, number>();
  readonly #settings: ControllerSettings;
  #pool: Promise<Pool> | undefined;
  #idle: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(settings: ControllerSettings) {
    this.#settings = settings;
  }

  async run<Task extends keyof Tasks>(
    task: Task,
    { bytes, compression, limit }: Upload,
    options?: Parameters<Tasks[Task]>[1],
  ): Promise<Awaited<ReturnType<Tasks[Task]>>> {
    const details = serialize({ compression, limit, options }).toString("base64");
    const job: TaskJob = { ...UNUSED_JOB_FIELDS, message: bytes, task, details };
    const { message } = await this.#started()
      .then((pool) => pool.run(job))
      .catch((error) => {
        throw new RequestError(503, `The scanner failed: ${reasonOf(error)}`);
      });
    const reply: TaskReply = deserialize(Buffer.concat(message ?? []));
    if ("status" in reply) throw new RequestError(reply.status, reply.reason);
    return reply.result as Awaited<ReturnType<Tasks[Task]>>;
  }

  count(action: string): void {
    this.unrecorded.set(action, (this.unrecorded.get(action) ?? 0) + 1);
  }

  close(): Promise<void> {
    this.#isClosed = true;
    return this.#stop();
  }

  async #started(): Promise<Pool> {
    if (this.#isClosed) throw new Error("the controller is stopping");
    clearTimeout(this.#idle);
    this.#idle = setTimeout(() => this.#stop(), IDLE_MS);
    const { workers, worker_timeout, max_message } = this.#settings;
    this.#pool ??= Pool.start(
      { workers, timeoutMs: worker_timeout * 1000, maxMessage: max_message },
      { module: new URL("./worker.js", import.meta.url), settings: this.#settings, log: console.error },
    ).catch((error) => {
      this.#pool = undefined;
      throw error;
    });
    return this.#pool;
  }

  async #stop(): Promise<void> {
    clearTimeout(this.#idle);
    const starting = this.#pool;
    this.#pool = undefined;
    const pool = await starting?.catch(() => undefined);
    pool?.close();
    // The wait lets them write their counts. It must end before this process is killed, or one that spins is left behind.
    await Promise.race([pool?.stopped(), sleep(STOP_MS, undefined, { ref: false })]);
  }
}
