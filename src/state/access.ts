// The entries of `postern allow` and `postern block`.
import { jsonTable } from "../store/json.js";
import type { Store } from "../store/store.js";
import { announceChange } from "./change-stamp.js";

/** Each worker holds them all in memory. Bigger lists belong in a map. */
const MAX_ENTRIES = 100_000;

export interface AccessEntry {
  /** An address, a domain or a network, in its normal form. */
  readonly entry: string;
  readonly kind: "allow" | "block";
  /** Allowed even when nothing proves that the mail is theirs. */
  readonly unauthenticated?: boolean;
  readonly note?: string;
  /** In ISO 8601. */
  readonly added: string;
}

export function accessEntries(store: Store) {
  const entries = jsonTable<AccessEntry>(store.table("access"));
  return {
    async all(): Promise<AccessEntry[]> {
      const all: AccessEntry[] = [];
      for await (const [, entry] of entries.entries()) all.push(entry);
      return all;
    },

    /** Returns the entry that it replaces. */
    async add(entry: Omit<AccessEntry, "added">): Promise<AccessEntry | undefined> {
      const old = await entries.get(entry.entry);
      if (!old && (await entries.count()) >= MAX_ENTRIES) {
        throw new Error(`There are already ${MAX_ENTRIES} entries. Put long lists in a map, under multimap.`);
      }
      await entries.put(entry.entry, { ...entry, added: new Date().toISOString() });
      await announceChange(store);
      return old;
    },

    /** Whether there was such an entry. */
    async remove(entry: string, kind: AccessEntry["kind"]): Promise<boolean> {
      if ((await entries.get(entry))?.kind !== kind) return false;
      await entries.delete(entry);
      await announceChange(store);
      return true;
    },
  };
}
