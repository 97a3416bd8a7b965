import { createRequire } from "node:module";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { collectGarbage } from "../../util/garbage-collection.js";
import { asRoot } from "../../util/privileges.js";
import { reasonOf } from "../../util/reason.js";
import { StoreFault } from "../backend.js";

type Parameter = string | number | Uint8Array | null;

/** What is used of the two drivers. Node 20 has no types for it, and the package may not be installed. */
interface Driver {
  DatabaseSync: new (path: string) => Connection;
}

interface Connection {
  exec(sql: string): void;
  prepare(sql: string): Statement;
  close(): void;
}

interface Statement {
  run(...parameters: Parameter[]): { changes: number };
  get(...parameters: Parameter[]): unknown;
  iterate(...parameters: Parameter[]): Iterable<unknown>;
}

export const SQLITE = { busy: 5, readOnly: 8, io: 10, corrupt: 11, full: 13, cannotOpen: 14, notADatabase: 26 };

const MAX_PAUSE_MS = 16;

/** The package's iterators throw errors that have only SQLite's text. */
const CODES_BY_TEXT: Record<string, number> = {
  "database is locked": SQLITE.busy,
  "disk I/O error": SQLITE.io,
  "database disk image is malformed": SQLITE.corrupt,
  "file is not a database": SQLITE.notADatabase,
};

/** SQLite's primary result code, or 0 for an error that is not SQLite's. */
export function codeOf(error: unknown): number {
  return ((error as { errcode?: number })?.errcode ?? CODES_BY_TEXT[reasonOf(error)] ?? 0) & 0xff;
}

let driver: Driver | undefined;
let usesPackage = false;

export function loadDriver(): Driver {
  if (driver) return driver;
  const { emitWarning } = process;
  // Some versions of Node call the module experimental when it is loaded.
  process.emitWarning = () => {};
  try {
    const builtIn = process.getBuiltinModule("node:sqlite") as Driver | undefined;
    usesPackage = !builtIn;
    driver = builtIn ?? (asRoot(() => createRequire(import.meta.url)("@photostructure/sqlite")) as Driver);
    return driver;
  } catch (error) {
    throw new StoreFault(
      `Node ${process.versions.node} has no SQLite, and the package @photostructure/sqlite does not load ` +
        `(${reasonOf(error).split("\n")[0]}). Use Node 22.13 or later, or install Postern with its optional packages`,
    );
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** Repeats `work` while another process holds the lock. SQLite's own wait would stop this process's other mail. */
export async function whenUnlocked<Result>(patienceMs: number, work: () => Result): Promise<Result> {
  for (let waited = 0; ; ) {
    try {
      return work();
    } catch (error) {
      if (codeOf(error) !== SQLITE.busy || waited >= patienceMs) throw error;
    }
    const pause = 1 + Math.random() * Math.min(waited / 4, MAX_PAUSE_MS);
    waited += pause;
    await sleep(pause);
  }
}

/** A connection that prepares each statement once. Every call blocks. */
export class Database {
  readonly #connection: Connection;
  readonly #statements = new Map<string, Statement>();
  #isSynced: boolean | undefined;
  #pageSize: number | undefined;

  /** An empty path gives a private database that ends with the connection. */
  constructor(path: string) {
    this.#connection = new (loadDriver().DatabaseSync)(path);
  }

  exec(sql: string): void {
    this.#connection.exec(sql);
  }

  /** How many rows it changed. */
  run(sql: string, ...parameters: Parameter[]): number {
    return this.#prepared(sql).run(...parameters).changes;
  }

  get<Row>(sql: string, ...parameters: Parameter[]): Row | undefined {
    return this.#prepared(sql).get(...parameters) as Row | undefined;
  }

  iterate<Row>(sql: string, ...parameters: Parameter[]): Iterable<Row> {
    return this.#prepared(sql).iterate(...parameters) as Iterable<Row>;
  }

  pragma<Value = number>(name: string): Value {
    return Object.values(this.get<object>(`PRAGMA ${name}`) ?? {})[0];
  }

  /** A synced transaction is on the disk when this returns, and so are all before it. */
  transaction<Result>(isSynced: boolean, work: () => Result): Result {
    if (isSynced !== this.#isSynced) this.exec(`PRAGMA synchronous = ${isSynced ? "FULL" : "NORMAL"}`);
    this.#isSynced = isSynced;
    this.run("BEGIN IMMEDIATE");
    try {
      const result = work();
      this.run("COMMIT");
      return result;
    } catch (error) {
      this.#rollBack();
      throw error;
    }
  }

  usedBytes(): number {
    this.#pageSize ??= this.pragma<number>("page_size");
    return (this.pragma("page_count") - this.pragma("freelist_count")) * this.#pageSize;
  }

  /** Node 20's package keeps the files open until the garbage collector has taken the last prepared statement. */
  close(): void {
    this.#rollBack();
    this.#statements.clear();
    this.#connection.close();
  }

  /** For a connection that must not linger. It costs a garbage collection on Node 20. */
  async closeAtOnce(): Promise<void> {
    this.close();
    if (!usesPackage) return;
    collectGarbage();
    await nextTurn();
  }

  #rollBack(): void {
    try {
      this.exec("ROLLBACK");
    } catch {
      // There was no transaction, or SQLite has ended it at an error.
    }
  }

  #prepared(sql: string): Statement {
    let statement = this.#statements.get(sql);
    if (!statement) {
      statement = this.#connection.prepare(sql);
      this.#statements.set(sql, statement);
    }
    return statement;
  }
}
