import type { z } from "zod";
import { asSentence, type Binding, pathKey } from "./bind.js";
import { type Fault, type Origin, quote } from "./error.js";
import { formatPath, isSecret, type Path } from "./shape.js";

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: "text",
  number: "a number such as 5 or 2.5",
  int: "a whole number",
  boolean: "true or false",
  array: "a list in [ ]",
  object: "a section in { }",
  record: "a section in { }",
};

/** Stands in for zod's messages where a field has none of its own. */
export function plainWording(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === "invalid_type") return `expected ${TYPE_NAMES[issue.expected] ?? issue.expected}`;
  if (issue.code !== "too_small" && issue.code !== "too_big") return undefined;
  const unit = { string: " characters", array: " values" }[issue.origin as string] ?? "";
  if (issue.code === "too_big") return `expected ${issue.inclusive ? "at most" : "less than"} ${issue.maximum}${unit}`;
  if (unit && issue.minimum === 1) return "it must not be empty";
  return `expected ${issue.inclusive ? "at least" : "more than"} ${issue.minimum}${unit}`;
}

/** Where the key at `path` is written, or else the nearest section around it. */
export function locate(path: Path, binding: Binding): Origin | undefined {
  for (let length = path.length; length > 0; length--) {
    const value = binding.written.get(pathKey(path.slice(0, length)));
    if (value) return value.origin;
  }
  return undefined;
}

export function faultOf(issue: z.core.$ZodIssue, binding: Binding, file: string): Fault {
  const { path } = issue;
  // A refinement may quote any value that it sees.
  const message = asSentence(issue.code === "custom" ? withoutSecrets(issue.message, binding) : issue.message);
  const problem = path.length > 0 ? `${formatPath(path)}${describeFound(issue, binding)}: ${message}` : message;
  return { origin: locate(path, binding) ?? { file }, problem };
}

function describeFound({ path, code }: z.core.$ZodIssue, binding: Binding): string {
  const found = binding.written.get(pathKey(path));
  const isWrongKind = code === "invalid_type" || code === "invalid_union" || code === "invalid_value";
  if (!found) return isWrongKind ? " is missing" : "";
  if (found.kind !== "scalar") return isWrongKind ? ` is a ${found.kind === "array" ? "list" : "section"}` : "";
  return isSecret(binding.root, path) ? "" : ` is ${quote(found.text)}`;
}

function withoutSecrets(message: string, binding: Binding): string {
  let cleaned = message;
  for (const [key, value] of binding.written) {
    if (value.kind !== "scalar" || !value.text || !cleaned.includes(value.text)) continue;
    if (isSecret(binding.root, JSON.parse(key))) cleaned = cleaned.replaceAll(value.text, "(secret)");
  }
  return cleaned;
}
