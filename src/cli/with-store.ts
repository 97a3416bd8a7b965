import { loadConfig } from "../config/load.js";
import { type Config, configSchema } from "../settings/schema.js";
import { type OpenedStore, openStore, prepareStore } from "../store/open.js";
import { consoleLog } from "../util/log.js";
import type { ConfigOptions } from "./options.js";

/** Runs a command on the configured store. Root runs `work` as the owner of `state_dir`: see `rightsFor` for its own files. */
export async function withStore<Result>(
  options: ConfigOptions,
  mode: "command" | "read",
  work: (store: OpenedStore, config: Config) => Promise<Result>,
): Promise<Result> {
  return withStoreOf(loadConfig(options.config, configSchema).values, mode, work);
}

export async function withStoreOf<Result>(
  config: Config,
  mode: "command" | "read",
  work: (store: OpenedStore, config: Config) => Promise<Result>,
): Promise<Result> {
  await prepareStore(config, mode);
  const store = openStore(config, { mode, log: consoleLog });
  try {
    return await work(store, config);
  } finally {
    await store.close();
  }
}
