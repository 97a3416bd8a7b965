import { createSocket } from "node:dgram";
import { once } from "node:events";
import ipaddr from "ipaddr.js";
import type { MxRecord } from "./dns.js";

export interface ZoneRecords {
  A?: string[];
  AAAA?: string[];
  MX?: MxRecord[];
  PTR?: string[];
  TXT?: string[];
}

/** Records by name. A name may fail or stay silent instead. */
export type Zone = Record<string, ZoneRecords | "SERVFAIL" | "TIMEOUT">;

export interface DnsServer {
  /** Such as "127.0.0.1:40053". */
  readonly address: string;
  readonly queries: { name: string; type: string }[];
  close(): Promise<void>;
}

interface Question {
  readonly name: string;
  readonly type: string;
  /** The question section, which the answer repeats. */
  readonly bytes: Buffer;
}

const TYPE_NAMES: Record<number, string> = { 1: "A", 12: "PTR", 15: "MX", 16: "TXT", 28: "AAAA" };
const HEADER_BYTES = 12;
const MAX_STRING_BYTES = 255;
const TTL_SECONDS = 60;
/** An authoritative response, with recursion desired and available. */
const RESPONSE_FLAGS = 0x8580;
const SERVFAIL = 2;
const NXDOMAIN = 3;
const POINTER_TO_QUESTION = 0xc000 | HEADER_BYTES;

/** Answers from `zone` over UDP on loopback. The zone is read anew for each query. */
export async function startDnsServer(
  zone: Zone,
  options: { port?: number; delayMs?: number; otherwise?: Zone[string] } = {},
): Promise<DnsServer> {
  const socket = createSocket("udp4");
  const queries: DnsServer["queries"] = [];
  const delayed = new Set<NodeJS.Timeout>();

  socket.on("message", (packet, client) => {
    const question = readQuestion(packet);
    if (!question) return;
    queries.push({ name: question.name, type: question.type });
    const entry = findInZone(zone, question.name) ?? options.otherwise;
    if (entry === "TIMEOUT") return;
    const response = writeResponse(packet.readUInt16BE(0), question, entry);
    const timer = setTimeout(() => {
      delayed.delete(timer);
      // A client that has gone is no fault of the server's.
      socket.send(response, client.port, client.address, () => {});
    }, options.delayMs);
    delayed.add(timer);
  });
  await once(socket.bind(options.port ?? 0, "127.0.0.1"), "listening");

  async function close(): Promise<void> {
    for (const timer of delayed) clearTimeout(timer);
    await once(socket.close(), "close");
  }
  return { address: `127.0.0.1:${socket.address().port}`, queries, close };
}

export function findInZone(zone: Zone, name: string): Zone[string] | undefined {
  const fold = (written: string): string => written.toLowerCase().replace(/\.$/, "");
  const wanted = fold(name);
  return Object.entries(zone).find(([candidate]) => fold(candidate) === wanted)?.[1];
}

function readQuestion(packet: Buffer): Question | undefined {
  const labels: string[] = [];
  let position = HEADER_BYTES;
  for (let length = packet[position]; length; length = packet[position]) {
    labels.push(packet.toString("latin1", position + 1, position + 1 + length));
    position += 1 + length;
  }
  // The root label, the type and the class follow.
  const end = position + 5;
  if (end > packet.length) return undefined;
  const typeCode = packet.readUInt16BE(position + 1);
  return {
    name: labels.join(".").toLowerCase(),
    type: TYPE_NAMES[typeCode] ?? `TYPE${typeCode}`,
    bytes: packet.subarray(HEADER_BYTES, end),
  };
}

function writeResponse(id: number, question: Question, entry: ZoneRecords | "SERVFAIL" | undefined): Buffer {
  if (typeof entry !== "object") {
    return Buffer.concat([words(id, RESPONSE_FLAGS | (entry ? SERVFAIL : NXDOMAIN), 1, 0, 0, 0), question.bytes]);
  }
  const typeAndClass = question.bytes.subarray(-4);
  const answers = writeData(entry, question.type).map((data) =>
    Buffer.concat([words(POINTER_TO_QUESTION), typeAndClass, words(0, TTL_SECONDS, data.length), data]),
  );
  return Buffer.concat([words(id, RESPONSE_FLAGS, 1, answers.length, 0, 0), question.bytes, ...answers]);
}

function writeData(records: ZoneRecords, type: string): Buffer[] {
  switch (type) {
    case "A":
    case "AAAA":
      return (records[type] ?? []).map((address) => Buffer.from(ipaddr.parse(address).toByteArray()));
    case "MX":
      return (records.MX ?? []).map(({ priority, exchange }) => Buffer.concat([words(priority), writeName(exchange)]));
    case "PTR":
      return (records.PTR ?? []).map(writeName);
    case "TXT":
      return (records.TXT ?? []).map(writeText);
    default:
      return [];
  }
}

function writeName(name: string): Buffer {
  const labels = name.split(".").filter(Boolean);
  return Buffer.concat([...labels, ""].map((label) => withLength(Buffer.from(label))));
}

function writeText(text: string): Buffer {
  const bytes = Buffer.from(text);
  const strings: Buffer[] = [];
  for (let start = 0; start === 0 || start < bytes.length; start += MAX_STRING_BYTES) {
    strings.push(withLength(bytes.subarray(start, start + MAX_STRING_BYTES)));
  }
  return Buffer.concat(strings);
}

function withLength(bytes: Buffer): Buffer {
  return Buffer.concat([Buffer.of(bytes.length), bytes]);
}

function words(...values: number[]): Buffer {
  return Buffer.from(values.flatMap((value) => [value >> 8, value & 0xff]));
}
