import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** From this size on, the memory that the copies of a message take is managed. */
export const BIG_MESSAGE = 2 ** 20;
/** A collection takes a few milliseconds in the front and some 30 in a worker, which is little beside so much mail. */
const BYTES_PER_COLLECTION = 16 * 2 ** 20;

const IDLE_MS = 2000;
const GROWTH_WORTH_COLLECTING = 16 * 2 ** 20;

let idleTimer: NodeJS.Timeout | undefined;
let collectedSize = 0;
let collect: (() => void) | undefined;
let uncollected = 0;

/** Call it when done with a message. V8 would let the copies of several big ones pile up before it frees any. */
export function noteGarbage(bytes: number): void {
  if (bytes > BIG_MESSAGE) uncollected += bytes;
  if (uncollected < BYTES_PER_COLLECTION) return;
  uncollected = 0;
  setImmediate(collectGarbage);
}

/** Call it after any work. Once no more comes, the garbage that a busy spell left is freed. */
export function collectWhenIdle(): void {
  idleTimer ??= setTimeout(() => {
    if (getHeapStatistics().total_heap_size < collectedSize + GROWTH_WORTH_COLLECTING) return;
    collectGarbage();
    collectedSize = getHeapStatistics().total_heap_size;
  }, IDLE_MS).unref();
  idleTimer.refresh();
}

/** A full collection, now. */
export function collectGarbage(): void {
  if (!collect) {
    setFlagsFromString("--expose-gc");
    collect = runInNewContext("gc") as () => void;
  }
  collect();
}
