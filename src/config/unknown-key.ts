import type { z } from "zod";
import { quote } from "./error.js";
import { formatPath, type Path, shapeOf } from "./shape.js";
import { foldName, nearest } from "./suggest.js";
import type { UclEntry } from "./ucl/tree.js";

/** Keeps the search finite in a schema that refers to itself. */
const MAX_SEARCH_DEPTH = 8;

interface Surroundings {
  root: z.core.$ZodType;
  /** The section in which the key stands. */
  path: Path;
  knownKeys: readonly string[];
}

/** What to say about a key that its section does not have, and the keys that it probably stands in for. */
export function explainUnknownKey(entry: UclEntry, around: Surroundings): { problem: string; meant: string[] } {
  const { root, path, knownKeys } = around;
  const problem = `unknown key ${quote(entry.key)}${path.length > 0 ? ` in ${formatPath(path)}` : ""}.`;
  const near = nearest(entry.key, knownKeys);
  const homes = sectionsWithKey(root, foldName(entry.key), []).filter((home) => home !== formatPath(path));

  const innerKeys = entry.value.kind === "section" ? entry.value.entries.map(({ key }) => key.toLowerCase()) : [];
  const fitsHere = innerKeys.length > 0 && innerKeys.every((key) => knownKeys.includes(key));
  const repeatsSection = foldName(entry.key) === path.at(-1);
  if (fitsHere && (repeatsSection || homes.length === 0)) {
    const otherwise = near ? ` Or did you mean "${near}"?` : "";
    return { problem: `${problem} Remove this enclosing section and keep its keys.${otherwise}`, meant: innerKeys };
  }

  const advice: string[] = [];
  if (near) advice.push(`Did you mean "${near}"?`);
  const places = homes.map((home) => (home ? `in ${home} { }` : "at the top level")).join(" or ");
  if (places) advice.push(near ? `Or does it belong ${places}?` : `Did you mean to put it ${places}?`);
  if (advice.length === 0) advice.push(`The keys here are ${knownKeys.join(", ") || "none"}.`);
  return { problem: `${problem} ${advice.join(" ")}`, meant: near ? [near] : [] };
}

function sectionsWithKey(schema: z.core.$ZodType, key: string, path: readonly string[]): string[] {
  if (path.length > MAX_SEARCH_DEPTH) return [];
  const shape = shapeOf(schema);
  if (shape.kind === "record") return sectionsWithKey(shape.value, key, [...path, "NAME"]);
  if (shape.kind !== "section") return [];
  const deeper = [...shape.fields].flatMap(([name, field]) => sectionsWithKey(field, key, [...path, name]));
  return shape.fields.has(key) ? [formatPath(path), ...deeper] : deeper;
}
