// A message as it arrives, and the limits on the memory that all of them take.
import { noteGarbage } from "../util/garbage-collection.js";
import type { Refusal } from "./jobs.js";

const NOTHING = Buffer.alloc(0);
const MAX_BLOCK = 1024 * 1024;
/** All messages in flight may hold this much together, or `max_message` if that is more. */
const MAX_BYTES_IN_FLIGHT = 128 * 1024 * 1024;
/** A message this small always gets through, so that a few huge ones cannot shut out ordinary mail. */
const SMALL_MESSAGE = 256 * 1024;

const TOO_BIG: Refusal = { code: 552, status: "5.3.4", text: "Message is too big" };
const NO_ROOM: Refusal = { code: 452, status: "4.3.1", text: "Too much mail at once, try again later" };

/** The bytes that all messages in flight hold. */
export interface MemoryUse {
  bytes: number;
  /** Messages from outside that are still arriving, and so can still be refused to free memory. */
  readonly unfinished: Set<IncomingMessage>;
}

/** Collects the data lines of one message, without dot-stuffing and with CRLF. */
export class IncomingMessage {
  /** Set when a limit was passed. The content is then gone, and the message must not be accepted. */
  refusal: Refusal | undefined;
  readonly #memory: MemoryUse;
  readonly #maxSize: number;
  #full: Buffer[] = [];
  #block: Buffer = NOTHING;
  #used = 0;
  #size = 0;

  /** `isOurs`: a login or `sendmail` may not retry after a 452, so outside mail is dropped first when memory is short. */
  constructor(memory: MemoryUse, maxSize: number, isOurs: boolean) {
    if (!isOurs) memory.unfinished.add(this);
    this.#memory = memory;
    this.#maxSize = maxSize;
  }

  /** Which limit the refusal is for. */
  get cause(): string {
    return this.refusal === TOO_BIG
      ? `it is over max_message, ${this.#maxSize} bytes`
      : "the messages in flight had filled the memory";
  }

  /** Copies them. */
  add(lines: Buffer): void {
    if (this.refusal) return;
    const { length } = lines;
    this.#size += length;
    this.#memory.bytes += length;
    if (this.#size > this.#maxSize) this.#refuse(TOO_BIG);
    else if (this.#size > SMALL_MESSAGE) this.#makeRoom();
    if (this.refusal) return;
    const fitting = lines.copy(this.#block, this.#used);
    this.#used += fitting;
    if (fitting === length) return;
    this.#startBlock(length - fitting);
    this.#used = lines.copy(this.#block, 0, fitting);
  }

  /** The whole message. It is counted in `MemoryUse` until `release`. */
  take(): Buffer {
    const last = this.#block.subarray(0, this.#used);
    const message = this.#full.length === 0 ? last : Buffer.concat([...this.#full, last]);
    this.#dropBlocks();
    return message;
  }

  release(): void {
    noteGarbage(this.#size);
    this.#memory.bytes -= this.#size;
    this.#size = 0;
    this.#dropBlocks();
  }

  #refuse(refusal: Refusal): void {
    this.refusal = refusal;
    this.release();
  }

  /** Refuses the biggest, not the newest: else a few stalled clients could shut out everyone. */
  #makeRoom(): void {
    while (!this.refusal && this.#memory.bytes > Math.max(MAX_BYTES_IN_FLIGHT, this.#maxSize)) {
      const [biggest] = [...this.#memory.unfinished].sort((a, b) => b.#size - a.#size);
      (biggest && biggest.#size > SMALL_MESSAGE ? biggest : this).#refuse(NO_ROOM);
    }
  }

  #startBlock(needed: number): void {
    if (this.#used > 0) this.#full.push(this.#block);
    this.#block = Buffer.allocUnsafe(Math.max(needed, Math.min(this.#size, MAX_BLOCK)));
  }

  #dropBlocks(): void {
    this.#memory.unfinished.delete(this);
    this.#full = [];
    this.#block = NOTHING;
    this.#used = 0;
  }
}
