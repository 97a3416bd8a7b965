import { ACTIONS } from "../../scan/engine/actions.js";
import { type Counts, storedRuleStats, sumOf, totalTraffic } from "../../state/counts.js";
import type { Context } from "../context.js";
import { NO_UPLOAD } from "../scan/upload.js";

/** Inbound mail and the controller's own scans, by action. */
export async function actionCounts({ store, scanPool }: Context): Promise<Counts> {
  const total = await totalTraffic(store);
  const inbound = [...ACTIONS, "greylist"].map((action) => [action, total[`inbound ${action}`] ?? 0]);
  return sumOf(Object.fromEntries(inbound), Object.fromEntries(scanPool.unrecorded));
}

/** A composite, or a rule that has not run yet, has no counts. */
export async function rulesWithCounts({ store, scanPool }: Context) {
  const [inForce, stats] = await Promise.all([scanPool.run("inForce", NO_UPLOAD), storedRuleStats(store)]);
  return { ...inForce, rules: inForce.rules.map((rule) => ({ ...rule, ...stats.get(rule.name) })) };
}
