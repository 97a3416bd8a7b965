import type { LoadedConfig } from "./load.js";
import type { Path } from "./shape.js";

type Printable = Omit<LoadedConfig<unknown>, "files" | "writtenValues">;

const INDENT = "  ";

/** The values in force as UCL that loads back to the same values, each with its origin. Secrets are left out. */
export function printConfig(loaded: Printable): string {
  return membersOf(loaded.values)
    .flatMap(([key, value]) => printMember([key], value, loaded))
    .map((line) => `${line}\n`)
    .join("");
}

function printMember(path: Path, value: unknown, loaded: Printable): string[] {
  const key = path.at(-1);
  const label = typeof key === "string" ? printKey(key) : undefined;
  const origin = loaded.isWritten(path) ? loaded.originOf(path) : "default";
  if (loaded.isSecret(path)) return [`# ${label ?? "this item"} is secret and not shown  # ${origin}`];

  const assignment = label === undefined ? "" : `${label} = `;
  const end = label === undefined ? "," : ";";
  if (typeof value !== "object" || value === null) return [`${assignment}${printScalar(value)}${end}  # ${origin}`];

  const [opening, closing] = Array.isArray(value)
    ? [`${assignment}[`, `]${end}`]
    : [label === undefined ? "{" : `${label} {`, label === undefined ? "}," : "}"];
  const lines = membersOf(value).flatMap(([innerKey, inner]) => printMember([...path, innerKey], inner, loaded));
  if (lines.length === 0) return [`${opening}${closing}  # ${origin}`];
  return [opening, ...lines.map((line) => INDENT + line), closing];
}

function membersOf(container: unknown): [string | number, unknown][] {
  if (Array.isArray(container)) return [...container.entries()];
  return Object.entries(container ?? {}).filter(([, value]) => value !== undefined);
}

function printKey(key: string): string {
  return /^\w+$/.test(key) ? key : JSON.stringify(key);
}

function printScalar(value: unknown): string {
  if (typeof value !== "string") return String(value);
  // Escaped, a dollar sign does not start a variable when the text is read again.
  return JSON.stringify(value).replace(/\$(?=\{?[A-Z])/g, "\\u0024");
}
