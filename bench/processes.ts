// What Linux knows of running processes.
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

/** A process that has ended meanwhile counts nothing. */
function read(path) {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const threadsOf = (pid) =>
  read(`/proc/${pid}/stat`) ? readdirSync(`/proc/${pid}/task`).map((id) => `/proc/${pid}/task/${id}`) : [];

export function withDescendants(pid) {
  const children = threadsOf(pid).flatMap((thread) => read(`${thread}/children`).split(" ").filter(Boolean));
  return [pid, ...children.map(Number).flatMap(withDescendants)];
}

/** User and system time of all threads, and of children that have ended. Linux counts it in hundredths of a second. */
export function cpuMs(pids) {
  const ticksOf = (pid) => sum(read(`/proc/${pid}/stat`).replace(/.*\) /s, "").split(" ").slice(11, 15).map(Number));
  return 10 * sum(pids.map(ticksOf));
}

const megabytes = (pids, file, pattern) =>
  sum(pids.map((pid) => Number(pattern.exec(read(`/proc/${pid}/${file}`))?.[1] ?? 0))) / 1024;

/** Pages that processes share count in proportion. */
export const pssMb = (pids) => megabytes(pids, "smaps_rollup", /^Pss:\s+(\d+)/m);

/** The sum of each process's highest resident size. */
export const peakMb = (pids) => megabytes(pids, "status", /^VmHWM:\s+(\d+)/m);

/** How often any thread has gone to sleep, which is how often it woke. */
export const wakeUps = (pids) =>
  sum(
    pids
      .flatMap(threadsOf)
      .map((thread) => Number(/^voluntary_ctxt_switches:\s+(\d+)/m.exec(read(`${thread}/status`))?.[1] ?? 0)),
  );

export async function untilIdle(pid) {
  for (let before = -Infinity; cpuMs(withDescendants(pid)) - before > 50; await sleep(4000))
    before = cpuMs(withDescendants(pid));
}
