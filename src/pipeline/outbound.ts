import { isRefusal } from "../engine/actions.js";
import { type Draft, without } from "../mail/edit.js";
import type { MessageJob } from "../smtpd/jobs.js";
import { ourNames, refusalOf, scanDetails } from "./inbound.js";
import { isOurResults, isSmtpdTrace } from "./marks.js";
import { draftFor, type Outcome } from "./outcome.js";
import type { Scan, ScanConfig } from "./scanner.js";
import { type Signed, type Signing, signAsAuthor } from "./signing.js";

/** Our users' mail is refused or sent; marking it as junk would help nobody. */
export function outboundRefusal(scan: Scan, { observe_only }: ScanConfig): Outcome | undefined {
  const { action } = scan.verdict;
  if (observe_only || !isRefusal(action)) return undefined;
  return { summary: `outbound: ${action}`, details: scanDetails(scan), refusal: refusalOf(scan.verdict) };
}

/** Signs mail from one of our own users. */
export function signOutbound(job: MessageJob, signing: Signing): Signed {
  const draft = draftFor(job);
  if (isRedirected(draft, job)) return { draft, unsigned: "it came from outside and is only passed on" };
  return signAsAuthor(
    without(draft, (field) => isOurResults(field, ourNames(job))),
    signing,
  );
}

/** A Sieve redirect hands outside mail to `sendmail`. Were its From forged as ours, signing would vouch for that. */
export function isRedirected({ fields }: Draft, job: MessageJob): boolean {
  if (job.session.login !== undefined) return false;
  const results = fields.findIndex((field) => isOurResults(field, ourNames(job)));
  return results >= 0 && fields.slice(results).some(isSmtpdTrace);
}
