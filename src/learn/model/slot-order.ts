// A fit reads each lesson's slots a dozen times, and hashed slots lie all over 8 MB. So it numbers them in the order of
// their first use: common features then share a few pages, and a lesson's rare ones lie side by side.
import type { FeatureTable } from "./feature-table.js";
import { type Features, SLOTS, TYPE_BITS, TYPE_MASK } from "./features.js";

/** Runs `fit` with the entries renumbered, in place and for good. `table` must be empty, and ends up in the usual order. */
export function withSlotsInOrderOfUse<Result>(
  table: FeatureTable,
  all: readonly Features[],
  fit: () => Result,
): Result {
  // A scope's weights are found from the slot's number.
  if (all.some(({ scopes }) => scopes.length > 0)) return fit();
  // Number 0 is left free, for all slots that are not in use.
  const numbers = new Int32Array(SLOTS);
  let used = 0;
  for (const { entries } of all) used = renumber(entries, numbers, used);
  if (used === SLOTS) numbers[numbers.indexOf(SLOTS)] = 0;
  const result = fit();
  table.rearrange(numbers);
  return result;
}

function renumber(entries: Int32Array, numbers: Int32Array, usedBefore: number): number {
  let used = usedBefore;
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index] as number;
    const slot = entry >> TYPE_BITS;
    if (numbers[slot] === 0) numbers[slot] = ++used;
    // Only if every slot is in use does the last one get 0.
    entries[index] = (((numbers[slot] as number) % SLOTS) << TYPE_BITS) | (entry & TYPE_MASK);
  }
  return used;
}
