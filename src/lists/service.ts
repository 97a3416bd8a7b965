import type { Logger } from "pino";
import type { SigningSettings } from "../auth/signing/keys.js";
import type { Resolver } from "../net/dns.js";
import type { StoreConfig } from "../store/schema.js";
import type { Store } from "../store/store.js";
import type { ListsConfig } from "./schema.js";

export function needsListService(_config: ListsConfig): boolean {
  return false;
}

/** Runs in the service process, also when that was started for something else. `close` has two seconds. */
export async function startListService(
  _settings: ListsConfig & StoreConfig & { readonly signing: SigningSettings },
  _services: { readonly resolver: Resolver; readonly store: Store; readonly log: Logger; now(): Date },
): Promise<{ close(): Promise<void> }> {
  return { close: async () => {} };
}
