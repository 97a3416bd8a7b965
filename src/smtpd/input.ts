// Turns smtpd's bytes into events. Nearly all lines are a message's, and those never become strings.
import { copyLine, viewOf } from "./copy-line.js";
import { type Event, parseLine } from "./protocol.js";

const LF = 0x0a;
const DOT = 0x2e;
const PIPE = 0x7c;
const CRLF = 0x0d0a;
/** smtpd sends lines of 64 KB at most. This bound only keeps a broken peer from filling memory. */
const MAX_PROTOCOL_LINE = 64 * 1024 * 1024;
const USUAL_CHUNK = 256 * 1024;

/** The only reader of smtpd. Only LF ends a line. */
export class Input {
  readonly #onEvent: (event: Event) => void;
  readonly #onLoss: (error: unknown) => void;
  readonly #scratch = Buffer.allocUnsafe(USUAL_CHUNK);
  #unfinished: Buffer[] = [];
  #unfinishedBytes = 0;

  /** After `onLoss`, some lines are missing. */
  constructor(onEvent: (event: Event) => void, onLoss: (error: unknown) => void) {
    this.#onEvent = onEvent;
    this.#onLoss = onLoss;
  }

  /** It keeps no reference to `chunk`. */
  take(chunk: Buffer): void {
    const end = chunk[chunk.length - 1] === LF ? chunk.length : chunk.lastIndexOf(LF) + 1;
    const begun = this.#unfinished;
    if (end > 0) {
      this.#unfinished = [];
      this.#unfinishedBytes = 0;
    }
    try {
      if (end < chunk.length && this.#unfinishedBytes < MAX_PROTOCOL_LINE) {
        this.#unfinished.push(Buffer.from(chunk.subarray(end)));
        this.#unfinishedBytes += chunk.length - end;
      }
      if (end === 0) return;
      const start = begun.length > 0 ? chunk.indexOf(LF) + 1 : 0;
      if (start > 0) {
        const line = Buffer.concat([...begun, chunk.subarray(0, start)]);
        this.#parse(line, 0, line.length);
      }
      this.#parse(chunk, start, end);
    } catch (error) {
      this.#onLoss(error);
    }
  }

  #parse(bytes: Buffer, first: number, end: number): void {
    const scratch = end <= USUAL_CHUNK ? this.#scratch : Buffer.allocUnsafe(end);
    for (let start = first, next = 0; start < end; start = next) {
      next = bytes.indexOf(LF, start) + 1;
      const line = bytes.toString("latin1", start, next - 1);
      const event = parseLine(line);
      if (event.kind !== "request" || event.phase !== "data-line" || event.parameter === ".") {
        this.#onEvent(event);
        continue;
      }
      const timeStart = line.indexOf("|", "filter|".length) + 1;
      const head = { timeStart, timeEnd: line.indexOf("|", timeStart), length: line.length - event.parameter.length };
      const run = copyRun(viewOf(bytes), start, end, head, viewOf(scratch));
      next = run.end;
      this.#onEvent({ kind: "lines", session: event.session, bytes: scratch.subarray(0, run.copied) });
    }
  }
}

/** What stands before a data line's content. Within a message, only the time in it changes. */
interface Head {
  readonly timeStart: number;
  readonly timeEnd: number;
  readonly length: number;
}

/** Copies the data line at `first` and those of the same message that follow it, up to its final dot. */
function copyRun(source: DataView, first: number, end: number, head: Head, target: DataView) {
  const isWholeHead = source.getUint8(first + head.length - 1) === PIPE;
  let start = first;
  let copied = 0;
  do {
    let content = start + head.length;
    if (source.getUint8(content) === DOT && source.getUint8(++content) === LF) break;
    const length = copyLine(source, content, end, target, copied);
    target.setUint16(copied + length, CRLF);
    copied += length + 2;
    start = content + length + 1;
  } while (isWholeHead && start + head.length < end && hasSameHead(source, first, start, head));
  return { end: start, copied };
}

function hasSameHead(bytes: DataView, first: number, other: number, { timeStart, timeEnd, length }: Head): boolean {
  for (let index = timeStart; index < timeEnd; index++) {
    const byte = bytes.getUint8(other + index);
    if (byte === LF || byte === PIPE) return false;
  }
  return (
    isSameText(bytes, first + timeEnd, other + timeEnd, length - timeEnd) && isSameText(bytes, first, other, timeStart)
  );
}

/** For eight or more printable ASCII characters at `one`. Read as numbers, eight of those are neither NaN nor zero. */
function isSameText(bytes: DataView, one: number, other: number, length: number): boolean {
  const last = length - 8;
  for (let index = 0; index < last; index += 8) {
    if (bytes.getFloat64(one + index, true) !== bytes.getFloat64(other + index, true)) return false;
  }
  return bytes.getFloat64(one + last, true) === bytes.getFloat64(other + last, true);
}
