import { fail, formatOrigin, type Origin, quote } from "../error.js";

export interface UclScalar {
  kind: "scalar";
  origin: Origin;
  value: string | number | boolean | null;
  /** The value as text: for a number or a boolean, exactly as it was written. */
  text: string;
  isQuoted: boolean;
  /** Where it stands in the decoded text of its file, with its quotes. */
  span: readonly [start: number, end: number];
}

export interface UclArray {
  kind: "array";
  origin: Origin;
  items: UclValue[];
}

/** Holds every entry as it was read. Which keys are the same is for the reader to say: see `valuesInForce`. */
export interface UclSection {
  kind: "section";
  origin: Origin;
  entries: UclEntry[];
}

export type UclValue = UclScalar | UclArray | UclSection;

export const DUPLICATE_POLICIES = ["append", "merge", "rewrite", "error"] as const;

/** How an entry fares against earlier ones of the same key; set by `.include` and `.priority`. */
export interface Precedence {
  priority: number;
  duplicate: (typeof DUPLICATE_POLICIES)[number];
}

export interface UclEntry extends Precedence {
  key: string;
  value: UclValue;
  /** True for `list` in `list "name" { }`. */
  precedesName: boolean;
}

/** The values of one key, of which there is at least one. */
export type Repeats = [UclValue, ...UclValue[]];

interface Slot {
  values: Repeats;
  priority: number;
  /** Our own copy of the last value, which further merges may extend in place. */
  merged?: UclArray | UclSection;
}

/** Applies priorities and duplicate policies. `keyOf` gives a key's normal form, or undefined to pass the entry over. */
export function valuesInForce(
  entries: readonly UclEntry[],
  keyOf: (entry: UclEntry) => string | undefined,
): Map<string, Repeats> {
  const slots = new Map<string, Slot>();
  for (const entry of entries) {
    const key = keyOf(entry);
    if (key === undefined) continue;
    const slot = slots.get(key);
    if (!slot || replaces(entry, slot)) slots.set(key, { values: [entry.value], priority: entry.priority });
    else addTo(slot, entry);
  }
  return new Map(Array.from(slots, ([key, slot]) => [key, slot.values]));
}

function replaces(entry: UclEntry, slot: Slot): boolean {
  // `list "b" { }` competes with an earlier `list "b"` only. It must not make list "a" vanish.
  if (entry.precedesName || merges(entry, slot)) return false;
  if (entry.duplicate === "error") {
    const first = formatOrigin(slot.values[0].origin);
    fail(entry.value.origin, `${quote(entry.key)} is already set at ${first}, and the .include forbids duplicates.`);
  }
  return entry.duplicate === "rewrite" || entry.priority > slot.priority;
}

function merges({ duplicate, value }: UclEntry, slot: Slot): boolean {
  return duplicate === "merge" && value.kind !== "scalar" && value.kind === slot.values.at(-1)?.kind;
}

function addTo(slot: Slot, entry: UclEntry): void {
  if (merges(entry, slot)) mergeIntoLast(slot, entry.value);
  else if (entry.precedesName || entry.priority === slot.priority) slot.values.push(entry.value);
}

function mergeIntoLast(slot: Slot, addition: UclValue): void {
  let last = slot.values.at(-1);
  if (last && last.kind !== "scalar" && last !== slot.merged) {
    last = last.kind === "array" ? { ...last, items: [...last.items] } : { ...last, entries: [...last.entries] };
    slot.merged = last;
    slot.values[slot.values.length - 1] = last;
  }
  if (last?.kind === "array" && addition.kind === "array") {
    for (const item of addition.items) last.items.push(item);
  } else if (last?.kind === "section" && addition.kind === "section") {
    for (const entry of addition.entries) last.entries.push(entry);
  }
}

/** The value as JSON data. A repeated key gives an array. */
export function toPlain(value: UclValue): unknown {
  if (value.kind === "scalar") return value.value;
  if (value.kind === "array") return value.items.map(toPlain);
  const keys = valuesInForce(value.entries, (entry) => entry.key);
  // fromEntries defines properties, so `__proto__` is a key like any other.
  return Object.fromEntries(
    Array.from(keys, ([key, values]) => [key, values.length === 1 ? toPlain(values[0]) : values.map(toPlain)]),
  );
}
