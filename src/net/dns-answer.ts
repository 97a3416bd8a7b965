import { type DecodedPacket, decode, type Answer as WireRecord } from "dns-packet";
import { type Answer, type DnsRecords, type RecordType, withoutRecords, withRecords } from "./dns.js";
import { HEADER_BYTES, TYPE_CODES } from "./dns-socket.js";

const MAX_TTL_SECONDS = 3600;
/** The first server may know better once it is back. */
const FALLBACK_SECONDS = 30;
const MAX_ALIASES = 16;
const NO_RECORD_SECONDS = 60;
/** A record's owner as servers write it when it is the name in the question. */
const POINTER_TO_QUESTION = 0xc000 + HEADER_BYTES;
/** That pointer, the type, the class, the lifetime and the length of the data. */
const RECORD_HEAD_BYTES = 12;
const SHORTEST_RECORD_BYTES = 11;

const NO_NAME = withoutRecords("ENOTFOUND", NO_RECORD_SECONDS);
const NO_DATA = withoutRecords("ENODATA", NO_RECORD_SECONDS);
const [FORMERR, SERVFAIL, NXDOMAIN, NOTIMP] = [1, 2, 3, 4];

export function fromFallback(answer: Answer): Answer {
  return { ...answer, isFallback: true, seconds: Math.min(answer.seconds, FALLBACK_SECONDS) };
}

/** A string says why the question must be put in another way. */
export function readAnswer(packet: Buffer, name: string, type: RecordType): Answer | "truncated" | "not understood" {
  const status = (packet[3] as number) & 0x0f;
  if ((packet[2] as number) & 0x02) return "truncated";
  if (status === FORMERR || status === NOTIMP) return "not understood";
  if (status === NXDOMAIN && uint16At(packet, 6) === 0) return NO_NAME;
  if (status !== 0 && status !== NXDOMAIN) return withoutRecords(status === SERVFAIL ? "ESERVFAIL" : "EREFUSED");
  const direct = status === 0 && (type === "A" || type === "TXT") && directAnswer(packet, name, type);
  if (direct) return direct;
  if (!hasRoomForCounts(packet)) return withoutRecords("EBADRESP");
  try {
    const decoded = decode(packet);
    // The library reads on past the end of a cut packet, and may then count NaN bytes.
    return decode.bytes <= packet.length ? answerIn(decoded, status, name, type) : withoutRecords("EBADRESP");
  } catch {
    return withoutRecords("EBADRESP");
  }
}

const uint16At = (packet: Buffer, at: number): number => ((packet[at] as number) << 8) | (packet[at + 1] as number);

/** Once past the end, the library starts again at the header, for each of up to 200,000 records that it announces. */
function hasRoomForCounts(packet: Buffer): boolean {
  const records = uint16At(packet, 6) + uint16At(packet, 8) + uint16At(packet, 10);
  return HEADER_BYTES + records * SHORTEST_RECORD_BYTES <= packet.length;
}

/** The usual answer: only records of the very name and type that were asked for. The library takes far longer for it. */
function directAnswer(packet: Buffer, name: string, type: "A" | "TXT"): Answer | undefined {
  const count = uint16At(packet, 6);
  if (uint16At(packet, 4) !== 1 || count === 0) return undefined;
  const records: unknown[] = [];
  let seconds = MAX_TTL_SECONDS;
  let at = HEADER_BYTES + name.length + 6;
  while (records.length < count) {
    const start = at + RECORD_HEAD_BYTES;
    const end = start + uint16At(packet, start - 2);
    const isAsked = uint16At(packet, at) === POINTER_TO_QUESTION && uint16At(packet, at + 2) === TYPE_CODES[type];
    const record = isAsked && end <= packet.length && (type === "A" ? addressIn : stringsIn)(packet, start, end);
    if (!record) return undefined;
    records.push(record);
    seconds = Math.min(seconds, uint16At(packet, at + 6) * 0x10000 + uint16At(packet, at + 8));
    at = end;
  }
  return withRecords(records as DnsRecords[typeof type], seconds);
}

function addressIn(packet: Buffer, start: number, end: number): string | false {
  return end - start === 4 && `${packet[start]}.${packet[start + 1]}.${packet[start + 2]}.${packet[start + 3]}`;
}

function stringsIn(packet: Buffer, start: number, end: number): string[] | false {
  const strings: string[] = [];
  let at = start;
  while (at < end) {
    const next = at + 1 + (packet[at] as number);
    strings.push(packet.toString("latin1", at + 1, next));
    at = next;
  }
  return at === end && strings;
}

function answerIn(packet: DecodedPacket, status: number, name: string, type: RecordType): Answer {
  const { answers = [], authorities = [] } = packet;
  const find = (owner: string, wanted: string): WireRecord[] =>
    answers.filter((record) => record.type === wanted && record.name.toLowerCase() === owner);

  const aliases: WireRecord[] = [];
  let owner = name;
  for (let [alias] = find(owner, "CNAME"); alias; [alias] = find(owner, "CNAME")) {
    if (aliases.push(alias) > MAX_ALIASES) return withoutRecords("EBADRESP");
    owner = String(dataOf(alias)).toLowerCase();
  }
  // NXDOMAIN speaks of the last name in a chain (RFC 6604), so an alias that leads nowhere does exist.
  if (status === NXDOMAIN) return aliases.length > 0 ? NO_DATA : NO_NAME;

  const found = find(owner, type);
  if (found.length > 0) {
    const lifetimes = [...aliases, ...found].map((record) => ("ttl" in record && record.ttl) || 0);
    return withRecords(found.map(dataOf) as DnsRecords[RecordType], Math.min(MAX_TTL_SECONDS, ...lifetimes));
  }
  if (answers.some((record) => record.type === type)) return withoutRecords("EBADRESP");
  // RFC 2308, 2.2: name servers without an SOA are a referral. A server that does not recurse knows only its own names.
  if (authorities.some((record) => record.type === "SOA")) return NO_DATA;
  const couldKnow = packet.flag_ra || (packet.flag_aa && aliases.length === 0);
  return couldKnow && !authorities.some((record) => record.type === "NS") ? NO_DATA : withoutRecords("EREFERRAL");
}

function dataOf(record: WireRecord): unknown {
  if (record.type === "TXT") return [record.data].flat().map((text) => text.toString("latin1"));
  if (record.type !== "MX") return "data" in record && record.data;
  const { exchange, preference } = record.data;
  return { exchange: exchange === "." ? "" : exchange, priority: preference };
}
