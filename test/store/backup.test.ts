import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { exportStore } from "../../dist/store/backup/export.js";
import { noTotals } from "../../dist/store/backup/format.js";
import { BadBackup } from "../../dist/store/backup/read.js";
import { folderWith } from "../support/filter.js";
import { HEADER, host, load, SMALL, written } from "./backups.js";
import { all, bytes, open, texts } from "./support.js";

test("a store that holds data is replaced only when that is asked for, and by a sound backup", async () => {
  const { store, command } = await host();
  await store.table("old").put("k", { value: bytes("v") });
  const refused = (text) => ({ status: 1, stderr: expect.stringContaining(text) });
  expect(await command(["import", "-"], { input: SMALL })).toMatchObject(refused("add --replace"));
  expect(await command(["import", "--replace", "-"], { input: SMALL.slice(0, -30) })).toMatchObject(
    refused("not changed"),
  );
  expect(await store.table("old").count()).toBe(1);
  expect((await command(["import", "--replace", "-"], { input: SMALL })).status).toBe(0);
  expect([await store.table("old").count(), await texts(store.table("té").entries())]).toEqual([0, [["k", "v"]]]);
  expect([await texts(store.journal("j", {}).read()), await store.journal("j", {}).last()]).toEqual([[[7, "r"]], 9]);
});

test("an export overwrites only an earlier backup, and not with nothing", async () => {
  const { folder, store, command } = await host();
  const file = join(folder, "backup");
  writeFileSync(file, SMALL);
  expect((await command(["export", file])).stderr).toContain("The store is empty");
  expect((await command(["export", join(folder, "key")])).stderr).toContain("is not a backup");
  expect([readFileSync(file, "utf8"), readdirSync(folder).sort()]).toEqual([SMALL, ["backup", "key", "postern.conf"]]);
  await store.table("t").put("brief", { value: bytes("v"), ttlSeconds: 0.01 });
  await sleep(20);
  expect((await command(["export", file])).stdout).toContain("0 entries in 1 table");
  expect(statSync(file).mode & 0o777).toBe(0o600);
});

test("a copy of a store in use is a store, and overwrites nothing", async () => {
  const { folder, store, command } = await host();
  await store.table("t").put("k", { value: bytes("v") });
  const file = join(folder, "copy");
  expect(await command(["copy", file])).toMatchObject({ status: 0, stderr: "" });
  expect(await command(["copy", file])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Name a new file"),
  });
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const restored = open({ state_dir: folderWith({ "sqlite/store.db": readFileSync(file) }) }).table("t");
  await restored.put("next", { value: bytes("w") });
  expect(await restored.getMany(["k", "next"])).toEqual([bytes("v"), bytes("w")]);
});

test("an export is of one moment", async () => {
  const config = { state_dir: folderWith() };
  const table = open(config).table("t");
  await table.put("big", { value: Buffer.alloc(2e6) });
  const pieces = exportStore(open(config, "read").breaker, noTotals());
  await pieces.next();
  await table.put("later", { value: bytes("v") });
  expect((await all(pieces)).join("")).toMatch(/^\{"sha256"/);
});

test("a backup that is cut, changed or of a newer version is refused, and the store is left alone", async () => {
  const store = open({ state_dir: folderWith() });
  await store.table("old").put("k", { value: bytes("v") });
  const sound = bytes(SMALL.trim());
  const place = fc.nat(sound.length - 1);
  const cut = place.map((end) => sound.subarray(0, end));
  const changed = fc
    .tuple(place, fc.nat(7))
    .map(([at, bit]) => sound.map((byte, n) => (n === at ? byte ^ (1 << bit) : byte)));
  const isRefused = (content) => expect(load(store, content)).rejects.toThrow(BadBackup);
  await fc.assert(
    fc.asyncProperty(fc.oneof(cut, changed), async (content) => void (await isRefused(content))),
    { seed: 4 },
  );
  await isRefused(SMALL + SMALL);
  await isRefused(written({ postern_backup: { toString: 0 } }));
  await isRefused(written(HEADER, { key: "no table", value: "" }));
  await expect(load(store, written({ postern_backup: 2 }))).rejects.toThrow("needs a newer Postern");
  expect(await store.table("old").count()).toBe(1);
});

test.each([
  ["CRLF and a byte-order mark", `\ufeff${SMALL.replaceAll("\n", "\r\n")}`],
  ["blank lines and spaces", `\n${SMALL.replaceAll("\n", " \n\n")}`],
  ["no last line end", SMALL.trim()],
  ["UTF-16", Buffer.from(`\ufeff${SMALL}`, "utf16le")],
])("a backup saved with %s reads the same", async (_, content) => {
  const store = open({ state_dir: folderWith() });
  await load(store, content);
  expect(await texts(store.table("té").entries())).toEqual([["k", "v"]]);
});
