import { randomUUID } from "node:crypto";
import { statSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Rights } from "../../util/privileges.js";
import { reasonOf } from "../../util/reason.js";
import {
  BATCH_ITEMS,
  type Backend,
  type Change,
  type Collection,
  type Indexing,
  type JournalRecord,
  type Row,
  type Span,
  Stale,
  StoreFault,
} from "../backend.js";
import { noteOnOldStore } from "../format1/move.js";
import { tryWriting } from "./create.js";
import { type Database, whenUnlocked } from "./database.js";
import type { Files } from "./files.js";
import { Tables } from "./tables.js";

/** The size and the file are looked at again after this much was written, or this much time. */
const RECHECK_BYTES = 128 * 1024;
const RECHECK_MS = 1000;
/** What an entry takes beside its value, generously. */
const ENTRY_OVERHEAD = 512;

/** A checkpoint blocks until the disk has it. So it waits for a pause in the writes, or at least for their answers to go. */
const QUIET_MS = 1000;
const ANSWER_MS = 5;
const WAL_BYTES_IN_A_PAUSE = 2 * 1024 * 1024;
const WAL_BYTES_UNDER_LOAD = 12 * 1024 * 1024;
/** What a write and a transaction add to the WAL beside the values, roughly. */
const WAL_OVERHEAD = { write: 4096, transaction: 6 * 4096 };
/** SQLite's own checkpoint delays the commit that sets it off. It is the last resort. */
const MAX_WAL_PAGES = 16_000;
export const WAL_SETTINGS = `PRAGMA journal_size_limit = ${WAL_BYTES_IN_A_PAUSE}; PRAGMA wal_autocheckpoint = ${MAX_WAL_PAGES}`;

export interface Settings {
  readonly maxBytes: number;
  /** How long to wait for another process's lock. */
  readonly patienceMs: number;
  /** Whether `inspect` reads the whole file, which only a command has the time for. */
  readonly checksIntegrity: boolean;
  /** Of the file. A reading command's stand-in for a store that is yet to be made has none. */
  readonly inode?: number;
  readonly isReadOnly?: boolean;
}

interface Write {
  readonly isSynced: boolean;
  readonly work: () => unknown;
  readonly resolve: (result: never) => void;
  readonly reject: (error: unknown) => void;
}

export class SqliteBackend implements Backend {
  readonly #database: Database;
  readonly #tables: Tables;
  readonly #files: Files;
  readonly #settings: Settings;
  readonly #queue: Write[] = [];
  #flushing: Promise<void> | undefined;
  #quiet: NodeJS.Timeout | undefined;
  #soon: NodeJS.Timeout | undefined;
  /** An estimate of what this process has written since its last checkpoint. */
  #walBytes = 0;
  #usedBytes = 0;
  #addedBytes = Infinity;
  #checkedAt = 0;

  constructor(database: Database, files: Files, settings: Settings) {
    this.#database = database;
    this.#tables = new Tables(database);
    this.#files = files;
    this.#settings = settings;
  }

  get(table: Collection, keys: readonly string[]) {
    return this.#read(() => keys.map((key) => this.#tables.get(table, key)));
  }

  getNow(table: Collection, key: string) {
    this.#checkFile(false);
    return this.#tables.get(table, key);
  }

  rows(table: Collection, after: string | undefined) {
    return this.#read(() => this.#tables.rows(table, after));
  }

  count(table: Collection) {
    return this.#read(() => this.#tables.count(table));
  }

  records(journal: Collection, span: Span) {
    return this.#read(() => this.#tables.records(journal, span));
  }

  last(journal: Collection) {
    return this.#read(() => this.#tables.last(journal));
  }

  collections() {
    return this.#read(() => this.#tables.collections());
  }

  freeze() {
    return this.#read(() => this.#database.exec("BEGIN"));
  }

  copyTo(path: string, rights: Rights) {
    return this.#read(() => {
      this.#files.checkIntegrity(this.#database);
      try {
        rights(() => this.#database.run("VACUUM INTO ?", path));
      } catch (error) {
        throw new StoreFault(`${path} cannot be written (${reasonOf(error)}). Choose another place`);
      }
    });
  }

  put(table: Collection, rows: readonly Row[]) {
    return this.#write(table, () => {
      this.#reserve(rows);
      this.#tables.put(table, rows);
    });
  }

  delete(table: Collection, key: string) {
    return this.#write(table, () => this.#tables.delete(table, key));
  }

  update(table: Collection, key: string, change: Change) {
    return this.#write(table, () => {
      const next = change(this.#tables.get(table, key));
      if (next === null) this.#tables.delete(table, key);
      if (!next) return;
      this.#reserve([next]);
      this.#tables.put(table, [{ key, value: next.value, ttl: next.ttl }]);
    });
  }

  append(journal: Collection, values: readonly Buffer[], indexing?: Indexing) {
    const isSynced = journal.isSynced !== false || (indexing !== undefined && indexing.table.isSynced !== false);
    return this.#write({ isSynced }, () => {
      const [first, added] = [this.#tables.next(journal), Date.now()];
      const records = values.map((value, index) => ({ number: first + index, added, value }));
      const last = first + values.length - 1;
      const row = indexing?.rowFor(last);
      this.#reserve(row ? [...records, row] : records);
      this.#tables.add(journal, records);
      if (indexing && row) this.#tables.put(indexing.table, [row]);
      return last;
    });
  }

  restore(journal: Collection, records: readonly JournalRecord[]) {
    return this.#write(journal, () => {
      this.#reserve(records);
      this.#tables.add(journal, records);
    });
  }

  reset(collection: Collection, last: number) {
    return this.#write(collection, () => this.#tables.reset(collection, last));
  }

  trim(collection: Collection) {
    return this.#write({ isSynced: false }, () => this.#tables.trim(collection));
  }

  async probe() {
    const obstacle = await this.#read(() => this.#obstacle());
    if (obstacle) throw obstacle;
    if (this.#settings.isReadOnly) throw new StoreFault(`${this.#files.data} must be opened again for writing`);
    if (this.#settings.inode === undefined) return tryWriting(this.#files);
    await this.#write({ isSynced: false }, () => this.#tables.setNote("probe", randomUUID()));
  }

  async inspect() {
    const found = await this.#read(() => {
      if (this.#settings.checksIntegrity) this.#files.checkIntegrity(this.#database);
      const isMoved = this.#settings.inode !== undefined;
      return { bytes: this.#database.usedBytes(), note: noteOnOldStore(this.#tables, this.#files, isMoved) };
    });
    const trouble = await this.probe().then(undefined, (error) => this.#files.explain(error, "writes").message);
    const { maxBytes } = this.#settings;
    return { ...found, maxBytes, trouble: trouble ?? undefined, warning: this.#files.ownerWarning() };
  }

  async close() {
    await this.#flushing;
    clearTimeout(this.#quiet);
    clearTimeout(this.#soon);
    try {
      if (this.#quiet) this.#database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
    } catch {
      // The WAL keeps it all for the next process.
    }
    // The next connection would share its read-only view of the WAL.
    if (this.#settings.isReadOnly) await this.#database.closeAtOnce();
    else this.#database.close();
  }

  async #read<Result>(work: () => Result): Promise<Result> {
    try {
      this.#checkFile(false);
      return await whenUnlocked(this.#settings.patienceMs, work);
    } catch (error) {
      throw this.#files.explain(error, "all");
    }
  }

  /** Writes that are asked for in one turn of the event loop share a transaction. */
  #write<Result>({ isSynced = true }: Pick<Collection, "isSynced">, work: () => Result): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#queue.push({ isSynced, work, resolve, reject });
      this.#flushing ??= this.#flush();
    });
  }

  async #flush(): Promise<void> {
    do {
      await nextTurn();
      const writes = this.#queue.splice(0, BATCH_ITEMS);
      try {
        for (const answer of await whenUnlocked(this.#settings.patienceMs, () => this.#commit(writes))) answer();
      } catch (error) {
        const fault = this.#files.explain(error, "additions");
        for (const { reject } of [...writes, ...this.#queue.splice(0)]) reject(fault);
      }
      if (this.#walBytes > WAL_BYTES_UNDER_LOAD) {
        this.#walBytes = 0;
        // The file keeps its length: a sync that extends it takes up to twice the CPU.
        this.#soon = setTimeout(() => this.#checkpoint(0, 2 * WAL_BYTES_UNDER_LOAD), ANSWER_MS).unref();
      }
    } while (this.#queue.length > 0);
    this.#flushing = undefined;
    this.#quiet =
      this.#quiet?.refresh() ??
      setTimeout(() => this.#checkpoint(WAL_BYTES_IN_A_PAUSE, WAL_BYTES_IN_A_PAUSE), QUIET_MS).unref();
  }

  #commit(writes: readonly Write[]): (() => void)[] {
    const isSynced = writes.some((write) => write.isSynced);
    this.#checkFile(isSynced);
    this.#walBytes += WAL_OVERHEAD.transaction + writes.length * WAL_OVERHEAD.write;
    return this.#tables.transaction(isSynced, () => writes.map(attempt));
  }

  /** Only if the WAL's file has over `dueBytes`. It is then cut to `keptBytes`. */
  #checkpoint(dueBytes: number, keptBytes: number): void {
    try {
      if (statSync(this.#files.wal).size <= dueBytes) return;
      this.#walBytes = 0;
      this.#database.exec(`PRAGMA journal_size_limit = ${keptBytes}; PRAGMA wal_checkpoint(PASSIVE)`);
      // The first write after a checkpoint syncs the WAL's new header.
      this.#database.transaction(false, () => this.#tables.setNote("probe", randomUUID()));
    } catch {
      // Nothing is lost: the WAL keeps it all, and the next write meets and reports any lasting trouble.
    }
  }

  /** Writes to a file that was moved away would be acknowledged and lost. */
  #checkFile(isUrgent: boolean): void {
    const now = performance.now();
    const { inode } = this.#settings;
    const isDue = now - this.#checkedAt >= RECHECK_MS;
    if (inode === undefined || !(isUrgent || isDue)) return;
    if (this.#files.stat()?.ino !== inode) throw new Stale(`${this.#files.data} was moved or removed`);
    if (!isDue) return;
    this.#checkedAt = now;
    this.#addedBytes = Infinity;
  }

  /** Refuses, before anything is changed, what would pass the cap or fill the disk. */
  #reserve(entries: readonly { readonly value: Buffer }[]): void {
    const bytes = entries.reduce((sum, { value }) => sum + value.length + ENTRY_OVERHEAD, 0);
    this.#addedBytes += bytes;
    this.#walBytes += bytes;
    if (this.#addedBytes < RECHECK_BYTES && this.#usedBytes + this.#addedBytes < this.#settings.maxBytes) return;
    const obstacle = this.#obstacle(bytes);
    if (obstacle) throw obstacle;
    this.#addedBytes = bytes;
  }

  #obstacle(bytes = RECHECK_BYTES): StoreFault | undefined {
    const { maxBytes } = this.#settings;
    this.#usedBytes = this.#database.usedBytes();
    if (this.#usedBytes + bytes <= maxBytes) return this.#files.obstacle(bytes);
    const cap = `${Math.round(maxBytes / 2 ** 20)}mb`;
    return new StoreFault(`${this.#files.data} is full at ${cap}. Raise state_max_size`, "additions");
  }
}

/** Does one write of a transaction. A refusal has changed nothing, so the others go on. */
function attempt({ work, resolve, reject }: Write): () => void {
  try {
    const result = work() as never;
    return () => resolve(result);
  } catch (error) {
    if (error instanceof StoreFault) return () => reject(error);
    throw error;
  }
}
