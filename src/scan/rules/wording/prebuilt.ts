// Tables that the build has made, as making them takes longer than all the rest of a worker's start.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { endianness } from "node:os";
import { installedBuild } from "../../../process/build.js";

export type Tables = readonly Int32Array[];

const BYTES = Int32Array.BYTES_PER_ELEMENT;
/** Asked at the start: after an upgrade, a running worker must not take the new code's tables. */
const build = installedBuild();
const FOLDER = `${build.folder}dist/tables`;

const pathOf = (name: string): string => `${FOLDER}/${name}-${build.id}-${endianness()}`;

/** In the file, each table follows its length. */
export function writeTables(name: string, tables: Tables): void {
  const parts = tables.flatMap((table) => [Int32Array.of(table.length), table]);
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(pathOf(name), Buffer.concat([...parts, Int32Array.of(-1)].map(bytesOf)));
}

/** Undefined if there are none for this code, or they are cut short. */
export function readTables(name: string): Tables | undefined {
  let cells: Int32Array;
  try {
    const { buffer, byteOffset, length } = readFileSync(pathOf(name));
    cells = new Int32Array(buffer, byteOffset, Math.floor(length / BYTES));
  } catch {
    return undefined;
  }
  const tables: Int32Array[] = [];
  for (let start = 0; cells[start] !== -1; ) {
    const length = cells[start++];
    if (length === undefined || length < 0) return undefined;
    tables.push(cells.subarray(start, start + length));
    start += length;
  }
  return tables;
}

export const bytesOf = ({ buffer, byteOffset, byteLength }: Int32Array): Buffer =>
  Buffer.from(buffer, byteOffset, byteLength);

/** UTF-8, padded with zeros. */
export function tableOf(text: string): Int32Array {
  const table = new Int32Array(Math.ceil(Buffer.byteLength(text) / BYTES));
  bytesOf(table).write(text);
  return table;
}
