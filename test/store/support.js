import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { z } from "zod";
import { openStore } from "../../dist/store/open.js";
import { storeShape } from "../../dist/store/schema.js";

vi.setConfig({ testTimeout: 120_000, hookTimeout: 120_000 });

export const bytes = (text) => Buffer.from(text);

export const configOf = (written) => z.object(storeShape).parse(written);

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 50 });

export function folder() {
  const path = mkdtempSync(join(tmpdir(), "postern-store-"));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** A store that closes with the test. `logged` has its log's lines. */
export function open(written, mode = "command") {
  const logged = [];
  const keep = (line) => logged.push(line);
  const store = openStore(configOf(written), { mode, log: { info: keep, warn: keep } });
  onTestFinished(() => store.close());
  return { ...store, logged };
}

export async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export const texts = async (iterable) => (await all(iterable)).map(([key, value]) => [key, String(value)]);
