import { z } from "zod";
import { createEngine } from "../../src/scan/engine/engine.ts";
import { policyOf } from "../../src/scan/engine/policy.ts";
import { compileRuleSet } from "../../src/scan/engine/rule-set.ts";
import { engineShape } from "../../src/scan/engine/schema.ts";

/** Judges `facts` with the rules of `source`. */
export function judgeWith(source, facts, { timeoutMs = 5000, ...options } = {}) {
  return engineWith(source, options)(facts, timeoutMs);
}

/** `config` is as postern.conf would have it. */
export function engineWith(source, { config = {}, warning, ...options }) {
  const values = z.strictObject(engineShape).parse(config);
  const complain = (_, problem) => {
    throw new Error(problem);
  };
  const set = compileRuleSet([{ path: [], ...source }], values, { error: complain, warning: warning ?? complain });
  const defaults = { checkAll: true, offline: false, allowanceMs: 60_000, stats: new Map() };
  return createEngine(policyOf(set, values), { ...defaults, ...options });
}
