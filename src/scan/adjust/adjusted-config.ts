import type { Adjustable, Adjustment } from "../../state/adjustments.js";
import type { EngineConfig } from "../engine/schema.js";

/** The thresholds that can be adjusted: each key under `actions`, with its plain name. */
export const THRESHOLD_NAMES = { add_header: "junk", reject: "refuse" } as const;

export type ThresholdKey = keyof typeof THRESHOLD_NAMES;

/** What the operator calls it. */
export function nameOf({ kind, name }: Adjustable): string {
  return kind === "threshold" ? (THRESHOLD_NAMES[name as ThresholdKey] ?? name) : name;
}

/** The configuration as if the adjustments were written in it. */
export function adjustedConfig<Config extends EngineConfig>(
  config: Config,
  adjustments: readonly Adjustment[],
): Config {
  if (adjustments.length === 0) return config;
  const [actions, symbols] = [{ ...config.actions }, { ...config.symbols }];
  for (const { kind, name, value } of adjustments) {
    if (kind === "threshold") actions[name as ThresholdKey] = value;
    else {
      // An entry under `symbols` hides one under `group`, whose other keys must stay in force.
      const written =
        symbols[name] ?? Object.values(config.group).findLast((each) => each.symbols[name])?.symbols[name];
      symbols[name] = { ...written, weight: value ?? undefined };
    }
  }
  return { ...config, actions, symbols };
}
