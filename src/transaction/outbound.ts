// What becomes of our own users' mail.
import { isOurDomain } from "../mail/domains.js";
import { type Draft, without } from "../mail/edit.js";
import { envelopeAddress } from "../mail/envelope.js";
import { hasCrossedInternet } from "../mail/handover.js";
import { isPublicAddress } from "../net/networks.js";
import { isRefusal } from "../scan/engine/actions.js";
import { coversAddress } from "../scan/profiles.js";
import type { Scan, ScanConfig } from "../scan/scanner.js";
import type { MessageJob, Session } from "../smtpd/jobs.js";
import { ourNames, refusedByScan } from "./inbound.js";
import { outboundVerdict, type Signed, type Signing, signAsAuthor } from "./signing.js";
import { isInternal, isOurResults, isSmtpdTrace, withoutForgeries } from "./spam-headers.js";
import type { Transaction } from "./transaction.js";
import { type Accepted, actionOf, type Decision, draftFor, type Refused, refused } from "./verdict.js";

/** Under `observe_only` the message goes on, and the log says what it was spared. */
export function decideOutbound(objection: Refused | undefined, { observe_only }: ScanConfig): Decision {
  if (!objection) return { kind: "deliver" };
  return observe_only
    ? { kind: "deliver", spared: actionOf(objection.refusal), details: objection.details }
    : objection;
}

/** Our users' mail is refused or sent; marking it as junk would help nobody. */
export function spamRefusal(scan: Scan): Refused | undefined {
  return isRefusal(scan.verdict.action) ? refusedByScan("outbound", scan) : undefined;
}

/** The addresses, and "@domain" patterns, that belong to the session's login. */
export function addressesOfLogin(
  session: Session,
  { domains, outbound: { senders } }: Pick<ScanConfig, "domains" | "outbound">,
): string[] {
  const login = session.login?.toLowerCase();
  if (login === undefined) return [];
  const own = login.includes("@") ? [login] : [...domains, session.serverName].map((name) => `${login}@${name}`);
  return [...own, ...((Object.hasOwn(senders, login) && senders[login]) || [])];
}

/** A stolen password should not let its thief write in a colleague's name. */
export function foreignAuthorRefusal(
  { job: { session }, message }: Transaction,
  config: ScanConfig,
): Refused | undefined {
  if (!config.outbound.bind_logins || session.login === undefined) return undefined;
  const permitted = addressesOfLogin(session, config);
  const authors = message.headers.addresses("from").map(({ address }) => address);
  const foreign = (authors.length > 0 ? authors : [""]).find((address) => !coversAddress(permitted, address, session));
  if (foreign === undefined) return undefined;
  return refused(
    "outbound: reject",
    { code: 550, status: "5.7.1", text: `Your login may not send as <${foreign}>` },
    { why: `outbound.senders does not let ${session.login.toLowerCase()} use <${foreign}>` },
  );
}

/** Signs mail from one of our own users. */
export function signOutbound(job: MessageJob, signing: Signing): Signed {
  const draft = without(draftFor(job), isInternal);
  if (isRedirected(draft, job)) return { draft, unsigned: "it came from outside and is only passed on" };
  return signAsAuthor(
    without(draft, (field) => isOurResults(field, ourNames(job))),
    signing,
  );
}

/**
 * Mail in our name that smtpd relays for a client on this host or network, without a login. It is not signed, as a proxy
 * would look the same. Nor is it marked: its recipient would hold our own X-Spam against it.
 */
export function unsignedOutgoing({ job, message }: Transaction, config: ScanConfig): Accepted | undefined {
  const { ip, sender, recipients, serverName } = job.session;
  if (ip === undefined || isPublicAddress(ip) || config.domains.length === 0) return undefined;
  const isOurs = (address: string | undefined): boolean => {
    const domain = address ? envelopeAddress(address, serverName).domain : "";
    return isOurDomain(domain, config) || domain === serverName.toLowerCase() || domain === "localhost";
  };
  const isLeaving = !recipients.every(isOurs);
  if (!isLeaving || ![message.from?.address, sender].some(isOurs) || hasCrossedInternet(message.headers))
    return undefined;
  const way = `127.0.0.1 port ${config.outbound.program_port}`;
  return outboundVerdict({
    draft: withoutForgeries(draftFor(job), ourNames(job)),
    unsigned: `${ip} did not log in. Let it log in, use sendmail, or send to ${way}`,
  });
}

/** A Sieve redirect hands outside mail to `sendmail`. Were its From forged as ours, signing would vouch for that. */
export function isRedirected({ fields }: Draft, job: MessageJob): boolean {
  if (job.session.login !== undefined) return false;
  const results = fields.findIndex((field) => isOurResults(field, ourNames(job)));
  return results >= 0 && fields.slice(results).some(isSmtpdTrace);
}
