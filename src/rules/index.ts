import type { Composite, GroupLimits, Rule } from "../engine/rule.js";
import { authenticationRules } from "./authentication.js";
import { gtube } from "./gtube.js";
import type { RulesConfig } from "./schema.js";

export function builtInRules(config: RulesConfig): Rule[] {
  return [gtube, ...authenticationRules(config.dmarc)];
}

export const BUILT_IN_COMPOSITES: readonly Composite[] = [];

export const GROUP_LIMITS: Readonly<Record<string, GroupLimits>> = {};
