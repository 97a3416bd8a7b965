import type { Collection, JournalRecord, Row, Span, Stored } from "./backend.js";
import type { Breaker } from "./breaker.js";
import type { Entry, Journal, Table } from "./store.js";

const MAX_NAME_BYTES = 500;
export const MAX_KEY_BYTES = 1000;
export const MAX_VALUE_BYTES = 256 * 1024 * 1024;
export const MAX_NUMBER = 2 ** 46;
const MAX_TTL_MS = 1000 * 365 * 86_400_000;

export function isName(name: string): boolean {
  return /^\P{Cc}+$/u.test(name) && Buffer.byteLength(name) <= MAX_NAME_BYTES;
}

function checkKey(key: string): void {
  if (Buffer.byteLength(key) > MAX_KEY_BYTES) throw new RangeError(`a key may have at most ${MAX_KEY_BYTES} bytes`);
}

function checkValue(value: Buffer): void {
  if (!(value instanceof Uint8Array)) throw new TypeError("a value must be a Buffer");
  if (value.length > MAX_VALUE_BYTES) throw new RangeError(`a value may have at most ${MAX_VALUE_BYTES} bytes`);
}

function toStored({ value, ttlSeconds }: Entry): Stored {
  checkValue(value);
  if (ttlSeconds === undefined) return { value };
  if (Number.isNaN(ttlSeconds)) throw new RangeError("a lifetime must be a number of seconds");
  return { value, ttl: Math.min(Math.max(Math.ceil(ttlSeconds * 1000), 0), MAX_TTL_MS) };
}

function toRow(entry: Entry & { readonly key: string }): Row {
  checkKey(entry.key);
  const { value, ttl } = toStored(entry);
  return { key: entry.key, value, ttl };
}

/** Only the limits that bind, in one order, so that they compare as text and survive JSON. */
export function collectionOf(kind: Collection["kind"], name: string, given: Collection["limits"]): Collection {
  if (!isName(name)) throw new RangeError(`a ${kind}'s name needs 1 to ${MAX_NAME_BYTES} bytes of printable text`);
  const limits = (["maxEntries", "maxBytes", "maxAgeSeconds"] as const)
    .map((limit) => [limit, given?.[limit]] as const)
    .filter(([, amount]) => amount !== undefined && amount < MAX_NUMBER);
  return { kind, name, limits: given && Object.fromEntries(limits), isSynced: given?.isSynced };
}

export async function* rowsOf(breaker: Breaker, table: Collection, start?: string): AsyncGenerator<Row> {
  let after = start;
  do {
    const batch = await breaker.run("read", (backend) => backend.rows(table, after));
    yield* batch.items;
    after = batch.reached;
  } while (after !== undefined);
}

export async function* recordsOf(breaker: Breaker, journal: Collection, whole: Span): AsyncGenerator<JournalRecord> {
  const maxAge = (journal.limits?.maxAgeSeconds ?? Infinity) * 1000;
  for (let span = whole; span.from <= span.to; ) {
    const { items, reached } = await breaker.run("read", (backend) => backend.records(journal, span));
    yield* items.filter(({ added }) => Date.now() - added < maxAge);
    if (reached === undefined) return;
    span = span.newestFirst ? { ...span, to: reached - 1 } : { ...span, from: reached + 1 };
  }
}

export function openTable(breaker: Breaker, table: Collection): Table {
  const getMany: Table["getMany"] = async (keys) => {
    keys.forEach(checkKey);
    const backend = breaker.working;
    try {
      // Every message reads a few keys, and the way through the breaker costs more than the read.
      if (backend?.getNow) return keys.map((key) => backend.getNow?.(table, key));
    } catch {
      // That way waits for a lock, connects again or reports the fault.
    }
    return breaker.run("read", (backend) => backend.get(table, keys));
  };
  return {
    getMany,
    get: (key) => getMany([key]).then((values) => values[0]),
    async put(key, { value, ttlSeconds }) {
      const row = toRow({ key, value, ttlSeconds });
      return breaker.run("add", (backend) => backend.put(table, [row]));
    },
    async delete(key) {
      checkKey(key);
      return breaker.run("remove", (backend) => backend.delete(table, key));
    },
    async update(key, change) {
      checkKey(key);
      // The caller's own error must not pass for the store's, nor undo the writes that share a transaction.
      let failure: { error: unknown } | undefined;
      const contained = (old: Buffer | undefined): Stored | null | undefined => {
        failure = undefined;
        try {
          const next = change(old);
          return next && toStored(next);
        } catch (error) {
          failure = { error };
          return undefined;
        }
      };
      await breaker.run("add", (backend) => backend.update(table, key, contained));
      if (failure) throw failure.error;
    },
    async *entries({ after } = {}) {
      checkKey(after ?? "");
      for await (const { key, value } of rowsOf(breaker, table, after)) yield [key, value];
    },
    count: () => breaker.run("read", (backend) => backend.count(table)),
  };
}

export function openJournal(breaker: Breaker, journal: Collection, index?: Collection): Journal {
  const read: Journal["read"] = async function* ({ after = 0, before = MAX_NUMBER, newestFirst = false } = {}) {
    const from = Math.max(Math.floor(after) + 1, 1);
    const to = Math.min(Math.ceil(before) - 1, MAX_NUMBER);
    for await (const { number, value } of recordsOf(breaker, journal, { from, to, newestFirst })) yield [number, value];
  };
  return {
    read,
    async append(value, indexed) {
      checkValue(value);
      const indexing = indexed && index && { table: index, rowFor: (number: number) => toRow(indexed(number)) };
      return breaker.run("add", (backend) => backend.append(journal, [value], indexing));
    },
    async appendAll(values) {
      values.forEach(checkValue);
      if (values.length > 0) await breaker.run("add", (backend) => backend.append(journal, values));
    },
    async get(wanted) {
      for await (const [number, value] of read({ after: wanted - 1, before: wanted + 1 })) {
        if (number === wanted) return value;
      }
      return undefined;
    },
    last: () => breaker.run("read", (backend) => backend.last(journal)),
  };
}
