import { reasonOf } from "../util/reason.js";
import type { Backend, OpenOptions } from "./backend.js";
import { Breaker } from "./breaker.js";
import { collectionOf, openJournal, openTable } from "./collections.js";
import { enterStateDir } from "./owner.js";
import type { StoreConfig } from "./schema.js";
import type { Store, StoreStatus } from "./store.js";

export interface OpenedStore extends Store {
  /** Tries a read and a write, changes no data and never rejects. */
  status(): Promise<StoreStatus>;
  /** The way to the back end itself, for backups. */
  readonly breaker: Breaker;
}

/** Returns at once and never throws: trouble shows in the operations. */
export function openStore(config: StoreConfig, options: OpenOptions): OpenedStore {
  const breaker = new Breaker(() => connect(config, options), options.mode, options.log);
  return {
    breaker,
    table: (name, limits) => openTable(breaker, collectionOf("table", name, limits)),
    journal: (name, limits, index) =>
      openJournal(breaker, collectionOf("journal", name, limits), index && collectionOf("table", index.name, index)),
    trouble: () => breaker.trouble(),
    status: () => statusOf(config, breaker),
    close: () => breaker.close(),
  };
}

async function connect(config: StoreConfig, options: OpenOptions): Promise<Backend> {
  if (config.redis)
    return (await import("./redis/backend.js")).openRedis(config.redis, locationOf(config), options.mode);
  await prepareStore(config, options.mode);
  return (await localBackend()).openSqlite(config, options);
}

const localBackend = () => import("./sqlite/open.js");

/** Makes root's command the owner of `state_dir`, once it has loaded the back end, which that user may not reach. */
export async function prepareStore(config: StoreConfig, mode: OpenOptions["mode"]): Promise<void> {
  if (config.redis) return;
  await localBackend();
  enterStateDir(config.state_dir, { create: mode !== "read" });
}

function locationOf({ redis, state_dir }: StoreConfig): string {
  if (!redis) return state_dir;
  return redis.sentinels.length > 0 ? `${redis.sentinels.join(", ")} (Sentinel)` : redis.servers.join(", ");
}

async function statusOf(config: StoreConfig, breaker: Breaker): Promise<StoreStatus> {
  const place = { kind: config.redis ? "redis" : "sqlite", location: locationOf(config) } as const;
  try {
    const found = await breaker.run("read", (backend) => backend.inspect());
    const trouble = found.trouble ?? breaker.trouble();
    return { ...place, readable: true, writable: trouble === undefined, ...found, trouble };
  } catch (error) {
    return { ...place, readable: false, writable: false, trouble: reasonOf(error) };
  }
}
