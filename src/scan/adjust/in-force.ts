// The weights and thresholds in force, and how they differ from postern.conf.
import type { Adjustable, Adjustment } from "../../state/adjustments.js";
import type { Policy } from "../engine/policy.js";
import type { Composite, Rule } from "../engine/rule.js";
import type { Scanner } from "../scanner.js";
import { nameOf, type ThresholdKey } from "./adjusted-config.js";

/** `adjustedFrom` is the weight that applies without the adjustment. */
export type RuleInForce = (Rule | Composite) & { readonly adjustedFrom?: number };

export const rulesOf = ({ rules, composites }: Policy): (Rule | Composite)[] => [...rules, ...composites];

/** Undefined for a rule that is not in force. */
export function valueIn(policy: Policy, { kind, name }: Adjustable): number | null | undefined {
  if (kind === "threshold") return policy.thresholds[name as ThresholdKey];
  return rulesOf(policy).find((rule) => rule.name === name)?.score;
}

export function rulesInForce(scanner: Scanner, adjustments: readonly Adjustment[]): RuleInForce[] {
  const written = new Map(rulesOf(scanner.policyWith([])).map(({ name, score }) => [name, score]));
  return rulesOf(scanner.policyWith(adjustments)).map((rule) =>
    written.get(rule.name) === rule.score ? rule : { ...rule, adjustedFrom: written.get(rule.name) },
  );
}

/** As the page and `postern adjust --json` list them. `adjusted_from` is missing if the rule is not in force. */
export function listAdjustments(scanner: Scanner, adjustments: readonly Adjustment[]) {
  const written = scanner.policyWith([]);
  return adjustments.map((each) => ({ ...each, name: nameOf(each), adjusted_from: valueIn(written, each) }));
}
