import type { LearnConfig } from "../learn/schema.js";
import type { Resolver } from "../net/dns.js";
import { type LiveChanges, liveChanges } from "../state/operator-changes.js";
import type { StateConfig } from "../state/schema.js";
import type { Store } from "../store/store.js";
import type { Log } from "../util/log.js";
import type { Diagnostics } from "./engine/diagnostics.js";
import type { RuleSource } from "./engine/rule-set.js";
import type { EngineConfig } from "./engine/schema.js";
import { createMaps, type Maps } from "./maps/maps.js";
import type { MapsConfig } from "./maps/schema.js";
import type { PluginsConfig } from "./plugins/schema.js";
import { type AccessCheck, createAccessCheck } from "./rules/allow-block.js";
import { clamavRules } from "./rules/antivirus/clamav.js";
import type { AntivirusConfig } from "./rules/antivirus/schema.js";
import { bounceRules } from "./rules/bounces.js";
import { dnsListRules } from "./rules/dns-lists/rules.js";
import type { DnsListsConfig } from "./rules/dns-lists/schema.js";
import { ownMailComposites } from "./rules/excuses.js";
import { foreignScriptRules } from "./rules/foreign-script.js";
import { BUILT_IN_COMPOSITES, builtInRules, GROUP_LIMITS } from "./rules/index.js";
import { learnedRules } from "./rules/learned.js";
import { multimapRules } from "./rules/multimap/rules.js";
import type { MultimapConfig } from "./rules/multimap/schema.js";
import type { RegexpConfig } from "./rules/regexp/schema.js";
import { REPUTATION_LIMITS, reputationRules } from "./rules/reputation.js";
import { RETIRED_RULES } from "./rules/retired.js";
import type { RulesConfig } from "./rules/schema.js";
import type { SkippedLine } from "./rules/spamassassin/rules.js";
import type { SpamassassinConfig } from "./rules/spamassassin/schema.js";
import { trustRules } from "./rules/trust.js";

export type SourcesConfig = EngineConfig &
  RulesConfig &
  RegexpConfig &
  SpamassassinConfig &
  MapsConfig &
  MultimapConfig &
  DnsListsConfig &
  LearnConfig &
  StateConfig &
  AntivirusConfig &
  PluginsConfig & { readonly configDir: string; readonly state_dir: string };

export interface RuleServices {
  readonly resolver: Resolver;
  readonly store: Store;
  readonly log: Log;
  readonly diagnostics: Diagnostics;
  readonly offline: boolean;
  /** Only the running filter keeps maps up to date. */
  readonly isFilter?: boolean;
  readonly onMapFile?: (path: string) => void;
}

export interface GatheredRules {
  readonly sources: readonly RuleSource[];
  readonly access: AccessCheck;
  readonly changes: LiveChanges;
  readonly maps: Maps;
  /** The lines of SpamAssassin files that were not loaded. */
  readonly skipped: readonly SkippedLine[];
}

/** Every rule that the configuration asks for. What it does not use is not even imported, to spare memory. */
export async function gatherRules(config: SourcesConfig, services: RuleServices): Promise<GatheredRules> {
  const { diagnostics, store } = services;
  const changes = liveChanges(store);
  const access = createAccessCheck(changes);
  const maps = createMaps(config, services);
  const regexp = hasAny(config.regexp)
    ? (await import("./rules/regexp/rules.js")).regexpRules(config, diagnostics)
    : [];
  const builtIn: RuleSource[] = [
    {
      path: [],
      rules: builtInRules(config),
      composites: BUILT_IN_COMPOSITES,
      groups: GROUP_LIMITS,
      mayRefuse: () => true,
      retired: RETIRED_RULES,
    },
    {
      path: [],
      rules: [
        ...access.rules,
        ...trustRules(config, store),
        ...bounceRules(config, store),
        ...foreignScriptRules(config, store),
        ...reputationRules(config, store),
      ],
      composites: config.replies.enabled ? ownMailComposites : [],
      groups: REPUTATION_LIMITS,
    },
    ...(await learnedRules(config, services)),
    ...dnsListRules(config, services),
    { path: ["antivirus"], rules: clamavRules(config) },
  ];
  const sources: RuleSource[] = [
    ...builtIn.map((source) => ({ ...source, isBuiltIn: true })),
    ...(await multimapRules(config, maps, diagnostics)),
    ...regexp.map((rule) => ({ path: ["regexp", rule.name], rules: [rule] })),
    ...(hasAny(config.plugins) ? await pluginRules(config, maps, services) : []),
  ];
  if (config.spamassassin.ruleset.length === 0) return { sources, access, changes, maps, skipped: [] };
  const loaded = (await import("./rules/spamassassin/rules.js")).spamassassinRules(config, diagnostics, sources);
  return { sources: [...sources, ...loaded.sources], access, changes, maps, skipped: loaded.skipped };
}

function hasAny(section: object): boolean {
  return Object.keys(section).length > 0;
}

async function pluginRules(config: PluginsConfig, maps: Maps, services: RuleServices): Promise<RuleSource[]> {
  const { loadPlugins } = await import("./plugins/load.js");
  const { resolver: dns, log, diagnostics } = services;
  return loadPlugins(config, { dns, log, openMap: (kind, ...sources) => maps.open(kind, sources) }, diagnostics);
}
