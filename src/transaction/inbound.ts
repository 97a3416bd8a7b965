// What becomes of mail from outside.
import { formatAuthenticationResults } from "../auth/results-header.js";
import { type Draft, prepend } from "../mail/edit.js";
import { type Action, isRefusal } from "../scan/engine/actions.js";
import type { Scan, ScanConfig } from "../scan/scanner.js";
import type { MessageJob, Refusal } from "../smtpd/jobs.js";
import { explainPassedOver } from "../state/passed-over.js";
import { markAsJunk, rewriteSubject, withoutForgeries } from "./spam-headers.js";
import {
  type Accepted,
  actionOf,
  type Decision,
  type Details,
  draftFor,
  type Passed,
  type Refused,
  refused,
} from "./verdict.js";

export const CANNOT_CHECK: Refusal = {
  code: 451,
  status: "4.3.0",
  text: "The message cannot be checked now, try again later",
};

interface Cause {
  readonly action: Action;
  readonly forcedBy?: { readonly description: string };
  readonly missingExcuses?: readonly string[];
}

/** What the score makes of mail from outside. */
export function decideByScore(scan: Scan, { observe_only }: ScanConfig): Decision {
  const { action } = scan.verdict;
  if (action === "no action") return { kind: "deliver" };
  if (observe_only && action !== "add header") return { kind: "junk", spared: action };
  if (!isRefusal(action)) return { kind: "junk" };
  return refusedByScan("inbound", scan);
}

export function refusedByScan(direction: "inbound" | "outbound", scan: Scan): Refused {
  const refusal = refusalOf(scan.verdict);
  return refused(`${direction}: ${actionOf(refusal)}`, refusal, scanDetails(scan));
}

/** Mail from outside as its recipient gets it: with our results, and marked if it is junk. */
export function editInbound(job: MessageJob, scan: Scan, decision: Passed, config: ScanConfig): Accepted {
  const { kind } = decision;
  const action = actionTaken(scan, decision);
  let draft = cleanDraft(job, scan);
  if (action === "rewrite subject") draft = rewriteSubject(draft, config.actions.subject);
  if (kind === "junk") draft = markAsJunk(draft, scan.verdict);
  return { kind, summary: `inbound: ${action}`, action, details: scanDetails(scan), draft };
}

export function actionTaken({ verdict }: Scan, { spared }: Passed): Action {
  return spared || isRefusal(verdict.action) ? "add header" : verdict.action;
}

/** The message as it is delivered when nothing is held against it. */
export function cleanDraft(job: MessageJob, scan: Scan): Draft {
  return withResults(withoutForgeries(draftFor(job), ourNames(job)), job, scan);
}

/** The names that an Authentication-Results field of ours could bear. We write the first. */
export function ourNames({ admd, session }: MessageJob): [string, string] {
  return [admd ?? session.serverName, session.serverName];
}

export function withResults(draft: Draft, job: MessageJob, { auth }: Scan): Draft {
  return prepend(draft, [{ name: "authentication-results", raw: formatAuthenticationResults(ourNames(job)[0], auth) }]);
}

/** The sender learns the kind of cause. The symbols stay in our log, under the id in the reply. */
export function refusalOf({ action, forcedBy, missingExcuses = [] }: Cause): Refusal {
  if (missingExcuses.length > 0) return CANNOT_CHECK;
  const cause = forcedBy?.description.replace(/\.$/, "");
  if (action === "soft reject") return { code: 451, status: "4.7.1", text: cause ?? "Try again later" };
  return { code: 550, status: "5.7.1", text: cause ? `Message refused: ${cause}` : "Message refused as spam" };
}

export function scanDetails({ verdict, settings, session, passedOver }: Scan): Details {
  const { action, score, forcedBy, missingExcuses, symbols, failures } = verdict;
  const isDeferred = isRefusal(action) && missingExcuses.length > 0;
  const why = isDeferred
    ? `not refused: ${missingExcuses.join(", ")} could not be checked, and might excuse it`
    : verdict.why;
  return {
    client: session.relay?.client === "named" ? session.ip : undefined,
    score,
    forced_by: forcedBy?.name,
    settings,
    ...(why && { why }),
    allow: passedOver && explainPassedOver(passedOver),
    symbols,
    skipped: skippedOf(failures),
  };
}

/** Rules that failed for one reason, as when the store is away, share it. */
function skippedOf(failures: Scan["verdict"]["failures"]): string | undefined {
  if (failures.length === 0) return undefined;
  const rules = new Map<string, string[]>();
  for (const { rule, reason } of failures) rules.set(reason, [...(rules.get(reason) ?? []), rule]);
  return [...rules].map(([reason, names]) => `${names.join("+")}{${reason}}`).join(",");
}
