import type { Command } from "commander";
import { loadConfig } from "../config/load.js";
import { nearest } from "../config/suggest.js";
import { type RuleInForce, rulesInForce } from "../scan/adjust/in-force.js";
import type { Example } from "../scan/engine/rule.js";
import { storedAdjustments } from "../settings/adjustments.js";
import { openScanner } from "../settings/check.js";
import { configSchema } from "../settings/schema.js";
import { inBothWords } from "../state/outcome.js";
import { printable } from "../util/printable.js";
import { type ConfigOptions, configCommand } from "./options.js";

const MAX_EXAMPLE = 300;

export function rulesCommand(): Command {
  return configCommand("rules", "rules", "rules links", "rules RDNS_NONE")
    .description("list the rules in force, or explain some")
    .argument("[name...]", "symbols to explain, or groups to list")
    .option("--json", "print a line of JSON for each rule")
    .option("--skipped", "list the lines of SpamAssassin files that were not loaded, and why")
    .action(async (names: string[], options: ConfigOptions & { json?: boolean; skipped?: boolean }) => {
      const config = loadConfig(options.config, configSchema);
      const scanner = await openScanner(config, { offline: true });
      await scanner.close();
      if (options.skipped) {
        for (const { file, line, reason } of scanner.gathered.skipped) console.log(`${file}:${line}: ${reason}`);
        return;
      }
      const all = rulesInForce(scanner, await storedAdjustments(config.values)).sort(
        (a, b) => a.group.localeCompare(b.group) || b.score - a.score,
      );
      const chosen = names.length > 0 ? names.flatMap((name) => select(all, name)) : all;
      const width = Math.max(...chosen.map(({ name }) => name.length));
      for (const entry of chosen) {
        const isNamed = names.some((name) => name.toUpperCase() === entry.name.toUpperCase());
        console.log(options.json ? asJson(entry) : isNamed ? explanation(entry) : listing(entry, width));
      }
    });
}

function select(all: readonly RuleInForce[], wanted: string): RuleInForce[] {
  const matches = (name: string): boolean => name.toUpperCase() === wanted.toUpperCase();
  const found = all.filter(({ name, group }) => matches(name) || matches(group));
  if (found.length > 0) return found;
  const meant = nearest(
    wanted,
    all.flatMap(({ name, group }) => [name, group]),
  );
  throw new Error(
    `No rule or group ${wanted} is in force. ${meant ? `Did you mean ${meant}?` : '"postern rules" lists them.'}`,
  );
}

function listing({ name, group, score, description, adjustedFrom }: RuleInForce, width: number): string {
  const remark = adjustedFrom === undefined ? "" : ` (adjusted from ${adjustedFrom})`;
  return `${group.padEnd(12)} ${score.toFixed(2).padStart(7)}  ${name.padEnd(width)}  ${description}${remark}`;
}

function asJson(entry: RuleInForce): string {
  const { name, group, score, description } = entry;
  const more = "expression" in entry ? { expression: entry.expression } : { stage: entry.stage, action: entry.action };
  return JSON.stringify({ name, group, score, description, adjusted_from: entry.adjustedFrom, ...more });
}

function explanation(entry: RuleInForce): string {
  const example = (label: string) => (sample: Example) => `${label} ${printable(JSON.stringify(sample), MAX_EXAMPLE)}`;
  const lines = [
    entry.description,
    `Score ${entry.score} at most, in the group ${entry.group}.`,
    "expression" in entry && `It follows from: ${entry.expression}`,
    "action" in entry && entry.action && `A hit brings the outcome ${inBothWords({ action: entry.action })}.`,
    ...(entry.examples?.hits.map(example("Hits:  ")) ?? []),
    ...(entry.examples?.misses.map(example("Misses:")) ?? []),
    entry.adjustedFrom !== undefined &&
      `It is adjusted from ${entry.adjustedFrom}. To undo that: postern adjust --undo ${entry.name}`,
    `To change it, run "postern adjust ${entry.name} WEIGHT", or write in postern.conf: symbols { ${entry.name} { weight = ${entry.score}; } }`,
  ];
  return [entry.name, ...lines.flatMap((line) => (line ? `  ${line}` : [])), ""].join("\n");
}
