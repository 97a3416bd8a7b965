import type { RuleSource } from "../engine/rule-set.js";
import type { Store } from "../store/store.js";
import type { Log } from "../text/log.js";
import type { LearnConfig } from "./schema.js";

export async function learnedRules(
  _config: LearnConfig,
  _services: { readonly store: Store; readonly log: Log },
): Promise<RuleSource[]> {
  return [];
}
