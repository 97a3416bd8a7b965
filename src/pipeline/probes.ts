// What the filter does with the test messages of `postern doctor --send`. It decides nothing: it asks the doctor, through
// a socket in state_dir that only root and the filter's user can make, and that goes when the doctor ends.
import { join } from "node:path";
import { piecesOf } from "../mail/edit.js";
import { isProbe, PROBE_FIELD } from "../mail/probe.js";
import { tcpRequest } from "../net/tcp.js";
import { signOutbound } from "../transaction/outbound.js";
import type { Transaction } from "../transaction/transaction.js";
import { draftFor, refused, type Verdict } from "../transaction/verdict.js";
import { reasonOf } from "../util/reason.js";

/** What the filter tells the doctor, as a line of JSON. The answer is the line "pass" or "stop". */
export interface Sighting {
  readonly token: string;
  /** smtpd's id of the message. */
  readonly id: string;
  /** Set if this is not the probe but its bounce: what that says went wrong. */
  readonly bounce?: string;
  /** For mail of our own: the message as it would leave, or why it is not signed. */
  readonly signed?: string;
  readonly unsigned?: string;
}

export const doctorSocket = (stateDir: string, pid: number | string): string => join(stateDir, `doctor-${pid}.sock`);

/** The doctor's process id, and a secret for this one message. */
const TOKEN = /^(\d{1,10})\.[\da-f]{32}$/;
/** The field in the header that a bounce returns. Further down it would be a probe that somebody has attached. */
const RETURNED = new RegExp(
  String.raw`^Content-Type: (?:text/rfc822-headers|message/rfc822)\r\n\r\n(?:.+\r\n)*?${PROBE_FIELD}: (\S+)`,
  "m",
);
export const MAX_PROBE_BYTES = 64 * 1024;
const ENDS_HERE = { code: 550, status: "5.7.1", text: "This test of postern doctor ends here" } as const;
const NOT_VALID = { code: 550, status: "5.7.1", text: `The ${PROBE_FIELD} field is not valid` } as const;

/** Undefined, and at once, for other mail. A probe is not scored, learned from or recorded. */
export function probeVerdict(mail: Transaction, stateDir: string): Promise<Verdict> | undefined {
  if (isProbe(mail.message)) return onProbe(mail, stateDir);
  const { session, message } = mail.job;
  if (!session.viaSocket || session.sender !== "" || !message.includes(PROBE_FIELD)) return undefined;
  const text = message.toString("latin1", 0, MAX_PROBE_BYTES);
  const returned = RETURNED.exec(text);
  if (!returned || returned.index !== text.search(/^Content-Type: (text\/rfc822-headers|message\/rfc822)/m))
    return undefined;
  const bounce = /^[^\s@]+@[^\s@]+: (.*)/m.exec(text.slice(0, returned.index))?.[1] ?? "it was bounced";
  const sighting = { token: returned[1] ?? "", id: session.id, bounce };
  return askDoctor(stateDir, sighting).then(() => refused("doctor's probe: bounced", ENDS_HERE, { why: bounce }));
}

async function onProbe(mail: Transaction, stateDir: string): Promise<Verdict> {
  const { job, message, isOutbound } = mail;
  const token = message.headers.raw(PROBE_FIELD.toLowerCase())[0]?.trim() ?? "";
  const isSignable = isOutbound && job.message.length < MAX_PROBE_BYTES;
  const answer = await askDoctor(stateDir, { token, id: job.session.id, ...(isSignable && signatureOn(mail)) });
  if (answer === "pass")
    return { kind: "deliver", summary: "doctor's probe: passed", details: {}, draft: draftFor(job) };
  if (answer === "stop") return refused("doctor's probe: seen", ENDS_HERE);
  // This also keeps a delivered probe on the host, if Sieve or procmail hands it back to be forwarded.
  return refused("doctor's probe: refused", NOT_VALID, { why: "it is forged, or has been delivered once already" });
}

function signatureOn({ job, signing }: Transaction): Pick<Sighting, "signed" | "unsigned"> {
  try {
    const { draft, signed, unsigned } = signOutbound(job, signing);
    return signed ? { signed: Buffer.concat(piecesOf(draft)).toString("latin1") } : { unsigned };
  } catch (error) {
    return { unsigned: reasonOf(error) };
  }
}

async function askDoctor(stateDir: string, sighting: Sighting): Promise<string | undefined> {
  const pid = TOKEN.exec(sighting.token)?.[1];
  if (!pid) return undefined;
  const request = { address: doctorSocket(stateDir, pid), send: `${JSON.stringify(sighting)}\n`, until: "\n" };
  return tcpRequest(request).then(
    (reply) => reply.toString().trim(),
    () => undefined,
  );
}
