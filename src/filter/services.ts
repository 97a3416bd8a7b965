import type { Config } from "../config/schema.js";
import { createResolver } from "../net/resolver.js";
import { createLogger } from "../pipeline/log.js";
import type { Services } from "../pipeline/route.js";
import { openStore } from "../store/open.js";

/** What a process of the running filter works with. */
export function openServices(config: Config): Services {
  const log = createLogger(config.logging);
  return {
    resolver: createResolver(config.dns),
    store: openStore(config, { mode: "filter", log }),
    log,
    now: () => new Date(),
  };
}
