import type { Complaints } from "../../engine/complaints.js";
import type { RuleSource } from "../../engine/rule-set.js";
import type { Resolver } from "../../net/dns.js";
import type { Log } from "../../text/log.js";
import type { DnsListsConfig } from "./schema.js";

export function dnsListRules(
  _config: DnsListsConfig,
  _services: { readonly resolver: Resolver; readonly log: Log; readonly complaints: Complaints },
): RuleSource[] {
  return [];
}
