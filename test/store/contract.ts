import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { all, bytes, eventually, open, startWriter, texts } from "./support.js";

/** What every back end must do. `fresh` gives the configuration of an empty store. */
export function contract(fresh) {
  test("a table gives back what was put, to another connection too", async () => {
    const config = fresh();
    const table = open(config).table("t");
    const value = Buffer.from([0, 255, 13, 10]);
    await table.put("k", { value });
    await table.put("", { value: Buffer.alloc(0) });
    expect(await open(config, "read").table("t").getMany(["k", "none", ""])).toEqual([value, undefined, bytes("")]);
    expect(await table.getMany([])).toEqual([]);
    expect([await table.delete("k"), await table.delete("k"), await table.count()]).toEqual([true, false, 1]);
  });

  test("tables and journals with similar names stay apart", async () => {
    const store = open(fresh());
    const names = ["a", "av", "a:v", "a}", "}", "a%7D", "{a}", "members:dév@x"];
    for (const name of names) {
      await store.table(name).put("k", { value: bytes(name) });
      await store.journal(name, {}).append(bytes(`j${name}`));
    }
    for (const name of names) {
      expect(await texts(store.table(name).entries())).toEqual([["k", name]]);
      expect(await texts(store.journal(name, {}).read())).toEqual([[1, `j${name}`]]);
    }
  });

  test("a table behaves as a sorted map", async () => {
    const store = open(fresh());
    const key = fc.constantFrom("", "\0", "a", "a\0", "ab", "B", "é", "\uffff", "😀", "(", "-", "+", "k".repeat(1000));
    const step = fc.tuple(
      fc.constantFrom("put", "delete", "add", "drop", "keep"),
      key,
      fc.option(fc.constant(900), { nil: undefined }),
    );
    let run = 0;
    const property = fc.asyncProperty(fc.array(step, { minLength: 10 }), key, async (steps, after) => {
      const table = store.table(`t${run++}`);
      const model = new Map();
      for (const [verb, key, ttlSeconds] of steps) {
        if (verb === "put") await table.put(key, { value: bytes("p"), ttlSeconds });
        if (verb === "delete") expect(await table.delete(key)).toBe(model.has(key));
        if (verb === "add") await table.update(key, (old) => ({ value: bytes(`${old ?? ""}+`), ttlSeconds }));
        if (verb === "drop" || verb === "keep") await table.update(key, () => (verb === "drop" ? null : undefined));
        if (verb === "put" || verb === "add") model.set(key, verb === "put" ? "p" : `${model.get(key) ?? ""}+`);
        else if (verb !== "keep") model.delete(key);
      }
      const sorted = [...model].sort(([a], [b]) => bytes(a).compare(bytes(b)));
      expect(await texts(table.entries())).toEqual(sorted);
      expect(await texts(table.entries({ after }))).toEqual(
        sorted.filter(([key]) => bytes(key).compare(bytes(after)) > 0),
      );
      expect(await table.count()).toBe(model.size);
    });
    await fc.assert(property, { seed: 4, numRuns: 25 });
  });

  test("entries end with their lifetime, and a new write sets a new one", async () => {
    const table = open(fresh()).table("t");
    const value = bytes("v");
    await table.put("kept", { value, ttlSeconds: 0.03 });
    await table.put("kept", { value });
    await table.put("long", { value, ttlSeconds: 1e15 });
    for (const key of ["a", "b"]) await table.put(key, { value, ttlSeconds: 0.03 });
    await table.put("c", { value, ttlSeconds: -5 });
    await sleep(60);
    expect(await table.getMany(["a", "c", "kept"])).toEqual([undefined, undefined, value]);
    expect((await all(table.entries())).map(([key]) => key)).toEqual(["kept", "long"]);
    expect([await table.count(), await table.delete("a")]).toEqual([2, false]);
    await table.update("b", (old) => ({ value: bytes(String(old)) }));
    expect(String(await table.get("b"))).toBe("undefined");
  });

  test("past maxEntries those that expire first go, and never those without a lifetime", async () => {
    const table = open(fresh()).table("t", { maxEntries: 3 });
    const keys = async () => (await all(table.entries())).map(([key]) => key).join("");
    for (const [key, ttlSeconds] of [["a"], ["b", 900], ["c", 100], ["d", 500]]) {
      await table.put(key, { value: bytes("v"), ttlSeconds });
    }
    expect(await keys()).toBe("abd");
    for (const key of "efg") await table.put(key, { value: bytes("v") });
    expect(await keys()).toBe("aefg");
  });

  test("a table of 10,000 is read whole and in order, past a long run of expired entries", async () => {
    const table = open(fresh()).table("t");
    const keys = Array.from({ length: 10_000 }, (_, n) => `m${String(n).padStart(5, "0")}`);
    await Promise.all(keys.map((key) => table.put(key, { value: bytes(key) })));
    await Promise.all(keys.slice(0, 1200).map((key) => table.put(key, { value: bytes(key), ttlSeconds: 0 })));
    expect((await texts(table.entries())).map(([key]) => key)).toEqual(keys.slice(1200));
    expect((await table.getMany(keys)).filter(Boolean).length).toBe(8800);
  });

  test("a caller's mistake fails that call alone", async () => {
    const store = open(fresh());
    const table = store.table("t");
    const results = await Promise.allSettled([
      table.update("k", () => ({ value: bytes("1") })),
      table.update("k", () => JSON.parse("{")),
      table.put("é".repeat(501), { value: bytes("v") }),
      table.put("n", { value: bytes("v"), ttlSeconds: Number.NaN }),
    ]);
    expect(results.map(({ reason }) => reason?.name)).toEqual([undefined, "SyntaxError", "RangeError", "RangeError"]);
    expect([await texts(table.entries()), store.trouble()]).toEqual([[["k", "1"]], undefined]);
  });

  test("a journal numbers its records and reads any range either way", async () => {
    const journal = open(fresh()).journal("j", {});
    expect([await journal.last(), await all(journal.read())]).toEqual([0, []]);
    const numbers = Array.from({ length: 1100 }, (_, n) => n + 1);
    expect(await Promise.all(numbers.map((n) => journal.append(bytes(`r${n}`))))).toEqual(numbers);
    const read = async (range) => (await all(journal.read(range))).map(([number]) => number);
    expect(await read()).toEqual(numbers);
    expect(await read({ newestFirst: true })).toEqual(numbers.toReversed());
    expect(await read({ after: 3, before: 7 })).toEqual([4, 5, 6]);
    expect(await read({ after: 3, before: 7, newestFirst: true })).toEqual([6, 5, 4]);
    expect(await read({ after: 1100 })).toEqual([]);
    expect(String(await journal.get(77))).toBe("r77");
    for (const number of [0, -1, 1101, 1.5, Number.NaN, 1e300]) expect(await journal.get(number)).toBeUndefined();
  });

  test("a journal keeps within each limit, and its numbers go on", async () => {
    const store = open(fresh());
    const kept = async (limits) => {
      const journal = store.journal(JSON.stringify(limits), limits);
      for (let n = 0; n < 5; n++) await journal.append(Buffer.alloc(10));
      await sleep(40);
      return [(await all(journal.read())).map(([number]) => number), await journal.append(Buffer.alloc(1))];
    };
    expect(await kept({ maxEntries: 2 })).toEqual([[4, 5], 6]);
    expect(await kept({ maxBytes: 39 })).toEqual([[3, 4, 5], 6]);
    expect(await kept({ maxBytes: 9 })).toEqual([[], 6]);
    expect(await kept({ maxAgeSeconds: 0.02 })).toEqual([[], 6]);
    expect(await kept({ maxAgeSeconds: 900, maxEntries: Infinity })).toEqual([[1, 2, 3, 4, 5], 6]);
  });

  test("records added many at a time, or with an entry in an index, are numbered and limited like any", async () => {
    const store = open(fresh());
    const journal = store.journal("j", { maxEntries: 4 }, { name: "i", maxEntries: 1 });
    const indexed = (key, ttlSeconds) => (number) => ({ key, value: bytes(`${number}`), ttlSeconds });
    await Promise.all([
      journal.appendAll(Array.from({ length: 200 }, (_, n) => bytes(`r${n + 1}`))),
      journal.appendAll([]),
      journal.append(bytes("a"), indexed("first", 100)),
      journal.append(bytes("b"), indexed("second", 900)),
    ]);
    expect((await texts(journal.read())).join(" ")).toBe("199,r199 200,r200 201,a 202,b");
    expect(await texts(store.table("i").entries())).toEqual([["second", "202"]]);
  });

  test("closing finishes the writes in hand", async () => {
    const config = fresh();
    const store = open(config);
    const written = store.table("t").update("k", () => ({ value: bytes("v") }));
    await store.close();
    await written;
    await expect(store.table("t").get("k")).rejects.toThrow("closed");
    expect(await open(config).table("t").count()).toBe(1);
  });

  test("a reading command sees an empty store, writes nothing and gets a status", async () => {
    const store = open(fresh(), "read");
    expect([await store.table("t").get("k"), await store.journal("j", {}).last()]).toEqual([undefined, 0]);
    await expect(store.table("t").put("k", { value: bytes("v") })).rejects.toThrow("only reads");
    expect(await store.status()).toMatchObject({ readable: true, writable: true, bytes: expect.any(Number) });
  });
}

/**
 * The part that needs other processes, much data or a wait.
 * `isSwept` looks behind the interface, at whether the table "t" has shrunk to one entry.
 */
export function slowContract(fresh, isSwept) {
  test("a value of 35 MB comes back whole, and stays so after later writes", async () => {
    const journal = open(fresh()).journal("held", { maxBytes: 40e6 });
    const value = Buffer.alloc(35e6, "0123456789a");
    const read = await journal.get(await journal.append(value));
    await journal.append(Buffer.alloc(6e6));
    expect(await journal.get(1)).toBeUndefined();
    expect(read.equals(value)).toBe(true);
  });

  test("four processes that start together and change one key lose no update and no number", async () => {
    const config = fresh();
    const writers = [..."abcd"].map((name) => startWriter(config, name, 250));
    expect(await Promise.all(writers.map(({ ended }) => ended))).toEqual([0, 0, 0, 0]);
    const numbers = writers.flatMap(({ acknowledged }) => acknowledged().map(({ number }) => number));
    expect(numbers.sort((a, b) => a - b)).toEqual(Array.from({ length: 1000 }, (_, n) => n + 1));
    expect(String(await open(config).table("t").get("sum"))).toBe("2000");
  });

  test("SIGKILL in the middle of writes loses nothing that was acknowledged", async () => {
    const config = fresh();
    const acknowledged = [];
    for (const names of ["ab", "cd"]) {
      const writers = [...names].map((name) => startWriter(config, name, Infinity));
      for (const writer of writers) {
        // The second must get further after the first has died, perhaps holding a lock.
        const target = writer.acknowledged().length + 100;
        await eventually(() => expect(writer.acknowledged().length).toBeGreaterThan(target));
        writer.child.kill("SIGKILL");
        await writer.ended;
        acknowledged.push(...writer.acknowledged());
      }
    }
    const store = open(config);
    const records = new Map(await texts(store.journal("j", {}).read()));
    const entries = new Map(await texts(store.table("t").entries()));
    const isKept = ({ key, number }) => records.get(number)?.trim() === key && entries.get(key)?.trim() === key;
    expect(acknowledged.filter((write) => !isKept(write))).toEqual([]);
    expect(Number(entries.get("sum")) - 2 * acknowledged.length).toBeOneOf([0, 1, 2, 3, 4, 5, 6, 7, 8]);
    expect(await store.table("t").count()).toBe(entries.size);
  });

  test("the filter sweeps away what has expired in tables and journals that nobody touches", async () => {
    const config = fresh();
    const store = open(config);
    const value = Buffer.alloc(2000);
    await store.table("t").put("stays", { value });
    await Promise.all(Array.from({ length: 700 }, (_, n) => store.table("t").put(`k${n}`, { value, ttlSeconds: 0.5 })));
    await store.journal("j", { maxAgeSeconds: 0.5 }).append(value);
    await sleep(500);
    open(config, "filter");
    await eventually(async () => expect(await all(store.journal("j", {}).read())).toEqual([]));
    await eventually(async () => expect(await isSwept(config)).toBe(true));
  });
}
