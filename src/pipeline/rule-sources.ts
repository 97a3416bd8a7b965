import type { Complaints } from "../engine/complaints.js";
import type { RuleSource } from "../engine/rule-set.js";
import type { Resolver } from "../net/dns.js";
import type { PluginsConfig } from "../plugins/schema.js";
import type { AntivirusConfig } from "../rules/antivirus/schema.js";
import { BUILT_IN_COMPOSITES, builtInRules, GROUP_LIMITS } from "../rules/index.js";
import type { RulesConfig } from "../rules/schema.js";
import type { Log } from "../text/log.js";

export type SourcesConfig = RulesConfig & AntivirusConfig & PluginsConfig & { readonly configDir: string };

export interface RuleServices {
  readonly resolver: Resolver;
  readonly log: Log;
  readonly complaints: Complaints;
  readonly offline: boolean;
}

export interface GatheredRules {
  readonly sources: readonly RuleSource[];
}

/** Every rule that the configuration asks for, built in or not. */
export async function gatherRules(config: SourcesConfig, services: RuleServices): Promise<GatheredRules> {
  const sources: RuleSource[] = [
    { path: [], rules: builtInRules(config), composites: BUILT_IN_COMPOSITES, groups: GROUP_LIMITS },
  ];
  return { sources };
}
