// The most that the rules which have yet to answer could do in a message's favour.
import { type CompiledComposite, type CompositeAtom, type RawSymbol, refersTo } from "./composites.js";
import type { Policy } from "./policy.js";
import { bearsOnGrounds } from "./refusal.js";
import type { Rule } from "./rule.js";

export interface Outlook {
  readonly pending: readonly Rule[];
  /** The composites whose value can change no more. */
  readonly decided: readonly CompiledComposite[];
  /** What the other composites may still remove. */
  readonly removable: readonly CompositeAtom[];
  /** The symbols that may still come, each with its lowest score. */
  readonly atWorst: readonly RawSymbol[];
  /** Without `grow_factor`, which can only raise the score, by an amount that is not yet known. */
  readonly policy: Policy;
}

export function outlookOf(pending: readonly Rule[], policy: Policy): Outlook {
  const undecided = pending.map((rule) => worstCase(rule, rule.score * (rule.shots ?? 1), false));
  const open = policy.composites.filter((composite) => {
    const isOpen = composite.atoms.some((atom) => undecided.some((symbol) => refersTo(atom, symbol)));
    if (isOpen) undecided.push(worstCase(composite, composite.score, true));
    return isOpen;
  });
  return {
    pending,
    decided: policy.composites.filter((composite) => !open.includes(composite)),
    removable: open.flatMap(({ atoms, policy }) => atoms.filter(({ removal }) => (removal ?? policy) !== "leave")),
    atWorst: undecided.filter(({ name, score }) => score < 0 || bearsOnGrounds(name)),
    policy: { ...policy, growFactor: 1 },
  };
}

export function worstCase(
  { name, group }: Pick<Rule, "name" | "group">,
  score: number,
  isComposite: boolean,
): RawSymbol {
  return { name, group, description: "", options: [], score: Math.min(score, 0), isComposite, share: 1 };
}
