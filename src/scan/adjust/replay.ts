// What a change would have done to the mail in the history. The hits of each message go through the filter's own
// tally again, so composites, the groups' limits and the two kinds of evidence all count.
import type { Adjustment } from "../../state/adjustments.js";
import type { HistoryEntry, NumberedEntry } from "../../state/history.js";
import { type Outcome, outcomeOf } from "../../state/outcome.js";
import { memoize } from "../../util/memoize.js";
import { isRefusal } from "../engine/actions.js";
import type { Policy } from "../engine/policy.js";
import type { Rule } from "../engine/rule.js";
import { Tally } from "../engine/tally.js";
import type { Scanner } from "../scanner.js";
import { rulesOf } from "./in-force.js";
import type { Proposal } from "./proposal.js";

const MAX_SHOWN = 50;
/** A greylisted message is judged when it comes again, and a list weighs the score in its own way. */
const JUDGED_BY_SCORE = /^inbound: (no action|add header|rewrite subject|soft reject|reject)\b(?!;)/;

export interface Replayed {
  readonly outcome: Outcome;
  readonly score: number;
}

export interface Effect {
  /** How many messages were judged again. */
  readonly judged: number;
  /** How many of them change, for each pair of outcomes. */
  readonly moves: readonly { readonly from: Outcome; readonly to: Outcome; readonly count: number }[];
  /** The newest of each move. */
  readonly messages: readonly { readonly entry: NumberedEntry; readonly from: Replayed; readonly to: Replayed }[];
  /** What the replay cannot know, in sentences. */
  readonly caveats: readonly string[];
}

export async function effectOf(
  scanner: Scanner,
  proposal: Proposal,
  history: AsyncIterable<NumberedEntry>,
  { observe_only }: { readonly observe_only: boolean },
): Promise<Effect> {
  const [before, after] = [replayer(scanner, proposal.before), replayer(scanner, proposal.after)];
  // Most mail is far from any change, and a full history takes seconds to judge twice.
  const { kind, name } = proposal.target;
  const isRule = kind === "weight" && scanner.policyWith([]).rules.some((rule) => rule.name === name);
  const mayBeTouched = ({ basis, skipped }: HistoryEntry): boolean =>
    !isRule || !basis || skipped !== undefined || Object.hasOwn(basis.hits, name);
  const lowestTouched = kind === "threshold" ? Math.min(proposal.from ?? Infinity, proposal.to ?? Infinity) : -Infinity;
  const moves = new Map<string, { from: Outcome; to: Outcome; count: number }>();
  const messages: Effect["messages"][number][] = [];
  const counts = { judged: 0, old: 0, cutShort: 0, ownSettings: 0 };
  for await (const entry of history) {
    if (entry.score === undefined || !JUDGED_BY_SCORE.test(entry.summary)) continue;
    counts.judged++;
    if (!entry.basis) counts.old++;
    if (entry.basis?.settings) counts.ownSettings++;
    if (!mayBeTouched(entry)) continue;
    const from = before(entry);
    const to = from.score < lowestTouched ? from : after(entry);
    if (from.outcome === to.outcome) continue;
    if (from.outcome === "refused" && (entry.basis?.cut_short ?? !entry.basis)) counts.cutShort++;
    const move = memoize(moves, `${from.outcome} ${to.outcome}`, () => ({
      from: from.outcome,
      to: to.outcome,
      count: 0,
    }));
    if (++move.count <= MAX_SHOWN) messages.push({ entry, from, to });
  }
  const caveats = [
    "Postern cannot know which of these messages were wanted.",
    "Only incoming mail to people is counted. Greylisting, list posts and what would have been learned are left out.",
    kind === "weight" &&
      "The rules are not run again, so one that looks at other rules' points might have hit differently.",
    counts.cutShort > 0 &&
      `For ${counts.cutShort} of the refused messages, the checks may have stopped once refusal was certain. The remaining rules might have added points.`,
    counts.old > 0 &&
      `An earlier release judged ${counts.old} of the messages and noted less, so theirs is an estimate.`,
    counts.ownSettings > 0 &&
      `A settings block applied to ${counts.ownSettings} of the messages. Its own thresholds and weights stay in force.`,
    observe_only && "While observe_only is set, mail that is shown as refused goes to junk.",
  ].filter((caveat) => caveat !== false);
  return { judged: counts.judged, moves: [...moves.values()], messages, caveats };
}

interface Indexed {
  readonly policy: Policy;
  readonly rules: ReadonlyMap<string, Rule>;
  readonly weights: ReadonlyMap<string, number>;
}

function indexed(policy: Policy): Indexed {
  return {
    policy,
    rules: new Map(policy.rules.map((rule) => [rule.name, rule])),
    weights: new Map(rulesOf(policy).map(({ name, score }) => [name, score])),
  };
}

function replayer(scanner: Scanner, adjustments: readonly Adjustment[]): (entry: HistoryEntry) => Replayed {
  const policies = new Map<string, Indexed>();
  const written = indexed(scanner.policyWith([]));
  return (entry) => {
    const name = entry.basis?.settings;
    const profile = scanner.profiles.find((each) => each.name === name);
    const current = memoize(policies, `${profile?.name}`, () => indexed(scanner.policyWith(adjustments, profile)));
    const tally = entry.basis ? fromHits(entry, entry.basis, current) : fromSymbols(entry, current, written);
    for (const { rule: skipped, reason } of entry.skipped ?? []) {
      const rule = current.rules.get(skipped);
      if (rule) tally.fail(rule, reason);
    }
    const { action, score, missingExcuses, forcedBy } = tally.verdict();
    if (!isRefusal(action)) return { score, outcome: outcomeOf({ action }) };
    if (missingExcuses.length > 0) return { score, outcome: "deferred" };
    const cannotBeRefused =
      !forcedBy && /^not refused(: it was fetched|, as it could not be held)/.test(entry.why ?? "");
    return { score, outcome: cannotBeRefused && entry.action === "add header" ? "junk" : outcomeOf({ action }) };
  };
}

function fromHits({ symbols }: HistoryEntry, basis: NonNullable<HistoryEntry["basis"]>, { policy, rules }: Indexed) {
  // Whether what was learned may count towards a refusal changes with the lessons.
  const { hits, junk_only: uncounted = [] } = basis;
  const junkOnly = new Map<string, () => boolean>();
  const tally = new Tally({ ...policy, junkOnly });
  for (const [name, share] of Object.entries(hits)) {
    const rule = rules.get(name);
    if (policy.junkOnly.has(name)) junkOnly.set(name, () => !uncounted.includes(name));
    if (rule) tally.recall(rule, share, symbols.find((symbol) => symbol.name === name)?.options ?? []);
  }
  return tally;
}

/** Older entries have only the points that were shown, with composites and limits already applied. */
function fromSymbols({ symbols, action }: HistoryEntry, { policy, rules, weights }: Indexed, written: Indexed) {
  const junkOnly = new Map<string, () => boolean>();
  const tally = new Tally({ ...policy, junkOnly, composites: [], growFactor: 1 });
  for (const { name, group, score, description, options } of symbols) {
    const counts = policy.junkOnly.get(name);
    if (counts) junkOnly.set(name, group === "statistics" ? () => action === "reject" : counts);
    const factor = (weights.get(name) ?? 0) / (written.weights.get(name) ?? 0);
    const rule = rules.get(name) ?? { name, group, description, check: () => false };
    tally.recall({ ...rule, score }, Number.isFinite(factor) ? factor : 1, options);
  }
  return tally;
}
