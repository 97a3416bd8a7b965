import {
  closeSync,
  existsSync,
  fsyncSync,
  linkSync,
  mkdtempSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { FORMAT } from "../backend.js";
import { handOver, makeStateDir } from "../owner.js";
import { Database, FORMAT_KEY } from "./database.js";
import type { Files } from "./files.js";

/** LMDB would make a sparse lock file, and die of SIGBUS when it first touches it on a full disk. */
const LOCK_FILE = Buffer.alloc(16 * 1024);

/** Builds something beside its place, so that no crash, full disk or second process ever meets half of it. */
async function draft(files: Files, build: (folder: string, lock: string) => Promise<void> | void): Promise<void> {
  const folder = mkdtempSync(join(files.stateDir, ".store-"));
  try {
    const lock = join(folder, "lock.mdb");
    writeFileSync(lock, LOCK_FILE, { mode: 0o600 });
    handOver(files.stateDir, lock);
    await build(folder, lock);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function syncFile(path: string): void {
  const fd = openSync(path, "r");
  try {
    fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}

export async function createStore(files: Files): Promise<void> {
  makeStateDir(files.stateDir);
  const obstacle = files.obstacle();
  if (obstacle) throw obstacle;
  await draft(files, async (folder) => {
    const database = new Database(folder, { readOnly: false, synced: true });
    try {
      database.locked(() => database.lmdb.putSync(FORMAT_KEY, Buffer.from(String(FORMAT))));
    } finally {
      await database.close();
    }
    const data = join(folder, "data.mdb");
    syncFile(data);
    syncFile(folder);
    handOver(files.stateDir, data, folder);
    try {
      // A lock file without its data file may still be in use for that one.
      if (existsSync(files.lock) && !files.exist()) rmSync(files.lock, { force: true });
      renameSync(folder, files.folder);
    } catch {
      // Another process was first, or the folder is a link or holds other files.
      linkUnlessThere(data, files.data);
    }
    syncFile(files.stateDir);
  });
}

/** For a data file that was put back without its lock file. */
export async function createLock(files: Files): Promise<void> {
  await draft(files, (_folder, lock) => linkUnlessThere(lock, files.lock));
}

function linkUnlessThere(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch (error) {
    if (!existsSync(to)) throw error;
  }
}
