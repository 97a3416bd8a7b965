import type { LoadedConfig } from "../config/load.js";
import { createResolver, offlineResolver } from "../net/resolver.js";
import type { FilterSettings } from "../pipeline/pipeline.js";
import { Scanner } from "../scan/scanner.js";
import { openStore } from "../store/open.js";
import { consoleLog } from "../util/log.js";
import { filterSettings, folderOf, type UsableSettings } from "./filter-settings.js";
import type { Config } from "./schema.js";

type Loaded = LoadedConfig<Config>;

/** Checks all that the filter needs, with warnings on stderr. */
export async function checkedSettings(config: Loaded): Promise<FilterSettings> {
  const { settings, leftOut } = await usableSettings(config);
  if (leftOut.length > 0) throw new Error(leftOut.join("\n"));
  return settings;
}

/** The same for the filter, which runs without a key, map, rule or plugin that it cannot use. */
export async function usableSettings(config: Loaded): Promise<UsableSettings> {
  return filterSettings(config, await ruleFaultsOf(config));
}

/** Builds every rule once. */
export async function ruleFaultsOf(config: Loaded): Promise<string[]> {
  const { scanner, errors } = await buildScanner(config, true);
  await scanner.close();
  return errors;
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
