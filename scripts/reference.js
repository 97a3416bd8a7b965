// Writes the two reference pages from the records that define them. A test fails when they are out of date.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import { loadConfig } from "../dist/config/load.js";
import { configSchema } from "../dist/config/schema.js";
import { openScanner } from "../dist/config/settings.js";
import { shapeOf } from "../dist/config/shape.js";

const NOTICE = "<!-- Written by `npm run docs` from the source. Do not edit. -->";
const cell = (text) => String(text).replace(/[|<*]/g, "\\$&");
const row = (...cells) => `| ${cells.join(" | ")} |`;

async function rulesPage(defaults) {
  const { rules, composites, groups } = (await openScanner(defaults, { offline: true })).policy();
  const all = [...rules, ...composites].sort((a, b) => b.score - a.score || a.name.localeCompare(b.name));
  const sections = [...new Set(all.map(({ group }) => group))].sort().flatMap((group) => {
    const limits = Object.entries(groups.get(group) ?? {}).filter(([, limit]) => limit !== undefined);
    return [
      `## ${group}\n`,
      ...(limits.length > 0 ? [`${limits.map(([key, limit]) => `\`${key}\` ${limit}`).join(", ")}\n`] : []),
      row("Symbol", "Score", "Meaning"),
      "|---|--:|---|",
      ...all.filter((entry) => entry.group === group).map((e) => row(`\`${e.name}\``, e.score, cell(e.description))),
      "",
    ];
  });
  const intro =
    "A score is the most that one hit adds. `postern rules NAME` shows examples, and [scoring.md](scoring.md) how to change it.";
  return ["# Built-in rules\n", `${NOTICE}\n`, `${intro}\n`, ...sections].join("\n");
}

function descriptionOf(schema) {
  const definition = schema._zod.def;
  const inner = definition.innerType ?? definition.in;
  return z.globalRegistry.get(schema)?.description ?? (inner && descriptionOf(inner));
}

function* keysOf(schema, path) {
  const shape = shapeOf(schema);
  const description = descriptionOf(schema);
  const isSection = shape.kind === "section" || shape.kind === "record";
  if (path.length > 0 && (description || !isSection)) {
    const fallback = isSection ? undefined : z.safeParse(schema, undefined).data;
    yield row(
      `\`${path.join(".")}\``,
      fallback === undefined ? "" : `\`${JSON.stringify(fallback)}\``,
      cell(description ?? ""),
    );
  }
  if (shape.kind === "section") for (const [key, field] of shape.fields) yield* keysOf(field, [...path, key]);
  if (shape.kind === "record" && shapeOf(shape.value).kind !== "other") yield* keysOf(shape.value, [...path, "NAME"]);
}

function settingsPage() {
  const intro =
    "`a.b` is written `a { b = …; }`, and NAME is yours to choose. Times are in seconds and sizes in bytes unless they have a suffix. [ucl.md](ucl.md) has the syntax; `postern check --print` shows what is in force.";
  const table = [row("Key", "Default", "Meaning"), "|---|---|---|", ...keysOf(configSchema, [])];
  return ["# Configuration keys\n", `${NOTICE}\n`, `${intro}\n`, ...table, ""].join("\n");
}

export async function referencePages() {
  return { "rules.md": await rulesPage(loadConfig("/dev/null", configSchema)), "configuration.md": settingsPage() };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [name, text] of Object.entries(await referencePages())) {
    writeFileSync(new URL(`../docs/${name}`, import.meta.url), text);
  }
}
