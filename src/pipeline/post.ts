import { createLists, type List } from "../lists/list.js";
import { refusePost } from "../lists/policy.js";
import { rewritePost } from "../lists/rewrite.js";
import { registeredDomain } from "../mail/domains.js";
import type { Draft } from "../mail/edit.js";
import type { Mailbox, Message } from "../mail/types.js";
import type { Resolver } from "../net/dns.js";
import type { MessageJob } from "../smtpd/jobs.js";
import { inboundOutcome, ourNames, refusalOf, scanDetails, withResults } from "./inbound.js";
import { withoutForgeries } from "./marks.js";
import { isRedirected, signOutbound } from "./outbound.js";
import { draftFor, type Outcome } from "./outcome.js";
import type { Route, Services, Settings } from "./route.js";
import type { Scan, ScanConfig } from "./scanner.js";
import { type Signed, type Signing, signAs } from "./signing.js";

interface PostInHand {
  readonly job: MessageJob;
  readonly list: List;
  readonly message: Message;
  /** Undefined for a post from one of our own users. */
  readonly scan: Scan | undefined;
  readonly signing: Signing;
}

export function createListRoute(settings: Settings, { resolver }: Services): Route | undefined {
  const lists = createLists(settings);
  if (lists.all.length === 0) return undefined;
  return {
    treatmentOf: (recipient, { serverName }) => lists.find(recipient, serverName)?.address,
    take({ job, message, signing }, scan) {
      const list = lists.find(job.session.recipients[0] ?? "", job.session.serverName) as List;
      return postOutcome({ job, list, message, scan, signing }, settings, resolver);
    },
  };
}

/** Verify first, edit next, sign last. */
async function postOutcome(post: PostInHand, config: ScanConfig, resolver: Resolver): Promise<Outcome> {
  const { job, list, message, scan, signing } = post;
  const details = { list: list.address, ...(scan && scanDetails(scan)) };
  const refusal = refusePost(list, message.headers, job.session.sender ?? "", !scan);
  if (refusal) return { summary: "list post: refused", details, refusal };
  if (scan && scan.verdict.action !== "no action") {
    // Members' servers would hold junk against the list, and all the more with our signature on it.
    if (config.observe_only) return inboundOutcome(job, scan, config);
    return { summary: "list post: refused as junk", details, refusal: refusalOf(scan.verdict) };
  }

  const author = message.from as Mailbox;
  const { draft: original, signed: signedAsAuthor } = scan ? { draft: draftFor(job) } : signOutbound(job, signing);
  const cleaned = scan ? withoutForgeries(original, ourNames(job)) : original;
  const { draft, mitigation, reason } = await rewritePost({ list, author, original, cleaned }, resolver);
  const isProven = scan ? scan.auth.dmarc.status === "pass" : !isRedirected(original, job);
  const doubtfulAuthor = mitigation === "none" && !isProven ? author : undefined;
  const result = signAsList(scan ? withResults(draft, job, scan) : draft, post, doubtfulAuthor);
  const dkim = [...new Set([signedAsAuthor, result.signed])].filter(Boolean).join(",") || undefined;
  return {
    summary: `list post: ${{ wrap: "wrapped", munge: "munged", none: "passed on" }[mitigation]}`,
    details: { because: reason, dkim, unsigned: result.unsigned, ...details },
    draft: result.draft,
  };
}

function signAsList(draft: Draft, { list, signing }: PostInHand, doubtfulAuthor: Mailbox | undefined): Signed {
  const domain = signing.signer.domainFor(list.domain);
  if (!domain) return { draft, unsigned: `dkim_signing has no key for ${list.domain}` };
  if (doubtfulAuthor && registeredDomain(doubtfulAuthor.domain) === registeredDomain(domain)) {
    return { draft, unsigned: `our signature would vouch for ${doubtfulAuthor.address}, who is not authenticated` };
  }
  return signAs(draft, domain, signing);
}
