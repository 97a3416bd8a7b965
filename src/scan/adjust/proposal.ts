// Reads a change of a threshold or a weight as it was typed, and refuses one that makes no sense.
import { nearest } from "../../config/suggest.js";
import { type Adjustable, type Adjustment, isSame } from "../../state/adjustments.js";
import { printable } from "../../util/printable.js";
import type { Thresholds } from "../engine/actions.js";
import type { Policy } from "../engine/policy.js";
import type { Scanner } from "../scanner.js";
import { nameOf, type ThresholdKey } from "./adjusted-config.js";
import { rulesOf, valueIn } from "./in-force.js";

const MAX_TYPED = 100;
/** Clean mail scores about 0. */
const MIN_THRESHOLD = 1;
const MAX_POINTS = 100;

const THRESHOLD_WORDS = new Map<string, ThresholdKey>([
  ["junk", "add_header"],
  ["add_header", "add_header"],
  ["refuse", "reject"],
  ["refused", "reject"],
  ["reject", "reject"],
]);

/** The operator's mistake, as opposed to trouble with the store. */
export class BadAdjustment extends Error {}

export interface Proposal {
  readonly target: Adjustable;
  /** What is to be stored. Undefined removes the adjustment. */
  readonly value: Adjustment["value"] | undefined;
  /** The values in force before and after. Null is off, or a rule that is gone. */
  readonly from: number | null;
  readonly to: number | null;
  /** All adjustments, before and after. */
  readonly before: readonly Adjustment[];
  readonly after: readonly Adjustment[];
}

/** Without `typedValue`, the proposal is to undo the adjustment. */
export function propose(
  scanner: Scanner,
  before: readonly Adjustment[],
  typedName: string,
  typedValue: string | undefined,
): Proposal {
  const written = scanner.policyWith([]);
  const target = readTarget(typedName.trim(), written, typedValue === undefined ? before : []);
  const others = before.filter((each) => !isSame(each, target));
  if (typedValue === undefined && others.length === before.length) {
    throw new BadAdjustment(`${nameOf(target)} has not been adjusted. "postern adjust" lists what has.`);
  }
  const given = typedValue === undefined ? undefined : readValue(typedValue.trim(), target);
  // An adjustment that changes nothing would only hide a later edit of postern.conf.
  const value = given === valueIn(written, target) ? undefined : given;
  const after = value === undefined ? others : [...others, { ...target, value, added: "" }];
  const policy = scanner.policyWith(after);
  // The way back to postern.conf is always open, even if its own thresholds are in the wrong order.
  if (target.kind === "threshold" && after.some(({ kind }) => kind === "threshold"))
    checkOrder(policy.thresholds, target);
  if (target.kind === "weight" && typeof value === "number") checkWeight(target.name, value, written);
  const [from = null, to = null] = [valueIn(scanner.policyWith(before), target), valueIn(policy, target)];
  return { target, value, from, to, before, after };
}

/** `adjusted` may name rules that are gone, which can still be undone. */
function readTarget(typed: string, policy: Policy, adjusted: readonly Adjustment[]): Adjustable {
  const names = [...rulesOf(policy), ...adjusted.filter(({ kind }) => kind === "weight")].map(({ name }) => name);
  if (names.includes(typed)) return { kind: "weight", name: typed };
  const threshold = THRESHOLD_WORDS.get(typed.toLowerCase().replace(/[ -]/g, "_"));
  if (threshold) return { kind: "threshold", name: threshold };
  const rule = names.find((name) => name.toUpperCase() === typed.toUpperCase());
  if (rule) return { kind: "weight", name: rule };
  const meant = nearest(typed.slice(0, MAX_TYPED), ["junk", "refuse", ...names]);
  const advice = meant ? `Did you mean ${meant}?` : 'Give junk, refuse, or a name from "postern rules".';
  throw new BadAdjustment(`"${printable(typed, MAX_TYPED)}" is no threshold, and no rule that is in force. ${advice}`);
}

function readValue(typed: string, target: Adjustable): number | null {
  const mayBeOff = target.kind === "threshold" && target.name === "reject";
  if (mayBeOff && /^(off|never|null)$/i.test(typed)) return null;
  const written = typed.replace("−", "-").replace(",", ".");
  const value = /^[+-]?(\d+|\d*\.\d\d?)$/.test(written) ? Number(written) : Number.NaN;
  const least = target.kind === "threshold" ? MIN_THRESHOLD : -MAX_POINTS;
  if (value >= least && value <= MAX_POINTS) return value || 0;
  throw new BadAdjustment(
    `"${printable(typed, MAX_TYPED)}" will not do for ${nameOf(target)}. Give a number from ${least} to ${MAX_POINTS} with at most two decimals${mayBeOff ? ', or "off"' : ""}.`,
  );
}

function checkOrder(
  { add_header: junk, rewrite_subject, soft_reject, reject }: Thresholds,
  { name }: Adjustable,
): void {
  if (junk === null) return;
  if (reject !== null && junk >= reject) {
    throw new BadAdjustment(
      `Junk would start at ${junk} and refusal at ${reject}, so mail would be refused before it is junk. Keep junk below refuse: change the other one first.`,
    );
  }
  const earlier = Object.entries({ rewrite_subject, soft_reject }).find(([, from]) => from !== null && from < junk);
  if (earlier && name === "add_header") {
    throw new BadAdjustment(`actions.${earlier[0]} is ${earlier[1]} in postern.conf. Junk cannot start above that.`);
  }
}

function checkWeight(name: string, weight: number, policy: Policy): void {
  const rule = rulesOf(policy).find((each) => each.name === name);
  if (rule && "stage" in rule && rule.stage === "prefilter" && rule.action) {
    throw new BadAdjustment(
      `${name} decides by itself, whatever the score. To turn it off, write in postern.conf: symbols { ${name} { enabled = false; } }`,
    );
  }
  const written = rule?.score ?? 0;
  if (written * weight >= 0) return;
  const [sign, side] = written > 0 ? ["spam", "below"] : ["wanted mail", "above"];
  throw new BadAdjustment(
    `${name} is a sign of ${sign}, so its weight cannot be ${side} 0. Give 0 to take its points away.`,
  );
}
