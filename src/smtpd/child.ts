import { type ChildProcess, fork } from "node:child_process";
import { readLines } from "./lines.js";

const MAX_OUTPUT_LINE = 64 * 1024;

const running = new Set<ChildProcess>();

/** Starts a process that cannot reach smtpd's socket: whatever it prints goes to `log`, line by line. */
export function startChild(module: URL, args: readonly string[], log: (line: string) => void): ChildProcess {
  const child = fork(module, args, { stdio: ["ignore", "pipe", "pipe", "ipc"], serialization: "advanced" });
  running.add(child);
  child.on("exit", () => running.delete(child));
  for (const stream of [child.stdout, child.stderr]) {
    if (stream) readLines(stream, MAX_OUTPUT_LINE, (line) => log(Buffer.from(line, "latin1").toString()));
  }
  return child;
}

/** A child that spins would never notice that its parent has gone. */
export function killChildren(): void {
  for (const child of running) child.kill("SIGKILL");
}
