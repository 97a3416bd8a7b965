import type { HeaderField, Mailbox } from "../mail/types.js";
import type { Resolver } from "../net/dns.js";
import { reasonOf, reasonWithStack, stackOf } from "../util/reason.js";
import { ARC_FIELDS, checkArc, NO_ARC } from "./arc.js";
import { Deadline } from "./deadline.js";
import { checkDkim, type DkimChecks } from "./dkim.js";
import { type Claim, checkDmarc } from "./dmarc.js";
import type { ArcResult, Authentication, DkimResult, DmarcResult } from "./results.js";
import { SignedMessage } from "./signed-message.js";
import { checkSpf, type SpfOutcome } from "./spf.js";

export interface AuthenticationRequest {
  /** With CRLF line ends. */
  readonly raw: Buffer;
  readonly fields: readonly HeaderField[];
  /** All mailboxes of all From fields. */
  readonly authors: readonly Mailbox[];
  readonly ip: string | undefined;
  readonly helo: string | undefined;
  /** "" is the null sender. */
  readonly sender: string | undefined;
  readonly hostname: string;
  readonly resolver: Resolver;
  readonly timeoutMs: number;
}

interface SignatureChecks extends DkimChecks {
  readonly arc: ArcResult | Promise<ArcResult>;
}

interface Survey {
  readonly fromCount: number;
  readonly hidesFrom: boolean;
  readonly isSigned: boolean;
  readonly isSealed: boolean;
}

type Author = { domain: string; fault?: undefined } | { domain: ""; fault: string };

/** Some mail programs take a lone CR for the end of a line, and would show this field. */
const HIDDEN_FROM = /\rfrom[ \t]*:/i;

const POSSIBLE_DOMAIN = /^(?!\.|.*\.\.)[\w.-]+$|^\[[\w.:]+\]$/;

/** Checks SPF, DKIM, DMARC and ARC side by side. Never throws; what has not ended in time is a temperror. */
export async function authenticate(request: AuthenticationRequest): Promise<Authentication> {
  const deadline = new Deadline(request.resolver, request.timeoutMs);
  try {
    return await runChecks(request, deadline);
  } catch (error) {
    if (stackOf(error)) console.error(`error: authentication: ${reasonWithStack(error)}`);
    const reason = `not checked: ${reasonOf(error)}`;
    const dmarc = unevaluated("temperror", reason);
    return { spf: undefined, dkim: [], dmarc, arc: { ...NO_ARC, status: "temperror", reason }, limitsHit: [] };
  } finally {
    deadline.release();
  }
}

async function runChecks(request: AuthenticationRequest, deadline: Deadline): Promise<Authentication> {
  const limitsHit = new Set<string>();
  const header = survey(request.fields);
  const author = findAuthor(request.authors, header);
  const signatures = checkSignatures(request, header, author.domain, deadline, limitsHit);
  const spf = checkEnvelope(request, deadline);
  const claims = signatures.claims.concat(spf.then(({ claim }) => claim));
  const dmarc = author.fault ? unevaluated("permerror", author.fault) : checkDmarc(author.domain, claims, deadline);

  // DMARC need not look at the claims, and a rejection that nobody waits for would end the process.
  await Promise.all([dmarc, signatures.arc, ...claims]);
  const dkim: DkimResult[] = [];
  for (const result of signatures.results) dkim.push(await result);
  return { spf: (await spf).result, dkim, dmarc: await dmarc, arc: await signatures.arc, limitsHit: [...limitsHit] };
}

function survey(fields: readonly HeaderField[]): Survey {
  const found = { fromCount: 0, hidesFrom: false, isSigned: false, isSealed: false };
  for (const { name, raw } of fields) {
    if (name === "from") found.fromCount++;
    else if (name === "dkim-signature") found.isSigned = true;
    else if (ARC_FIELDS.has(name)) found.isSealed = true;
    if (HIDDEN_FROM.test(raw)) found.hidesFrom = true;
  }
  return found;
}

function findAuthor(authors: readonly Mailbox[], { fromCount, hidesFrom }: Survey): Author {
  if (fromCount > 1) return { domain: "", fault: "there is more than one From field" };
  if (hidesFrom) return { domain: "", fault: "a From field hides behind a lone CR" };
  // A mailbox without a domain, such as the "Doe" of `Doe, Jo <jo@example.org>`, is no way around the policy.
  const [domain, other] = new Set(authors.map((mailbox) => mailbox.domain.replace(/\.$/, "")).filter(Boolean));
  if (!domain) return { domain: "", fault: "From names no domain" };
  // A reader sees the bank in "bank.example)x", and no policy could be found for that.
  if (!POSSIBLE_DOMAIN.test(domain)) return { domain: "", fault: "the domain in From has stray characters" };
  return other ? { domain: "", fault: "From names more than one domain" } : { domain };
}

async function checkEnvelope(request: AuthenticationRequest, dns: Deadline): Promise<Partial<SpfOutcome>> {
  const { ip, helo = "", sender, hostname } = request;
  const claim: Claim = { method: "SPF", domain: undefined, isProven: false };
  if (!ip || !(sender || helo)) return { claim };
  const outcome = await checkSpf({ ip, helo, sender: sender ?? "", hostname }, dns);
  // HELO stands in for the null sender only, not for one that is unknown.
  return sender === undefined ? { result: outcome.result, claim } : outcome;
}

function checkSignatures(
  { raw, fields }: AuthenticationRequest,
  { isSigned, isSealed }: Survey,
  authorDomain: string,
  deadline: Deadline,
  limitsHit: Set<string>,
): SignatureChecks {
  if (!isSigned && !isSealed) return { results: [], claims: [], arc: NO_ARC };

  const message = SignedMessage.read(raw, fields, deadline, limitsHit);
  if (!message) {
    const claim: Claim = { method: "DKIM", domain: undefined, isProven: false };
    return {
      results: [],
      claims: isSigned ? [Promise.resolve(claim)] : [],
      arc: isSealed ? { ...NO_ARC, status: "temperror", reason: "not checked: the header is too large" } : NO_ARC,
    };
  }
  const { results, claims } = checkDkim(message, authorDomain, limitsHit);
  return { results, claims, arc: isSealed ? checkArc(message, deadline) : NO_ARC };
}

function unevaluated(status: "temperror" | "permerror", reason: string): DmarcResult {
  return { status, domain: "", published: undefined, policy: undefined, reason };
}
