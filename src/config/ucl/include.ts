import { dirname, resolve } from "node:path";
import { fail, type Origin, quote } from "../error.js";
import { nearest } from "../suggest.js";
import { expandGlob, isMissing } from "./files.js";
import { DUPLICATE_POLICIES, type Precedence, toPlain, type UclEntry } from "./tree.js";

const MAX_PRIORITY = 15;
const OPTIONS = ["try", "glob", "priority", "duplicate"];

/** Options of libucl that would change what is included, or where. It passes over names it does not know; so do we. */
const UNSUPPORTED_OPTIONS = ["prefix", "key", "target", "path", "url", "sign"];

export interface IncludeOptions extends Precedence {
  try: boolean;
  glob: boolean;
}

export function readPriority(value: unknown, origin: Origin): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= MAX_PRIORITY) return value;
  return fail(origin, `a priority is a whole number from 0 to ${MAX_PRIORITY}.`);
}

export function readIncludeOptions(entries: readonly UclEntry[]): IncludeOptions {
  const options: IncludeOptions = { try: false, glob: false, priority: 0, duplicate: "append" };
  for (const entry of entries) {
    const name = entry.key.toLowerCase();
    const value = toPlain(entry.value);
    const { origin } = entry.value;
    if (name === "try" || name === "glob") {
      options[name] = typeof value === "boolean" ? value : fail(origin, `${name} is true or false, without quotes.`);
    } else if (name === "priority") {
      options.priority = readPriority(value, origin);
    } else if (name === "duplicate") {
      const policy = DUPLICATE_POLICIES.find((known) => typeof value === "string" && known === value.toLowerCase());
      options.duplicate = policy ?? fail(origin, `duplicate is one of ${DUPLICATE_POLICIES.join(", ")}.`);
    } else {
      refuseIfMeaningful(name, origin);
    }
  }
  return options;
}

function refuseIfMeaningful(name: string, origin: Origin): void {
  const problem = `.include has no option ${quote(name)}.`;
  if (UNSUPPORTED_OPTIONS.includes(name)) fail(origin, `${problem} Use ${OPTIONS.join(", ")}.`);
  const meant = nearest(name, [...OPTIONS, "merge"]);
  if (meant) fail(origin, `${problem} Did you mean ${meant === "merge" ? "duplicate=merge" : meant}?`);
}

/** The files that an `.include` at `origin` stands for. */
export function filesToInclude(target: string, options: IncludeOptions, origin: Origin): string[] {
  if (/^[a-z]+:\/\//i.test(target)) fail(origin, "only local files can be included. Download it and name the copy.");
  const path = resolve(dirname(origin.file), target);
  if (!options.glob) {
    if (!isMissing(path)) return [path];
    if (/[*?]/.test(target)) fail(origin, `${path} is a pattern. Write .include(glob=true) to match files with it.`);
  }
  const files = options.glob ? expandGlob(path, origin) : [];
  if (files.length === 0 && !options.try) {
    fail(origin, `found no file at ${path}. Check the path, or write .include(try=true) if it is optional.`);
  }
  return files;
}
