// Builds a `Session` from smtpd's reports.
import type { Session } from "./jobs.js";
import { addressOf, parseAddressReport, parseLogin, type Report } from "./protocol.js";

type Update = (session: Session, report: Report) => Partial<Session> | undefined;

const utf8 = (bytes: string): string => Buffer.from(bytes, "latin1").toString();
const afterFirstPipe = (fields: string): string => fields.slice(fields.indexOf("|") + 1);

const UPDATES = new Map<string, Update>([
  ["link-connect", (_, { fields }) => connected(fields)],
  ["link-greeting", (_, { fields }) => ({ serverName: fields })],
  ["link-identify", (_, { fields }) => ({ helo: afterFirstPipe(fields) })],
  ["link-tls", () => ({ tls: true })],
  [
    "link-auth",
    (_, report) => {
      const { result, subject } = parseLogin(report);
      return result === "pass" ? { login: utf8(subject) } : undefined;
    },
  ],
  ["tx-begin", (_, { fields }) => ({ id: fields, recipients: [] })],
  [
    "tx-mail",
    (_, report) => {
      const { result, subject } = parseAddressReport(report);
      return result === "ok" ? { sender: subject } : undefined;
    },
  ],
  [
    "tx-rcpt",
    ({ recipients }, report) => {
      const { result, subject } = parseAddressReport(report);
      // In place: a copy for each would cost the square of their number.
      if (result === "ok") (recipients as string[]).push(subject);
      return undefined;
    },
  ],
  ["tx-reset", (_, { session }) => ({ id: session, sender: undefined, recipients: [] })],
]);

/** The reports from which a session is built. */
export const SESSION_REPORTS = [...UPDATES.keys()];

/** A session before any report. It counts as an outside client that has not logged in. */
export function newSession(id: string, serverName: string): Session {
  return {
    id,
    ip: undefined,
    viaSocket: false,
    rdns: undefined,
    fcrdns: "error",
    listener: "",
    serverName,
    helo: undefined,
    tls: false,
    login: undefined,
    sender: undefined,
    recipients: [],
  };
}

/** Changes `session` in place. */
export function applyReport(session: Session, report: Report): void {
  Object.assign(session, UPDATES.get(report.event)?.(session, report));
}

// Read from the right: the name comes from the client's DNS, and must not be able to pose as a later field.
function connected(fields: string): Partial<Session> {
  const pieces = fields.split("|");
  const listener = pieces.pop() ?? "";
  const source = pieces.pop() ?? "";
  const fcrdns = pieces.pop();
  const rdns = pieces.join("|").toLowerCase();
  const viaSocket = source.startsWith("unix:");
  return {
    ip: viaSocket ? undefined : addressOf(source) || undefined,
    viaSocket,
    rdns: rdns === "<unknown>" || rdns === "" ? undefined : rdns,
    fcrdns: fcrdns === "pass" || fcrdns === "fail" ? fcrdns : "error",
    listener,
  };
}
