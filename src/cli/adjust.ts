// `postern adjust`: the thresholds and weights that the page can change too.

import type { Command } from "commander";
import { loadConfig } from "../config/load.js";
import { nameOf } from "../scan/adjust/adjusted-config.js";
import { listAdjustments } from "../scan/adjust/in-force.js";
import { type Proposal, propose } from "../scan/adjust/proposal.js";
import { type Effect, effectOf } from "../scan/adjust/replay.js";
import type { Scanner } from "../scan/scanner.js";
import { openScanner } from "../settings/check.js";
import { configSchema } from "../settings/schema.js";
import { type Adjustment, openAdjustments } from "../state/adjustments.js";
import { openHistory } from "../state/history.js";
import { counted } from "../util/counted.js";
import { entryLine } from "./history-format.js";
import { type ConfigOptions, configCommand } from "./options.js";
import { withStoreOf } from "./with-store.js";

const MAX_LISTED = 10;

interface AdjustOptions extends ConfigOptions {
  readonly dryRun?: boolean;
  readonly undo?: boolean;
  readonly json?: boolean;
}

export function adjustCommand(): Command {
  return configCommand("adjust", "adjust junk 5 --dry-run", "adjust RDNS_NONE 0.5", "adjust --undo junk", "adjust")
    .description("change a threshold or a rule's weight, and see what that would have done to the history")
    .argument("[name]", "junk, refuse or a rule; none lists what has been adjusted")
    .argument("[value]", 'the new score; for refuse also "off"')
    .option("-n, --dry-run", "show the effect, and change nothing")
    .option("--undo", "go back to the value in postern.conf, or the default")
    .option("--json", "print JSON")
    .action(adjust);
}

async function adjust(name: string | undefined, value: string | undefined, options: AdjustOptions): Promise<void> {
  const { undo, dryRun, json } = options;
  if (undo && (name === undefined || value !== undefined)) {
    throw new Error('Give --undo one name and no value, as in "postern adjust --undo junk".');
  }
  if (!undo && name !== undefined && value === undefined) {
    throw new Error(
      'Give a name and its new value, as in "postern adjust junk 5". Without both, it lists the changes.',
    );
  }
  const loaded = loadConfig(options.config, configSchema);
  const scanner = await openScanner(loaded, { offline: true });
  await scanner.close();
  await withStoreOf(loaded.values, name === undefined || dryRun ? "read" : "command", async (store, config) => {
    const adjustments = openAdjustments(store);
    const all = await adjustments.all();
    if (name === undefined) return list(all, scanner, options);
    const proposal = propose(scanner, all, name, value);
    const effect = await effectOf(scanner, proposal, openHistory(config, store).entries(), config);
    if (!dryRun) await adjustments.set(proposal.target, proposal.value);
    console.log(
      json ? asJson(proposal, effect) : [...explainEffect(effect), "", conclusion(proposal, options)].join("\n"),
    );
  });
}

function list(all: readonly Adjustment[], scanner: Scanner, { json }: AdjustOptions): void {
  for (const adjustment of listAdjustments(scanner, all)) {
    const { name, value, added, adjusted_from: was } = adjustment;
    const remark = was === undefined ? "no such rule is in force" : `in place of ${was ?? "off"}`;
    console.log(json ? JSON.stringify(adjustment) : `${added.slice(0, 10)}  ${name}  ${value ?? "off"}  (${remark})`);
  }
  if (all.length === 0 && !json)
    console.error("Nothing has been adjusted: postern.conf and the defaults are in force.");
}

function explainEffect({ judged, moves, messages, caveats }: Effect): string[] {
  if (judged === 0) return ["The history has no incoming mail to try this on."];
  const changed = moves.reduce((sum, { count }) => sum + count, 0);
  const ofMove = ({ from, to, count }: Effect["moves"][number]): string[] => {
    const listed = messages.filter((each) => each.from.outcome === from && each.to.outcome === to).slice(0, MAX_LISTED);
    const rest = count > listed.length ? [`  and ${count - listed.length} more`] : [];
    return ["", `${count} ${to} instead of ${from}:`, ...listed.map(({ entry }) => `  ${entryLine(entry)}`), ...rest];
  };
  return [
    `This would have changed the verdict on ${changed} of ${counted(judged, "message")} in the history.`,
    ...moves.flatMap(ofMove),
    "",
    ...caveats,
  ];
}

function conclusion({ target, from, to, value }: Proposal, { dryRun }: AdjustOptions): string {
  const name = nameOf(target);
  const what = target.kind === "threshold" ? `The ${name} threshold` : `The weight of ${name}`;
  if (dryRun) return `Nothing was changed. ${what} is still ${from ?? "off"}.`;
  const undo = value === undefined ? "" : ` To undo it, run: postern adjust --undo ${name}`;
  return `${what} is now ${to ?? "off"}; it was ${from ?? "off"}.${undo}`;
}

function asJson({ target, from, to }: Proposal, { judged, moves, caveats }: Effect): string {
  return JSON.stringify({ kind: target.kind, name: nameOf(target), from, to, judged, moves, caveats });
}
