import type { Refusal } from "./jobs.js";

const FIRST_CAPACITY = 16 * 1024;
const MAX_BLOCK = 1024 * 1024;
/** All messages in flight may hold this much together, or `max_message` if that is more. */
const MAX_HELD_BYTES = 128 * 1024 * 1024;
/** A message this small always gets through, so that a few huge ones cannot shut out ordinary mail. */
const SMALL_MESSAGE = 256 * 1024;

const TOO_BIG: Refusal = { code: 552, status: "5.3.4", text: "Message is too big" };
const NO_ROOM: Refusal = { code: 452, status: "4.3.1", text: "Too much mail at once, try again later" };

/** The bytes that all messages in flight hold. */
export interface Ledger {
  held: number;
}

/** Collects the data lines of one message, without dot-stuffing and with CRLF. */
export class IncomingMessage {
  /** Set when a limit was passed. The content is then gone, and the message must not be accepted. */
  refusal: Refusal | undefined;
  readonly #ledger: Ledger;
  readonly #maxSize: number;
  #full: Buffer[] = [];
  #block = Buffer.alloc(0);
  #used = 0;
  #size = 0;

  constructor(ledger: Ledger, maxSize: number) {
    this.#ledger = ledger;
    this.#maxSize = maxSize;
  }

  add(stuffedLine: string): void {
    if (this.refusal) return;
    const line = stuffedLine.startsWith(".") ? stuffedLine.slice(1) : stuffedLine;
    const length = line.length + 2;
    this.#size += length;
    this.#ledger.held += length;
    this.refusal = this.#limitPassed();
    if (this.refusal) {
      this.release();
      return;
    }
    if (this.#used + length > this.#block.length) this.#startBlock(length);
    this.#used += this.#block.write(line, this.#used, "latin1");
    this.#used = this.#block.writeUInt16BE(0x0d0a, this.#used);
  }

  /** The whole message. It stays on the ledger until `release`. */
  take(): Buffer {
    const last = this.#block.subarray(0, this.#used);
    const message = this.#full.length === 0 ? last : Buffer.concat([...this.#full, last]);
    this.#dropBlocks();
    return message;
  }

  release(): void {
    this.#ledger.held -= this.#size;
    this.#size = 0;
    this.#dropBlocks();
  }

  #limitPassed(): Refusal | undefined {
    if (this.#size > this.#maxSize) return TOO_BIG;
    const crowded = this.#ledger.held > Math.max(MAX_HELD_BYTES, this.#maxSize);
    return crowded && this.#size > SMALL_MESSAGE ? NO_ROOM : undefined;
  }

  #startBlock(needed: number): void {
    if (this.#used > 0) this.#full.push(this.#block.subarray(0, this.#used));
    this.#block = Buffer.allocUnsafe(Math.max(needed, FIRST_CAPACITY, Math.min(this.#size, MAX_BLOCK)));
    this.#used = 0;
  }

  #dropBlocks(): void {
    this.#full = [];
    this.#block = Buffer.alloc(0);
    this.#used = 0;
  }
}
