import type { Rule } from "../engine/rule.js";
import { authenticationRules } from "./authentication.js";
import { gtube } from "./gtube.js";
import type { RulesConfig } from "./schema.js";

export function builtInRules(config: RulesConfig): Rule[] {
  return [gtube, ...authenticationRules(config.dmarc)];
}
