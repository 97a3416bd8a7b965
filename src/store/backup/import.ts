import type { FileHandle } from "node:fs/promises";
import { reasonOf } from "../../util/reason.js";
import { BATCH_BYTES, BATCH_ITEMS, type Collection, type JournalRecord, type Row } from "../backend.js";
import type { Breaker } from "../breaker.js";
import { collectionOf } from "../collections.js";
import type { OpenedStore } from "../open.js";
import { addTo, noTotals, type Totals } from "./format.js";
import { readBackup } from "./read.js";

/** Makes the store hold what the backup holds. Nothing is changed before the whole backup has been checked. */
export async function importStore(store: OpenedStore, file: FileHandle, mayReplace: boolean): Promise<Totals> {
  const totals = noTotals();
  for await (const line of readBackup(file)) addTo(totals, line);
  const { breaker } = store;
  const location = await checkRoom(store, totals);
  const present = await breaker.run("read", (backend) => backend.collections());
  if (!mayReplace && (await holdsData(breaker))) {
    throw new Error(`the store at ${location} holds data. Export it if you may want it, then add --replace`);
  }
  try {
    for (const collection of present) await breaker.run("remove", (backend) => backend.reset(collection, 0));
    await load(breaker, file);
  } catch (error) {
    throw new Error(`${reasonOf(error)}. The store holds only part of the backup: import it again with --replace`);
  }
  return totals;
}

/** Throws unless the store works and can take that much. Returns where it is. */
export async function checkRoom(store: OpenedStore, totals: Totals): Promise<string> {
  const { location, trouble, maxBytes = Infinity } = await store.status();
  if (trouble) throw new Error(trouble);
  if (totals.bytes <= maxBytes) return location;
  throw new Error(`the backup holds ${totals.bytes} bytes, and the store at most ${maxBytes}. Raise its limit`);
}

export async function holdsData(breaker: Breaker): Promise<boolean> {
  const collections = await breaker.run("read", (backend) => backend.collections());
  const sizes = collections.map((one) =>
    breaker.run("read", (backend) => (one.kind === "table" ? backend.count(one) : backend.last(one))),
  );
  return (await Promise.all(sizes)).some((size) => size > 0);
}

async function load(breaker: Breaker, file: FileHandle): Promise<void> {
  let collection: Collection;
  let rows: Row[] = [];
  let records: JournalRecord[] = [];
  let bytes = 0;
  const flush = async (): Promise<void> => {
    if (rows.length > 0) await breaker.run("add", (backend) => backend.put(collection, rows));
    if (records.length > 0) await breaker.run("add", (backend) => backend.restore(collection, records));
    [rows, records, bytes] = [[], [], 0];
  };
  for await (const line of readBackup(file)) {
    if ("limits" in line) {
      await flush();
      const isTable = "table" in line;
      collection = isTable
        ? collectionOf("table", line.table, line.limits)
        : collectionOf("journal", line.journal, line.limits);
      await breaker.run("remove", (backend) => backend.reset(collection, isTable ? 0 : line.last));
      continue;
    }
    const value = Buffer.from(line.value, "base64");
    if ("number" in line) records.push({ number: line.number, added: line.added, value });
    else if ((line.expires ?? Infinity) > Date.now()) rows.push({ key: line.key, expires: line.expires, value });
    bytes += value.length;
    if (rows.length + records.length >= BATCH_ITEMS || bytes >= BATCH_BYTES) await flush();
  }
  await flush();
}
