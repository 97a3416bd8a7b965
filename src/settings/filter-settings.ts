// What the filter runs on, and all checks of it that need no rule.
import { dirname } from "node:path";
import { loadSigning, signingWarnings } from "../auth/signing/keys.js";
import { createSigner } from "../auth/signing/signer.js";
import { formatOrigin } from "../config/error.js";
import type { LoadedConfig } from "../config/load.js";
import { listWarnings } from "../lists/check.js";
import type { FilterSettings } from "../pipeline/pipeline.js";
import { summaryWarnings } from "../summary/check.js";
import { consoleLog } from "../util/log.js";
import { rspamdLeftovers } from "./rspamd-leftovers.js";
import type { Config } from "./schema.js";
import { thresholdWarnings } from "./threshold-warnings.js";

type Loaded = LoadedConfig<Config>;

export interface UsableSettings {
  readonly settings: FilterSettings;
  /** The keys, maps, rules and plugins that cannot be used, each with its place and fault. */
  readonly leftOut: string[];
}

/** No rule fails to build for what these keys hold. */
const KEYS_WITHOUT_RULES: readonly (keyof Config)[] = [
  ...(["domains", "actions", "dkim_signing", "dns", "logging", "workers", "worker_timeout", "max_message"] as const),
  ...(["state_dir", "redis", "classifier", "controller", "list", "lists", "summary", "reports"] as const),
];

/** Whether the rules must be built to find all of its faults. */
export function touchesRules({ values, isWritten }: Loaded): boolean {
  return (Object.keys(values) as (keyof Config)[]).some((key) => isWritten([key]) && !KEYS_WITHOUT_RULES.includes(key));
}

/** Reads the keys, so that a worker started later gets what is in force now. Warnings go to stderr. */
export function filterSettings(config: Loaded, ruleFaults: readonly string[]): UsableSettings {
  const leftOut: string[] = [];
  const signing = loadSigning(config.values.dkim_signing, (problem) =>
    leftOut.push(`${config.originOf(["dkim_signing"])}: ${problem}`),
  );
  const settings = { ...config.values, configDir: folderOf(config), configFile: config.file, signing };
  for (const warning of warningsOf(config, settings)) consoleLog.warn(warning);
  return { settings, leftOut: [...leftOut, ...ruleFaults] };
}

/** `postern try` runs the filter on a copy of the configuration, and says where the original's maps are. */
export function folderOf({ file }: Loaded): string {
  return process.env.POSTERN_TRY_CONFDIR ?? (file ? dirname(file) : process.cwd());
}

/** What is valid but will not do what it seems to. */
function warningsOf(config: Loaded, settings: FilterSettings): string[] {
  const signer = createSigner(settings.signing);
  return [
    ...rspamdLeftovers(config).map(({ origin, problem }) => `${formatOrigin(origin)}: ${problem}`),
    ...thresholdWarnings(config),
    ...listWarnings(config, signer),
    ...summaryWarnings(config),
    ...signingWarnings(settings.signing),
  ];
}
