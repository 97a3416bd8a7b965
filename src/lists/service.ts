import type { Logger } from "pino";
import type { SigningSettings } from "../auth/signing/keys.js";
import type { Resolver } from "../net/dns.js";
import type { StoreConfig } from "../store/schema.js";
import type { Store } from "../store/store.js";
import { createLists } from "./list.js";
import type { ListsConfig } from "./schema.js";

export type ListSettings = ListsConfig &
  StoreConfig & { readonly signing: SigningSettings; readonly domains: readonly string[] };

export interface ListServices {
  readonly resolver: Resolver;
  readonly store: Store;
  readonly log: Logger;
  now(): Date;
}

export function needsListService(config: ListsConfig): boolean {
  return createLists(config).managed.length > 0;
}

/** Runs in the service process, also when that was started for something else. `close` has two seconds. */
export async function startListService(
  settings: ListSettings,
  services: ListServices,
): Promise<{ close(): Promise<void> }> {
  if (!needsListService(settings)) return { close: async () => {} };
  return (await import("./delivery/start.js")).startDelivery(settings, services);
}
