import { readSync } from "node:fs";
import { endianness } from "node:os";

/** The offsets here and in check.ts are those of lmdb 3 on a 64-bit little-endian host. */
export const KNOWN_LAYOUT = endianness() === "LE" && process.arch.includes("64");

const MAGIC = 0xbeefc0de;
const DATA_VERSION = 2;
export const TREE_BYTES = 48;
export const PAGE = { branch: 1, leaf: 2, overflow: 4, meta: 8 };

/** A meta page names a snapshot: the tree of free pages, the tree of data, the last page and the transaction. */
export const SNAPSHOT_OFFSET = 48;
export const ROOTS_BYTES = 2 * TREE_BYTES + 8;
export const SNAPSHOT_BYTES = ROOTS_BYTES + 8;

export class Damage extends Error {}

export const numberAt = (bytes: Buffer, offset: number): number =>
  bytes.readUInt32LE(offset) + bytes.readUInt32LE(offset + 4) * 2 ** 32;

export const transactionOf = (snapshot: Buffer): number => numberAt(snapshot, ROOTS_BYTES);

export const pageSizeOf = (snapshot: Buffer): number => snapshot.readUInt32LE(0);

export function readAt(
  fd: number,
  position: number,
  length: number,
  into: Buffer = Buffer.allocUnsafe(length),
): Buffer {
  if (readSync(fd, into, 0, length, position) < length) throw new Damage("it is cut short");
  return into;
}

function readMeta(fd: number, position: number): Buffer {
  const page = readAt(fd, position, SNAPSHOT_OFFSET + SNAPSHOT_BYTES);
  const snapshot = page.subarray(SNAPSHOT_OFFSET);
  const isSound =
    page.readUInt16LE(18) === PAGE.meta &&
    page.readUInt32LE(24) === MAGIC &&
    page.readUInt16LE(28) === DATA_VERSION &&
    [4096, 8192, 16384, 32768, 65536].includes(pageSizeOf(snapshot)) &&
    (position === 0 || position === pageSizeOf(snapshot)) &&
    // Of the trees' flags only "integer keys" of the first, and the mark of a one-file store, are ever set.
    (snapshot.readUInt16LE(4) & ~0x4000) === 8 &&
    snapshot.readUInt16LE(TREE_BYTES + 4) === 0 &&
    page.readUInt32LE(SNAPSHOT_OFFSET + 2 * TREE_BYTES + 4) === 0 &&
    page.readUInt16LE(SNAPSHOT_OFFSET + ROOTS_BYTES + 6) === 0;
  if (!isSound) throw new Damage("its header is wrong");
  return snapshot;
}

/** The newest snapshot. */
export function readHead(fd: number): Buffer {
  const first = readMeta(fd, 0);
  const second = readMeta(fd, pageSizeOf(first));
  return transactionOf(first) >= transactionOf(second) ? first : second;
}
