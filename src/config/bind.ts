// Arranges the parsed UCL tree as input for a zod schema, and remembers where each value was written.
import { dirname, resolve } from "node:path";
import * as z from "zod";
import { type Fault, formatOrigin, type Origin, quote } from "./error.js";
import { childOf, formatPath, type Path, type Shape, shapeOf } from "./shape.js";
import { parseQuantity } from "./ucl/number.js";
import { type Repeats, toPlain, type UclEntry, type UclScalar, type UclValue, valuesInForce } from "./ucl/tree.js";
import { explainUnknownKey } from "./unknown-key.js";

type Schema = z.core.$ZodType;
type KeyedShape = Extract<Shape, { kind: "section" | "record" }>;

/** More faults than this help nobody, and advice for each takes time. */
export const MAX_FAULTS = 50;

/** What was learnt while arranging a file's values the way a schema expects them. Maps and sets go by `pathKey`. */
export interface Binding {
  root: Schema;
  written: Map<string, UclValue>;
  /** The full path that each key of a file or folder names. */
  paths: Map<string, string>;
  faults: Fault[];
  /** Keys that one of `faults` accounts for, so that the schema's complaint about them would add nothing. */
  explained: Set<string>;
}

export function newBinding(root: Schema): Binding {
  return { root, written: new Map(), paths: new Map(), faults: [], explained: new Set() };
}

export function pathKey(path: Path): string {
  return JSON.stringify(path.map(String));
}

/** The input for `schema` that the values of one key make up. */
export function bind(values: Repeats, schema: Schema, path: Path, binding: Binding): unknown {
  const [first, second] = values;
  binding.written.set(pathKey(path), first);
  const shape = shapeOf(schema);

  if (shape.kind === "choice") return bind(values, choose(values, shape.options, path), path, binding);
  if (shape.kind === "list") {
    const items = values.flatMap((value) => (value.kind === "array" ? value.items : [value]));
    return items.map((item, index) => bind([item], shape.item, [...path, index], binding));
  }
  const sections = values.filter((value) => value.kind === "section");
  if ((shape.kind === "section" || shape.kind === "record") && sections.length === values.length) {
    const entries = sections.flatMap((section) => section.entries);
    return bindEntries(entries, shape, path, binding);
  }
  if (second) {
    const problem = `${formatPath(path)} is already set at ${formatOrigin(first.origin)}. Remove one of the two.`;
    report(binding, second.origin, problem, [path]);
  }
  return first.kind === "scalar" ? bindScalar(first, shape, path, binding) : toPlain(first);
}

function report(binding: Binding, origin: Origin, problem: string, explains: readonly Path[] = []): void {
  binding.faults.push({ origin, problem });
  for (const path of explains) binding.explained.add(pathKey(path));
}

/** The option of a union that accepts the values, or else the one whose errors will be the most useful. */
function choose(values: Repeats, options: readonly Schema[], path: Path): Schema {
  const accepts = (option: Schema): boolean => {
    const trial = newBinding(option);
    return z.safeParse(option, bind(values, option, path, trial)).success && trial.faults.length === 0;
  };
  const isAlike = (option: Schema): boolean =>
    ["section", "record"].includes(shapeOf(option).kind) === (values[0].kind === "section");
  return options.find(accepts) ?? options.find(isAlike) ?? z.unknown();
}

function bindEntries(entries: readonly UclEntry[], shape: KeyedShape, path: Path, binding: Binding): object {
  const keyOf = (entry: UclEntry): string | undefined => {
    if (binding.faults.length > MAX_FAULTS) return undefined;
    return shape.kind === "section" ? fieldName(entry, shape, path, binding) : recordName(entry, shape, path, binding);
  };
  const members = Array.from(valuesInForce(entries, keyOf), ([key, values]) => {
    return [key, bind(values, childOf(shape, key) ?? z.unknown(), [...path, key], binding)];
  });
  return Object.fromEntries(members);
}

function fieldName(entry: UclEntry, shape: Shape & { kind: "section" }, path: Path, binding: Binding) {
  const knownKeys = [...shape.fields.keys()];
  const lowerCase = entry.key.toLowerCase();
  const name = knownKeys.find((known) => known.toLowerCase() === lowerCase);
  if (name !== undefined || shape.otherKeys) return name ?? entry.key;

  const { problem, meant } = explainUnknownKey(entry, { root: binding.root, path, knownKeys });
  const missingBecauseOfIt = meant.map((key) => [...path, key]);
  report(binding, entry.value.origin, problem, missingBecauseOfIt);
  return undefined;
}

function recordName(entry: UclEntry, shape: Shape & { kind: "record" }, path: Path, binding: Binding) {
  const name = z.safeParse(shape.name, entry.key);
  // zod would drop `__proto__` without a word.
  if (name.success && name.data !== "__proto__") return String(name.data);

  const reason = name.error?.issues[0]?.message ?? "choose another";
  const problem = `${quote(entry.key)} cannot be a name in ${formatPath(path)}: ${asSentence(reason)}`;
  report(binding, entry.value.origin, problem, [path]);
  return undefined;
}

/** UCL reads these as part of a bare value, which a text field would then accept unnoticed. */
const BARE_VALUE_MISTAKES: readonly (readonly [RegExp, string])[] = [
  [/\s[\w-]+\s*=/, "runs into the next setting. End it with ; or put it in quotes."],
  [/\s\/\//, "runs into //, which does not start a comment. Use # instead, or put the value in quotes."],
  [/^[^"]*"$/, 'ends in a quote that was never opened. Add the opening ".'],
];

function bindScalar(scalar: UclScalar, shape: Shape, path: Path, binding: Binding): unknown {
  const { value, text, origin } = scalar;
  const mistake = scalar.isQuoted ? undefined : BARE_VALUE_MISTAKES.find(([pattern]) => pattern.test(text));
  if (mistake) report(binding, origin, `the value of ${formatPath(path)} ${mistake[1]}`, [path]);

  if (value === null) return null;
  if (shape.kind === "written") return text;
  if (shape.kind === "path") {
    const fullPath = text && resolve(dirname(origin.file), text);
    binding.paths.set(pathKey(path), fullPath);
    return fullPath;
  }
  if (shape.kind === "number") return parseQuantity(text.trim().replace(/^\+/, ""))?.value ?? value;
  return value;
}

export function asSentence(message: string): string {
  return /[.?!]$/.test(message) ? message : `${message}.`;
}
