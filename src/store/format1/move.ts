import { readdirSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { isRunning } from "../../util/is-running.js";
import type { Log } from "../../util/log.js";
import { BATCH_BYTES, BATCH_ITEMS, type Collection, checkFormat, StoreFault } from "../backend.js";
import { type Database, whenUnlocked } from "../sqlite/database.js";
import type { Files } from "../sqlite/files.js";
import { SQLITE_FORMAT, Tables } from "../sqlite/tables.js";
import { Damage, isSinceBoot, type LmdbEntry, LmdbFile, type Snapshot } from "./lmdb-file.js";

// Moves the LMDB store of format 1 into SQLite; docs/store.md describes both. Each transaction copies a batch and notes
// how far it got, so any process can go on from there. Only the last gives the new store its format, and so opens it.

const FORMAT_KEY = "\0format";
const CATALOG = "\0catalog\0";
const NUMBER_BYTES = 6;
const PATIENCE_MS = 60_000;

interface Progress {
  /** The old file's newest transaction, which tells whether it has changed since. */
  readonly head: number;
  readonly transaction: number;
  readonly from: string;
  readonly entries: number;
}

const progressIn = (tables: Tables): Progress | undefined => JSON.parse(tables.note("move") ?? "null") ?? undefined;

const text = (latin1: string): string => Buffer.from(latin1, "latin1").toString();

export async function moveOldStore(database: Database, files: Files, log: Log): Promise<void> {
  if (!files.hasOldStore()) {
    // It was moved aside when it turned out to be damaged.
    return whenUnlocked(PATIENCE_MS, () =>
      database.transaction(true, () => {
        if (database.pragma("user_version") !== 0) return;
        empty(database);
        database.exec(`PRAGMA user_version = ${SQLITE_FORMAT}`);
      }),
    );
  }
  const progress = await copyOldStore(database, files);
  if (!progress) return;
  if (progress.transaction < progress.head) {
    log.warn("store: the host had stopped abruptly, and the old store lacks the writes of its last moments");
  }
  log.info(`store: moved everything from ${files.oldFolder} to ${files.data}. The old folder may be removed`);
}

/** Undefined if another process has finished it. */
export async function copyOldStore(database: Database, files: Files): Promise<Progress | undefined> {
  files.wasDamaged(files.oldData);
  let file: LmdbFile | undefined;
  try {
    const old = new LmdbFile(files.oldData);
    file = old;
    const snapshot = await old.newestWhole();
    const [format] = old.entries(snapshot, FORMAT_KEY);
    if (format?.key !== FORMAT_KEY) throw new Damage("it names no format");
    checkFormat(String(format.value()), files.oldData);
    const tables = new Tables(database);
    for (;;) {
      const progress = await whenUnlocked(PATIENCE_MS, () =>
        tables.transaction(false, () => copyBatch(database, tables, old, snapshot)),
      );
      if (!progress || progress.from === "") {
        // The old store may be removed from now on, so the new one must be on the disk.
        await whenUnlocked(PATIENCE_MS, () =>
          tables.transaction(true, () => tables.setNote("probe", String(performance.now()))),
        );
        return progress;
      }
      await nextTurn();
    }
  } catch (error) {
    // The last two are what a value of the wrong length or a catalog that is no JSON gives.
    if (!(error instanceof Damage || error instanceof RangeError || error instanceof SyntaxError)) throw error;
    throw files.oldDamaged(error instanceof Damage ? error.message : "an entry is wrong");
  } finally {
    file?.close();
  }
}

function empty(database: Database): void {
  database.exec("DELETE FROM entries; DELETE FROM records; DELETE FROM collections; DELETE FROM notes");
}

/** Its `from` is empty at the end. */
function copyBatch(database: Database, tables: Tables, old: LmdbFile, snapshot: Snapshot): Progress | undefined {
  if (database.pragma("user_version") !== 0) return undefined;
  const start = { head: old.head.transaction, transaction: snapshot.transaction, from: "", entries: 0 };
  const noted = progressIn(tables);
  const goesOn = noted?.head === start.head && noted.transaction === start.transaction;
  if (!goesOn) empty(database);
  const before = goesOn ? noted : start;
  let [from, count, bytes] = ["", 0, 0];
  for (const entry of old.entries(snapshot, before.from)) {
    if (count === BATCH_ITEMS || bytes >= BATCH_BYTES) {
      from = entry.key;
      break;
    }
    bytes += copyEntry(tables, entry);
    count++;
  }
  const progress = { ...start, from, entries: before.entries + count };
  tables.setNote("move", JSON.stringify(progress));
  if (from !== "") return progress;
  if (progress.entries !== snapshot.entries) throw new Damage("entries are missing");
  database.exec(`PRAGMA user_version = ${SQLITE_FORMAT}`);
  return progress;
}

const collectionOf = (id: string): Collection => ({
  kind: id[0] === "t" ? "table" : "journal",
  name: text(id.slice(1)),
});

/** How many bytes it read. The catalog sorts first, and the indexes are left out. */
function copyEntry(tables: Tables, { key, value: read }: LmdbEntry): number {
  if (key === FORMAT_KEY) return 0;
  const stored = read();
  if (key.startsWith(CATALOG)) {
    const { limits, last = 0 } = JSON.parse(String(stored));
    tables.reset({ ...collectionOf(key.slice(CATALOG.length)), limits }, last);
    return 0;
  }
  const [, id = "", part, rest = ""] = /^([tj][^\0]+)\0([vx])(.*)$/s.exec(key) ?? [];
  if (!part) throw new Damage("a key is wrong");
  if (part === "x") return 0;
  const collection = collectionOf(id);
  const [time, value] = [stored.readUIntBE(0, NUMBER_BYTES), stored.subarray(NUMBER_BYTES)];
  if (collection.kind === "table") tables.put(collection, [{ key: text(rest), expires: time || undefined, value }]);
  else
    tables.add(collection, [{ number: Buffer.from(rest, "latin1").readUIntBE(0, NUMBER_BYTES), added: time, value }]);
  return stored.length;
}

/**
 * For a command that finds no SQLite store. A filter of this version would have made one, so a filter that runs is an
 * earlier one, and what it wrote after the move would be lost.
 */
export function checkUnused(files: Files): void {
  if (!files.hasOldStore()) return;
  for (const name of readdirSync(files.stateDir)) {
    const pid = Number(/^(?:filter|serve)-([1-9]\d*)\.sock$/.exec(name)?.[1]);
    const path = join(files.stateDir, name);
    if (!pid || pid === process.pid || !isRunning(pid) || !isSinceBoot(files.stat(path)?.mtimeMs ?? 0)) continue;
    const fix = `Restart smtpd, and any "postern serve". If that process is no Postern, remove ${path}`;
    throw new StoreFault(`an earlier Postern (process ${pid}) still uses ${files.oldFolder}. ${fix}`);
  }
}

/** What the operator should know of the old store, while it is there. */
export function noteOnOldStore(tables: Tables, files: Files, isMoved: boolean): string | undefined {
  const { oldFolder } = files;
  if (!files.hasOldStore()) return undefined;
  if (!isMoved) return `${oldFolder} is in the old format. Restart smtpd, and it is moved to SQLite`;
  const head = headOf(files.oldData);
  if (head !== undefined && head === progressIn(tables)?.head) {
    return `all of the old store was moved to SQLite, and it may go. Run: rm -r ${oldFolder}`;
  }
  const fix = `Remove it, or to use it instead, stop smtpd and move ${files.folder} aside`;
  return `the old store in ${oldFolder} is not used, and has changes that were not moved to SQLite. ${fix}`;
}

function headOf(path: string): number | undefined {
  try {
    const file = new LmdbFile(path);
    file.close();
    return file.head.transaction;
  } catch {
    return undefined;
  }
}
