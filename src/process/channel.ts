// Carries jobs, answers and the log between the front and a worker. Node's own channel copies a message three times on
// its way, and V8's serialiser costs more than JSON.
import type { Duplex } from "node:stream";

/** The worker's end, after Node's own channel. */
export const CHANNEL_FD = 4;

/** A frame is the lengths of its two parts, a list of items in JSON, and the bytes of each item in turn. */
const HEAD_BYTES = 8;
/** Below this, copying a frame together costs less than a second write. */
const MAX_JOINED = 256 * 1024;
/** How long an item that nobody waits for may wait for company. */
const LATER_MS = 20;
const NO_BYTES: readonly Buffer[] = [];

/** What one turn of the event loop sends is one frame, and one write. Items are plain JSON data. */
export class Channel<Sent, Received> {
  readonly #socket: Duplex;
  readonly #receive: (item: Received, bytes: Buffer) => void;
  #items: [item: Sent, length: number][] = [];
  #pieces: Buffer[] = [];
  #pieceBytes = 0;
  #isFlushDue = false;
  #timer: NodeJS.Timeout | undefined;
  readonly #head = Buffer.alloc(HEAD_BYTES);
  /** The head, or the rest of a frame, as far as it has come. */
  #arriving = this.#head;
  #arrived = 0;

  /** A frame that cannot be written or read destroys the socket with that error. */
  constructor(socket: Duplex, receive: (item: Received, bytes: Buffer) => void) {
    this.#socket = socket;
    this.#receive = receive;
    socket.on("data", (chunk: Buffer) => {
      try {
        this.#take(chunk);
      } catch (error) {
        socket.destroy(error as Error);
      }
    });
  }

  send(item: Sent, pieces = NO_BYTES): void {
    const before = this.#pieceBytes;
    for (const piece of pieces) {
      this.#pieces.push(piece);
      this.#pieceBytes += piece.length;
    }
    this.#items.push([item, this.#pieceBytes - before]);
    if (!this.#isFlushDue) setImmediate(this.flush);
    this.#isFlushDue = true;
  }

  /** It goes with the next frame, and so seldom wakes the other process. */
  sendLater(item: Sent): void {
    this.#items.push([item, 0]);
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.flush();
    }, LATER_MS);
  }

  readonly flush = (): void => {
    const items = this.#items;
    const pieces = this.#pieces;
    const pieceBytes = this.#pieceBytes;
    this.#items = [];
    this.#pieces = [];
    this.#pieceBytes = 0;
    this.#isFlushDue = false;
    if (items.length === 0 || !this.#socket.writable) return;
    try {
      this.#write(JSON.stringify(items), pieces, pieceBytes);
    } catch (error) {
      this.#socket.destroy(error as Error);
    }
  };

  #write(json: string, pieces: readonly Buffer[], pieceBytes: number): void {
    const isJoined = pieceBytes <= MAX_JOINED;
    const jsonBytes = Buffer.byteLength(json);
    const frame = Buffer.allocUnsafe(HEAD_BYTES + jsonBytes + (isJoined ? pieceBytes : 0));
    frame.writeUInt32LE(jsonBytes, 0);
    frame.writeUInt32LE(pieceBytes, 4);
    let used = HEAD_BYTES + frame.write(json, HEAD_BYTES);
    for (const piece of isJoined ? pieces : NO_BYTES) {
      frame.set(piece, used);
      used += piece.length;
    }
    this.#socket.write(frame);
    if (!isJoined) for (const piece of pieces) this.#socket.write(piece);
  }

  #take(chunk: Buffer): void {
    for (let start = 0; start < chunk.length; ) {
      const arriving = this.#arriving;
      const copied = chunk.copy(arriving, this.#arrived, start);
      start += copied;
      this.#arrived += copied;
      if (this.#arrived < arriving.length) return;
      this.#arrived = 0;
      const jsonBytes = this.#head.readUInt32LE(0);
      const isHead = arriving === this.#head;
      this.#arriving = isHead ? Buffer.allocUnsafe(jsonBytes + this.#head.readUInt32LE(4)) : this.#head;
      if (!isHead) this.#deliver(arriving, jsonBytes);
    }
  }

  #deliver(frame: Buffer, jsonBytes: number): void {
    let start = jsonBytes;
    for (const entry of JSON.parse(frame.toString("utf8", 0, jsonBytes)) as [Received, number][]) {
      const end = start + entry[1];
      this.#receive(entry[0], frame.subarray(start, end));
      start = end;
    }
  }
}
