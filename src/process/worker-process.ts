import type { ChildProcess } from "node:child_process";
import { type Duplex, PassThrough } from "node:stream";
import type { Answer, FromWorker, Interests, Job, Piece, Start, Started, ToWorker } from "../smtpd/jobs.js";
import { CHANNEL_FD, Channel } from "./channel.js";
import { MAX_OUTPUT_LINE, startChild, WORKER_FLAGS } from "./child.js";

const START_TIMEOUT_MS = 60_000;
/** How long a worker has to show a sign of life, or to leave when told to. */
const GRACE_MS = 2000;

/** The worker ended before it answered; the job need not be the cause. */
export class WorkerLost extends Error {}

export interface WorkerOptions {
  readonly module: URL;
  /** Plain data, handed to the module. */
  readonly settings: unknown;
  log(line: string): void;
}

export interface Assignment {
  readonly job: Job;
  resolve(answer: Answer): void;
  reject(error: Error): void;
}

/** The front's end of one worker. */
export class WorkerProcess {
  /** Rejects when the worker cannot start. */
  readonly ready: Promise<Interests>;
  /** Resolves with the cause when the worker is gone. */
  readonly ended: Promise<string>;
  isReady = false;
  readonly #child: ChildProcess;
  readonly #assignments = new Map<number, Assignment>();
  readonly #channel: Channel<ToWorker, FromWorker>;
  readonly #log: (line: string) => void;
  #lastNumber = 0;
  #killTimer: NodeJS.Timeout | undefined;
  #killedFor: string | undefined;

  constructor({ module, settings, log }: WorkerOptions, flags = WORKER_FLAGS) {
    const child = startChild(module, [], log, flags);
    this.#child = child;
    this.#log = log;
    this.ended = new Promise<string>((resolve) => {
      child.on("exit", (code, signal) => resolve(this.#killedFor ?? `ended with ${signal ?? `status ${code}`}`));
      child.on("error", (error) => resolve(`failed: ${error.message}`));
    }).then((cause) => this.#onEnd(cause));
    this.ready = new Promise((resolve, reject) => {
      // A plugin may send anything.
      child.on("message", (message: Started | null) => {
        if (message?.kind === "cannot-start") this.#kill(`cannot start: ${message.reason}`);
        if (message?.kind !== "ready") return;
        this.isReady = true;
        this.#spare();
        resolve(message.interests);
      });
      void this.ended.then((cause) => reject(new Error(`a worker ${cause}`)));
    });
    // There is none if the process could not be made, which its "error" then says.
    const socket = (child.stdio?.[CHANNEL_FD] ?? new PassThrough()) as Duplex;
    socket.on("error", ({ message }) => this.#killUnlessHeard(GRACE_MS, `lost its channel (${message})`));
    this.#channel = new Channel(socket, (item, bytes) => this.#receive(item, bytes));
    this.#killUnlessHeard(START_TIMEOUT_MS, "did not start in time");
    // A failed send is followed by the worker's end.
    if (child.connected) child.send({ kind: "start", settings } satisfies Start, () => {});
  }

  get load(): number {
    return this.#assignments.size;
  }

  /** Returns a function that abandons the job and pings the worker. A worker that does not answer is killed. */
  assign(assignment: Assignment): () => void {
    const number = ++this.#lastNumber;
    this.#assignments.set(number, assignment);
    const { job } = assignment;
    if (job.phase === "message") {
      const { message, ...rest } = job;
      this.#channel.send({ kind: "job", number, job: rest }, [message]);
    } else if (job.phase === "outcome") this.#channel.sendLater({ kind: "job", number, job });
    else this.#channel.send({ kind: "job", number, job });
    return () => {
      if (!this.#assignments.delete(number)) return;
      this.#killUnlessHeard(GRACE_MS, "was stuck and has been killed");
      this.#channel.send({ kind: "ping" });
    };
  }

  stop(): void {
    setTimeout(() => this.#kill("did not stop"), GRACE_MS).unref();
    if (this.#child.connected) this.#child.disconnect();
  }

  #receive(item: FromWorker, bytes: Buffer): void {
    if (item.kind === "log") {
      this.#log(item.line.slice(0, MAX_OUTPUT_LINE));
      return;
    }
    if (this.isReady) this.#spare();
    if (item.kind === "pong") return;
    const assignment = this.#assignments.get(item.number);
    this.#assignments.delete(item.number);
    if (item.kind === "failure") assignment?.reject(new Error(item.reason));
    else if (!item.pieces || assignment?.job.phase !== "message") assignment?.resolve(item.answer);
    else assignment.resolve({ message: restore(item.pieces, bytes, assignment.job.message), ...item.answer });
  }

  #spare(): void {
    clearTimeout(this.#killTimer);
    this.#killTimer = undefined;
  }

  #killUnlessHeard(delayMs: number, cause: string): void {
    this.#killTimer ??= setTimeout(() => this.#kill(cause), delayMs);
  }

  #kill(cause: string): void {
    this.#killedFor ??= cause;
    this.#child.kill("SIGKILL");
  }

  #onEnd(cause: string): string {
    this.isReady = false;
    clearTimeout(this.#killTimer);
    for (const { reject } of this.#assignments.values()) reject(new WorkerLost(`its worker ${cause}`));
    this.#assignments.clear();
    return cause;
  }
}

function restore(pieces: readonly Piece[], sent: Buffer, original: Buffer): Buffer[] {
  let used = 0;
  return pieces.map((piece) => {
    if (typeof piece !== "number") return original.subarray(piece.start, piece.end);
    used += piece;
    return sent.subarray(used - piece, used);
  });
}
