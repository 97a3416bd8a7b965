import type { Complaints } from "../../engine/complaints.js";
import type { RuleSource } from "../../engine/rule-set.js";
import type { Maps } from "../../maps/maps.js";
import type { MultimapConfig } from "./schema.js";

export async function multimapRules(
  _config: MultimapConfig,
  _maps: Maps,
  _complaints: Complaints,
): Promise<RuleSource[]> {
  return [];
}
