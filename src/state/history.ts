import { fromJson } from "../store/json.js";
import type { Store } from "../store/store.js";
import type { ScoredSymbol } from "../util/scored-symbol.js";
import { outcomeOf } from "./outcome.js";
import type { PassedOver } from "./passed-over.js";
import type { StateConfig } from "./schema.js";

/** What became of one message, or of one request that was refused before its message. */
export interface HistoryEntry {
  /** As in the log and in the SMTP reply. */
  readonly id: string;
  /** In ISO 8601. */
  readonly time: string;
  readonly direction: "inbound" | "outbound";
  /** An action of the engine's, or "greylist". */
  readonly action: string;
  /** As in the log. */
  readonly summary: string;
  readonly reply?: string;
  readonly why?: string;
  readonly ip?: string;
  /** The relay that connected, if `ip` and `sender` are what it saw. */
  readonly via?: string;
  readonly login?: string;
  readonly sender?: string;
  readonly recipients: readonly string[];
  readonly from?: string;
  /** Whether SPF or DKIM vouched for `from`. */
  readonly authenticated?: boolean;
  readonly subject?: string;
  readonly message_id?: string;
  readonly size?: number;
  readonly score?: number;
  readonly required_score?: number;
  /** The threshold for a refusal. Null if it was off. */
  readonly reject_score?: number | null;
  readonly allow_passed_over?: PassedOver;
  readonly basis?: ScoreBasis;
  readonly symbols: readonly ScoredSymbol[];
  readonly skipped?: readonly { readonly rule: string; readonly reason: string }[];
}

/** What it takes to score a message again under other weights and thresholds. */
export interface ScoreBasis {
  /** The share of its weight that each rule earned, before composites and limits. */
  readonly hits: Readonly<Record<string, number>>;
  /** The hits that could not count towards a refusal. */
  readonly junk_only?: readonly string[];
  /** The `settings` block that applied. */
  readonly settings?: string;
  /** Some rules did not run, as the verdict was certain. */
  readonly cut_short?: boolean;
}

/** All that is given must match. Text matches any part, in any letter case. */
export interface HistoryQuery {
  readonly id?: string;
  readonly address?: string;
  readonly subject?: string;
  /** An id, address, IP address, subject or symbol. */
  readonly text?: string;
  /** An action or an outcome. */
  readonly action?: string;
  readonly since?: Date;
  readonly until?: Date;
  /** For the next page: the number of the last entry seen. */
  readonly before?: number;
  readonly limit: number;
}

/** The action as it is searched for: our own mail that passed was "sent". */
function shownAction({ direction, action }: HistoryEntry): string {
  return direction === "outbound" && action === "no action" ? "sent" : action;
}

export type NumberedEntry = HistoryEntry & { readonly number: number };

export function openHistory({ history }: StateConfig, store: Store) {
  const journal = store.journal("history", {
    maxEntries: Math.max(history.nrows, 1),
    maxAgeSeconds: history.expire,
    isSynced: false,
  });
  /** The newest first. */
  async function* entries(before?: number): AsyncGenerator<NumberedEntry> {
    for await (const [number, bytes] of journal.read({ before, newestFirst: true })) {
      yield Object.assign(fromJson<HistoryEntry>(bytes), { number });
    }
  }
  return {
    entries,
    /** Each is an entry as JSON. */
    async add(records: readonly string[]): Promise<void> {
      if (history.nrows > 0) await journal.appendAll(records.map((record) => Buffer.from(record)));
    },
    /** The newest first. */
    search: (query: HistoryQuery) => search(entries(query.before), query),
  };
}

async function search(entries: AsyncIterable<NumberedEntry>, query: HistoryQuery): Promise<NumberedEntry[]> {
  const found: NumberedEntry[] = [];
  for await (const entry of entries) {
    if (matches(entry, query) && found.push(entry) >= query.limit) break;
  }
  return found;
}

function matches(entry: HistoryEntry, { id, address, subject, text, action, since, until }: HistoryQuery): boolean {
  const addresses = [entry.sender, entry.from, entry.login, entry.ip, entry.via, ...entry.recipients];
  const holds = (values: readonly (string | undefined)[], wanted: string | undefined): boolean =>
    !wanted || values.some((value) => value?.toLowerCase().includes(wanted.toLowerCase()));
  const time = new Date(entry.time);
  return (
    (!id || entry.id === id.toLowerCase()) &&
    (!action || shownAction(entry) === action || outcomeOf(entry) === action) &&
    (!since || time >= since) &&
    (!until || time < until) &&
    holds(addresses, address) &&
    holds([entry.subject], subject) &&
    holds([entry.id, entry.subject, entry.message_id, ...addresses, ...entry.symbols.map(({ name }) => name)], text)
  );
}
