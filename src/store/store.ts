/** What Postern remembers. All processes of all hosts that share a store see the same data. */
export interface Store {
  /** `name` is a short word such as "greylist", or has a part that tells tables of one kind apart: "members:dev@x". */
  table(name: string, limits?: TableLimits): Table;
  /** `index` names a table that `append` can write to along with a record. */
  journal(name: string, limits: JournalLimits, index?: TableLimits & { readonly name: string }): Journal;
  /** Why the store cannot be used, or undefined while it works. It does not wait. */
  trouble(): string | undefined;
  /** Finishes the writes in hand. */
  close(): Promise<void>;
}

/** Every operation rejects with this when the store is down, full, read-only or corrupt. */
export class StoreUnavailable extends Error {
  /** As for a system error, the log then leaves out the stack. */
  readonly code = "ESTORE";
}

export interface Durability {
  /**
   * False for counters and history, whose last writes may be lost in a power cut. Other writes are on the disk when
   * they resolve, so that a 250 or a finished command can vouch for them.
   */
  readonly isSynced?: boolean;
}

export interface TableLimits extends Durability {
  /** Past this, the entries that expire first are dropped. Entries without a lifetime are never dropped. */
  readonly maxEntries?: number;
}

export interface Entry {
  readonly value: Buffer;
  /** Without it, the entry stays. */
  readonly ttlSeconds?: number;
}

/** Keys are text of at most 1,000 bytes. A write that has resolved survives a SIGKILL. */
export interface Table {
  get(key: string): Promise<Buffer | undefined>;
  getMany(keys: readonly string[]): Promise<(Buffer | undefined)[]>;
  put(key: string, entry: Entry): Promise<void>;
  /** Whether it was there. */
  delete(key: string): Promise<boolean>;
  /**
   * Atomic across processes and hosts. `change` may run more than once, and its last run counts.
   * It returns the new entry, null to delete, or undefined to leave things as they are.
   */
  update(key: string, change: (old: Buffer | undefined) => Entry | null | undefined): Promise<void>;
  /** In the order of the keys' bytes, read in batches. */
  entries(range?: { readonly after?: string }): AsyncIterable<readonly [key: string, value: Buffer]>;
  count(): Promise<number>;
}

/** The oldest records go when any limit is passed. */
export interface JournalLimits extends Durability {
  readonly maxEntries?: number;
  readonly maxBytes?: number;
  readonly maxAgeSeconds?: number;
}

/** Records in the order in which they were added, numbered from 1. A reader never sees n + 1 before n. */
export interface Journal {
  /** `indexed` gives the record's entry in the index, and does not throw. In SQLite both share one sync. */
  append(value: Buffer, indexed?: (number: number) => Entry & { readonly key: string }): Promise<number>;
  /** One write for some hundred small records. */
  appendAll(values: readonly Buffer[]): Promise<void>;
  get(number: number): Promise<Buffer | undefined>;
  /** The oldest first, unless `newestFirst`. `after` and `before` exclude their own record. */
  read(range?: {
    readonly after?: number;
    readonly before?: number;
    readonly newestFirst?: boolean;
  }): AsyncIterable<readonly [number: number, value: Buffer]>;
  /** The number of the last record ever added; 0 if none. */
  last(): Promise<number>;
}

/** What `postern stats` and `postern doctor` show. */
export interface StoreStatus {
  readonly kind: "sqlite" | "redis";
  /** The folder, or the servers. It holds no password. */
  readonly location: string;
  readonly readable: boolean;
  readonly writable: boolean;
  /** SQLite: the bytes in use. Redis: the memory that its servers use, for all their clients. */
  readonly bytes?: number;
  readonly maxBytes?: number;
  /** Cause and fix, when it is not both readable and writable. */
  readonly trouble?: string;
  /** Cause and fix of something that works for this command, but may not for the filter. */
  readonly warning?: string;
  /** What became of a store in the old format, and what to do with it. */
  readonly note?: string;
}
