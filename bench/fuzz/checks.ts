// What no input may do to a parser. Cost is CPU time, which a busy machine hardly changes.
import { Worker } from "node:worker_threads";

const SLOW = { ms: 250, msPerKb: 20 };
const SWOLLEN_BYTES = 8000;
/** Cheaper than this, a swollen input is not tried at other sizes. */
const SUSPECT_MS = 12;
/** For four times the size. The square would be 16. */
const MAX_GROWTH = 9;
const STALL_MS = 60_000;
const MAX_INPUT_BYTES = 2 ** 22;

async function costOf(read, input) {
  const before = process.cpuUsage();
  await read(input);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** Compiling and garbage collection fall on some input or other, so a high cost counts only if it comes three times. */
async function exceeds(read, input, limitMs) {
  let least = Infinity;
  for (let tries = 0; tries < 3 && least > limitMs; tries++) least = Math.min(least, await costOf(read, input));
  return least > limitMs && Math.round(least);
}

const thrown = (input, error) => ({ input, reason: `${error?.stack ?? error}`.slice(0, 600) });

export async function faultOf(read, input) {
  try {
    const ms = await exceeds(read, input, SLOW.ms + (SLOW.msPerKb * input.length) / 1000);
    return ms && { input, reason: `${input.length} bytes take ${ms} ms` };
  } catch (error) {
    return thrown(input, error);
  }
}

export async function growthFault(read, { units, inputOf }) {
  let input = inputOf(SWOLLEN_BYTES);
  try {
    const small = await exceeds(read, input, SUSPECT_MS);
    if (!small) return undefined;
    const repeated = `with ${JSON.stringify(units)} repeated, ${input.length} bytes take ${small} ms`;
    if (small > SLOW.ms + (SLOW.msPerKb * input.length) / 1000) return { input, reason: repeated };
    input = inputOf(4 * SWOLLEN_BYTES);
    const large = await exceeds(read, input, MAX_GROWTH * small);
    return large && { input, reason: `${repeated}, and ${input.length} take ${large} ms` };
  } catch (error) {
    return thrown(input, error);
  }
}

/** Only another thread can see an endless loop. It saves the input that was last given to the returned function. */
export function watchForStalls(file) {
  const state = new Int32Array(new SharedArrayBuffer(8));
  const input = new Uint8Array(new SharedArrayBuffer(MAX_INPUT_BYTES));
  const code = `const { file, state, input } = require("node:worker_threads").workerData;
    const { writeFileSync } = require("node:fs");
    for (let seen = -1; seen !== state[0]; Atomics.wait(state, 0, seen, ${STALL_MS})) seen = state[0];
    writeFileSync(file, input.slice(0, state[1]));
    writeFileSync(2, "An input was never read to its end. It is saved as " + file + "\\n");
    process.kill(process.pid, "SIGKILL");`;
  new Worker(code, { eval: true, execArgv: [], workerData: { file, state, input } }).unref();
  return (bytes) => {
    state[1] = bytes.copy(input);
    state[0]++;
  };
}
