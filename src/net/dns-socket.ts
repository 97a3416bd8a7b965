// DNS over UDP. node:dns does not serve the hot path: a shared channel shortens its wait for a server that has been
// quick so far and so loses slow answers, and a new channel for each query took a fifth of the filter's time.
import { randomInt } from "node:crypto";
import { createSocket, type Socket } from "node:dgram";
import { isIP } from "node:net";
import type { DnsRecords } from "./dns.js";

const TYPE_CODES: Readonly<Record<keyof DnsRecords, number>> = { A: 1, PTR: 12, MX: 15, TXT: 16, AAAA: 28 };
const HEADER_BYTES = 12;
/** Recursion desired; one question and one additional record. */
const HEADER = Buffer.of(0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 1);
/** EDNS with answers of up to 1,232 bytes, which are never fragmented. */
const OPTIONS = Buffer.of(0, 0, 41, 0x04, 0xd0, 0, 0, 0, 0, 0, 0);
/** A port that changes often is hard to guess for whoever would forge answers (RFC 5452). */
const QUERIES_PER_PORT = 200;
const PORT_LIFE_MS = 1000;
/** The socket's buffer must hold all their answers. */
const OPEN_QUERIES_PER_PORT = 60;

/** Gets the answer's bytes, or the code of the error that rules one out. */
export type OnAnswer = (answer: Buffer | string) => void;

/** `name` is valid and in lower case. */
export function queryFor(name: string, type: keyof DnsRecords): Buffer {
  const query = Buffer.allocUnsafe(HEADER_BYTES + name.length + 6 + OPTIONS.length);
  query.set(HEADER);
  let position = HEADER_BYTES;
  for (const label of name.split(".")) {
    query[position++] = label.length;
    position += query.write(label, position, "latin1");
  }
  query[position++] = 0;
  position = query.writeUInt16BE(1, query.writeUInt16BE(TYPE_CODES[type], position));
  query.set(OPTIONS, position);
  return query;
}

function answers(packet: Buffer, query: Buffer): boolean {
  if (!((packet[2] as number) & 0x80)) return false;
  // A server that cannot read a query says so without repeating it.
  if (packet.readUInt16BE(4) === 0) return [1, 2, 4, 5].includes((packet[3] as number) & 0x0f);
  for (let index = HEADER_BYTES; index < query.length - OPTIONS.length; index++) {
    const [sent, got = -1] = [query[index] as number, packet[index]];
    if (got !== sent && !(sent >= 0x61 && got === sent - 0x20)) return false;
  }
  return true;
}

class Port {
  readonly #socket: Socket;
  readonly #open = new Map<number, { readonly query: Buffer; readonly onAnswer: OnAnswer }>();
  readonly #opened = performance.now();
  #state: "connecting" | "connected" | "closed" = "connecting";
  #sent = 0;

  constructor(host: string, port: number) {
    this.#socket = createSocket(host.includes(":") ? "udp6" : "udp4").unref();
    this.#socket.on("message", (packet) => this.#receive(packet));
    this.#socket.on("error", (error) => this.#fail(error));
    this.#socket.once("connect", () => {
      if (this.#state === "closed") return;
      this.#state = "connected";
      for (const { query } of this.#open.values()) this.#socket.send(query);
    });
    this.#socket.connect(port, host);
  }

  get takesQueries(): boolean {
    const isYoung = this.#sent < QUERIES_PER_PORT && performance.now() - this.#opened < PORT_LIFE_MS;
    return isYoung && this.#state !== "closed" && this.#open.size < OPEN_QUERIES_PER_PORT;
  }

  ask(query: Buffer, onAnswer: OnAnswer): () => void {
    let id = randomInt(2 ** 16);
    while (this.#open.has(id)) id = randomInt(2 ** 16);
    query.writeUInt16BE(id);
    const entry = { query, onAnswer };
    this.#open.set(id, entry);
    this.#sent++;
    if (this.#state === "connected") this.#socket.send(query);
    return () => {
      if (this.#open.get(id) === entry) this.#open.delete(id);
      this.#closeIfSpent();
    };
  }

  /** It takes no more queries, and closes once the open ones are given up. */
  retire(): void {
    this.#sent = Infinity;
    this.#closeIfSpent();
  }

  #closeIfSpent(): void {
    if (this.#sent !== Infinity || this.#open.size > 0 || this.#state === "closed") return;
    this.#state = "closed";
    this.#socket.close();
  }

  #receive(packet: Buffer): void {
    const id = packet.length >= HEADER_BYTES ? packet.readUInt16BE(0) : -1;
    const entry = this.#open.get(id);
    if (!entry || !answers(packet, entry.query)) return;
    this.#open.delete(id);
    entry.onAnswer(packet);
  }

  #fail({ code = "EUNKNOWN" }: NodeJS.ErrnoException): void {
    const entries = [...this.#open.values()];
    this.#open.clear();
    this.retire();
    for (const { onAnswer } of entries) onAnswer(code);
  }
}

/** Sends a query to one server. The function returned gives it up, and must be called in the end. */
export type AskServer = (query: Buffer, onAnswer: OnAnswer) => () => void;

/** `address` is as node:dns writes it: "192.0.2.1", "::1", "192.0.2.1:5353" or "[::1]:5353". */
export function dnsServerAt(address: string): AskServer {
  const [, host = address, portNumber = "53"] = isIP(address) ? [] : (/^\[?(.+?)\]?(?::(\d+))?$/.exec(address) ?? []);
  let port: Port | undefined;
  return (query, onAnswer) => {
    if (!port?.takesQueries) {
      port?.retire();
      port = new Port(host, Number(portNumber));
    }
    return port.ask(query, onAnswer);
  };
}
