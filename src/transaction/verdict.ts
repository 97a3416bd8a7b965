import type { Logger } from "pino";
import { type Draft, draftOf, piecesOf } from "../mail/edit.js";
import { foldLongLines } from "../mail/long-lines.js";
import type { Answer, MessageJob, Refusal } from "../smtpd/jobs.js";

const MAX_LOGGED_RECIPIENTS = 10;

/** What the log and the history say of a verdict. */
interface Explanation {
  /** The start of the log line. */
  readonly summary: string;
  /** For the history, where it does not follow from the verdict's kind. */
  readonly action?: string;
  readonly details: Details;
}

export type Details = Readonly<Record<string, unknown>>;
export type Accepted = Explanation & { readonly kind: "deliver" | "junk"; readonly draft: Draft };
export type Refused = Explanation & {
  readonly kind: "defer" | "refuse";
  readonly refusal: Refusal;
  /** Its entry for the history, as JSON, if holding the message has made it already. */
  readonly record?: string;
};

/** What becomes of a message, and why. */
export type Verdict = Accepted | Refused;

/** A message may go on. It is not edited yet. */
export interface Passed {
  readonly kind: "deliver" | "junk";
  /** The action that `observe_only` has spared it. */
  readonly spared?: string;
  /** For the log. */
  readonly details?: Details;
}

export type Decision = Passed | Refused;

export function refused(summary: string, refusal: Refusal, details: Details = {}): Refused {
  return { kind: refusal.code >= 500 ? "refuse" : "defer", summary, details, refusal };
}

export function isRefused(verdict: Verdict | Decision): verdict is Refused {
  return verdict.kind === "refuse" || verdict.kind === "defer";
}

/** The verdict with what the decision before it has to say. */
export function withNotes(verdict: Verdict, { spared, details }: Passed): Verdict {
  if (!spared && !details) return verdict;
  const why = [details?.why, verdict.details.why].filter(Boolean).join("; ") || undefined;
  return {
    ...verdict,
    summary: spared ? `${verdict.summary} (observing; would ${spared})` : verdict.summary,
    details: { ...details, ...verdict.details, why },
  };
}

/** The message to edit: its lines are short enough for smtpd to take them back. */
export function draftFor({ message, maxLine }: MessageJob): Draft {
  return draftOf(foldLongLines(message, maxLine));
}

/** Logs the message's one line and answers the front. */
export function logAndAnswer({ session, message }: MessageJob, verdict: Verdict, log: Logger): Answer {
  const { id, ip, login, sender, recipients } = session;
  const to = recipients.slice(0, MAX_LOGGED_RECIPIENTS).map((address) => `<${address}>`);
  if (recipients.length > to.length) to.push(`+${recipients.length - to.length}`);
  const refusal = isRefused(verdict) ? verdict.refusal : undefined;
  const reply = refusal && replyOf(refusal);
  const envelope = { id, ip, login, from: `<${sender ?? ""}>`, to: to.join(","), size: message.length, reply };
  log.info(Object.assign(envelope, verdict.details), verdict.summary);
  return isRefused(verdict) ? { refusal } : { message: piecesOf(verdict.draft) };
}

export function replyOf({ code, status, text }: Refusal): string {
  return `${code} ${status} ${text}`;
}

export function actionOf({ code }: Refusal): string {
  return code >= 500 ? "reject" : "soft reject";
}
