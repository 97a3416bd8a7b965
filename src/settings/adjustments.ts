// The adjustments in the store, for the commands that show what is in force.
import type { LoadedConfig } from "../config/load.js";
import type { Path } from "../config/shape.js";
import { adjustedConfig, nameOf } from "../scan/adjust/adjusted-config.js";
import { type Adjustment, openAdjustments } from "../state/adjustments.js";
import { openStore, prepareStore } from "../store/open.js";
import { consoleLog } from "../util/log.js";
import { reasonOf } from "../util/reason.js";
import type { Config } from "./schema.js";
import { thresholdWarnings } from "./threshold-warnings.js";

type Loaded = LoadedConfig<Config>;

const ORIGIN = "postern adjust";

/** Root is the owner of `state_dir` from here on. Without the store, the command goes on with postern.conf alone. */
export async function storedAdjustments(
  config: Config,
  onTrouble: (text: string) => void = console.error,
): Promise<Adjustment[]> {
  const store = openStore(config, { mode: "read", log: consoleLog });
  try {
    await prepareStore(config, "read");
    return await openAdjustments(store).all();
  } catch (error) {
    onTrouble(`Adjusted thresholds and weights, if there are any, could not be read: ${reasonOf(error)}`);
    return [];
  } finally {
    await store.close();
  }
}

function pathOf({ kind, name }: Adjustment): Path {
  return kind === "threshold" ? ["actions", name] : ["symbols", name, "weight"];
}

/** The values in force, each with its origin. */
export function withAdjustments(config: Loaded, adjustments: readonly Adjustment[]): Loaded {
  const paths = new Set(adjustments.map((adjustment) => pathOf(adjustment).join(" ")));
  const isAdjusted = (path: Path): boolean => paths.has(path.join(" "));
  return {
    ...config,
    values: adjustedConfig(config.values, adjustments),
    isWritten: (path) => isAdjusted(path) || config.isWritten(path),
    originOf: (path) => (isAdjusted(path) ? ORIGIN : config.originOf(path)),
  };
}

/** Whoever edits postern.conf must learn what overrides it. */
export function explainAdjustments(config: Loaded, adjustments: readonly Adjustment[]): string[] {
  return adjustments.map((adjustment) => {
    const [name, path] = [nameOf(adjustment), pathOf(adjustment)];
    const written = [path, ["symbols", name, "score"]].find(config.isWritten);
    const overrides = written ? `, which overrides ${config.originOf(written)}` : "";
    return `${name} is adjusted to ${adjustment.value ?? "off"}${overrides}. To undo that, run: postern adjust --undo ${name}`;
  });
}

/** What is amiss only with the adjustments, as after a later edit of the other threshold. */
export function adjustmentWarnings(config: Loaded, adjustments: readonly Adjustment[]): string[] {
  const known = thresholdWarnings(config);
  const adjusted = withAdjustments(config, adjustments);
  const originOf = (path: Path): string => config.originOf(path) ?? ORIGIN;
  return thresholdWarnings({ ...adjusted, originOf }).filter((warning) => !known.includes(warning));
}
