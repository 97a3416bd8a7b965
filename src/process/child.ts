import { type ChildProcess, fork } from "node:child_process";
import { existsSync } from "node:fs";
import { readLines } from "../util/lines.js";

export const MAX_OUTPUT_LINE = 64 * 1024;

/**
 * Left alone, V8 lets the heap grow to four times what is live, which is 80 MB more. Its helper threads, and its wide
 * inlining, cost more CPU than they save on a small host.
 */
export const SERVICE_FLAGS = [
  "--max-semi-space-size=4",
  "--heap-growing-percent=50",
  "--no-allocation-site-pretenuring",
  "--single-threaded-gc",
  "--v8-pool-size=1",
  "--max-inlined-bytecode-size-cumulative=200",
];

/** V8's memory reducer wakes an idle process every few seconds for a minute. After jobs, `collectWhenIdle` takes its place. */
export const WORKER_FLAGS = [...SERVICE_FLAGS, "--no-memory-reducer"];

const running = new Set<ChildProcess>();

/** Starts a process that cannot reach smtpd's socket: whatever it prints goes to `log`, line by line. */
export function startChild(
  module: URL,
  args: readonly string[],
  log: (line: string) => void,
  flags: readonly string[],
): ChildProcess {
  const child = fork(starterOf(module), args, {
    execArgv: [...flags, ...process.execArgv],
    // glibc would keep megabytes of freed memory for each thread.
    env: { MALLOC_ARENA_MAX: "1", ...process.env },
    // The last is for a `Channel`.
    stdio: ["ignore", "pipe", "pipe", "ipc", "pipe"],
    serialization: "advanced",
  });
  running.add(child);
  child.on("exit", () => running.delete(child));
  for (const stream of [child.stdout, child.stderr]) {
    if (stream) readLines(stream, MAX_OUTPUT_LINE, (line) => log(Buffer.from(line, "latin1").toString()));
  }
  return child;
}

/** The build puts a starter beside each module that it has bundled. */
function starterOf(module: URL): URL {
  const starter = new URL(module.href.replace(/\.js$/, ".cjs"));
  return existsSync(starter) ? starter : module;
}

/** A child that spins would never notice that its parent has gone. */
export function killChildren(): void {
  for (const child of running) child.kill("SIGKILL");
}

/**
 * Keeps the process alive under the signals that daemons take for "reload" or "reopen the log". Node would end on them,
 * or for SIGUSR1 open its debugger. They may be sent to the whole process group.
 */
export function surviveReloadSignals(): void {
  for (const signal of ["SIGHUP", "SIGUSR1", "SIGUSR2", "SIGALRM"]) process.on(signal, () => {});
}
