// DNS over UDP and TCP. docs/architecture.md says why node:dns does not serve.
import { randomFillSync } from "node:crypto";
import { createSocket, type Socket } from "node:dgram";
import { connect } from "node:net";
import type { RecordType } from "./dns.js";
import { readServerAddress } from "./server-address.js";

export const TYPE_CODES: Readonly<Record<RecordType, number>> = { A: 1, PTR: 12, MX: 15, TXT: 16, AAAA: 28 };
export const HEADER_BYTES = 12;
const DOT = 0x2e;
/** Recursion desired; one question and one additional record. */
const HEADER = Buffer.of(0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 1);
/** EDNS with answers of up to 1,232 bytes, which are never fragmented. */
const OPTIONS = Buffer.of(0, 0, 41, 0x04, 0xd0, 0, 0, 0, 0, 0, 0);
/** The end of the name, room for the type, and the class. */
const TAIL = Buffer.of(0, 0, 0, 0, 1, ...OPTIONS);
/** A port that changes often is hard to guess for whoever would forge answers (RFC 5452). */
const QUERIES_PER_PORT = 200;
const PORT_LIFE_MS = 1000;
/** The socket's buffer must hold all their answers. */
const OPEN_QUERIES_PER_PORT = 60;

export interface ReplyListener {
  /** Gets the answer's bytes, or the code of the error that rules one out. */
  onReply(reply: Buffer | string, server: NameServer): void;
}

/** It must be cancelled in the end, answered or not. */
export interface Pending {
  cancel(): void;
}

/** `name` is valid and in lower case. */
export function queryFor(name: string, type: RecordType): Buffer {
  const query = Buffer.allocUnsafe(HEADER_BYTES + name.length + 1 + TAIL.length);
  query.set(HEADER);
  // Each dot becomes the length of the label after it.
  let next = HEADER_BYTES + 1 + name.length;
  for (let index = name.length - 1; index >= -1; index--) {
    const position = HEADER_BYTES + 1 + index;
    const code = index < 0 ? DOT : name.charCodeAt(index);
    query[position] = code === DOT ? next - position - 1 : code;
    if (code === DOT) next = position;
  }
  const end = HEADER_BYTES + 1 + name.length;
  query.set(TAIL, end);
  query[end + 2] = TYPE_CODES[type];
  return query;
}

export function withoutEdns(query: Buffer): Buffer {
  const plain = Buffer.from(query.subarray(0, -OPTIONS.length));
  plain[HEADER_BYTES - 1] = 0;
  return plain;
}

function answers(packet: Buffer, query: Buffer): boolean {
  if (!((packet[2] as number) & 0x80)) return false;
  // A server that cannot read a query says so without repeating it.
  if (packet[4] === 0 && packet[5] === 0) return [1, 2, 4, 5].includes((packet[3] as number) & 0x0f);
  const end = query.length - (query[HEADER_BYTES - 1] ? OPTIONS.length : 0);
  for (let index = HEADER_BYTES; index < end; index++) {
    const sent = query[index] as number;
    const got = packet[index];
    if (got !== sent && !(sent >= 0x61 && got === sent - 0x20)) return false;
  }
  return true;
}

const randomIds = new Uint16Array(256);
let idsLeft = 0;

function randomId(): number {
  if (idsLeft === 0) idsLeft = randomFillSync(randomIds).length;
  return randomIds[--idsLeft] as number;
}

class OpenQuery implements Pending {
  readonly socket: UdpSocket;
  readonly id: number;
  readonly query: Buffer;
  readonly listener: ReplyListener;

  constructor(socket: UdpSocket, id: number, query: Buffer, listener: ReplyListener) {
    this.socket = socket;
    this.id = id;
    this.query = query;
    this.listener = listener;
  }

  cancel(): void {
    this.socket.forget(this);
  }
}

class UdpSocket {
  readonly #server: NameServer;
  readonly #socket: Socket;
  readonly #open = new Map<number, OpenQuery>();
  readonly #unsent: OpenQuery[] = [];
  readonly #opened = performance.now();
  #state: "connecting" | "connected" | "closed" = "connecting";
  #sent = 0;
  #isRetired = false;

  constructor(server: NameServer, host: string, port: number) {
    this.#server = server;
    this.#socket = createSocket(host.includes(":") ? "udp6" : "udp4").unref();
    this.#socket.on("message", (packet) => this.#receive(packet));
    this.#socket.on("error", (error) => this.#fail(error));
    this.#socket.once("connect", () => {
      if (this.#state === "closed") return;
      this.#state = "connected";
      this.#send();
    });
    this.#socket.connect(port, host);
  }

  get takesQueries(): boolean {
    // The clock is read once for each burst.
    const isYoung =
      this.#sent < QUERIES_PER_PORT && (this.#unsent.length > 0 || performance.now() - this.#opened < PORT_LIFE_MS);
    return isYoung && !this.#isRetired && this.#open.size < OPEN_QUERIES_PER_PORT;
  }

  ask(query: Buffer, listener: ReplyListener): Pending {
    let id = randomId();
    while (this.#open.has(id)) id = randomId();
    query[0] = id >> 8;
    query[1] = id & 0xff;
    const entry = new OpenQuery(this, id, query, listener);
    this.#open.set(id, entry);
    this.#sent++;
    if (this.#unsent.push(entry) === 1 && this.#state === "connected") setImmediate(this.#send);
    return entry;
  }

  forget(entry: OpenQuery): void {
    if (this.#open.get(entry.id) === entry) this.#open.delete(entry.id);
    this.#closeIfSpent();
  }

  /** Queries are sent in bursts: waking the server costs more than a packet does. */
  readonly #send = (): void => {
    for (const { query } of this.#unsent.splice(0)) if (this.#state === "connected") this.#socket.send(query);
  };

  /** It takes no more queries, and closes once the open ones are given up. */
  retire(): void {
    this.#isRetired = true;
    this.#closeIfSpent();
  }

  #closeIfSpent(): void {
    if (!this.#isRetired || this.#open.size > 0 || this.#state === "closed") return;
    this.#state = "closed";
    this.#socket.close();
  }

  #receive(packet: Buffer): void {
    const id = packet.length >= HEADER_BYTES ? ((packet[0] as number) << 8) | (packet[1] as number) : -1;
    const entry = this.#open.get(id);
    if (!entry || !answers(packet, entry.query)) return;
    this.#open.delete(id);
    entry.listener.onReply(packet, this.#server);
  }

  #fail({ code = "EUNKNOWN" }: NodeJS.ErrnoException): void {
    const entries = [...this.#open.values()];
    this.#open.clear();
    this.retire();
    for (const { listener } of entries) listener.onReply(code, this.#server);
  }
}

export class NameServer {
  readonly address: string;
  readonly #host: string;
  readonly #port: number;
  #socket: UdpSocket | undefined;

  constructor(address: string) {
    const parts = readServerAddress(address);
    if (!parts) throw new Error(`${address} is not the address of a name server`);
    this.address = address;
    this.#host = parts.host;
    this.#port = parts.port;
  }

  ask(query: Buffer, listener: ReplyListener): Pending {
    if (!this.#socket?.takesQueries) {
      this.retire();
      this.#socket = new UdpSocket(this, this.#host, this.#port);
    }
    return this.#socket.ask(query, listener);
  }

  /** Each message goes with its length in front (RFC 1035, 4.2.2). */
  askOverTcp(query: Buffer, listener: ReplyListener): Pending {
    const socket = connect(this.#port, this.#host);
    let received = Buffer.alloc(0);
    let isOver = false;
    const cancel = (): void => {
      isOver = true;
      socket.destroy();
    };
    const finish = (reply: Buffer | string): void => {
      if (isOver) return;
      cancel();
      listener.onReply(reply, this);
    };
    socket.on("error", ({ code = "EUNKNOWN" }: NodeJS.ErrnoException) => finish(code));
    socket.on("end", () => finish("EBADRESP"));
    socket.on("data", (chunk: Buffer) => {
      received = Buffer.concat([received, chunk]);
      if (received.length < 2 || received.length < 2 + received.readUInt16BE(0)) return;
      const packet = received.subarray(2, 2 + received.readUInt16BE(0));
      finish(packet.length >= HEADER_BYTES && answers(packet, query) ? packet : "EBADRESP");
    });
    socket.write(Buffer.concat([Buffer.of(query.length >> 8, query.length & 0xff), query]));
    return { cancel };
  }

  /** Closes its socket, once the open queries are over. */
  retire(): void {
    this.#socket?.retire();
  }
}
