// The verdict on a message that a client has sent.
import { formatAuthenticationResults } from "../../auth/results-header.js";
import { createSigner } from "../../auth/signing/signer.js";
import { draftOf, rawValue } from "../../mail/edit.js";
import { findArrival } from "../../mail/received.js";
import type { Message } from "../../mail/types.js";
import { createDecider } from "../../pipeline/decide.js";
import { createRecords } from "../../pipeline/records.js";
import type { Thresholds } from "../../scan/engine/actions.js";
import type { ScanResult } from "../../scan/engine/tally.js";
import type { Scan, Scanner } from "../../scan/scanner.js";
import type { Session } from "../../smtpd/jobs.js";
import { editInbound } from "../../transaction/inbound.js";
import { decideOutbound, spamRefusal } from "../../transaction/outbound.js";
import { rewriteSubject, withoutForgeries } from "../../transaction/spam-headers.js";
import type { Services, Transaction } from "../../transaction/transaction.js";
import { actionOf, isRefused, logAndAnswer, type Passed, type Verdict, withNotes } from "../../transaction/verdict.js";
import { printable } from "../../util/printable.js";
import type { ControllerSettings } from "../settings.js";
import { type Envelope, sessionOf } from "./session.js";

const MAX_TEXT = 300;
/** The client hands back its own copy, so ours needs no folding. */
const ANY_LINE = Number.MAX_SAFE_INTEGER;

export interface Checked {
  readonly verdict: ScanResult;
  readonly thresholds: Thresholds;
  readonly passedOver: Scan["passedOver"];
  /** What the client is to do. For a mail server it takes greylisting and `observe_only` into account. */
  readonly action: string;
  readonly smtpMessage: string | undefined;
  readonly messageId: string | undefined;
  readonly from: string | undefined;
  readonly subject: string;
  readonly newSubject: string;
  /** Folded with LF. */
  readonly authenticationResults: string | undefined;
  /** The names, as written, of fields that only we may write. */
  readonly forged: readonly string[];
}

export function createChecker(settings: ControllerSettings, services: Services, scanner: Scanner) {
  const records = createRecords(settings, services, scanner.stats);
  // A release must pass through our own filter, so nothing is held for another.
  const decide = createDecider({ ...settings, held: { ...settings.held, enabled: false } }, services);
  const signer = createSigner(settings.signing);

  /** The client signs, or has no need to. */
  function edit({ job, isOutbound }: Transaction, scan: Scan, decision: Passed): Verdict {
    if (!isOutbound) return editInbound(job, scan, decision, settings);
    return { kind: "deliver", summary: "outbound: no action", details: {}, draft: draftOf(job.message) };
  }

  /** Decides, logs and remembers as the filter would. */
  async function pass(message: Message, session: Session, scan: Scan): Promise<Verdict> {
    const job = { phase: "message", session, message: message.raw, maxLine: ANY_LINE, admd: undefined } as const;
    const signing = { signer, hostname: session.serverName, now: services.now() };
    const mail: Transaction = { job, message, isOutbound: session.login !== undefined, signing };
    const decision = mail.isOutbound
      ? decideOutbound(settings.outbound.scan ? spamRefusal(scan) : undefined, settings)
      : await decide(mail, scan, { kind: "person" });
    const verdict = isRefused(decision) ? decision : withNotes(edit(mail, scan, decision), decision);
    const record = await records.message({ mail, scan, verdict, isForPerson: true });
    // The client never says whether it has queued the message.
    if (record) await records.outcome({ phase: "outcome", session, record }, mail.isOutbound);
    await records.writeNow();
    logAndAnswer(job, verdict, services.log);
    return verdict;
  }

  async function check(message: Message, envelope: Envelope): Promise<Checked> {
    const isPassing = envelope.queueId !== undefined;
    const session = sessionOf(message, envelope);
    const scan = await scanner.scan(message, session, isPassing ? services.now() : findArrival(message.headers));
    const verdict = isPassing ? await pass(message, session, scan) : undefined;
    const refusal = verdict && isRefused(verdict) ? verdict.refusal : undefined;
    const refusing = refusal && actionOf(refusal);
    const short = (text: string | undefined): string | undefined => text && printable(text, MAX_TEXT);
    const results = { name: "", raw: formatAuthenticationResults(session.serverName, scan.auth) };
    return {
      verdict: scan.verdict,
      thresholds: scan.thresholds,
      passedOver: scan.passedOver,
      action: verdict ? (refusing ?? verdict.action ?? "no action") : scan.verdict.action,
      smtpMessage: refusal && `${refusal.status} ${refusal.text} (${session.id})`,
      messageId: short(message.headers.raw("message-id")[0]?.replace(/^<|>$/g, "")),
      from: short(message.from?.address),
      subject: printable(message.subject, MAX_TEXT),
      newSubject: newSubject(message, settings.actions.subject),
      authenticationResults: session.login === undefined ? rawValue(results).replaceAll("\r\n", "\n") : undefined,
      forged: forgedNames(message, session.serverName),
    };
  }

  return { check, flush: records.flush };
}

/** On one line: filter-rspamd writes it as it is. */
function newSubject({ headers }: Message, template: string): string {
  const subject = headers.fields.filter(({ name }) => name === "subject").slice(0, 1);
  const [rewritten] = rewriteSubject({ fields: subject, hasSeparator: true, body: [] }, template).fields;
  return Buffer.from(rewritten ? rawValue(rewritten) : "", "latin1")
    .toString()
    .replace(/[\r\n]/g, "");
}

function forgedNames({ headers: { fields } }: Message, serverName: string): string[] {
  const kept = new Set(withoutForgeries({ fields, hasSeparator: true, body: [] }, [serverName]).fields);
  return [...new Set(fields.filter((field) => !kept.has(field)).map(({ raw }) => raw.slice(0, raw.indexOf(":"))))];
}
