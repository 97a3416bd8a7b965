import { dirname } from "node:path";
import { loadSigning, signingWarnings } from "../auth/signing/keys.js";
import { createSigner } from "../auth/signing/signer.js";
import { formatOrigin } from "../config/error.js";
import type { LoadedConfig } from "../config/load.js";
import { listWarnings } from "../lists/check.js";
import { createResolver, offlineResolver } from "../net/resolver.js";
import type { FilterSettings } from "../pipeline/pipeline.js";
import { Scanner } from "../scan/scanner.js";
import { openStore } from "../store/open.js";
import { summaryWarnings } from "../summary/check.js";
import { consoleLog } from "../util/log.js";
import { rspamdLeftovers } from "./rspamd-leftovers.js";
import type { Config } from "./schema.js";
import { thresholdWarnings } from "./threshold-warnings.js";

type Loaded = LoadedConfig<Config>;

/**
 * Checks all that the filter needs, with warnings on stderr. The keys are read into the result, so that a worker
 * started later gets what is in force now.
 */
export async function checkedSettings(config: Loaded): Promise<FilterSettings> {
  const { settings, leftOut } = await usableSettings(config);
  if (leftOut.length > 0) throw new Error(leftOut.join("\n"));
  return settings;
}

/** The same for the filter, which runs without a key, map, rule or plugin that it cannot use. */
export async function usableSettings(config: Loaded): Promise<{ settings: FilterSettings; leftOut: string[] }> {
  const leftOut: string[] = [];
  const signing = loadSigning(config.values.dkim_signing, (problem) =>
    leftOut.push(`${config.originOf(["dkim_signing"])}: ${problem}`),
  );
  const settings = { ...config.values, configDir: folderOf(config), configFile: config.file, signing };
  const { scanner, errors } = await buildScanner(config, true);
  await scanner.close();
  for (const warning of warningsOf(config, settings)) consoleLog.warn(warning);
  return { settings, leftOut: [...leftOut, ...errors] };
}

/** A scanner that runs every rule. Throws if a rule cannot be built, naming the place in the configuration. */
export async function openScanner(config: Loaded, { offline }: { offline: boolean }): Promise<Scanner> {
  const { scanner, errors } = await buildScanner(config, offline);
  if (errors.length === 0) return scanner;
  await scanner.close();
  throw new Error(errors.join("\n"));
}

/** The local maps that the rules and plugins open. One of those that has an error may not get to its maps. */
export async function mapFilesOf(config: Loaded): Promise<{ files: string[]; errors: string[] }> {
  const files: string[] = [];
  const { scanner, errors } = await buildScanner(config, true, (path) => files.push(path));
  await scanner.close();
  return { files, errors };
}

async function buildScanner(
  config: Loaded,
  offline: boolean,
  onMapFile?: (path: string) => void,
): Promise<{ scanner: Scanner; errors: string[] }> {
  const errors: string[] = [];
  const located = (path: readonly PropertyKey[], problem: string): string =>
    `${config.originOf(path) ?? config.file ?? "default settings"}: ${problem}`;
  const log = consoleLog;
  const scanner = await Scanner.create(
    { ...config.values, configDir: folderOf(config) },
    {
      resolver: offline ? offlineResolver : createResolver(config.values.dns),
      store: openStore(config.values, { mode: "read", log }),
      log,
      diagnostics: {
        error: (path, problem) => errors.push(located(path, problem)),
        warning: (path, problem) => log.warn(located(path, problem)),
      },
      offline,
      onMapFile,
      checkAll: true,
    },
  );
  return { scanner, errors };
}

/** `postern try` runs the filter on a copy of the configuration, and says where the original's maps are. */
function folderOf({ file }: Loaded): string {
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
