import type { Composite, GroupLimits, Rule } from "../../engine/rule.js";

export const wordingRules: readonly Rule[] = [];

export const wordingComposites: readonly Composite[] = [];

export const WORDING_LIMITS: Readonly<Record<string, GroupLimits>> = { wording: { max_score: 9 } };
