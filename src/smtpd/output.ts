import type { Writable } from "node:stream";
import { copyLine, viewOf } from "./copy-line.js";
import { MAX_LINE } from "./protocol.js";

const LF = 0x0a;
const CR = 0x0d;
const DOT = 0x2e;
/** Other sessions get their turn between the slices of a big message. */
const SLICE_BYTES = 96 * 1024;
/** Holds a prefix and a line's end. */
const SPARE_BYTES = 1024;

/**
 * The only writer to smtpd. It collects what one turn of the event loop yields. Every write is a whole number of lines,
 * so sessions can interleave.
 */
export class Output {
  readonly #stream: Writable;
  readonly #bytes = Buffer.allocUnsafe(SLICE_BYTES + MAX_LINE + SPARE_BYTES);
  readonly #view = viewOf(this.#bytes);
  #used = 0;
  #isFlushDue = false;

  constructor(stream: Writable) {
    this.#stream = stream;
  }

  write(lines: string): void {
    if (this.#used + lines.length > this.#bytes.length) {
      this.#flush();
      this.#stream.write(lines, "latin1");
      return;
    }
    this.#used += this.#bytes.write(lines, this.#used, "latin1");
    if (!this.#isFlushDue) setImmediate(this.#endTurn);
    this.#isFlushDue = true;
  }

  flushed(): Promise<void> {
    return new Promise((resolve) => this.#flush(() => resolve()));
  }

  /** Hands a message back, dot-stuffed and with the final dot. */
  async writeMessage(prefix: string, pieces: readonly Buffer[], maxLine: number): Promise<void> {
    // Padded, as it is copied eight bytes at a time. As a number, ASCII is never a NaN, which might be altered.
    const padded = viewOf(Buffer.from(`${prefix}       `, "latin1"));
    for (const piece of inWholeLines(pieces)) {
      const source = viewOf(piece);
      for (let start = 0; start < piece.length; ) {
        while (this.#used >= SLICE_BYTES) await this.flushed().then(() => new Promise(setImmediate));
        const next = this.#addLines(padded, prefix.length, source, start, maxLine);
        start = next > start ? next : await this.#addLongLine(prefix, piece, start, maxLine);
      }
    }
    this.write(`${prefix}.\n`);
  }

  /** Returns where it has stopped: at the end, with a full slice, or before a line that is too long. */
  #addLines(prefix: DataView, prefixLength: number, source: DataView, first: number, maxLine: number): number {
    const target = this.#view;
    const end = source.byteLength;
    let start = first;
    let used = this.#used;
    while (start < end && used < SLICE_BYTES) {
      for (let index = 0; index < prefixLength; index += 8) {
        target.setFloat64(used + index, prefix.getFloat64(index, true), true);
      }
      const content = used + prefixLength;
      let to = content;
      if (source.getUint8(start) === DOT) target.setUint8(to++, DOT);
      const length = copyLine(source, start, Math.min(end, start + maxLine + 2), target, to);
      to += length > 0 && source.getUint8(start + length - 1) === CR ? length - 1 : length;
      if (to - content > maxLine) break;
      target.setUint8(to, LF);
      used = to + 1;
      start += length + 1;
    }
    this.#used = used;
    return start;
  }

  // Workers fold long lines without loss. Splitting here is the last guard, for a message that no worker has seen.
  // The space keeps the rest of a split header field within that field.
  async #addLongLine(prefix: string, piece: Buffer, start: number, maxLine: number): Promise<number> {
    const lineFeed = piece.indexOf(LF, start);
    const end = lineFeed < 0 ? piece.length : lineFeed;
    const line = piece.toString("latin1", start, piece[end - 1] === CR ? end - 1 : end);
    const whole = line.startsWith(".") ? `.${line}` : line;
    let lines = `${prefix}${whole.slice(0, maxLine)}\n`;
    for (let from = maxLine; from < whole.length; from += maxLine - 1) {
      lines += `${prefix} ${whole.slice(from, from + maxLine - 1)}\n`;
    }
    this.write(lines);
    if (this.#used === 0) await this.flushed();
    return end + 1;
  }

  readonly #endTurn = (): void => {
    this.#isFlushDue = false;
    if (this.#used > 0) this.#flush();
  };

  /** As a string, the copy is freed soon. Buffers would pile up by the megabyte. */
  #flush(onWritten?: () => void): void {
    const lines = this.#bytes.toString("latin1", 0, this.#used);
    this.#used = 0;
    this.#stream.write(lines, "latin1", onWritten);
  }
}

/** Joins only the pieces that share a line, so that a big body is not copied. */
function inWholeLines(pieces: readonly Buffer[]): Buffer[] {
  const joined: Buffer[] = [];
  let unfinished: Buffer[] = [];
  for (const piece of pieces) {
    unfinished.push(piece);
    if (piece[piece.length - 1] !== LF) continue;
    joined.push(unfinished.length === 1 ? piece : Buffer.concat(unfinished));
    unfinished = [];
  }
  if (unfinished.length > 0) joined.push(Buffer.concat(unfinished));
  return joined;
}
