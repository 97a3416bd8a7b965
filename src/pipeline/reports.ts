// Mail to an address for DMARC and TLS reports. It is delivered like any other, so reading it loses nothing.
import { provenAuthor } from "../auth/author.js";
import { prepend } from "../mail/edit.js";
import { envelopeAddress } from "../mail/envelope.js";
import { isReportAddress } from "../reports/addresses.js";
import type { ReportsConfig } from "../reports/schema.js";
import type { Scan } from "../scan/scanner.js";
import type { Services, Transaction } from "../transaction/transaction.js";
import { isRefused, type Verdict } from "../transaction/verdict.js";
import { reasonOf } from "../util/reason.js";
import type { Recipient } from "./recipients.js";

/** What came of looking for reports in a message. */
export interface Reading {
  /** For the log and the history. */
  readonly note: string;
  /** It is to report addresses alone, and all that looked like a report was one, and is in the store. */
  readonly isReport: boolean;
}

export type ReportReader = ReturnType<typeof createReportReader>;

/** The reading is undefined for mail that is no report and does not look like one. */
export function createReportReader(config: ReportsConfig, { store, now }: Services) {
  async function read({ message }: Transaction, { auth }: Scan, isAlone: boolean): Promise<Reading | undefined> {
    const { takeReports } = await import("../reports/take.js");
    const provenance = { sender: provenAuthor({ message, auth }) };
    const { added, known, problems, isTrusted } = await takeReports(message, provenance, { config, store, now: now() });
    if (problems.length > 0) return { note: `a report was not read: ${problems[0]}`, isReport: false };
    if (added + known === 0) return undefined;
    const note =
      added === 0 ? "report known already" : isTrusted ? "report read" : "report read, from no trusted sender";
    return { note, isReport: isAlone };
  }

  return (mail: Transaction, scan: Scan, recipient: Recipient): Promise<Reading | undefined> | undefined => {
    const { recipients, serverName } = mail.job.session;
    const isForReports = (to: string): boolean => isReportAddress(envelopeAddress(to, serverName).address, config);
    if (mail.isOutbound || recipient.kind !== "person" || "lists" in recipient) return undefined;
    // A block, a virus or a rule of the operator's refuses a report too.
    if (!recipients.some(isForReports) || isForcedOut(scan)) return undefined;
    return read(mail, scan, recipients.every(isForReports)).catch((error) => ({
      note: `a report was not read: ${reasonOf(error)}`,
      isReport: false,
    }));
  };
}

const isForcedOut = ({ verdict }: Scan): boolean => verdict.forcedBy !== undefined && verdict.action !== "no action";

/** The verdict with the reading in its log line, and with a field by which a mailbox can file reports away. */
export function withReading(verdict: Verdict, { note, isReport }: Reading): Verdict {
  const details = { ...verdict.details, why: [note, verdict.details.why].filter(Boolean).join("; ") };
  if (isRefused(verdict)) return { ...verdict, details, record: undefined };
  if (!isReport) return { ...verdict, details };
  const field = { name: "x-postern-report", raw: "X-Postern-Report: read\r\n" };
  return { ...verdict, details, draft: prepend(verdict.draft, [field]) };
}
