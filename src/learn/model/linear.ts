// A support vector machine with squared hinge loss, fitted by coordinate descent on its dual (Hsieh et al., 2008).
// The weights are a sum of lessons, each times its `share`: one step learns a lesson, and subtracting forgets it.
import { type FeatureTable, RAREST } from "./feature-table.js";
import { type Features, GROUPS, SLOTS, TYPE_BITS, TYPE_MASK } from "./features.js";

/** A user's or a language's own copy of a feature is worth this much of the shared one. */
const SCOPE_WORTH = 0.6;
/** How far a lesson may stay short of its margin for each unit of its share. It bounds the harm of a wrong lesson. */
const SLACK = 0.1;
/** Smaller updates are skipped, as they cost more time than they gain. */
const SMALLEST_STEP = 0.003;
/** Keeps the few words of a very short message from counting as much as a page. */
const PADDING = 2;

/** A feature's value is its type's times its rarity. The table's weights have the rarity multiplied in. */
export interface Vector extends Features {
  readonly values: readonly number[];
  readonly squaredNorm: number;
}

/** By type, the sum of the squared rarities. */
const squares = new Int32Array(TYPE_MASK + 1);

export function vectorOf({ rarities }: FeatureTable, { entries, isBulk, scopes }: Features): Vector {
  sumSquares(rarities, entries);
  const values: number[] = [];
  for (const { length, worth } of GROUPS) {
    const norm = Math.sqrt(PADDING + squaredLength(worth, values.length));
    for (const each of worth) values.push((each * length) / norm);
  }
  return { entries, isBulk, scopes, values, squaredNorm: squaredLength(values, 0) };
}

function sumSquares(rarities: Uint8Array, entries: Int32Array): void {
  const sums = squares.fill(0);
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index] as number;
    const rarity = rarities[entry >> TYPE_BITS] as number;
    sums[entry & TYPE_MASK] = (sums[entry & TYPE_MASK] as number) + rarity * rarity;
  }
}

function squaredLength(worth: readonly number[], firstType: number): number {
  let sum = 0;
  for (let index = 0; index < worth.length; index++) {
    sum += ((worth[index] as number) / RAREST) ** 2 * (squares[firstType + index] as number);
  }
  return sum;
}

/** Positive for spam. `contributions` is filled with what each feature adds through the shared weights. */
export function linearMargin(
  { weights }: FeatureTable,
  { entries, values, scopes }: Vector,
  contributions?: Float32Array,
): number {
  let margin = contributions
    ? notedProduct(weights, entries, values, contributions)
    : product(weights, entries, values, 0);
  for (const scope of scopes) margin += SCOPE_WORTH * product(weights, entries, values, scope);
  return margin;
}

function notedProduct(
  weights: Float32Array,
  entries: Int32Array,
  values: readonly number[],
  terms: Float32Array,
): number {
  // First only the reads, so that the processor has many cache misses under way at once.
  for (let index = 0; index < entries.length; index++) {
    terms[index] = weights[((entries[index] as number) >> TYPE_BITS) << 1] as number;
  }
  let sum = 0;
  for (let index = 0; index < entries.length; index++) {
    const term = (terms[index] as number) * (values[(entries[index] as number) & TYPE_MASK] as number);
    terms[index] = term;
    sum += term;
  }
  return sum;
}

function placeOf(entry: number, scope: number): number {
  return (((entry >> TYPE_BITS) ^ scope) & (SLOTS - 1)) << 1;
}

function product(weights: Float32Array, entries: Int32Array, values: readonly number[], scope: number): number {
  let sum = 0;
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index] as number;
    sum += (weights[placeOf(entry, scope)] as number) * (values[entry & TYPE_MASK] as number);
  }
  return sum;
}

export function addShare(
  { weights, rarities }: FeatureTable,
  { entries, values, scopes }: Vector,
  share: number,
): void {
  for (const scope of [0, ...scopes]) {
    const step = scope === 0 ? share : share * SCOPE_WORTH;
    for (let index = 0; index < entries.length; index++) {
      const entry = entries[index] as number;
      const at = placeOf(entry, scope);
      const rarity = (rarities[entry >> TYPE_BITS] as number) / RAREST;
      weights[at] = (weights[at] as number) + step * rarity * rarity * (values[entry & TYPE_MASK] as number);
    }
  }
}

/** Moves the lesson's margin towards `target`, which is positive for spam. Returns its new share. */
export function improveShare(table: FeatureTable, vector: Vector, target: number, share: number): number {
  const slack = SLACK / Math.abs(target);
  const shortfall = target - linearMargin(table, vector) - slack * share;
  const squaredNorm = vector.squaredNorm * (1 + vector.scopes.length * SCOPE_WORTH ** 2);
  const wanted = share + shortfall / (squaredNorm + slack);
  const next = wanted * target > 0 ? wanted : 0;
  if (Math.abs(next - share) < SMALLEST_STEP) return share;
  addShare(table, vector, next - share);
  return next;
}

export function clearWeights({ weights }: FeatureTable): void {
  for (let slot = 0; slot < SLOTS; slot++) weights[2 * slot] = 0;
}
