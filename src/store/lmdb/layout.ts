import {
  BATCH_BYTES,
  BATCH_ITEMS,
  type Batch,
  type Collection,
  type JournalRecord,
  type Row,
  type Span,
} from "../backend.js";
import type { Lmdb } from "./database.js";

// docs/store.md describes the keys and values.

const NUMBER_BYTES = 6;
const NOTHING = Buffer.alloc(0);
const CATALOG = "\0catalog\0";
/** No text in UTF-8 and no number in use has this byte first. */
const PAST_ALL = Buffer.of(0xff);

interface Header {
  count: number;
  /** Of a journal only, like `last`. */
  bytes?: number;
  last?: number;
  limits?: Collection["limits"];
}

function numbered(number: number, rest: Buffer = NOTHING): Buffer {
  const bytes = Buffer.allocUnsafe(NUMBER_BYTES + rest.length);
  bytes.writeUIntBE(number, 0, NUMBER_BYTES);
  bytes.set(rest, NUMBER_BYTES);
  return bytes;
}

const numberAt = (bytes: Buffer, offset = 0): number => bytes.readUIntBE(offset, NUMBER_BYTES);

const join = (prefix: Buffer, rest: Buffer): Buffer => Buffer.concat([prefix, rest]);

const within = (prefix: Buffer, limit?: number) => ({ start: prefix, end: join(prefix, PAST_ALL), limit });

const isLive = (stored: Buffer, now: number): boolean => numberAt(stored) === 0 || numberAt(stored) > now;

export function listCollections(lmdb: Lmdb): Collection[] {
  return Array.from(lmdb.getKeys(within(Buffer.from(CATALOG))), (key) => {
    const id = key.toString("utf8", CATALOG.length);
    const { limits }: Header = JSON.parse(String(lmdb.getBinary(key)));
    return { kind: id.startsWith("t") ? "table" : "journal", name: id.slice(1), limits };
  });
}

/** One table or journal, for the length of one read or transaction. Changes end with `settle`. */
abstract class Layout {
  protected readonly lmdb: Lmdb;
  protected readonly now = Date.now();
  protected readonly id: string;
  readonly #limits: Collection["limits"];
  #saved: string | undefined;
  #header: Header | undefined;

  constructor(lmdb: Lmdb, { kind, name, limits }: Collection) {
    this.lmdb = lmdb;
    this.id = kind[0] + name;
    this.#limits = limits;
  }

  /** Removes the first that is past a lifetime or limit, if there is one. */
  protected abstract dropOne(): boolean;

  protected get header(): Header {
    if (this.#header) return this.#header;
    this.#saved = this.lmdb.getBinary(Buffer.from(CATALOG + this.id))?.toString();
    const header: Header = this.#saved ? JSON.parse(this.#saved) : { count: 0 };
    header.limits = this.#limits ?? header.limits;
    this.#header = header;
    return header;
  }

  settle(): void {
    const text = JSON.stringify(this.header);
    if (text !== this.#saved) this.lmdb.putSync(Buffer.from(CATALOG + this.id), Buffer.from(text));
  }

  protected firstKey(prefix: Buffer): Buffer | undefined {
    return Array.from(this.lmdb.getKeys(within(prefix, 1)))[0];
  }

  trim(): boolean {
    let dropped = 0;
    while (dropped < BATCH_ITEMS && this.dropOne()) dropped++;
    return dropped === BATCH_ITEMS;
  }

  reset(last: number): void {
    const prefix = Buffer.from(`${this.id}\0`);
    for (let key = this.firstKey(prefix); key; key = this.firstKey(prefix)) this.lmdb.removeSync(key);
    this.#header = { count: 0, last: last || undefined, limits: this.header.limits };
  }

  /** Reads the keys' values until a batch is full. `reached` is the last key read, if more may follow. */
  protected batch(range: Parameters<Lmdb["getKeys"]>[0]): Batch<readonly [Buffer, Buffer], Buffer> {
    const items: [Buffer, Buffer][] = [];
    let bytes = 0;
    for (const key of Array.from(this.lmdb.getKeys({ ...range, limit: BATCH_ITEMS }))) {
      const stored = this.lmdb.getBinary(key) as Buffer;
      bytes += stored.length;
      if (items.push([key, stored]) === BATCH_ITEMS || bytes >= BATCH_BYTES) return { items, reached: key };
    }
    return { items };
  }
}

export class TableLayout extends Layout {
  readonly #values = Buffer.from(`${this.id}\0v`);
  readonly #expiries = Buffer.from(`${this.id}\0x`);

  get(key: string): Buffer | undefined {
    const stored = this.lmdb.getBinary(Buffer.from(`${this.id}\0v${key}`));
    return stored && isLive(stored, this.now) ? stored.subarray(NUMBER_BYTES) : undefined;
  }

  rows(after: string | undefined): Batch<Row, string> {
    const start = after === undefined ? this.#values : join(this.#values, Buffer.from(`${after}\0`));
    const { items, reached } = this.batch({ ...within(this.#values), start });
    const text = (key: Buffer): string => key.toString("utf8", this.#values.length);
    const rows = items
      .filter(([, stored]) => isLive(stored, this.now))
      .map(([key, stored]) => ({
        key: text(key),
        value: stored.subarray(NUMBER_BYTES),
        expires: numberAt(stored) || undefined,
      }));
    return { items: rows, reached: reached && text(reached) };
  }

  count(): number {
    const expired = { start: this.#expiries, end: join(this.#expiries, numbered(this.now + 1)) };
    return this.header.count - this.lmdb.getKeysCount(expired);
  }

  /** Whether a live entry was there. */
  set(text: string, entry: Omit<Row, "key"> | null): boolean {
    const key = Buffer.from(text);
    const valueKey = join(this.#values, key);
    const old = this.lmdb.getBinary(valueKey);
    if (!old && !entry) return false;
    if (old && numberAt(old) > 0) this.lmdb.removeSync(join(this.#expiries, numbered(numberAt(old), key)));
    if (entry) {
      const expiry = entry.ttl === undefined ? (entry.expires ?? 0) : this.now + entry.ttl;
      this.lmdb.putSync(valueKey, numbered(expiry, entry.value));
      if (expiry > 0) this.lmdb.putSync(join(this.#expiries, numbered(expiry, key)), NOTHING);
    } else this.lmdb.removeSync(valueKey);
    this.header.count += (entry ? 1 : 0) - (old ? 1 : 0);
    if (this.#isOverfull()) this.trim();
    return old !== undefined && isLive(old, this.now);
  }

  protected dropOne(): boolean {
    const first = this.firstKey(this.#expiries);
    if (!first || (numberAt(first, this.#expiries.length) > this.now && !this.#isOverfull())) return false;
    this.lmdb.removeSync(first);
    this.lmdb.removeSync(join(this.#values, first.subarray(this.#expiries.length + NUMBER_BYTES)));
    this.header.count--;
    return true;
  }

  #isOverfull(): boolean {
    return this.header.count > (this.header.limits?.maxEntries ?? Infinity);
  }
}

export class JournalLayout extends Layout {
  readonly #values = Buffer.from(`${this.id}\0v`);
  /** Time and size stand apart from the value, which may be megabytes that a trim need not read. */
  readonly #index = Buffer.from(`${this.id}\0x`);

  last(): number {
    return this.header.last ?? 0;
  }

  records({ from, to, newestFirst }: Span): Batch<JournalRecord, number> {
    const [start, end] = newestFirst ? [to, from - 1] : [from, to + 1];
    const keyOf = (number: number): Buffer => join(this.#values, numbered(number));
    const numberOf = (key: Buffer): number => numberAt(key, this.#values.length);
    const { items, reached } = this.batch({ start: keyOf(start), end: keyOf(end), reverse: newestFirst });
    const records = items.map(([key, stored]) => ({
      number: numberOf(key),
      added: numberAt(stored),
      value: stored.subarray(NUMBER_BYTES),
    }));
    return { items: records, reached: reached && numberOf(reached) };
  }

  add(records: readonly JournalRecord[]): void {
    const { header } = this;
    for (const { number, added, value } of records) {
      this.lmdb.putSync(join(this.#values, numbered(number)), numbered(added, value));
      this.lmdb.putSync(join(this.#index, numbered(number, numbered(added, numbered(value.length)))), NOTHING);
      header.count++;
      header.bytes = (header.bytes ?? 0) + value.length;
      header.last = Math.max(this.last(), number);
    }
    // What is merely old is hidden from readers, and left to the sweep.
    if (this.#isOverfull()) this.trim();
  }

  #isOverfull(): boolean {
    const { count, bytes = 0, limits } = this.header;
    return count > (limits?.maxEntries ?? Infinity) || bytes > (limits?.maxBytes ?? Infinity);
  }

  protected dropOne(): boolean {
    const first = this.firstKey(this.#index);
    if (!first) return false;
    const field = (place: number): number => numberAt(first, this.#index.length + place * NUMBER_BYTES);
    const { count, bytes = 0, limits } = this.header;
    if (!this.#isOverfull() && this.now - field(1) < (limits?.maxAgeSeconds ?? Infinity) * 1000) return false;
    this.lmdb.removeSync(first);
    this.lmdb.removeSync(join(this.#values, numbered(field(0))));
    Object.assign(this.header, { count: count - 1, bytes: bytes - field(2) });
    return true;
  }
}
