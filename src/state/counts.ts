// How much mail there was, and what each rule found and cost.
import { jsonTable } from "../store/json.js";
import type { Store } from "../store/store.js";
import { Batch } from "./batch.js";

const HOUR_MS = 3_600_000;
const HOURS_KEPT = 31 * 24;
const RULES_WRITE_DELAY_MS = 10_000;
const RULES_KEPT_SECONDS = 90 * 86_400;
const TOTAL = "total";

/** By direction and action, such as "inbound reject". */
export type Counts = Readonly<Record<string, number>>;

export interface HourOfTraffic {
  /** Its start, in ISO 8601. */
  readonly hour: string;
  readonly counts: Counts;
}

const trafficOf = (store: Store) => jsonTable<Counts>(store.table("traffic", { isSynced: false }));
const rulesOf = (store: Store) =>
  jsonTable<Record<string, RuleCounts>>(store.table("rule-counts", { isSynced: false }));
const hourOf = (timeMs: number): string => new Date(timeMs - (timeMs % HOUR_MS)).toISOString();

export interface RuleCounts {
  runs: number;
  hits: number;
  failures: number;
  /** From start to answer, so a network rule's includes its waiting. */
  milliseconds: number;
}

/** By rule name. Engines hold on to the counts: to start afresh, set them to zero. */
export type RuleStats = Map<string, RuleCounts>;

export function sumOf(...all: readonly (Counts | undefined)[]): Counts {
  const sum: Record<string, number> = {};
  for (const [name, count] of all.flatMap((counts) => Object.entries(counts ?? {})))
    sum[name] = (sum[name] ?? 0) + count;
  return sum;
}

/** Traffic is counted in memory until `writeTraffic`. `stats` is emptied into the store a while after a message. */
export function countRecorder(store: Store, stats: RuleStats) {
  const [traffic, rules] = [trafficOf(store), rulesOf(store)];
  const hours = new Batch<Record<string, number>>((start, counts) =>
    Promise.all([
      traffic.update(hourOf(Number(start)), (old) => ({ value: sumOf(old, counts), ttlSeconds: HOURS_KEPT * 3600 })),
      traffic.update(TOTAL, (old) => ({ value: sumOf(old, counts) })),
    ]),
  );
  let rulesTimer: NodeJS.Timeout | undefined;

  async function writeRules(): Promise<void> {
    if (!rulesTimer) return;
    clearTimeout(rulesTimer);
    rulesTimer = undefined;
    const fresh = Array.from(stats, ([name, counts]) => [name, { ...counts }] as const);
    for (const counts of stats.values()) counts.runs = counts.hits = counts.failures = counts.milliseconds = 0;
    const addTo = (all: Record<string, RuleCounts> = {}) => {
      for (const [name, counts] of fresh) all[name] = sumOfRule(all[name], counts);
      return { value: all, ttlSeconds: RULES_KEPT_SECONDS };
    };
    // The store logs its own trouble.
    await rules.update(TOTAL, addTo).catch(() => {});
  }

  return {
    record(name: string, time: Date): void {
      hours.change(String(time.getTime() - (time.getTime() % HOUR_MS)), (counts = {}) => {
        counts[name] = (counts[name] ?? 0) + 1;
        return counts;
      });
      rulesTimer ??= setTimeout(writeRules, RULES_WRITE_DELAY_MS).unref();
    },
    writeTraffic: () => hours.flush(),
    writeRules,
  };
}

function sumOfRule(old: RuleCounts | undefined, { runs, hits, failures, milliseconds }: RuleCounts): RuleCounts {
  return {
    runs: runs + (old?.runs ?? 0),
    hits: hits + (old?.hits ?? 0),
    failures: failures + (old?.failures ?? 0),
    milliseconds: milliseconds + (old?.milliseconds ?? 0),
  };
}

/** The oldest first; the last is the present hour. */
export async function trafficByHour(store: Store, hours: number, now: Date): Promise<HourOfTraffic[]> {
  const length = Math.min(hours, HOURS_KEPT);
  const keys = Array.from({ length }, (_, index) => hourOf(now.getTime() - (length - 1 - index) * HOUR_MS));
  const found = await trafficOf(store).getMany(keys);
  return keys.map((hour, index) => ({ hour, counts: found[index] ?? {} }));
}

export async function totalTraffic(store: Store): Promise<Counts> {
  return (await trafficOf(store).get(TOTAL)) ?? {};
}

export async function storedRuleStats(store: Store): Promise<RuleStats> {
  return new Map(Object.entries((await rulesOf(store).get(TOTAL)) ?? {}));
}
