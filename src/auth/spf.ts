import type { DNSResolver } from "mailauth";
import { spf } from "mailauth/lib/spf/index.js";
import { validateTerms } from "mailauth/lib/spf/syntax.js";
import { normalizeDomainName } from "mailauth/lib/tools.js";
import type { DnsRecords, RecordType, Resolver } from "../net/dns.js";
import type { Deadline } from "./deadline.js";
import type { Claim } from "./dmarc.js";
import { evaluatePlainSpf } from "./plain-spf.js";
import type { SpfResult, SpfStatus } from "./results.js";

export interface SpfQuestion {
  readonly ip: string;
  readonly helo: string;
  /** "" is the null sender. */
  readonly sender: string;
  readonly hostname: string;
}

export interface SpfOutcome {
  readonly result: SpfResult;
  /** What DMARC may make of it. */
  readonly claim: Claim | undefined;
}

interface Judged {
  readonly status: SpfStatus;
  /** By the valid terms alone. */
  readonly tolerant: SpfStatus;
  readonly cause: string;
}

/**
 * The status follows RFC 7208 strictly. But many receivers ignore a typo in a record, so its owner never notices it.
 * For DMARC, the valid terms of such a record still count, or that owner's own mail would be taken for a forgery.
 */
export async function checkSpf(question: SpfQuestion, dns: Deadline): Promise<SpfOutcome> {
  const { ip, helo, sender } = question;
  const written = sender ? sender.slice(sender.lastIndexOf("@") + 1) : helo;
  const domain = normalizeDomainName(written);
  const plain = await evaluatePlainSpf(written, ip, dns);
  const judged = plain ? { status: plain, tolerant: plain, cause: "" } : await judge(question, dns);
  const { status, tolerant } = judged;
  const isClaimed = tolerant === "pass" || tolerant === "temperror";
  return {
    result: { status, domain, identity: sender ? "mailfrom" : "helo", reason: inWords(judged, domain, ip) },
    claim: isClaimed ? { method: "SPF", domain, isProven: tolerant === "pass" } : undefined,
  };
}

function inWords({ status, tolerant, cause }: Judged, domain: string, ip: string): string {
  switch (status) {
    case "pass":
      return `${domain} permits ${ip}`;
    case "fail":
      return `${domain} does not permit ${ip}`;
    case "softfail":
      return `${domain} does not permit ${ip}, but asks for leniency`;
    case "neutral":
      return `${domain} neither permits nor forbids ${ip}`;
    case "none":
      return `${domain || "the sender"} publishes no SPF record`;
    case "temperror":
      return `the SPF record of ${domain} could not be looked up: ${cause}`;
    case "permerror":
      return `the SPF record of ${domain} is faulty${tolerant === "pass" ? `, yet lists ${ip}` : ""}: ${cause}`;
  }
}

async function judge(question: SpfQuestion, dns: Deadline): Promise<Judged> {
  const resolver = dns.asResolver();
  const { status, cause } = await evaluate(question, resolver, { strict: true });
  const tolerant =
    status === "permerror" ? (await evaluate(question, withoutTypos(resolver), { strict: false })).status : status;
  return { status, tolerant, cause };
}

function withoutTypos(resolver: Resolver): Resolver {
  return {
    async resolve(name, type) {
      if (type !== "TXT") return resolver.resolve(name, type);
      const records = await resolver.resolve(name, "TXT");
      return records.map((strings) => [dropFaultyTerms(strings.join(""))]) as DnsRecords[typeof type];
    },
  };
}

function dropFaultyTerms(record: string): string {
  const [version, ...terms] = record.trim().split(/\s+/);
  return [version, ...terms.filter((term) => !validateTerms([term]))].join(" ");
}

async function evaluate(
  { ip, helo, sender, hostname }: SpfQuestion,
  resolver: Resolver,
  { strict }: { strict: boolean },
): Promise<{ status: SpfStatus; cause: string }> {
  const resolve = (name: string, type: string) => resolver.resolve(name, type as RecordType);
  const answer = await spf({ ip, helo, sender, mta: hostname, strict, resolver: resolve as DNSResolver });
  // mailauth words an error as "HOST: … during lookup of SENDER: CAUSE".
  const comment = answer.status.comment ?? "";
  const lead = `lookup of ${answer["envelope-from"]}: `;
  const leadStart = comment.indexOf(lead);
  return {
    status: answer.status.result as SpfStatus,
    cause: leadStart < 0 ? "cause unknown" : comment.slice(leadStart + lead.length),
  };
}
