import {
  BATCH_BYTES,
  BATCH_ITEMS,
  type Batch,
  type Collection,
  type JournalRecord,
  type Row,
  type Span,
} from "../backend.js";
import type { Database } from "./database.js";

export const SQLITE_FORMAT = 2;
/** "Pstn" */
export const APPLICATION_ID = 0x5073746e;

// Keys are blobs, since they may hold NUL. The tables have rowids, so that a search never reads through a big value.
export const SCHEMA = `
  PRAGMA application_id = ${APPLICATION_ID};
  CREATE TABLE collections (
    id INTEGER PRIMARY KEY, kind TEXT NOT NULL, name TEXT NOT NULL, limits TEXT,
    count INTEGER NOT NULL DEFAULT 0, bytes INTEGER NOT NULL DEFAULT 0, last INTEGER NOT NULL DEFAULT 0,
    UNIQUE (kind, name));
  CREATE TABLE entries (
    collection INTEGER NOT NULL, key BLOB NOT NULL, expires INTEGER, value BLOB NOT NULL, UNIQUE (collection, key));
  CREATE INDEX expiries ON entries (collection, expires) WHERE expires IS NOT NULL;
  CREATE TABLE records (
    collection INTEGER NOT NULL, number INTEGER NOT NULL, added INTEGER NOT NULL, size INTEGER NOT NULL,
    value BLOB NOT NULL, UNIQUE (collection, number));
  CREATE TABLE notes (name TEXT PRIMARY KEY, value) WITHOUT ROWID;
  CREATE TRIGGER entry_added AFTER INSERT ON entries BEGIN
    UPDATE collections SET count = count + 1 WHERE id = new.collection; END;
  CREATE TRIGGER entry_removed AFTER DELETE ON entries BEGIN
    UPDATE collections SET count = count - 1 WHERE id = old.collection; END;
  CREATE TRIGGER record_added AFTER INSERT ON records BEGIN
    UPDATE collections SET count = count + 1, bytes = bytes + new.size, last = max(last, new.number)
    WHERE id = new.collection; END;
  CREATE TRIGGER record_removed AFTER DELETE ON records BEGIN
    UPDATE collections SET count = count - 1, bytes = bytes - old.size WHERE id = old.collection; END;`;

/** Some versions of Node bind an empty buffer as NULL. */
const BLOB = "ifnull(?, x'')";
const NAMED = "collection = (SELECT id FROM collections WHERE kind = ? AND name = ?)";
const LIVE = "(expires IS NULL OR expires > ?)";

const GET = `SELECT value FROM entries WHERE ${NAMED} AND key = ${BLOB} AND ${LIVE}`;
const ROWS = `SELECT key, expires, value FROM entries WHERE ${NAMED} AND key >= ${BLOB} AND ${LIVE} ORDER BY key`;
const COUNT = `SELECT count - (SELECT count(*) FROM entries WHERE collection = id AND expires <= ?) AS count
  FROM collections WHERE kind = 'table' AND name = ?`;
const PUT = `INSERT INTO entries VALUES (?, ${BLOB}, ?, ${BLOB})
  ON CONFLICT DO UPDATE SET expires = excluded.expires, value = excluded.value`;
const DELETE = `DELETE FROM entries WHERE ${NAMED} AND key = ${BLOB} AND ${LIVE}`;
const OLDEST_FIRST = `SELECT number, added, value FROM records WHERE ${NAMED} AND number BETWEEN ? AND ? ORDER BY number`;
const NEWEST_FIRST = `${OLDEST_FIRST} DESC`;
const ADD = `INSERT INTO records VALUES (?, ?, ?, ?, ${BLOB})`;
const FIRST_TO_EXPIRE = `SELECT rowid, expires AS time, 0 AS size FROM entries
  WHERE collection = ? AND expires IS NOT NULL ORDER BY expires LIMIT 1`;
const FIRST_ADDED = "SELECT rowid, added AS time, size FROM records WHERE collection = ? ORDER BY number LIMIT 1";

interface Header {
  readonly id: number;
  readonly limits: string | null;
  readonly count: number;
  readonly bytes: number;
  readonly last: number;
}

/** A collection that the transaction in hand has added to. */
interface Grown {
  readonly id: number;
  readonly collection: Collection;
  readonly limits: NonNullable<Collection["limits"]>;
  /** At most: an entry may have replaced another. */
  count: number;
  bytes: number;
  last: number;
  /** How many it has added. */
  added: number;
}

export const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

function batchOf<Found, Item extends { value: Buffer }, Position>(
  found: Iterable<Found>,
  convert: (found: Found) => Item,
  positionOf: (item: Item) => Position,
): Batch<Item, Position> {
  const items: Item[] = [];
  let bytes = 0;
  for (const one of found) {
    const item = convert(one);
    bytes += item.value.length;
    if (items.push(item) === BATCH_ITEMS || bytes >= BATCH_BYTES) return { items, reached: positionOf(item) };
  }
  return { items };
}

/** Tables and journals in SQL. What changes them must run in `transaction`. */
export class Tables {
  readonly #database: Database;
  /** By kind and name. */
  readonly #grown = new Map<string, Grown>();

  constructor(database: Database) {
    this.#database = database;
  }

  /** Runs `work` in a transaction. Each collection is looked up once, and held to its limits once, at the end. */
  transaction<Result>(isSynced: boolean, work: () => Result): Result {
    try {
      return this.#database.transaction(isSynced, () => {
        const result = work();
        for (const { collection, limits, count, bytes, added } of this.#grown.values()) {
          // What is merely old is hidden from readers, and left to the sweep.
          const isOver = count > (limits.maxEntries ?? Infinity) || bytes > (limits.maxBytes ?? Infinity);
          if (isOver) this.trim(collection, BATCH_ITEMS + added);
        }
        return result;
      });
    } finally {
      this.#grown.clear();
    }
  }

  collections(): Collection[] {
    type Found = Pick<Collection, "kind" | "name"> & Pick<Header, "limits">;
    const found = Array.from(this.#database.iterate<Found>("SELECT kind, name, limits FROM collections"));
    return found.map(({ kind, name, limits }) => ({ kind, name, limits: limits ? JSON.parse(limits) : undefined }));
  }

  get({ kind, name }: Collection, key: string): Buffer | undefined {
    const found = this.#database.get<{ value: Uint8Array }>(GET, kind, name, Buffer.from(key), Date.now());
    return found && bufferOf(found.value);
  }

  rows({ kind, name }: Collection, after: string | undefined): Batch<Row, string> {
    type Found = { key: Uint8Array; expires: number | null; value: Uint8Array };
    const start = Buffer.from(after === undefined ? "" : `${after}\0`);
    return batchOf(
      this.#database.iterate<Found>(ROWS, kind, name, start, Date.now()),
      ({ key, expires, value }) => ({
        key: String(bufferOf(key)),
        expires: expires ?? undefined,
        value: bufferOf(value),
      }),
      ({ key }) => key,
    );
  }

  count({ name }: Collection): number {
    return this.#database.get<{ count: number }>(COUNT, Date.now(), name)?.count ?? 0;
  }

  records({ kind, name }: Collection, { from, to, newestFirst }: Span): Batch<JournalRecord, number> {
    type Found = { number: number; added: number; value: Uint8Array };
    return batchOf(
      this.#database.iterate<Found>(newestFirst ? NEWEST_FIRST : OLDEST_FIRST, kind, name, from, to),
      ({ number, added, value }) => ({ number, added, value: bufferOf(value) }),
      ({ number }) => number,
    );
  }

  last(journal: Collection): number {
    return this.#header(journal)?.last ?? 0;
  }

  put(table: Collection, rows: readonly Row[]): void {
    const { id } = this.#growing(table, rows.length);
    for (const { key, value, ttl, expires = null } of rows) {
      this.#database.run(PUT, id, Buffer.from(key), ttl === undefined ? expires : Date.now() + ttl, value);
    }
  }

  /** Whether a live entry was there. An expired one is left to the sweep. */
  delete({ kind, name }: Collection, key: string): boolean {
    return this.#database.run(DELETE, kind, name, Buffer.from(key), Date.now()) > 0;
  }

  /** The number that a record would get now. */
  next(journal: Collection): number {
    return (this.#grown.get(nameOf(journal))?.last ?? this.last(journal)) + 1;
  }

  add(journal: Collection, records: readonly JournalRecord[]): void {
    const grown = this.#growing(journal, records.length);
    for (const { number, added, value } of records) {
      this.#database.run(ADD, grown.id, number, added, value.length, value);
      grown.bytes += value.length;
      grown.last = Math.max(grown.last, number);
    }
  }

  reset(collection: Collection, last: number): void {
    const { id } = this.#listed(collection);
    this.#grown.delete(nameOf(collection));
    this.#database.run(`DELETE FROM ${placeOf(collection)} WHERE collection = ?`, id);
    this.#database.run("UPDATE collections SET last = ? WHERE id = ?", last, id);
  }

  /** Removes a batch of what is past its lifetime or limit. Whether more may be left. */
  trim(collection: Collection, most = BATCH_ITEMS): boolean {
    let { id, count, bytes, limits } = this.#listed(collection);
    const { maxEntries = Infinity, maxBytes = Infinity, maxAgeSeconds = Infinity } = limitsOf(collection, limits);
    const isTable = collection.kind === "table";
    const due = Date.now() - (isTable ? 0 : maxAgeSeconds * 1000);
    for (let dropped = 0; dropped < most; dropped++) {
      type Found = { rowid: number; time: number; size: number };
      const first = this.#database.get<Found>(isTable ? FIRST_TO_EXPIRE : FIRST_ADDED, id);
      if (!first || (first.time > due && count <= maxEntries && bytes <= maxBytes)) return false;
      this.#database.run(`DELETE FROM ${placeOf(collection)} WHERE rowid = ?`, first.rowid);
      count--;
      bytes -= first.size;
    }
    return true;
  }

  note(name: string): string | undefined {
    return this.#database.get<{ value: string }>("SELECT value FROM notes WHERE name = ?", name)?.value;
  }

  setNote(name: string, value: string): void {
    this.#database.run("REPLACE INTO notes VALUES (?, ?)", name, value);
  }

  #header({ kind, name }: Collection): Header | undefined {
    const sql = "SELECT id, limits, count, bytes, last FROM collections WHERE kind = ? AND name = ?";
    return this.#database.get<Header>(sql, kind, name);
  }

  #growing(collection: Collection, added: number): Grown {
    let grown = this.#grown.get(nameOf(collection));
    if (!grown || (collection.limits && collection !== grown.collection)) {
      const { id, count, bytes, last, limits } = this.#listed(collection);
      grown = { id, collection, limits: limitsOf(collection, limits), count, bytes, last, added: grown?.added ?? 0 };
      this.#grown.set(nameOf(collection), grown);
    }
    grown.count += added;
    grown.added += added;
    return grown;
  }

  /** Its header, once the collection and its limits are recorded. */
  #listed(collection: Collection): Header {
    const header = this.#header(collection);
    const limits = collection.limits ? JSON.stringify(collection.limits) : null;
    if (header && (limits === null || limits === header.limits)) return header;
    const sql =
      "INSERT INTO collections (kind, name, limits) VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET limits = excluded.limits";
    this.#database.run(sql, collection.kind, collection.name, limits);
    return this.#header(collection) as Header;
  }
}

const nameOf = ({ kind, name }: Collection): string => kind + name;

const placeOf = ({ kind }: Collection): string => (kind === "table" ? "entries" : "records");

const limitsOf = ({ limits }: Collection, recorded: string | null): NonNullable<Collection["limits"]> =>
  limits ?? JSON.parse(recorded ?? "{}");
