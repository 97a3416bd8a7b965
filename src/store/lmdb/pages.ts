import { fstatSync, readSync } from "node:fs";
import { endianness } from "node:os";

// LMDB trusts its file: a wrong offset in a page ends the process with SIGSEGV or SIGBUS, and the library has no checker.
// So the pages are read here first, with plain reads. The offsets are those of lmdb 3 on a 64-bit little-endian host.
export const KNOWN_LAYOUT = endianness() === "LE" && process.arch.includes("64");

const MAGIC = 0xbeefc0de;
const DATA_VERSION = 2;
const PAGE_HEADER = 24;
const NODE_HEADER = 8;
const TREE_BYTES = 48;
const PAGE = { branch: 1, leaf: 2, overflow: 4, meta: 8 };
const BIG_VALUE = 1;
const MAX_DEPTH = 32;
const PAGES_PER_TURN = 512;

/** A meta page names a snapshot: the tree of free pages, the tree of data, the last page and the transaction. */
export const SNAPSHOT_OFFSET = 48;
export const ROOTS_BYTES = 2 * TREE_BYTES + 8;
export const SNAPSHOT_BYTES = ROOTS_BYTES + 8;

export class Damage extends Error {}

const numberAt = (bytes: Buffer, offset: number): number =>
  bytes.readUInt32LE(offset) + bytes.readInt32LE(offset + 4) * 2 ** 32;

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

/** Throws `Damage` unless LMDB can follow every pointer of the snapshot. Yields now and then, to let others run. */
export function* checkSnapshot(fd: number, snapshot: Buffer): Generator<void> {
  const size = pageSizeOf(snapshot);
  const lastPage = numberAt(snapshot, 2 * TREE_BYTES);
  const pagesInFile = Math.floor(fstatSync(fd).size / size);
  // Pages that one transaction both took and freed are never written, so the file may end somewhat before its last page.
  if (lastPage > pagesInFile + 2 ** 18) throw new Damage("it is cut short");
  const claimed = new Uint8Array(lastPage + 1);
  const page = Buffer.allocUnsafe(size);

  function claim(first: number, count: number): void {
    if (first < 2 || count < 1 || first + count - 1 > lastPage) throw new Damage(`page ${first} is out of range`);
    if (claimed.subarray(first, first + count).includes(1)) throw new Damage(`page ${first} is used twice`);
    claimed.fill(1, first, first + count);
  }

  function load(number: number, count: number, kind: number, into: Buffer): void {
    claim(number, count);
    if (number + count > pagesInFile) throw new Damage("it is cut short");
    readAt(fd, number * size, into.length, into);
    const isSound = numberAt(into, 0) === number && numberAt(into, 8) <= transactionOf(snapshot);
    if (!isSound || into.readUInt16LE(18) !== kind) throw new Damage(`page ${number} is wrong`);
  }

  /** Where the page's nodes start, once each is known to lie within it. */
  function nodesOf(number: number, isLeaf: boolean): number[] {
    const wrong = (): Damage => new Damage(`page ${number} is wrong`);
    const [lower, upper] = [page.readUInt16LE(20), page.readUInt16LE(22)];
    if (lower < 2 || lower % 2 || lower > upper || PAGE_HEADER + upper > size) throw wrong();
    const nodes: number[] = [];
    let taken = 0;
    for (let pointer = 0; pointer < lower; pointer += 2) {
      const node = PAGE_HEADER + page.readUInt16LE(PAGE_HEADER + pointer);
      if (node < PAGE_HEADER + upper || node + NODE_HEADER > size) throw wrong();
      const flags = page.readUInt16LE(node + 4);
      const valueBytes = !isLeaf ? 0 : flags === BIG_VALUE ? 24 : page.readUInt32LE(node);
      const length = NODE_HEADER + page.readUInt16LE(node + 6) + valueBytes;
      if (node + length > size || (isLeaf && flags > BIG_VALUE)) throw wrong();
      taken += length + (length % 2);
      nodes.push(node);
    }
    if (taken > size - PAGE_HEADER - upper) throw wrong();
    return nodes;
  }

  function checkValue(node: number, isFreeList: boolean): void {
    const length = page.readUInt32LE(node);
    const start = node + NODE_HEADER + page.readUInt16LE(node + 6);
    const isBig = page.readUInt16LE(node + 4) === BIG_VALUE;
    const first = isBig ? numberAt(page, start) : 0;
    if (isBig) {
      const count = numberAt(page, start + 16);
      const header = Buffer.allocUnsafe(PAGE_HEADER);
      load(first, count, PAGE.overflow, header);
      if (header.readUInt32LE(20) !== count || PAGE_HEADER + length > count * size) {
        throw new Damage(`page ${first} is wrong`);
      }
    }
    if (!isFreeList) return;
    checkFreeList(isBig ? readAt(fd, first * size + PAGE_HEADER, length) : page.subarray(start, start + length));
  }

  /** A count, then page numbers. Zero is a gap; a negative number is the length of the run that the next one starts. */
  function checkFreeList(list: Buffer): void {
    const count = list.length < 8 ? -1 : numberAt(list, 0);
    if (count < 0 || (count + 1) * 8 > list.length) throw new Damage("its list of free pages is wrong");
    for (let index = 1; index <= count; index++) {
      if (Math.abs(numberAt(list, index * 8)) > lastPage) throw new Damage("its list of free pages is wrong");
    }
  }

  for (const tree of [0, TREE_BYTES]) {
    const depth = snapshot.readUInt16LE(tree + 6);
    const root = numberAt(snapshot, tree + 40);
    if (depth > MAX_DEPTH) throw new Damage("its header is wrong");
    let level = root === -1 ? [] : [root];
    let entries = 0;
    for (let height = depth; level.length > 0; height--) {
      const below: number[] = [];
      // In the order of the file, which a cold disk reads fastest.
      for (const [index, number] of level.sort((a, b) => a - b).entries()) {
        load(number, 1, height === 1 ? PAGE.leaf : PAGE.branch, page);
        const nodes = nodesOf(number, height === 1);
        for (const node of nodes) {
          if (height === 1) checkValue(node, tree === 0);
          else below.push(page.readUIntLE(node, 6));
        }
        if (height === 1) entries += nodes.length;
        if (index % PAGES_PER_TURN === PAGES_PER_TURN - 1) yield;
      }
      level = below;
    }
    if (entries !== numberAt(snapshot, tree + 32)) throw new Damage("entries are missing");
  }
}
