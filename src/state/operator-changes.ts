// A worker's copy of what the operator has changed without a reload.
import type { Store } from "../store/store.js";
import { type AccessEntry, accessEntries } from "./access.js";
import { type Adjustment, openAdjustments } from "./adjustments.js";
import { changeStamp } from "./change-stamp.js";

const REFRESH_MS = 1000;

/** It stays the same object until something has changed. */
export interface OperatorChanges {
  readonly access: readonly AccessEntry[];
  readonly adjustments: readonly Adjustment[];
}

export interface LiveChanges {
  (): OperatorChanges | Promise<OperatorChanges>;
  /** How much longer the last answer stands before the store is asked again. */
  standsForMs?(): number;
}

/**
 * The changes as of a second ago at most. The store is asked only when mail comes, and while it is away the last ones
 * known stay in force. It rejects if none are known: an allow list that was never read must not pass for an empty one.
 */
export function liveChanges(store: Store): LiveChanges {
  let changes: OperatorChanges | undefined;
  let trouble: unknown;
  let stamp: string | undefined;
  let checkedAt = -Infinity;
  let refreshing: Promise<OperatorChanges> | undefined;

  async function refresh(): Promise<void> {
    const latest = await changeStamp(store);
    if (!changes || latest !== stamp) {
      const [access, adjustments] = await Promise.all([accessEntries(store).all(), openAdjustments(store).all()]);
      changes = { access, adjustments };
    }
    stamp = latest;
  }

  const known = (): OperatorChanges | Promise<never> => changes ?? Promise.reject(trouble);

  const current: LiveChanges = () => {
    if (performance.now() - checkedAt < REFRESH_MS) return known();
    refreshing ??= refresh()
      .catch((error) => {
        trouble = error;
      })
      .then(() => {
        [refreshing, checkedAt] = [undefined, performance.now()];
        return known();
      });
    return refreshing;
  };
  current.standsForMs = () => checkedAt + REFRESH_MS - performance.now();
  return current;
}
