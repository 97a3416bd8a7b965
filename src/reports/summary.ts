// What the reports say of each of our domains, for the command, the page and the doctor.
import { Deadline } from "../auth/deadline.js";
import type { DmarcPolicy } from "../auth/results.js";
import { isWithin } from "../mail/domains.js";
import type { Resolver } from "../net/dns.js";
import { networkSet } from "../net/networks.js";
import type { Store } from "../store/store.js";
import { isReportAddress, reportAddressOf } from "./addresses.js";
import { type Advice, adviceOn, adviceOnInherited } from "./advice.js";
import { confirmedName, inheritedPolicy, mxAddresses, publishedTags } from "./lookups.js";
import { type Problem, problemsOf } from "./problems.js";
import { addressesIn, dmarcZoneLine, policyIn, type Tags, withAddress } from "./record.js";
import { DAY_SECONDS, type DmarcReport, dateOf, groupBy, sumOf } from "./report.js";
import type { ReportsConfig } from "./schema.js";
import { type Site, type Source, type Traced, traceSources } from "./sources.js";
import { type Kept, openReports } from "./store.js";
import { summariseTls, type TlsSummary } from "./tls-summary.js";

const WINDOW_DAYS = 30;
const DNS_MS = 3000;
const MAX_NAMES_ASKED = 30;

export interface Context {
  readonly config: ReportsConfig & { readonly trusted_networks: readonly string[] };
  readonly keys: Site["keys"];
  readonly store: Store;
  /** Without it, DNS is not asked. */
  readonly resolver: Resolver | undefined;
  readonly now: Date;
}

/** What some reports add up to. The fields are named as `--json` has them. */
export interface Totals {
  readonly reports: number;
  readonly reporters: readonly string[];
  readonly first_day: string | null;
  readonly last_day: string | null;
  readonly messages: number;
  readonly passed: number;
  readonly failed: number;
  readonly sources: readonly Source[];
  readonly tls: TlsSummary;
}

export interface DomainSummary extends Totals {
  readonly domain: string;
  /** In force, by DNS or else by the newest report. Null if neither tells. */
  readonly policy: DmarcPolicy | null;
  /** Where the published record has reports sent, and that record with an address of ours. Null without one. */
  readonly rua: { readonly addresses: readonly string[]; readonly record: string } | null;
  readonly advice: Advice;
  readonly problems: readonly Problem[];
  /** From reports that anyone could have written. They have no part in the advice. */
  readonly untrusted: Totals & { readonly senders: readonly string[] };
}

export async function summariseReports(context: Context): Promise<DomainSummary[]> {
  const { config, store } = context;
  const all: Kept[] = [];
  for await (const report of openReports(config, store).all()) all.push(report);
  const longestFirst = config.domains.toSorted((a, b) => b.length - a.length);
  const byDomain = groupBy(all, ({ domain }) => longestFirst.find((ours) => isWithin(domain, ours)) ?? "");
  const deadline = context.resolver && new Deadline(context.resolver, DNS_MS);
  const within = { ...context, resolver: deadline?.asResolver() };
  const summaries = [...new Set(config.domains)].map((domain) => summarise(domain, byDomain.get(domain) ?? [], within));
  return Promise.all(summaries).finally(() => deadline?.release());
}

async function summarise(domain: string, all: readonly Kept[], context: Context): Promise<DomainSummary> {
  const { config, keys, resolver, now } = context;
  const [trusted = [], others = []] = [true, false].map((wanted) =>
    latest(all.filter(({ isTrusted }) => isTrusted === wanted)),
  );
  const [published, mx = []] = resolver
    ? await Promise.all([publishedTags(domain, resolver), mxAddresses(domain, resolver)])
    : [];
  const addresses = networkSet([...config.trusted_networks, ...mx]);
  const site = { domain, addresses, keys, disowned: config.reports.not_ours };
  const traced = await withHosts(traceSources(dmarcOf(trusted), site), resolver);
  const reports = dmarcOf(trusted).filter((report) => report.domain === domain);
  const reported = reports.find(({ tags }) => tags.p)?.tags;
  const address = reportAddressOf(domain, config);
  const tags = published ?? withAddress(published === null || !reported ? {} : withoutEchoes(reported), address);
  const rua = { addresses: addressesIn(tags), record: dmarcZoneLine(domain, withAddress(tags, address)) };
  const inherited = resolver && published === null ? await inheritedPolicy(domain, resolver) : undefined;
  const problems = problemsOf(traced, domain);
  const advice = inherited ? adviceOnInherited(inherited) : adviceOn({ domain, tags, reports, problems, now });
  // Where there is no record, the advised one is the only one to publish.
  if (published || (published === null && !inherited && !advice.record)) {
    problems.push(...problemsOfRecord(domain, published ?? {}, config));
  }
  return {
    domain,
    policy: inherited ?? (published || (published === undefined && reported) ? policyIn(tags) : null),
    rua: published ? rua : null,
    advice,
    problems,
    ...totalsOf(trusted, traced),
    untrusted: {
      ...totalsOf(others, traceSources(dmarcOf(others), site)),
      senders: [...new Set(others.flatMap(({ sender }) => sender ?? []))].sort(),
    },
  };
}

const dmarcOf = (reports: readonly Kept[]): DmarcReport[] => reports.filter((report) => report.kind === "dmarc");

/** Of each kind, the 30 days up to its newest report, so that old saved ones can be looked at too. The newest first. */
function latest(reports: readonly Kept[]): Kept[] {
  const sorted = reports.toSorted((a, b) => b.end - a.end);
  return [...groupBy(sorted, ({ kind }) => kind).values()].flatMap((alike) =>
    alike.filter(({ end }) => end > (alike[0]?.end ?? 0) - WINDOW_DAYS * DAY_SECONDS),
  );
}

/** Reporters fill in `sp` and `np` where the record has none. To copy that would leave subdomains at the old policy. */
function withoutEchoes(tags: Tags): Tags {
  return Object.fromEntries(Object.entries(tags).filter(([name, value]) => name === "p" || value !== tags.p));
}

function withHosts(traced: readonly Traced[], resolver: Resolver | undefined): Promise<Traced[]> {
  return Promise.all(
    traced.map(async ({ source, rows }, index) => {
      const host = resolver && index < MAX_NAMES_ASKED ? await confirmedName(source.name, resolver) : undefined;
      return { source: { ...source, host }, rows };
    }),
  );
}

function problemsOfRecord(domain: string, tags: Tags, config: ReportsConfig): Problem[] {
  const problem = (text: string, fix: string): Problem[] => [{ blocks: null, messages: 0, text, fix }];
  if (!addressesIn(tags).some((address) => isReportAddress(address, config))) {
    const address = reportAddressOf(domain, config);
    const fix = tags.p
      ? `Add mailto:${address} to rua in that record; a comma separates addresses.`
      : `Publish: ${dmarcZoneLine(domain, withAddress(tags, address))}`;
    return problem(`No DMARC record of ${domain} asks for reports to an address that Postern reads.`, fix);
  }
  if (tags.sp?.toLowerCase() !== "none") return [];
  return problem("With sp=none, anyone may send in the name of a subdomain.", "Remove sp from the DMARC record.");
}

function totalsOf(reports: readonly Kept[], traced: readonly Traced[]): Totals {
  const dmarc = dmarcOf(reports);
  const sources = traced.map(({ source }) => source);
  const total = (which: "passed" | "failed"): number =>
    sumOf(sources, (source) => source[which]) + sumOf(dmarc, ({ omitted }) => omitted?.[which] ?? 0);
  const days = dmarc.map(({ begin, end }) => dateOf((begin + end) / 2)).sort();
  return {
    reports: dmarc.length,
    reporters: [...new Set(dmarc.map(({ reporter }) => reporter))].sort(),
    first_day: days[0] ?? null,
    last_day: days.at(-1) ?? null,
    messages: total("passed") + total("failed"),
    passed: total("passed"),
    failed: total("failed"),
    sources,
    tls: summariseTls(reports.filter((report) => report.kind === "tls")),
  };
}
