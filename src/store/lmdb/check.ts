import { fstatSync } from "node:fs";
import { Damage, numberAt, PAGE, pageSizeOf, readAt, TREE_BYTES, transactionOf } from "./pages.js";

// LMDB trusts its file: a wrong offset in a page ends the process with SIGSEGV or SIGBUS, and the library has no
// checker. So the pages are read here first, with plain reads.

const PAGE_HEADER = 24;
const NODE_HEADER = 8;
const BIG_VALUE = 1;
const BIG_VALUE_POINTER = 24;
const MAX_DEPTH = 32;
const PAGES_PER_TURN = 256;
/** Pages that one transaction both took and freed are never written, so the file may end before its last page. */
const MAX_UNWRITTEN_PAGES = 2 ** 20;

/** A page whose keys must lie from `low` up to, but not at, `high`. Keys are latin1 text, which compares as bytes. */
interface Visit {
  readonly number: number;
  readonly low: string;
  readonly high: string | undefined;
}

const signedAt = (bytes: Buffer, offset: number): number => Number(bytes.readBigInt64LE(offset));

const wrong = (number: number): Damage => new Damage(`page ${number} is wrong`);

/** Throws `Damage` unless LMDB can follow every pointer of the snapshot. Yields now and then, to let others run. */
export function* checkSnapshot(fd: number, snapshot: Buffer): Generator<void> {
  const checker = new Checker(fd, snapshot);
  yield* checker.tree(snapshot.subarray(TREE_BYTES), false);
  yield* checker.tree(snapshot, true);
}

class Checker {
  readonly #fd: number;
  readonly #size: number;
  readonly #transaction: number;
  readonly #pagesInFile: number;
  readonly #inUse: Uint8Array;
  readonly #page: Buffer;

  constructor(fd: number, snapshot: Buffer) {
    this.#fd = fd;
    this.#size = pageSizeOf(snapshot);
    this.#transaction = transactionOf(snapshot);
    this.#pagesInFile = Math.floor(fstatSync(fd).size / this.#size);
    const lastPage = numberAt(snapshot, 2 * TREE_BYTES);
    if (lastPage > this.#pagesInFile + MAX_UNWRITTEN_PAGES) throw new Damage("it is cut short");
    this.#inUse = new Uint8Array(lastPage + 1);
    this.#page = Buffer.allocUnsafe(this.#size);
  }

  *tree(header: Buffer, isFreeList: boolean): Generator<void> {
    const depth = header.readUInt16LE(6);
    const root = signedAt(header, 40);
    const pages = numberAt(header, 8) + numberAt(header, 16) + numberAt(header, 24);
    if (!isFreeList && pages > this.#inUse.length) throw new Damage("its header is wrong");
    if (depth > MAX_DEPTH || (depth === 0) !== (root === -1)) throw new Damage("its header is wrong");
    let level: Visit[] = depth === 0 ? [] : [{ number: root, low: "", high: undefined }];
    let entries = 0;
    for (let height = depth; height > 0; height--) {
      const below: Visit[] = [];
      // In the order of the file, which a cold disk reads fastest.
      for (const [index, visit] of level.sort((a, b) => a.number - b.number).entries()) {
        if (height === 1) entries += this.#leaf(visit, isFreeList);
        else below.push(...this.#branch(visit, isFreeList));
        if (index % PAGES_PER_TURN === PAGES_PER_TURN - 1) yield;
      }
      level = below;
    }
    if (entries !== numberAt(header, 32)) throw new Damage("entries are missing");
  }

  #branch(visit: Visit, isFreeList: boolean): Visit[] {
    const nodes = this.#nodes(visit.number, false);
    // The first child has no key of its own.
    const keys = [visit.low, ...this.#keys(visit, nodes.slice(1), isFreeList)];
    if (nodes.length < 2 && !isFreeList) throw wrong(visit.number);
    return nodes.map((node, index) => ({
      number: this.#page.readUIntLE(node, 6),
      low: keys[index] as string,
      high: keys[index + 1] ?? visit.high,
    }));
  }

  #leaf(visit: Visit, isFreeList: boolean): number {
    const page = this.#page;
    const nodes = this.#nodes(visit.number, true);
    this.#keys(visit, nodes, isFreeList);
    for (const node of nodes) {
      const length = page.readUInt32LE(node);
      const start = node + NODE_HEADER + page.readUInt16LE(node + 6);
      if (page.readUInt16LE(node + 4) === BIG_VALUE) {
        const [first, count] = [numberAt(page, start), numberAt(page, start + 16)];
        const header = this.#load(first, count, PAGE.overflow, Buffer.allocUnsafe(PAGE_HEADER));
        if (header.readUInt32LE(20) !== count || PAGE_HEADER + length > count * this.#size) throw wrong(first);
        if (numberAt(page, start + 8) > this.#transaction) throw wrong(visit.number);
        if (isFreeList) this.#freeList(readAt(this.#fd, first * this.#size + PAGE_HEADER, length));
      } else if (isFreeList) this.#freeList(page.subarray(start, start + length));
    }
    return nodes.length;
  }

  /** Reads the page, and gives where its nodes start once each is known to lie within it. */
  #nodes(number: number, isLeaf: boolean): number[] {
    const page = this.#load(number, 1, isLeaf ? PAGE.leaf : PAGE.branch, this.#page);
    const [lower, upper] = [page.readUInt16LE(20), page.readUInt16LE(22)];
    if (lower < 2 || lower % 2 || lower > upper || PAGE_HEADER + upper > page.length) throw wrong(number);
    const nodes: number[] = [];
    let taken = 0;
    for (let pointer = 0; pointer < lower; pointer += 2) {
      const node = PAGE_HEADER + page.readUInt16LE(PAGE_HEADER + pointer);
      if (node < PAGE_HEADER + upper || node + NODE_HEADER > page.length) throw wrong(number);
      const flags = page.readUInt16LE(node + 4);
      const valueBytes = !isLeaf ? 0 : flags === BIG_VALUE ? BIG_VALUE_POINTER : page.readUInt32LE(node);
      const length = NODE_HEADER + page.readUInt16LE(node + 6) + valueBytes;
      if (node + length > page.length || (isLeaf && flags > BIG_VALUE)) throw wrong(number);
      taken += length + (length % 2);
      nodes.push(node);
    }
    if (taken > page.length - PAGE_HEADER - upper) throw wrong(number);
    return nodes;
  }

  #keys({ number, low, high }: Visit, nodes: readonly number[], areNumbers: boolean): string[] {
    const page = this.#page;
    const keys = nodes.map((node) => {
      const [start, length] = [node + NODE_HEADER, page.readUInt16LE(node + 6)];
      if (!areNumbers) return page.toString("latin1", start, start + length);
      if (length !== 8 || numberAt(page, start) < 1) throw wrong(number);
      return Buffer.from(page.subarray(start, start + length))
        .reverse()
        .toString("latin1");
    });
    const isInOrder = (key: string, index: number): boolean =>
      (index === 0 ? key >= low : key > (keys[index - 1] as string)) && (high === undefined || key < high);
    if (!keys.every(isInOrder)) throw wrong(number);
    return keys;
  }

  /** A count, then page numbers. Zero is a gap; a negative number is the length of the run that the next one starts. */
  #freeList(list: Buffer): void {
    const count = list.length < 8 ? Infinity : numberAt(list, 0);
    if ((count + 1) * 8 > list.length) throw new Damage("its list of free pages is wrong");
    for (let index = 1; index <= count; index++) {
      const entry = signedAt(list, index * 8);
      if (entry > 0) this.#checkUnused(entry, 1);
      if (entry < 0 && index < count) this.#checkUnused(numberAt(list, ++index * 8), -entry);
    }
  }

  #checkUnused(first: number, count: number): void {
    if (first < 2 || count < 1 || first + count > this.#inUse.length) throw new Damage(`page ${first} is out of range`);
    for (let number = first; number < first + count; number++) {
      if (this.#inUse[number]) throw new Damage(`page ${number} is used twice`);
    }
  }

  #load(number: number, count: number, kind: number, into: Buffer): Buffer {
    this.#checkUnused(number, count);
    this.#inUse.fill(1, number, number + count);
    if (number + count > this.#pagesInFile) throw new Damage("it is cut short");
    readAt(this.#fd, number * this.#size, into.length, into);
    const isSound = numberAt(into, 0) === number && numberAt(into, 8) <= this.#transaction;
    if (!isSound || into.readUInt16LE(18) !== kind) throw wrong(number);
    return into;
  }
}
