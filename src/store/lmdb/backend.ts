import { fstatSync, statSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import {
  type Backend,
  type Change,
  type Collection,
  type JournalRecord,
  type Row,
  type Span,
  Stale,
  StoreFault,
} from "../backend.js";
import { bootId, Checkpoints } from "./checkpoints.js";
import type { Database, Lmdb } from "./database.js";
import type { Files } from "./files.js";
import { JournalLayout, listCollections, TableLayout } from "./layout.js";

/** The size and the file are looked at again after this much was written, or this much time. */
const RECHECK_BYTES = 128 * 1024;
const RECHECK_MS = 1000;
/** What an entry takes beside its value, generously. */
const ENTRY_OVERHEAD = 512;

/** Room for the pages that a burst frees, which cannot be reused until its checkpoint. */
const FILE_SLACK = 64 * 1024 * 1024;

interface Write {
  readonly work: () => unknown;
  readonly resolve: (result: never) => void;
  readonly reject: (error: unknown) => void;
}

export class LmdbBackend implements Backend {
  readonly #database: Database;
  readonly #files: Files;
  readonly #maxBytes: number;
  readonly #checkpoints: Checkpoints | undefined;
  readonly #changed = new Map<string, { collection: Collection; layout: TableLayout | JournalLayout }>();
  #queue: Write[] = [];
  #flushed: Promise<void> = Promise.resolve();
  #syncFault: StoreFault | undefined;
  #usedBytes = 0;
  #addedBytes = Infinity;
  #checkedAt = 0;

  constructor(database: Database, files: Files, maxBytes: number) {
    this.#database = database;
    this.#files = files;
    this.#maxBytes = maxBytes;
    if (!bootId || database.readOnly) return;
    this.#checkpoints = new Checkpoints(database, (error) => {
      this.#syncFault = files.explain(error, "writes");
    });
  }

  get(table: Collection, keys: readonly string[]) {
    return this.#read(() => {
      const layout = this.#table(table);
      return keys.map((key) => layout.get(key));
    });
  }

  rows(table: Collection, after: string | undefined) {
    return this.#read(() => this.#table(table).rows(after));
  }

  count(table: Collection) {
    return this.#read(() => this.#table(table).count());
  }

  records(journal: Collection, span: Span) {
    return this.#read(() => this.#journal(journal).records(span));
  }

  last(journal: Collection) {
    return this.#read(() => this.#journal(journal).last());
  }

  collections() {
    return this.#read(() => listCollections(this.#database.lmdb));
  }

  put(table: Collection, rows: readonly Row[]) {
    return this.#write(() => {
      this.#reserve(rows);
      for (const row of rows) this.#changing(table, TableLayout).set(row.key, row);
    });
  }

  delete(table: Collection, key: string) {
    return this.#write(() => this.#changing(table, TableLayout).set(key, null));
  }

  update(table: Collection, key: string, change: Change) {
    return this.#write(() => {
      const layout = this.#changing(table, TableLayout);
      const next = change(layout.get(key));
      if (next) this.#reserve([next]);
      if (next !== undefined) layout.set(key, next);
    });
  }

  append(journal: Collection, value: Buffer) {
    return this.#write(() => {
      this.#reserve([{ value }]);
      const layout = this.#changing(journal, JournalLayout);
      const number = layout.last() + 1;
      layout.add([{ number, added: Date.now(), value }]);
      return number;
    });
  }

  restore(journal: Collection, records: readonly JournalRecord[]) {
    return this.#write(() => {
      this.#reserve(records);
      this.#changing(journal, JournalLayout).add(records);
    });
  }

  reset(collection: Collection, last: number) {
    return this.#write(() => this.#layout(collection).reset(last));
  }

  trim(collection: Collection) {
    return this.#write(() => this.#layout(collection).trim());
  }

  async probe() {
    const obstacle = await this.#read(() => this.#obstacle());
    if (obstacle) throw obstacle;
    if (this.#database.readOnly) throw new StoreFault(`${this.#files.data} must be opened again for writing`);
  }

  inspect() {
    return this.#read(() => ({
      bytes: this.#database.usedBytes(),
      maxBytes: this.#maxBytes,
      trouble: this.#obstacle()?.message,
      warning: this.#files.ownerWarning(),
    }));
  }

  async close() {
    await this.#flushed;
    await this.#checkpoints?.close();
    await this.#database.close();
  }

  #table(table: Collection): TableLayout {
    return new TableLayout(this.#database.lmdb, table);
  }

  #journal(journal: Collection): JournalLayout {
    return new JournalLayout(this.#database.lmdb, journal);
  }

  #layout(collection: Collection): TableLayout | JournalLayout {
    return collection.kind === "table"
      ? this.#changing(collection, TableLayout)
      : this.#changing(collection, JournalLayout);
  }

  /** The writes of a transaction share a collection's layout, so that its header is read and saved once. */
  #changing<Kind extends TableLayout | JournalLayout>(
    collection: Collection,
    Layout: new (lmdb: Lmdb, collection: Collection) => Kind,
  ): Kind {
    const id = `${collection.kind} ${collection.name}`;
    const known = this.#changed.get(id);
    if (known?.collection === collection) return known.layout as Kind;
    known?.layout.settle();
    const layout = new Layout(this.#database.lmdb, collection);
    this.#changed.set(id, { collection, layout });
    return layout;
  }

  async #read<Result>(work: () => Result): Promise<Result> {
    try {
      this.#checkFile();
      // The library would go on reading a snapshot from before another process's acknowledged write.
      this.#database.lmdb.resetReadTxn();
      return work();
    } catch (error) {
      throw this.#files.explain(error, "all");
    }
  }

  /** Writes that are asked for in one turn of the event loop share a transaction. */
  #write<Result>(work: () => Result): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.#queue.push({ work, resolve, reject }) > 1) return;
      this.#flushed = Promise.resolve(this.#checkpoints?.backlog() ?? nextTurn()).then(() =>
        this.#commit(this.#queue.splice(0)),
      );
    });
  }

  #commit(writes: readonly Write[]): void {
    try {
      this.#checkFile();
      const fault = this.#syncFault;
      this.#syncFault = undefined;
      if (fault) throw fault;
      if (this.#database.readOnly) throw this.#files.obstacle() ?? new StoreFault(`${this.#files.data} is read-only`);
      this.#checkpoints?.beforeCommit();
      const answers = this.#database.locked(() => {
        this.#changed.clear();
        const attempted = writes.map(attempt);
        for (const { layout } of this.#changed.values()) layout.settle();
        return attempted;
      });
      for (const answer of answers) answer();
    } catch (error) {
      for (const { reject } of writes) reject(this.#files.explain(error, "additions"));
    }
  }

  /** Writes to a file that was moved away would be acknowledged and lost. */
  #checkFile(): void {
    const now = performance.now();
    if (now - this.#checkedAt < RECHECK_MS) return;
    if (statSync(this.#files.data, { throwIfNoEntry: false })?.ino !== fstatSync(this.#database.fd).ino) {
      throw new Stale(`${this.#files.data} was moved or removed`);
    }
    this.#checkedAt = now;
    this.#addedBytes = Infinity;
  }

  /** Refuses, before anything is changed, what would pass the cap or fill the disk. */
  #reserve(entries: readonly { readonly value: Buffer }[]): void {
    const bytes = entries.reduce((sum, { value }) => sum + value.length + ENTRY_OVERHEAD, 0);
    this.#addedBytes += bytes;
    this.#checkpoints?.expect(bytes);
    if (this.#addedBytes < RECHECK_BYTES && this.#usedBytes + this.#addedBytes < this.#maxBytes) return;
    const obstacle = this.#obstacle(bytes);
    if (obstacle) throw obstacle;
    this.#addedBytes = bytes;
  }

  #obstacle(bytes = RECHECK_BYTES): StoreFault | undefined {
    this.#usedBytes = this.#database.usedBytes();
    // A big value needs free pages in one piece, and may grow a file that has room enough for small ones.
    const mayGrow =
      bytes <= RECHECK_BYTES || fstatSync(this.#database.fd).size + bytes <= 2 * this.#maxBytes + FILE_SLACK;
    if (mayGrow && this.#usedBytes + bytes <= this.#maxBytes) return this.#files.obstacle(bytes);
    const cap = `${Math.round(this.#maxBytes / 2 ** 20)}mb`;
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
