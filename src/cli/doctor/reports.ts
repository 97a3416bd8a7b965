// What the DMARC and TLS reports call for. It is never a fault: strangers write them, and about the past.

import { isOurDomain } from "../../mail/domains.js";
import { createResolver } from "../../net/resolver.js";
import { isReportAddress } from "../../reports/addresses.js";
import { selectorsOf } from "../../reports/sources.js";
import { type DomainSummary, summariseReports } from "../../reports/summary.js";
import type { Config } from "../../settings/schema.js";
import type { Store } from "../../store/store.js";
import { counted } from "../../util/counted.js";
import { type Finding, findingsOf } from "./finding.js";

const { ok, advice } = findingsOf("reports");
/** A few sessions fail at any server. */
const TOLERATED_TLS_SHARE = 0.01;

export async function checkReports(store: Store, config: Config, offline: boolean): Promise<Finding[]> {
  const resolver = offline ? undefined : createResolver(config.dns);
  const keys = selectorsOf(config.dkim_signing);
  const summaries = await summariseReports({ config, keys, store, resolver, now: new Date() });
  return summaries.flatMap((summary) => [...ofAddress(summary, config), ...ofDmarc(summary), ...ofTls(summary)]);
}

/** A missing record has a finding of its own, and reports that go to another domain are read there. */
function ofAddress({ domain, rua }: DomainSummary, config: Config): Finding[] {
  if (!rua || rua.addresses.some((address) => isReportAddress(address, config))) return [];
  const [first] = rua.addresses;
  if (!first) {
    const text = `the DMARC record of ${domain} has no rua, so nobody tells us who sends in its name`;
    return [advice(text, `Publish: ${rua.record}`)];
  }
  const ours = rua.addresses.find((address) => isOurDomain(address.slice(address.lastIndexOf("@") + 1), config));
  if (!ours) return [ok(`the DMARC reports of ${domain} go to ${first}`)];
  const text = `the DMARC reports of ${domain} go to ${ours}, where Postern does not read them`;
  return [advice(text, `Add: reports { address = ["${ours}", "postmaster"]; }`)];
}

function ofDmarc({ domain, reports, advice: { state, text, record }, problems: [first] }: DomainSummary): Finding[] {
  if (state === "tighten") return [advice(`${domain}: ${text}`, `Publish: ${record}`)];
  if (state === "mend" && first) return [advice(`${domain}: ${first.text}`, `${first.fix} See "postern reports".`)];
  return reports > 0 ? [ok(`${domain}: ${text}`)] : [];
}

function ofTls({ domain, tls: { successful, failed, failures } }: DomainSummary): Finding[] {
  if (failed <= successful * TOLERATED_TLS_SHARE) return [];
  const text = `TLS failed in ${counted(failed, "session")} to ${domain}, as their senders report`;
  return [advice(text, `${failures[0]?.fix ?? ""} See "postern reports".`.trim())];
}
