import type { Log } from "../util/log.js";
import type { Rights } from "../util/privileges.js";
import { type JournalLimits, type StoreStatus, StoreUnavailable, type TableLimits } from "./store.js";

/** Of Redis, and of the LMDB file that came before SQLite. */
export const FORMAT = 1;

/** One read or one trim handles at most this much, so that nothing else waits long. */
export const BATCH_ITEMS = 500;
export const BATCH_BYTES = 1024 * 1024;

export interface Collection {
  readonly kind: "table" | "journal";
  readonly name: string;
  /** A write records them, for sweeps and backups. Without them the recorded ones hold. */
  readonly limits?: TableLimits & JournalLimits;
  /** False if a write need not wait for the disk. */
  readonly isSynced?: boolean;
}

export interface Stored {
  readonly value: Buffer;
  /** Milliseconds left to live. */
  readonly ttl?: number;
}

export interface Row extends Stored {
  readonly key: string;
  /** In place of `ttl`: its end, in milliseconds since 1970. */
  readonly expires?: number;
}

export interface JournalRecord {
  readonly number: number;
  /** In milliseconds since 1970. */
  readonly added: number;
  readonly value: Buffer;
}

/** Both ends are included. */
export interface Span {
  readonly from: number;
  readonly to: number;
  readonly newestFirst: boolean;
}

export interface Batch<Item, Position> {
  readonly items: readonly Item[];
  /** The last place looked at, unless the end was reached. */
  readonly reached?: Position;
}

/** It does not throw. */
export type Change = (old: Buffer | undefined) => Stored | null | undefined;

/** A table's entry that names a journal's new record. */
export interface Indexing {
  readonly table: Collection;
  rowFor(number: number): Row;
}

/** What SQLite and Redis each implement. Arguments are checked already, and every failure is a `StoreFault`. */
export interface Backend {
  get(table: Collection, keys: readonly string[]): Promise<(Buffer | undefined)[]>;
  /** For a back end that can read without waiting. If it throws, `get` deals with the trouble. */
  getNow?(table: Collection, key: string): Buffer | undefined;
  rows(table: Collection, after: string | undefined): Promise<Batch<Row, string>>;
  count(table: Collection): Promise<number>;
  records(journal: Collection, span: Span): Promise<Batch<JournalRecord, number>>;
  last(journal: Collection): Promise<number>;
  /** All that were ever written to, with their recorded limits. */
  collections(): Promise<Collection[]>;
  /** Reads and writes, but changes no data. Its `trouble` says why the write failed. */
  inspect(): Promise<Pick<StoreStatus, "bytes" | "maxBytes" | "trouble" | "warning" | "note">>;
  /** From now on reads see the store as it is at the first of them. For a command that only reads. */
  freeze?(): Promise<void>;
  /** Writes the store as it is at one moment to an empty file. */
  copyTo?(path: string, rights: Rights): Promise<void>;
  close(): Promise<void>;
  put(table: Collection, rows: readonly Row[]): Promise<void>;
  delete(table: Collection, key: string): Promise<boolean>;
  update(table: Collection, key: string, change: Change): Promise<void>;
  /** Resolves with the number of the last. */
  append(journal: Collection, values: readonly Buffer[], indexing?: Indexing): Promise<number>;
  /** Empties it. A journal's next record is then `last` + 1. */
  reset(collection: Collection, last: number): Promise<void>;
  /** Adds records under their own numbers, which `reset` has set aside. */
  restore(journal: Collection, records: readonly JournalRecord[]): Promise<void>;
  /** Removes a batch of what is past its lifetime or limit. Whether more may be left. */
  trim(collection: Collection): Promise<boolean>;
  /** Rejects unless writes work. */
  probe(): Promise<void>;
}

/** "all" needs a new connection; after "writes" reads go on; after "additions" so do removals. */
export type Reach = "all" | "writes" | "additions";

/** Its message gives cause and fix. */
export class StoreFault extends StoreUnavailable {
  readonly reach: Reach;

  constructor(message: string, reach: Reach = "all") {
    super(message);
    this.reach = reach;
  }
}

/** The connection or file was gone before anything was written to it, so the operation may be tried on a new one. */
export class Stale extends StoreFault {}

export function checkFormat(recorded: string, location: string, known = FORMAT): void {
  if (recorded === String(known)) return;
  throw new StoreFault(
    /^[1-9]\d{0,5}$/.test(recorded)
      ? `${location} has format ${recorded}, and this Postern knows only format ${known}. Upgrade Postern`
      : `${location} holds another program's data. Give Postern a place of its own`,
  );
}

export interface OpenOptions {
  /**
   * "filter" never waits for a store that is away, logs its coming and going, and recovers by itself.
   * "command" waits for the connection, and its errors name the fix.
   * "read" is a command that creates nothing and changes no data; a store that does not exist reads as empty.
   */
  readonly mode: "filter" | "command" | "read";
  readonly log: Log;
}
