import { type Draft, without } from "../mail/edit.js";
import type { MessageJob } from "../smtpd/jobs.js";
import { ourNames } from "./inbound.js";
import { isOurResults, isSmtpdTrace } from "./marks.js";
import { draftFor } from "./outcome.js";
import { type Signed, type Signing, signAsAuthor } from "./signing.js";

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
