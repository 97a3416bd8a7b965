// The filter without its processes: the real front, pipeline and service, joined by streams in memory.
import { EventEmitter } from "node:events";
import { PassThrough } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { pino } from "pino";
import { vi } from "vitest";
import { loadConfig } from "../../dist/config/load.js";
import { needsController } from "../../dist/control/needed.js";
import { uncheckedAnswer } from "../../dist/filter/unchecked.js";
import { needsListService, startListService } from "../../dist/lists/service.js";
import { createResolver } from "../../dist/net/resolver.js";
import { createPipeline } from "../../dist/pipeline/pipeline.js";
import { createLogger } from "../../dist/process/logger.js";
import { usableSettings } from "../../dist/settings/check.js";
import { configSchema } from "../../dist/settings/schema.js";
import { startFront } from "../../dist/smtpd/front.js";
import { openStore } from "../../dist/store/open.js";
import { prepareStateDir } from "../../dist/store/owner.js";

/** `given` replaces services that the configuration would open. Its `intercept(job, run)` stands before the worker. */
export const filterInProcess = (file, given = {}) => frontInProcess((stderr) => startBackend(file, given, stderr));

/** The front on the backend that `open` gives, at the start and at each reload. Looks like a child to `MockSmtpd`. */
export async function frontInProcess(open) {
  const [stdin, stdout, stderr] = [new PassThrough(), new PassThrough(), new PassThrough()];
  let backend = await open(stderr);
  const log = (line) => stderr.write(`${line}\n`);
  const front = startFront({ input: stdin, output: stdout, backend: () => backend, log });
  const filter = Object.assign(new EventEmitter(), {
    stdin,
    stdout,
    stderr,
    kill: () => stdin.end(),
    /** The history is written after the answer. */
    recorded: () => nextTurn().then(() => backend.recorded?.()),
    async reload() {
      await backend.close();
      backend = await open(stderr);
    },
  });
  front.ended
    .then(() => front.drained())
    .then(() => backend.close())
    .finally(() => filter.emit("close"));
  return filter;
}

async function startBackend(file, given, stderr) {
  const settings = await loadSettings(file, stderr);
  prepareStateDir(settings.state_dir);
  const log = given.log ?? loggerInto(stderr, settings.logging);
  const services = {
    log,
    resolver: given.resolver ?? createResolver(settings.dns),
    store: given.store ?? openStore(settings, { mode: "filter", log }),
    now: given.now ?? (() => new Date()),
  };
  const pipeline = await createPipeline(settings, services);
  const lists = needsListService(settings) ? await startListService(settings, services) : undefined;
  const control = needsController(settings) ? await import("../../dist/control/controller.js") : undefined;
  const controller = await control?.startController(settings, services);
  const intercept = given.intercept ?? ((_, run) => run());
  let recording;
  return {
    interests: pipeline,
    maxMessage: settings.max_message,
    unchecked: (job) => uncheckedAnswer(settings, job),
    run(job) {
      const answer = intercept(job, () => pipeline.handle(job));
      if (job.phase === "outcome") recording = Promise.all([recording, answer]);
      return answer;
    },
    recorded: () => Promise.resolve(recording).then(pipeline.flush),
    async close() {
      await Promise.all([lists?.close(), controller?.close()]);
      await pipeline.close();
    },
  };
}

/** As in the real filter, warnings go to the log, and the pipeline gets a copy of plain data. */
async function loadSettings(file, stderr) {
  const spy = vi.spyOn(console, "error").mockImplementation((line) => stderr.write(`${line}\n`));
  try {
    return structuredClone((await usableSettings(loadConfig(file, configSchema))).settings);
  } finally {
    spy.mockRestore();
  }
}

/** The real logger, which takes its process's stderr and exit for its own. */
function loggerInto(stream, logging) {
  const spies = [vi.spyOn(pino, "destination").mockReturnValue(stream), vi.spyOn(process, "on").mockReturnThis()];
  try {
    return createLogger(logging);
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
