import { closeSync, openSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { reasonOf } from "../../text/reason.js";
import { StoreFault } from "../backend.js";

interface Range {
  readonly start: Buffer;
  readonly end: Buffer;
  readonly reverse?: boolean;
  readonly limit?: number;
}

/** What is used of the package. Its own types are not, so that Postern builds where it is not installed. */
export interface Lmdb {
  getBinary(key: Buffer, options?: { transaction: unknown }): Buffer | undefined;
  putSync(key: Buffer, value: Buffer): void;
  removeSync(key: Buffer): boolean;
  getKeys(range: Range): Iterable<Buffer>;
  getKeysCount(range: Range): number;
  getStats(): Record<"pageSize" | "treeBranchPageCount" | "treeLeafPageCount" | "overflowPages", number>;
  transactionSync<Result>(work: () => Result): Result;
  useReadTransaction(): { done(): void };
  resetReadTxn(): void;
  readerCheck(): number;
  close(): Promise<void>;
}

export const FORMAT_KEY = Buffer.from("\0format");

function loadLibrary(): { open(options: object): Lmdb } {
  try {
    return createRequire(import.meta.url)("lmdb");
  } catch (error) {
    throw new StoreFault(
      `the lmdb package does not load (${reasonOf(error).split("\n")[0]}). ` +
        'Install a C++ compiler, make and python3 and then Postern again, or use Redis: redis { servers = "127.0.0.1"; }',
    );
  }
}

/** An open LMDB file. */
export class Database {
  readonly lmdb: Lmdb;
  /** The data file. The lock file is never opened here: closing it would drop LMDB's locks. */
  readonly fd: number;
  readonly readOnly: boolean;

  constructor(folder: string, { readOnly, synced }: { readOnly: boolean; synced: boolean }) {
    this.readOnly = readOnly;
    this.lmdb = loadLibrary().open({
      path: folder,
      noSubdir: false,
      encoding: "binary",
      keyEncoding: "binary",
      readOnly,
      permissionsMode: 0o600,
      overlappingSync: false,
      noSync: !synced,
      noMetaSync: true,
      noReadAhead: true,
      // OpenBSD's maps do not see what write() has written. A writable map makes the file as big as the map.
      ...(process.platform === "openbsd" ? { useWritemap: true } : process.arch.includes("64") && { mapSize: 2 ** 28 }),
    });
    this.fd = openSync(join(folder, "data.mdb"), readOnly ? "r" : "r+");
  }

  /** Keeps LMDB from reusing the pages of the newest snapshot, until the result is called. */
  holdSnapshot(): () => void {
    this.lmdb.resetReadTxn();
    const transaction = this.lmdb.useReadTransaction();
    // The library starts a transaction only at its first use. This use reads no page, so none that is damaged.
    this.lmdb.getStats();
    this.lmdb.resetReadTxn();
    return () => transaction.done();
  }

  /** Runs `work` while no process writes. */
  locked<Result>(work: () => Result): Result {
    return this.readOnly ? work() : this.lmdb.transactionSync(work);
  }

  /** A killed process leaves its snapshot held, and the file would grow for ever. */
  forgetDeadReaders(): void {
    this.lmdb.readerCheck();
  }

  usedBytes(): number {
    const { pageSize, treeBranchPageCount, treeLeafPageCount, overflowPages } = this.lmdb.getStats();
    return pageSize * (treeBranchPageCount + treeLeafPageCount + overflowPages);
  }

  async close(): Promise<void> {
    await this.lmdb.close();
    closeSync(this.fd);
  }
}
