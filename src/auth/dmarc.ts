import {
  type DmarcRecord,
  discoverPolicy,
  getOrgDomain,
  getPolicyTags,
  type PolicyTags,
  parseDmarcRecord,
  type RecordLookup,
} from "mailauth/lib/dmarc/get-dmarc-record.js";
import { normalizeDomainName } from "mailauth/lib/tools.js";
import { isWithin, registeredDomain } from "../mail/domains.js";
import { errorOf, isFailure, type Resolver } from "../net/dns.js";
import { Deadline } from "./deadline.js";
import type { DmarcPolicy, DmarcResult } from "./results.js";

/** A domain that SPF or DKIM has proven, or might have if the check could have been made. */
export interface Claim {
  readonly method: "SPF" | "DKIM";
  /** Undefined when not even that is known, so that it may be the author's. */
  readonly domain: string | undefined;
  readonly isProven: boolean;
}

export type DmarcPolicyLookup =
  { status: "found"; published: DmarcPolicy } | { status: "none" } | { status: "temperror" };

interface Found {
  readonly status: "found";
  readonly domain: string;
  /** Undefined when DNS did not tell whether `sp` or `np` applies. */
  readonly published: DmarcPolicy | undefined;
  readonly record: DmarcRecord;
  readonly orgDomain: string | null;
  readonly lookup: RecordLookup;
}

type Discovery = Found | { status: "none" } | { status: "temperror" };

/** RFC 9989, 4.7: the tag comes first, and only its name may be in either case. */
const VERSION = /^[vV][ \t]*=[ \t]*DMARC1[ \t]*(?:;|$)/;
const POSSIBLE_NAME = /^(?=.{1,253}$)[^.]{1,63}(?:\.[^.]{1,63})*$/s;

const ONE_LEVEL_LOWER: Record<DmarcPolicy, DmarcPolicy> = { reject: "quarantine", quarantine: "none", none: "none" };

/** What the owner asks for mail from `domain`: `p`, or an inherited `sp` or `np`, whatever the test flags say. */
export async function lookupDmarcPolicy(domain: string, resolver: Resolver): Promise<DmarcPolicyLookup> {
  const found = await discover(normalizeDomainName(domain), new Deadline(resolver));
  if (found.status !== "found") return found;
  return found.published ? { status: "found", published: found.published } : { status: "temperror" };
}

/**
 * Takes the claims as promises and looks into each as it comes, with the policy fetched meanwhile, so that a check that
 * uses up the time cannot undo the pass of another. (mailauth's own evaluation starts only when all have ended.)
 */
export async function checkDmarc(
  domain: string,
  claims: readonly Promise<Claim | undefined>[],
  dns: Deadline,
): Promise<DmarcResult> {
  const found = await discover(domain, dns);
  if (found.status !== "found") {
    const reason =
      found.status === "none"
        ? `${domain} publishes no DMARC policy`
        : `the DMARC policy of ${domain} could not be looked up`;
    return { status: found.status, domain, published: undefined, policy: undefined, reason };
  }

  const { published, record } = found;
  const isTesting = record.t === "y" || record.pct === 0;
  const policy = published && isTesting ? ONE_LEVEL_LOWER[published] : published;
  const result = (status: DmarcResult["status"], reason: string) => ({ domain, published, policy, status, reason });
  const aligned = await Promise.all(claims.map((coming) => coming.then((claim) => keepIfAligned(claim, found))));

  const proof = aligned.find((claim) => claim?.isProven);
  if (proof) return result("pass", `${proof.method} vouches for ${proof.domain}`);
  const open = aligned.find((claim) => claim !== undefined);
  if (open) return result("temperror", `${open.method} could not be checked for ${domain}`);
  if (!published) return result("temperror", `DNS did not tell whether ${domain} exists`);
  return result("fail", `neither SPF nor DKIM vouches for ${domain}`);
}

/** False for none, and for several. Rejects if DNS is away. */
async function recordOf(domain: string, dns: Deadline): Promise<DmarcRecord | false> {
  const name = `_dmarc.${domain}`;
  if (!POSSIBLE_NAME.test(name)) return false;
  const answer = await dns.lookUp(name, "TXT");
  if (isFailure(answer)) throw errorOf(answer, name);
  if (answer.code) return false;
  const texts = answer.records.map((strings) => strings.join("").trim()).filter((text) => VERSION.test(text));
  return texts.length === 1 && parseDmarcRecord(texts[0] as string);
}

async function discover(domain: string, dns: Deadline): Promise<Discovery> {
  const lookup: RecordLookup = (name) => recordOf(name, dns);
  const discovered = await discoverPolicy(domain, lookup).catch(() => undefined);
  if (!discovered) return { status: "temperror" };
  const { record, recordDomain, orgDomain } = discovered;
  const tags = record && getPolicyTags(record);
  if (!record || !tags) return { status: "none" };

  const published = recordDomain === domain ? tags.p : await inheritedPolicy(domain, tags, dns);
  return { status: "found", domain, published, record, orgDomain, lookup };
}

async function inheritedPolicy(
  domain: string,
  { p, sp = p, np = sp }: PolicyTags,
  dns: Deadline,
): Promise<DmarcPolicy | undefined> {
  if (np === sp) return sp;
  const answer = await dns.lookUp(domain, "A");
  if (isFailure(answer)) return undefined;
  return answer.code === "ENOTFOUND" ? np : sp;
}

/** A claim whose alignment DNS leaves open is kept, but no longer as proven. */
function keepIfAligned(claim: Claim | undefined, author: Found): Claim | undefined | Promise<Claim | undefined> {
  if (claim?.domain === undefined || claim.domain === author.domain) return claim;
  const mode = claim.method === "SPF" ? author.record.aspf : author.record.adkim;
  if (mode === "s") return undefined;
  if (author.orgDomain === null)
    return lastTwoLabels(claim.domain) === lastTwoLabels(author.domain) ? { ...claim, isProven: false } : undefined;
  const isKin = registeredDomain(claim.domain) === registeredDomain(author.domain);
  if (!isKin && !isWithin(claim.domain, author.orgDomain)) return undefined;
  // A check that was not made is not worth a tree walk, of which a message could ask for thousands.
  if (!claim.isProven) return claim;
  return isOfOrganisation(claim.domain, author.orgDomain, isKin, author.lookup).then(
    (isAligned) => (isAligned ? claim : undefined),
    () => ({ ...claim, isProven: false }),
  );
}

async function isOfOrganisation(
  domain: string,
  orgDomain: string,
  isKin: boolean,
  lookup: RecordLookup,
): Promise<boolean> {
  const own = await getOrgDomain(domain, lookup);
  return own === orgDomain || (isKin && !(await isSetApart([own, orgDomain], lookup)));
}

/**
 * RFC 9989's tree walk makes a subdomain with the only record an organisation of its own, while RFC 7489 aligned all of
 * a registered domain. Senders who were set up for that one stay aligned, until a `psd` tag says otherwise.
 */
async function isSetApart(orgDomains: readonly string[], lookup: RecordLookup): Promise<boolean> {
  const names = orgDomains.flatMap((name) =>
    name === registeredDomain(name) ? [] : [name, name.replace(/^[^.]+\./, "")],
  );
  const records = await Promise.all(names.map((name) => lookup(name)));
  return records.some((record) => record && (record.psd === "y" || record.psd === "n"));
}

function lastTwoLabels(domain: string): string {
  return domain.split(".").slice(-2).join(".");
}
