import { setTimeout as sleep } from "node:timers/promises";
import { cpuMs, pssMb, withDescendants } from "../processes.js";

export const SESSIONS = 16;
/** Counts are written a moment after their messages, and that is work too. */
export const SETTLE_MS = 1200;

export const rounded = (number, digits = 0) => Number(number.toFixed(digits));

export function show(title, rows) {
  console.log(`\n${title}`);
  console.table(rows);
}

export function percentile(numbers, share) {
  return numbers.toSorted((a, b) => a - b)[Math.min(Math.floor(numbers.length * share), numbers.length - 1)];
}

/** The first `warmUp` messages are not timed. `daemons` are the processes that the filter calls. */
export async function measure(filter, { mail, warmUp }, daemons = []) {
  const prepared = mail.map(filter.prepare);
  const timed = prepared.splice(warmUp);
  await filter.playAll(prepared, SESSIONS);
  await sleep(SETTLE_MS);
  const pids = () => [filter.pid, ...daemons].flatMap(withDescendants);
  const [cpuBefore, began] = [cpuMs(pids()), performance.now()];
  const results = await filter.playAll(timed, SESSIONS);
  const seconds = (performance.now() - began) / 1000;
  const memory = pssMb(pids());
  await sleep(SETTLE_MS);
  const failed = results.filter(({ answer }) => /^\w+\|4/.test(answer) && !answer.includes("Greylisted"));
  if (failed.length > 0) throw new Error(`${failed.length} messages got ${failed[0].answer}\n${filter.log()}`);
  if (filter.skips() > 0) throw new Error(`checks were skipped for ${filter.skips()} messages\n${filter.log()}`);
  const times = results.map(({ ms }) => ms);
  return {
    "CPU ms": (cpuMs(pids()) - cpuBefore) / timed.length,
    "a second": timed.length / seconds,
    "p50 ms": percentile(times, 0.5),
    "p99 ms": percentile(times, 0.99),
    "PSS MB": memory,
    "start ms": filter.startMs,
  };
}

/** Each figure's median over several runs. */
export function medianOf(runs) {
  const median = (name) =>
    percentile(
      runs.map((run) => run[name]),
      0.5,
    );
  return Object.fromEntries(
    Object.keys(runs[0]).map((name) => [name, rounded(median(name), name === "CPU ms" ? 2 : 0)]),
  );
}
