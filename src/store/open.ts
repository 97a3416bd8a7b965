import type { Log } from "../text/log.js";
import type { StoreConfig } from "./schema.js";
import { type Store, StoreUnavailable } from "./store.js";

export interface OpenOptions {
  /**
   * "filter" never waits for a store that is away, logs its coming and going, and recovers by itself.
   * "command" waits for the connection, and its errors name the fix.
   * "read" is a command that creates and changes nothing; a store that does not exist reads as empty.
   */
  readonly mode: "filter" | "command" | "read";
  readonly log: Log;
}

/** Returns at once and never throws: trouble shows in the operations. */
export function openStore(_config: StoreConfig, _options: OpenOptions): Store {
  const absent = (): never => {
    throw new StoreUnavailable("no back end");
  };
  return { table: absent, journal: absent, trouble: () => "no back end", close: async () => {} };
}
