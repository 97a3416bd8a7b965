// The thresholds and weights that were changed on the page or with `postern adjust`. They override postern.conf,
// which the filter's user cannot write.
import { jsonTable } from "../store/json.js";
import type { Store } from "../store/store.js";
import { announceChange } from "./change-stamp.js";

export interface Adjustment {
  readonly kind: "threshold" | "weight";
  /** A key under `actions`, or a rule's name. */
  readonly name: string;
  /** Null turns a threshold off. */
  readonly value: number | null;
  /** In ISO 8601. */
  readonly added: string;
}

export type Adjustable = Pick<Adjustment, "kind" | "name">;

const keyOf = ({ kind, name }: Adjustable): string => `${kind} ${name}`;

export const isSame = (one: Adjustable, other: Adjustable): boolean => keyOf(one) === keyOf(other);

export function openAdjustments(store: Store) {
  const table = jsonTable<Adjustment>(store.table("adjustments"));
  return {
    async all(): Promise<Adjustment[]> {
      const all: Adjustment[] = [];
      for await (const [, adjustment] of table.entries()) all.push(adjustment);
      return all;
    },

    /** Without a value, the one in postern.conf applies again. */
    async set({ kind, name }: Adjustable, value: Adjustment["value"] | undefined): Promise<void> {
      const key = keyOf({ kind, name });
      if (value === undefined) await table.delete(key);
      else await table.put(key, { kind, name, value, added: new Date().toISOString() });
      await announceChange(store);
    },
  };
}
