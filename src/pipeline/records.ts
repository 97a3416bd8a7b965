// What is remembered of each verdict. None of it may stand in the way of the answer.

import { provenAuthor } from "../auth/author.js";
import { compactLesson } from "../learn/lessons/teacher.js";
import { leaveReceipt } from "../lists/delivery/receipts.js";
import { readHeaders } from "../mail/headers.js";
import { withoutPasswords } from "../mail/passwords.js";
import type { EarlyRefusal } from "../scan/engine/envelope-rules.js";
import { relayName } from "../scan/relays.js";
import { reputationRecorder } from "../scan/rules/reputation.js";
import type { Scan } from "../scan/scanner.js";
import type { EnvelopeJob, OutcomeJob, Refusal, Session } from "../smtpd/jobs.js";
import { sentRecorder } from "../state/correspondents.js";
import { countRecorder, type RuleStats } from "../state/counts.js";
import { type HistoryEntry, openHistory } from "../state/history.js";
import { keptLessons } from "../state/lessons.js";
import type { PassedOver } from "../state/passed-over.js";
import { isRedirected } from "../transaction/outbound.js";
import type { Services, Settings, Transaction } from "../transaction/transaction.js";
import { actionOf, isRefused, replyOf, type Verdict } from "../transaction/verdict.js";
import { BoundedCache } from "../util/bounded-cache.js";
import { printable } from "../util/printable.js";

const MAX_RECIPIENTS = 20;
const MAX_TEXT = 300;
/** smtpd tells a filter no more than that it did not queue the message. */
const ROLLED_BACK =
  "Postern passed it, but smtpd did not queue it: see smtpd's log for its size limit, a malformed header, a loop, a full queue or another filter";

/** A message with all that was decided about it. */
export interface Handled {
  readonly mail: Transaction;
  readonly scan: Scan | undefined;
  readonly verdict: Verdict;
  /** False for mail to a list or a training address, and for a DMARC or TLS report. */
  readonly isForPerson: boolean;
}

export type Records = ReturnType<typeof createRecords>;

export function createRecords(settings: Settings, { store, log, now }: Services, stats: RuleStats) {
  const history = openHistory(settings, store);
  const lessons = keptLessons(settings, store);
  // Only the web page teaches from the history.
  const isTeachable = "controller" in settings && settings.controller !== undefined && settings.history.nrows > 0;
  const counts = countRecorder(store, stats);
  const reputation = reputationRecorder(settings, store, now);
  const refusedLately = new BoundedCache<true>({ entries: 1000, bytes: Infinity });
  const recordSent = sentRecorder(settings, store, now);

  // The store logs its own trouble.
  const ignore = (): void => {};

  function note(entry: HistoryEntry, isOneOfMany: boolean): Promise<void> {
    counts.record(`${entry.direction} ${entry.action}`, now());
    // The copies of one post, or the refused recipients of one sender, would push all else out.
    return isOneOfMany ? Promise.resolve() : history.add(entry).catch(ignore);
  }

  return {
    /** For a message that has passed, it returns the record that `outcome` takes once smtpd has had its say. */
    async message(handled: Handled): Promise<string | undefined> {
      const { mail, scan, verdict, isForPerson } = handled;
      const { job, message, isOutbound } = mail;
      const entry = messageEntry(handled, now());
      // A release or a list copy has an action of its own.
      const isSent = isOutbound && !verdict.action && !isRefused(verdict);
      const isInbound = isForPerson && !isOutbound && scan !== undefined;
      if (isInbound && entry.action !== "greylist" && entry.action !== "soft reject") {
        reputation.record({ message, session: scan.session, auth: scan.auth }, scan.verdict);
      }
      await Promise.all([
        isSent &&
          recordSent({
            message,
            headers: readHeaders(verdict.draft.fields),
            session: job.session,
            isRedirected: isRedirected(verdict.draft, job),
          }).catch(ignore),
        isInbound && isTeachable && lessons.keep(entry.id, compactLesson(message, settings)).catch(ignore),
        isRefused(verdict) && note(entry, false),
      ]);
      return isRefused(verdict) ? undefined : JSON.stringify(entry);
    },

    outcome({ session, record, isRolledBack, refusal, why }: OutcomeJob, isOutbound: boolean): Promise<void> {
      const direction = isOutbound ? "outbound" : "inbound";
      const action = refusal ? actionOf(refusal) : "no action";
      const entry: HistoryEntry = record
        ? JSON.parse(record)
        : {
            ...sessionEntry(session, isOutbound, now()),
            ...{ action, summary: `${direction}: ${refusal ? action : "accepted unchecked"}` },
            ...{ reply: refusal && replyOf(refusal), why: short(why), symbols: [] },
          };
      if (!isRolledBack && entry.action === "list copy") {
        return note(entry, true).then(() => leaveReceipt(store, session).catch(ignore));
      }
      if (!isRolledBack) return note(entry, false);
      const summary = `${direction}: refused by smtpd`;
      log.info({ id: session.id, why: ROLLED_BACK }, summary);
      return note({ ...entry, action: "reject", summary, why: ROLLED_BACK }, false);
    },

    envelope({ session, recipient }: EnvelopeJob, refusal: Refusal, cause: EnvelopeCause): Promise<void> {
      const { summary, isOutbound, early, passedOver } = cause;
      const asked = { ...session, recipients: recipient === undefined ? [] : [recipient] };
      const refused = { summary, action: actionOf(refusal), reply: replyOf(refusal), allow_passed_over: passedOver };
      const isRepeat = refusedLately.get(session.id) !== undefined;
      refusedLately.set(session.id, true, 0);
      return note(
        { ...sessionEntry(asked, isOutbound, now()), ...refused, symbols: early ? [early.symbol] : [] },
        isRepeat,
      );
    },

    flush: () => Promise.all([counts.flush(), reputation.flush()]),
  };
}

export interface EnvelopeCause {
  readonly summary: string;
  readonly isOutbound: boolean;
  readonly early?: EarlyRefusal;
  readonly passedOver?: PassedOver;
}

const short = (text: unknown): string | undefined =>
  typeof text === "string" ? printable(withoutPasswords(text), MAX_TEXT) : undefined;

function sessionEntry({ id, ip, login, sender, recipients }: Session, isOutbound: boolean, time: Date) {
  return {
    id,
    time: time.toISOString(),
    direction: isOutbound ? ("outbound" as const) : ("inbound" as const),
    ip,
    login: short(login),
    sender,
    recipients: recipients.slice(0, MAX_RECIPIENTS),
  };
}

export function messageEntry(
  { mail: { job, message, isOutbound }, scan, verdict }: Omit<Handled, "isForPerson">,
  time: Date,
): HistoryEntry {
  const refusal = isRefused(verdict) ? verdict.refusal : undefined;
  const result = scan?.verdict;
  // Adding keys after a spread takes V8 ten times as long.
  return Object.assign(sessionEntry(scan?.session ?? job.session, isOutbound, time), {
    via: scan && relayName(scan.session),
    action: verdict.action ?? (refusal ? actionOf(refusal) : "no action"),
    summary: verdict.summary,
    reply: short(refusal && replyOf(refusal)),
    why: short(verdict.details.why ?? verdict.details.because),
    from: short(message.from?.address),
    authenticated: scan && provenAuthor({ message, auth: scan.auth }) !== undefined,
    subject: short(message.subject),
    message_id: short(message.headers.raw("message-id")[0]),
    size: job.message.length,
    score: result?.score,
    required_score: result?.required ?? undefined,
    reject_score: scan?.thresholds.reject,
    allow_passed_over: scan?.passedOver,
    basis: scan?.settings ? { ...scan.verdict.basis, settings: scan.settings } : result?.basis,
    symbols: result?.symbols ?? [],
    skipped: result?.failures.length ? result.failures : undefined,
  });
}
