import { provenAuthor } from "../auth/author.js";
import type { Scan } from "../scan/scanner.js";
import { decideByScore } from "../transaction/inbound.js";
import { decideOutbound, foreignAuthorRefusal, spamRefusal } from "../transaction/outbound.js";
import type { Services, Settings, Transaction } from "../transaction/transaction.js";
import { type Decision, isRefused } from "../transaction/verdict.js";
import { greylister } from "./greylisting.js";
import { createHolder } from "./hold.js";
import type { Recipient } from "./recipients.js";
import type { Reading } from "./reports.js";

const DELIVER: Decision = { kind: "deliver" };
/** fetchmail would leave a refused message at the provider, and offer it again at every poll. */
const FETCHED: Decision = { kind: "junk", details: { why: "not refused: it was fetched from a mailbox" } };

/** Whether a message is refused, deferred, junk or delivered. */
export function createDecider(settings: Settings, services: Services) {
  const greylist = greylister(settings, services);
  const hold = createHolder(settings, services);

  async function decideInbound(mail: Transaction, scan: Scan, recipient: Recipient): Promise<Decision> {
    const waited = await greylist(mail, scan);
    if (isRefused(waited)) return (await isMembersPost(mail, scan, recipient)) ? DELIVER : waited;
    // A list weighs the score together with who writes, and a trap takes everything.
    if (recipient.kind !== "person") return waited;
    const decision = decideByScore(scan, settings);
    if (!isRefused(decision)) return { ...decision, details: waited.details };
    if (decision.kind === "defer") return decision;
    if (scan.session.relay?.kind === "fetch" && !scan.verdict.forcedBy) return FETCHED;
    return hold(mail, scan, decision, "lists" in recipient);
  }

  return (
    mail: Transaction,
    scan: Scan | undefined,
    to: Recipient,
    reading?: Reading,
  ): Decision | Promise<Decision> => {
    if (to.kind === "list bounce") return DELIVER;
    if (mail.isOutbound || !scan) {
      return decideOutbound(foreignAuthorRefusal(mail, settings) ?? (scan && spamRefusal(scan)), settings);
    }
    return reading?.isReport ? decideOnReport(scan) : decideInbound(mail, scan, to);
  };
}

/** A report is not refused or greylisted for its score. It can still be junk, or attaching one would let spam in. */
function decideOnReport({ verdict }: Scan): Decision {
  return { kind: verdict.action === "no action" ? "deliver" : "junk" };
}

/** A list holds a post whose From may be forged. A person would get it, so beside one the author must be proved. */
async function isMembersPost(mail: Transaction, { auth }: Scan, recipient: Recipient): Promise<boolean> {
  if (!("lists" in recipient)) return false;
  const isTaken = recipient.kind === "list" || provenAuthor({ message: mail.message, auth }) !== undefined;
  return isTaken && recipient.lists.isFromMember(mail);
}
