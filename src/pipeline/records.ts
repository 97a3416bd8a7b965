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
import { pacedWriter } from "../state/batch.js";
import { sentRecorder } from "../state/correspondents.js";
import { countRecorder, type RuleStats } from "../state/counts.js";
import { type HistoryEntry, openHistory } from "../state/history.js";
import { keptLessons } from "../state/lessons.js";
import { outcomeOf } from "../state/outcome.js";
import type { PassedOver } from "../state/passed-over.js";
import { isRedirected } from "../transaction/outbound.js";
import type { Services, Settings, Transaction } from "../transaction/transaction.js";
import { actionOf, isRefused, replyOf, type Verdict } from "../transaction/verdict.js";
import { BoundedCache } from "../util/bounded-cache.js";
import { printable } from "../util/printable.js";

const MAX_RECIPIENTS = 20;
const MAX_TEXT = 300;
/**
 * The history, the counts and the reputation are written together, at most this often or for this many entries.
 * `postern history` takes longer than that to start, so it shows a message that has just been answered.
 */
const WRITE_INTERVAL_MS = 50;
const MAX_UNWRITTEN = 200;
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

  const unwritten: string[] = [];
  const writer = pacedWriter(WRITE_INTERVAL_MS, () =>
    Promise.all([history.add(unwritten.splice(0)).catch(ignore), counts.writeTraffic(), reputation.flush()]),
  );

  /** `record` is the entry as JSON. Without it the message is only counted. */
  async function note(entry: Pick<HistoryEntry, "direction" | "action">, record: string | undefined): Promise<void> {
    counts.record(`${entry.direction} ${entry.action}`, now());
    if (record) unwritten.push(record);
    // Junk that is forwarded comes back at once, to any worker, which looks up for whom it first came.
    const isUrgent = unwritten.length >= MAX_UNWRITTEN || outcomeOf(entry) === "junk";
    await (isUrgent ? writer.flush() : writer.request());
  }

  return {
    /** For a message that has passed, it returns the record that `outcome` takes once smtpd has had its say. */
    async message(handled: Handled): Promise<string | undefined> {
      const { mail, scan, verdict, isForPerson } = handled;
      const { job, message, isOutbound } = mail;
      const record = (isRefused(verdict) && verdict.record) || JSON.stringify(messageEntry(handled, now()));
      const action = actionIn(verdict);
      const isInbound = isForPerson && !isOutbound && scan !== undefined;
      if (isInbound && action !== "greylist" && action !== "soft reject") {
        reputation.record({ message, session: scan.session, auth: scan.auth }, scan.verdict);
      }
      if (isInbound && isTeachable) await lessons.keep(job.session.id, compactLesson(message, settings)).catch(ignore);
      if (isRefused(verdict)) {
        await note({ direction: isOutbound ? "outbound" : "inbound", action }, record);
        return undefined;
      }
      // A release or a list copy has an action of its own.
      if (isOutbound && !verdict.action) {
        await recordSent({
          message,
          headers: readHeaders(verdict.draft.fields),
          session: job.session,
          isRedirected: isRedirected(verdict.draft, job),
        }).catch(ignore);
      }
      return record;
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
        // The copies of one post would push all else out of the history.
        return note(entry, undefined).then(() => leaveReceipt(store, session).catch(ignore));
      }
      if (!isRolledBack) return note(entry, record ?? JSON.stringify(entry));
      const summary = `${direction}: refused by smtpd`;
      log.info({ id: session.id, why: ROLLED_BACK }, summary);
      const refused = { ...entry, action: "reject", summary, why: ROLLED_BACK };
      return note(refused, JSON.stringify(refused));
    },

    envelope({ session, recipient }: EnvelopeJob, refusal: Refusal, cause: EnvelopeCause): Promise<void> {
      const { summary, isOutbound, early, passedOver } = cause;
      const asked = { ...session, recipients: recipient === undefined ? [] : [recipient] };
      const refused = { summary, action: actionOf(refusal), reply: replyOf(refusal), allow_passed_over: passedOver };
      const isRepeat = refusedLately.get(session.id) !== undefined;
      refusedLately.set(session.id, true, 0);
      const entry = { ...sessionEntry(asked, isOutbound, now()), ...refused, symbols: early ? [early.symbol] : [] };
      // The refused recipients of one sender would push all else out of the history.
      return note(entry, isRepeat ? undefined : JSON.stringify(entry));
    },

    /** For a caller whose client may ask for the history next. */
    writeNow: writer.flush,
    flush: () => Promise.all([writer.flush(), counts.writeRules()]),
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

const actionIn = (verdict: Verdict): string =>
  verdict.action ?? (isRefused(verdict) ? actionOf(verdict.refusal) : "no action");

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
    action: actionIn(verdict),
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
