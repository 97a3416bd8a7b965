// A message's whole way, from the end of data to the answer.
import { createSigner, KeyUnusable } from "../auth/signing/signer.js";
import { parseMessage } from "../mail/message.js";
import type { Scan, Scanner } from "../scan/scanner.js";
import type { Answer, MessageJob, Session } from "../smtpd/jobs.js";
import { editInbound } from "../transaction/inbound.js";
import { signOutbound, unsignedOutgoing } from "../transaction/outbound.js";
import { outboundVerdict } from "../transaction/signing.js";
import type { Services, Settings, Transaction } from "../transaction/transaction.js";
import { isRefused, logAndAnswer, type Passed, refused, type Verdict, withNotes } from "../transaction/verdict.js";
import type { Autolearning } from "./autolearn.js";
import { createVerdictByOrigin } from "./by-origin.js";
import type { DebugLog } from "./debug.js";
import { createDecider } from "./decide.js";
import type { Forwarding } from "./forwarding.js";
import { isNew, type NewOrigin, type Origins, type SettledOrigin } from "./origin.js";
import { probeVerdict } from "./probes.js";
import type { Recipient, Recipients } from "./recipients.js";
import type { Handled, Records } from "./records.js";
import { type Reading, type ReportReader, withReading } from "./reports.js";

interface Parts {
  readonly scanner: Scanner;
  readonly origins: Origins;
  readonly forwarding: Forwarding;
  readonly recipients: Recipients;
  readonly autolearning: Autolearning;
  readonly records: Records;
  readonly debug: DebugLog;
  readonly readReports: ReportReader;
}

export function createMessageHandler(settings: Settings, services: Services, parts: Parts) {
  const { scanner, origins, forwarding, recipients, autolearning, records, debug, readReports } = parts;
  const signer = createSigner(settings.signing);
  const decide = createDecider(settings, services);
  const verdictByOrigin = createVerdictByOrigin(scanner, autolearning);

  async function handleMessage(job: MessageJob): Promise<Answer> {
    const mail = parse(job);
    const probe = probeVerdict(mail, settings.state_dir);
    if (probe) return logAndAnswer(job, await probe, services.log);

    const origin = await origins.of(mail);
    const recipient = recipients.kindOf(job.session);
    const handled = await (isNew(origin) ? judge(mail, origin, recipient) : pass(mail, origin, recipient));
    const record = await remember(handled);
    return { ...logAndAnswer(job, handled.verdict, services.log), record };
  }

  async function judge(mail: Transaction, origin: NewOrigin, recipient: Recipient): Promise<Handled> {
    const { session } = mail.job;
    const scan = needsScan(origin, recipient, session)
      ? await scanner.scan(mail.message, session, mail.signing.now)
      : undefined;
    if (scan) debug.scan(session, scan);
    const reading = scan && (await readReports(mail, scan, recipient));
    const verdict = await decideAndEdit(mail, scan, recipient, reading).catch(deferIfKeyUnusable);
    if (verdict.kind === "junk" && session.recipients.length > 1) await forwarding.noteRecipients(session);
    const isForPerson = recipient.kind === "person" && !reading?.isReport;
    return { mail, scan, verdict: reading ? withReading(verdict, reading) : verdict, isForPerson };
  }

  async function pass(mail: Transaction, origin: SettledOrigin, recipient: Recipient): Promise<Handled> {
    const verdict = await verdictByOrigin(mail, origin, recipient).catch(deferIfKeyUnusable);
    return { mail, scan: undefined, verdict, isForPerson: recipient.kind === "person" };
  }

  async function decideAndEdit(
    mail: Transaction,
    scan: Scan | undefined,
    to: Recipient,
    reading?: Reading,
  ): Promise<Verdict> {
    if (to.kind === "summary request") return to.summaries.answer(to.target, mail);
    const decision = await decide(mail, scan, to, reading);
    if (isRefused(decision)) return decision;
    return withNotes(await editAndSign(mail, mail.isOutbound ? undefined : scan, to, decision), decision);
  }

  /** What each kind of recipient gets. Only mail from outside comes here with a scan. */
  function editAndSign(
    mail: Transaction,
    scan: Scan | undefined,
    to: Recipient,
    decision: Passed,
  ): Verdict | Promise<Verdict> {
    if ("lists" in to) return to.lists.accept(mail, scan, undefined, decision);
    if (to.kind === "training" && to.purpose !== "trap") return to.training.learnForwarded(to.purpose, mail);
    if (!scan) return outboundVerdict(signOutbound(mail.job, mail.signing));
    if (to.kind === "training") return to.training.learnTrapped(mail, scan);
    return unsignedOutgoing(mail, settings) ?? editInbound(mail.job, scan, decision, settings);
  }

  function remember(handled: Handled): Promise<string | undefined> {
    const { mail, scan, verdict, isForPerson } = handled;
    if (scan && isForPerson && !mail.isOutbound && verdict.action !== "greylist")
      autolearning.fromInbound(mail, scan.verdict);
    return records.message(handled);
  }

  function parse(job: MessageJob): Transaction {
    const signing = { signer, hostname: job.session.serverName, now: services.now() };
    const message = parseMessage(job.message);
    return { job, message, isOutbound: origins.isOurs(job.session, message), signing };
  }

  /** A bounce may quote spam and nobody reads it. What a login sends to a training address is spam on purpose. */
  function needsScan(origin: NewOrigin, recipient: Recipient, session: Session): boolean {
    if (recipient.kind === "list bounce" || recipient.kind === "summary request") return false;
    if (origin.kind !== "login") return origin.kind === "inbound";
    return recipient.kind !== "training" && (settings.outbound.scan || scanner.profileFor(session) !== undefined);
  }

  return handleMessage;
}

function deferIfKeyUnusable(error: unknown): Verdict {
  if (!(error instanceof KeyUnusable)) throw error;
  const refusal = { code: 451, status: "4.3.5", text: "The message cannot be signed now, try again later" } as const;
  return refused("not signed: deferred", refusal, { why: `${error.message} Then run "postern reload".` });
}
