// The lines of smtpd-filters(7), versions 0.4 to 0.7. Strings here hold one character per byte.
import type { Refusal } from "./jobs.js";

export interface Report {
  readonly kind: "report";
  /** The version times 1000: 0.7 is 7, 1.0 is 1000. */
  readonly version: number;
  readonly event: string;
  readonly session: string;
  /** The rest of the line. There is no escaping, so each event splits it in its own way. */
  readonly fields: string;
}

export interface Request {
  readonly kind: "request";
  readonly phase: string;
  readonly session: string;
  /** The session and token in the order that this version wants back. */
  readonly replyTo: string;
  readonly parameter: string;
}

/** Data lines of one message, without dot-stuffing and with CRLF. Only its final dot comes as a `Request`. */
export interface Lines {
  readonly kind: "lines";
  readonly session: string;
  /** The next event overwrites them. */
  readonly bytes: Buffer;
}

export interface Setting {
  readonly kind: "config";
  readonly key: string;
  readonly value: string;
}

const SESSION_FIRST_SINCE = 5;
const RESULT_BEFORE_ADDRESS_SINCE = 6;
const RESULT_BEFORE_LOGIN_SINCE = 7;
const MAX_REPLY_TEXT = 400;

const SETTING = /^config\|([^|]*)\|?/;
const REPORT = /^report\|(\d+)\.(\d+)\|[^|]*\|smtp-in\|([^|]*)\|([0-9a-f]+)(?:\||$)/;
const REQUEST = /^filter\|(\d+)\.(\d+)\|[^|]*\|smtp-in\|([^|]*)\|([0-9a-f]+)\|([0-9a-f]+)(?:\||$)/;

/** A line that is not understood, or is about outgoing connections. */
export interface Unknown {
  readonly kind: "unknown";
  readonly line: string;
}

export type SessionEvent = Report | Request | Lines;
export type Event = SessionEvent | Setting | Unknown;

export function parseLine(line: string): Event {
  // By index: taking a match apart by pattern costs as much as finding it.
  const request = REQUEST.exec(line);
  if (request) {
    const session = request[4] as string;
    const isTokenFirst = versionOf(request[1], request[2]) < SESSION_FIRST_SINCE;
    const replyTo = isTokenFirst ? `${request[5]}|${session}` : `${session}|${request[5]}`;
    return { kind: "request", phase: request[3] as string, session, replyTo, parameter: line.slice(request[0].length) };
  }
  const report = REPORT.exec(line);
  if (report) {
    const version = versionOf(report[1], report[2]);
    const fields = line.slice(report[0].length);
    return { kind: "report", version, event: report[3] as string, session: report[4] as string, fields };
  }
  const setting = SETTING.exec(line);
  if (!setting) return { kind: "unknown", line };
  return { kind: "config", key: setting[1] ?? "", value: line.slice(setting[0].length) };
}

function versionOf(major: string | undefined, minor: string | undefined): number {
  return Number(major) * 1000 + Number(minor);
}

interface Outcome {
  readonly result: string;
  readonly subject: string;
}

export function parseLogin({ version, fields }: Report): Outcome {
  return splitOutcome(fields, version >= RESULT_BEFORE_LOGIN_SINCE);
}

/** For tx-mail and tx-rcpt. */
export function parseAddressReport({ version, fields }: Report): Outcome {
  return splitOutcome(fields.slice(fields.indexOf("|") + 1), version >= RESULT_BEFORE_ADDRESS_SINCE);
}

// The subject may hold pipes and the result may not, so the split is made from the result's side.
function splitOutcome(fields: string, resultFirst: boolean): Outcome {
  const pipe = resultFirst ? fields.indexOf("|") : fields.lastIndexOf("|");
  if (pipe < 0) return { result: "", subject: "" };
  const before = fields.slice(0, pipe);
  const after = fields.slice(pipe + 1);
  return resultFirst ? { result: before, subject: after } : { result: after, subject: before };
}

/** The address in "192.0.2.1:25", "[2001:db8::1]:25" or the older "[IPv6:2001:db8::1]:25". */
export function addressOf(endpoint: string): string {
  return endpoint.replace(/:\d+$/, "").replace(/^\[(?:IPv6:)?|\]$/gi, "");
}

/** The port of a listener such as "192.0.2.1:25". */
export function portOf(endpoint: string): string {
  return endpoint.slice(endpoint.lastIndexOf(":") + 1);
}

export function registration(reports: readonly string[], phases: readonly string[]): string {
  return [
    ...reports.map((event) => `register|report|smtp-in|${event}\n`),
    ...phases.map((phase) => `register|filter|smtp-in|${phase}\n`),
    "register|ready\n",
  ].join("");
}

export function proceedLine({ replyTo }: Request): string {
  return `filter-result|${replyTo}|proceed\n`;
}

/** smtpd passes the text on unchecked, so it is cut down to one line of printable ASCII. */
export function refusalLine({ replyTo }: Request, { code, status, text }: Refusal, id: string): string {
  const reply = `${code} ${status} ${text.slice(0, MAX_REPLY_TEXT)} (id ${id})`;
  return `filter-result|${replyTo}|reject|${reply.replace(/[^ -~]/g, "?")}\n`;
}

export function dataLinePrefix({ replyTo }: Request): string {
  return `filter-dataline|${replyTo}|`;
}

/** Up to 7.3, smtpd silently cuts a longer line from a filter. */
export const OLD_MAX_LINE = 1997;
/** One byte more and any smtpd stops reading its filter for good. */
export const MAX_LINE = 65485;

/** `release` is as in "config|smtpd-version". One that is missing or unreadable is taken for an old one. */
export function maxLineOf(release: string): number {
  const [, major, minor] = /^(\d+)\.(\d+)/.exec(release) ?? [];
  return versionOf(major, minor) >= versionOf("7", "4") ? MAX_LINE : OLD_MAX_LINE;
}
