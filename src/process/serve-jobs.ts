import type { FromWorker, Handler, Job, Piece, Start, Started, ToWorker } from "../smtpd/jobs.js";
import { newSession } from "../smtpd/session.js";
import { collectWhenIdle, noteGarbage } from "../util/garbage-collection.js";
import { reasonWithStack, uncaughtLine } from "../util/reason.js";
import { CHANNEL_FD, Channel } from "./channel.js";
import { surviveReloadSignals } from "./child.js";
import { sendLogTo } from "./log-outlet.js";
import { reusingSocket } from "./reusing-socket.js";

/** Makes this process a worker: the other end of `WorkerProcess`. */
export function serveJobs<Settings>(createHandler: (settings: Settings) => Promise<Handler>): void {
  let handler: Handler;
  const socket = reusingSocket(CHANNEL_FD, { writable: true });
  const channel = new Channel<FromWorker, ToWorker>(socket, (item, bytes) => {
    if (item.kind === "ping") return channel.send({ kind: "pong" });
    const { job } = item;
    // JSON has left out what is undefined.
    const session = Object.assign(newSession("", ""), job.session);
    void run(
      item.number,
      Object.assign(job, job.phase === "message" ? { session, message: bytes } : { session }) as Job,
    );
  });
  const send = (message: Started): void => void process.send?.(message, undefined, undefined, () => {});
  sendLogTo((line) => channel.send({ kind: "log", line }));
  process.on("exit", channel.flush);

  async function start(settings: Settings): Promise<void> {
    try {
      handler = await createHandler(settings);
      const { phases, phasesForOurs, allRecipients, outcomes } = handler;
      send({ kind: "ready", interests: { phases, phasesForOurs, allRecipients, outcomes } });
    } catch (error) {
      send({ kind: "cannot-start", reason: reasonWithStack(error) });
    }
  }

  async function run(number: number, job: Job): Promise<void> {
    try {
      const { refusal, message, record, openForMs } = await handler.handle(job);
      const answer = { refusal, record, openForMs };
      if (job.phase === "outcome") channel.sendLater({ kind: "answer", number, answer });
      else if (job.phase !== "message" || !message) channel.send({ kind: "answer", number, answer });
      else {
        const pieces = message.map((piece) => describe(piece, job.message));
        const changed = message.filter((_, index) => typeof pieces[index] === "number");
        channel.send({ kind: "answer", number, answer, pieces }, changed);
      }
    } catch (error) {
      channel.send({ kind: "failure", number, reason: reasonWithStack(error) });
    }
    if (job.phase === "message") noteGarbage(job.message.length);
    collectWhenIdle();
  }

  process.on("message", ({ settings }: Start) => void start(settings as Settings));
  const leave = (): void => void Promise.resolve(handler?.close?.()).finally(() => process.exit());
  process.on("disconnect", leave);
  // Either the front has gone, or it takes this worker for stuck once a job is late.
  socket.on("error", () => {});
  surviveReloadSignals();
  // A terminal sends it to the whole process group; the front deals with it.
  process.on("SIGINT", () => {});
  process.on("SIGTERM", leave);
  // An uncaught exception belongs to no job, so the worker goes on.
  process.on("uncaughtException", (error) => console.error(uncaughtLine(error)));
}

function describe(piece: Buffer, original: Buffer): Piece {
  const start = piece.byteOffset - original.byteOffset;
  const end = start + piece.length;
  return piece.buffer === original.buffer && start >= 0 && end <= original.length ? { start, end } : piece.length;
}
