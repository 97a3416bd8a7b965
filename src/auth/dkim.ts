import { normalizeDomainName, parseDkimHeaders, type Signature } from "mailauth/lib/tools.js";
import { isWithin, registeredDomain } from "../mail/domains.js";
import type { HeaderField } from "../mail/types.js";
import { reasonOf } from "../util/reason.js";
import type { Claim } from "./dmarc.js";
import type { DkimResult } from "./results.js";
import { BODY_CHANGED, isPadded, lineOf, type SignedMessage, unverified, type Verification } from "./signed-message.js";
import { readUsualSignature } from "./usual-signature.js";

export interface DkimChecks {
  /** Those nearest to the author's domain first. */
  readonly results: readonly Promise<DkimResult>[];
  /** Includes the signatures that were left unchecked. */
  readonly claims: readonly Promise<Claim | undefined>[];
}

type Identity = Pick<DkimResult, "domain" | "selector" | "algorithm" | "fingerprint">;

interface Candidate {
  readonly identity: Identity;
  readonly signature: Signature | undefined;
}

const MAX_SIGNATURES = 10;
/** Longer than any real domain, selector or algorithm. Cutting there keeps the conversion to punycode cheap. */
const MAX_NAME_LENGTH = 255;
const FINGERPRINT_LENGTH = 8;

export function checkDkim(message: SignedMessage, authorDomain: string, limitsHit: Set<string>): DkimChecks {
  const candidates = nearestFirst(
    message.fields.filter(({ name }) => name === "dkim-signature").map(readCandidate),
    authorDomain,
  );
  const results = candidates
    .slice(0, MAX_SIGNATURES)
    .map((candidate) => verifyCandidate(candidate, message, authorDomain));
  const unchecked = candidates
    .slice(MAX_SIGNATURES)
    .map(async ({ identity }): Promise<Claim> => ({ method: "DKIM", domain: identity.domain, isProven: false }));
  if (unchecked.length > 0) limitsHit.add(`more than ${MAX_SIGNATURES} DKIM signatures`);
  return { results, claims: [...results.map((result) => result.then(claimOf)), ...unchecked] };
}

function readCandidate(field: HeaderField): Candidate {
  const line = lineOf(field);
  const signature = isPadded(line) ? undefined : readSignature(line);
  const tag = (name: string): string => String(signature?.parsed[name]?.value ?? "");
  const domain = tag("d");
  const identity = {
    domain: normalizeDomainName(domain.slice(0, MAX_NAME_LENGTH)),
    selector: tag("s").slice(0, MAX_NAME_LENGTH),
    algorithm: tag("a").slice(0, MAX_NAME_LENGTH).toLowerCase(),
    fingerprint: tag("b").slice(0, FINGERPRINT_LENGTH),
  };
  const isUsable = Math.max(domain.length, tag("s").length, tag("i").length / 2) <= MAX_NAME_LENGTH;
  return { identity, signature: isUsable ? signature : undefined };
}

function readSignature(line: string | Buffer): Signature {
  return (typeof line === "string" && readUsualSignature(line)) || parseDkimHeaders(line);
}

/** So that signatures of strangers cannot crowd out the author's. */
function nearestFirst(candidates: Candidate[], authorDomain: string): Candidate[] {
  if (candidates.length < 2) return candidates;
  const family = registeredDomain(authorDomain);
  const distance = ({ identity: { domain } }: Candidate): number => {
    if (domain === authorDomain) return 0;
    return isWithin(domain, family) ? 1 : 2;
  };
  return candidates.sort((a, b) => distance(a) - distance(b));
}

async function verifyCandidate(
  { identity, signature }: Candidate,
  message: SignedMessage,
  authorDomain: string,
): Promise<DkimResult> {
  if (!signature) return resultOf(identity, unverified("permerror", "the signature is malformed"));
  signature.type = "DKIM";
  try {
    const verification = await message.verify(signature);
    const result = resultOf(identity, verification);
    const isAuthors =
      verification === BODY_CHANGED && registeredDomain(identity.domain) === registeredDomain(authorDomain);
    return isAuthors && !(await message.headerFault(signature)) ? { ...result, isHeaderIntact: true } : result;
  } catch (error) {
    // DNS failures come back as results. What throws is a signature so odd that mailauth trips over it.
    return resultOf(identity, unverified("permerror", reasonOf(error)));
  }
}

function resultOf(identity: Identity, { status, unsignedBytes, reason }: Verification): DkimResult {
  const { domain, selector, algorithm, fingerprint } = identity;
  return { domain, selector, algorithm, fingerprint, status, unsignedBytes, reason };
}

function claimOf({ status, domain, unsignedBytes }: DkimResult): Claim | undefined {
  if (status === "temperror") return { method: "DKIM", domain, isProven: false };
  return status === "pass" && unsignedBytes === 0 ? { method: "DKIM", domain, isProven: true } : undefined;
}
