// A message's whole way, from the end of data to the answer.
import { createSigner, KeyUnusable } from "../auth/signing/signer.js";
import type { OwnCopy } from "../lists/accept/own-copy.js";
import { parseMessage } from "../mail/message.js";
import type { Scan, Scanner } from "../scan/scanner.js";
import type { Answer, MessageJob, Session } from "../smtpd/jobs.js";
import { editInbound } from "../transaction/inbound.js";
import { signOutbound, unsignedOutgoing } from "../transaction/outbound.js";
import { outboundVerdict } from "../transaction/signing.js";
import type { Services, Settings, Transaction } from "../transaction/transaction.js";
import {
  draftFor,
  isRefused,
  logAndAnswer,
  type Passed,
  refused,
  type Verdict,
  withNotes,
} from "../transaction/verdict.js";
import type { Autolearning } from "./autolearn.js";
import type { DebugLog } from "./debug.js";
import { createDecider } from "./decide.js";
import type { Forwarding } from "./forwarding.js";
import type { Origin, Origins } from "./origin.js";
import { probeVerdict } from "./probes.js";
import type { Recipient, Recipients } from "./recipients.js";
import type { Handled, Records } from "./records.js";
import { decideOnReport, type Reading, type ReportReader, withReading } from "./reports.js";
import { malwareRefusal } from "./user-release.js";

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

  async function handleMessage(job: MessageJob): Promise<Answer> {
    const mail = parse(job);
    const probe = probeVerdict(mail, settings.state_dir);
    if (probe) return logAndAnswer(job, await probe, services.log);
    const origin = await origins.of(mail);
    const recipient = recipients.kindOf(job.session);
    const scan = needsScan(origin, recipient, job.session) ? await authenticateAndScore(mail) : undefined;
    const reading = scan && (await readReports(mail, scan, recipient));
    const judged = await verdictOn(mail, origin, recipient, scan, reading).catch(deferIfKeyUnusable);
    const verdict = reading ? withReading(judged, reading) : judged;
    if (verdict.kind === "junk" && job.session.recipients.length > 1) await forwarding.noteRecipients(job.session);
    if (origin.kind === "release" && !isRefused(verdict))
      autolearning.fromRelease(origin.held, job.session, origin.user);
    const record = await remember({
      mail,
      scan,
      verdict,
      isForPerson: recipient.kind === "person" && !reading?.isReport,
    });
    return { ...logAndAnswer(job, verdict, services.log), record };
  }

  async function verdictOn(
    mail: Transaction,
    origin: Origin,
    recipient: Recipient,
    scan?: Scan,
    reading?: Reading,
  ): Promise<Verdict> {
    if (origin.kind === "refuse" || origin.kind === "defer") return origin;
    if (origin.kind === "release" && origin.user)
      return (await malwareRefusal(scanner, origin.held, mail.job.session)) ?? origin.verdict;
    if (origin.kind === "release" || origin.kind === "forward" || origin.kind === "own mail") return origin.verdict;
    if (origin.kind === "list copy") return passCopy(origin, recipient);
    if (recipient.kind === "summary request") return recipient.summaries.answer(recipient.target, mail);
    const decision = scan && reading?.isReport ? decideOnReport(scan) : await decide(mail, scan, recipient);
    if (isRefused(decision)) return decision;
    return withNotes(await editAndSign(mail, mail.isOutbound ? undefined : scan, recipient, decision), decision);
  }

  /** What each kind of recipient gets. Only mail from outside comes here with a scan. */
  async function editAndSign(
    mail: Transaction,
    scan: Scan | undefined,
    to: Recipient,
    decision: Passed,
  ): Promise<Verdict> {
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
  function needsScan(origin: Origin, recipient: Recipient, session: Session): boolean {
    if (recipient.kind === "list bounce" || recipient.kind === "summary request") return false;
    if (origin.kind !== "login") return origin.kind === "inbound";
    return recipient.kind !== "training" && (settings.outbound.scan || scanner.profileFor(session) !== undefined);
  }

  async function authenticateAndScore({ job, message, signing }: Transaction): Promise<Scan> {
    const scan = await scanner.scan(message, job.session, signing.now);
    debug.scan(job.session, scan);
    return scan;
  }

  return handleMessage;
}

/** A list's copy passes as it is, without a scan or a signature, unless it is for another list. */
async function passCopy({ mail, stamp }: OwnCopy, to: Recipient): Promise<Verdict> {
  if ("lists" in to) return to.lists.accept(mail, undefined, stamp);
  const details = { list: stamp.list };
  return { kind: "deliver", summary: "list copy: passed", action: "list copy", details, draft: draftFor(mail.job) };
}

function deferIfKeyUnusable(error: unknown): Verdict {
  if (!(error instanceof KeyUnusable)) throw error;
  const refusal = { code: 451, status: "4.3.5", text: "The message cannot be signed now, try again later" } as const;
  return refused("not signed: deferred", refusal, { why: `${error.message} Then run "postern reload".` });
}
