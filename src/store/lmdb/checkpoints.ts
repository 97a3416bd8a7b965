import { existsSync, fdatasync, fdatasyncSync, readFileSync, writeSync } from "node:fs";
import { promisify } from "node:util";
import type { Database } from "./database.js";
import {
  KNOWN_LAYOUT,
  pageSizeOf,
  ROOTS_BYTES,
  readAt,
  readHead,
  SNAPSHOT_BYTES,
  SNAPSHOT_OFFSET,
  transactionOf,
} from "./pages.js";

// LMDB either syncs every commit or, without syncs, can be left corrupt by a power cut. (lmdb's overlappingSync still
// syncs each one.) So commits are not synced, and a checkpoint follows shortly: a snapshot that is synced, recorded in
// the file, and held open so that LMDB does not reuse its pages. After a reboot the store goes back to that snapshot.

const BOOT_ID_PATH = "/proc/sys/kernel/random/boot_id";
const BOOT_ID_BYTES = 36;
/** In the unused rest of the first page, within one disk sector. */
const RECORD_OFFSET = 1024;
const DELAY_MS = 250;
/** The file grows while a snapshot is held, so a burst gets its checkpoint early, and at last has to wait for it. */
const BYTES_TO_START = 4 * 1024 * 1024;
const BYTES_TO_WAIT = 16 * 1024 * 1024;
/** The pages that a commit copies, whatever it adds. */
const BYTES_PER_COMMIT = 32 * 1024;

const sync = promisify(fdatasync);

/** Undefined where reboots cannot be told for sure. Every commit is then synced instead. */
export const bootId: string | undefined =
  KNOWN_LAYOUT && existsSync(BOOT_ID_PATH) ? readFileSync(BOOT_ID_PATH, "latin1").slice(0, BOOT_ID_BYTES) : undefined;

function readRecord(fd: number): { boot: string; snapshot: Buffer } {
  const record = readAt(fd, RECORD_OFFSET, BOOT_ID_BYTES + SNAPSHOT_BYTES);
  return { boot: record.toString("latin1", 0, BOOT_ID_BYTES), snapshot: record.subarray(BOOT_ID_BYTES) };
}

/** The snapshot to go back to, if an earlier boot left commits that may not have reached the disk whole. */
export function lostCheckpoint(fd: number): Buffer | undefined {
  const { boot, snapshot } = readRecord(fd);
  const isEarlierBoot = /^[\da-f-]+$/.test(boot) && boot !== bootId;
  return isEarlierBoot && transactionOf(snapshot) < transactionOf(readHead(fd)) ? snapshot : undefined;
}

/** Call it under the write lock. The transaction numbers stay, since the lock file has them already. */
export function rollBack(fd: number, snapshot: Buffer): void {
  for (const page of [0, pageSizeOf(snapshot)]) writeSync(fd, snapshot, 0, ROOTS_BYTES, page + SNAPSHOT_OFFSET);
}

function writeRecord(fd: number, snapshot: Buffer): void {
  const record = Buffer.concat([Buffer.alloc(BOOT_ID_BYTES, bootId ?? 0), snapshot]);
  writeSync(fd, record, 0, record.length, RECORD_OFFSET);
}

/** Call it under the write lock. Where every commit is synced, it only voids a record from another host. */
export function checkpointNow(fd: number): void {
  const head = readHead(fd);
  const { boot, snapshot } = readRecord(fd);
  if (bootId ? boot === bootId && snapshot.equals(head) : boot.startsWith("\0")) return;
  fdatasyncSync(fd);
  writeRecord(fd, head);
  fdatasyncSync(fd);
}

/** Whoever writes holds a snapshot, and lets go only of one that a later checkpoint has replaced or that is the newest. */
export class Checkpoints {
  readonly #database: Database;
  readonly #onError: (error: unknown) => void;
  #release: (() => void) | undefined;
  #bytes = 0;
  #timer: NodeJS.Timeout | undefined;
  #running: Promise<void> | undefined;

  constructor(database: Database, onError: (error: unknown) => void) {
    this.#database = database;
    this.#onError = onError;
    process.on("exit", this.#finish);
  }

  /** What the next commit must wait for, if anything. */
  backlog(): Promise<void> | undefined {
    return this.#bytes >= BYTES_TO_WAIT ? this.#running : undefined;
  }

  beforeCommit(): void {
    this.#release ??= this.#database.holdSnapshot();
    this.#bytes += BYTES_PER_COMMIT;
    this.#schedule();
  }

  expect(bytes: number): void {
    this.#bytes += bytes;
  }

  async close(): Promise<void> {
    while (this.#running) await this.#running;
    process.off("exit", this.#finish);
    this.#finish();
  }

  readonly #finish = (): void => {
    clearTimeout(this.#timer);
    try {
      if (this.#release) this.#database.locked(() => checkpointNow(this.#database.fd));
    } catch (error) {
      this.#onError(error);
    }
    this.#release?.();
    this.#release = undefined;
  };

  #schedule(): void {
    if (this.#running) return;
    if (this.#bytes >= BYTES_TO_START) this.#start();
    else this.#timer ??= setTimeout(() => this.#start(), DELAY_MS).unref();
  }

  #start(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#bytes = 0;
    this.#running = this.#checkpoint()
      .catch(this.#onError)
      .finally(() => {
        this.#running = undefined;
        if (this.#release) this.#schedule();
      });
  }

  async #checkpoint(): Promise<void> {
    const database = this.#database;
    const { fd } = database;
    let obsolete: (() => void) | undefined = database.holdSnapshot();
    try {
      const head = database.locked(() => readHead(fd));
      await sync(fd);
      database.locked(() => transactionOf(readRecord(fd).snapshot) < transactionOf(head) && writeRecord(fd, head));
      await sync(fd);
      [obsolete, this.#release] = [this.#release, obsolete];
      database.forgetDeadReaders();
      database.locked(() => {
        if (transactionOf(readHead(fd)) > transactionOf(head)) return;
        this.#release?.();
        this.#release = undefined;
      });
    } finally {
      obsolete?.();
    }
  }
}
