import { createHash } from "node:crypto";
import type { Breaker } from "../breaker.js";
import { recordsOf, rowsOf } from "../collections.js";
import { addTo, BACKUP_VERSION, type Kind, type Line, type Totals } from "./format.js";

const CHUNK_LENGTH = 64 * 1024;

/** The text of a backup, in pieces. It counts what it gives in `totals`. With `siteLines` it is a site's backup. */
export async function* exportStore(
  breaker: Breaker,
  totals: Totals,
  siteLines?: readonly object[],
): AsyncGenerator<string> {
  const hash = createHash("sha256");
  const kind: Kind = siteLines ? "postern_site" : "postern_backup";
  let chunk = `${JSON.stringify({ [kind]: BACKUP_VERSION, made: new Date() })}\n`;
  for (const site of siteLines ?? []) {
    hash.update(chunk);
    yield chunk;
    chunk = `${JSON.stringify({ site })}\n`;
  }
  for await (const line of linesOf(breaker)) {
    addTo(totals, line);
    chunk += `${JSON.stringify(line)}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    hash.update(chunk);
    yield chunk;
    chunk = "";
  }
  yield `${chunk}${JSON.stringify({ sha256: hash.update(chunk).digest("hex") })}\n`;
}

async function* linesOf(breaker: Breaker): AsyncGenerator<Line> {
  await breaker.run("read", async (backend) => backend.freeze?.());
  const collections = await breaker.run("read", (backend) => backend.collections());
  // Tables first: while the filter writes to Redis, an entry then never names a record that the backup lacks for being too new.
  collections.sort((a, b) => b.kind.localeCompare(a.kind) || Buffer.from(a.name).compare(Buffer.from(b.name)));
  for (const collection of collections) {
    const { kind, name, limits = {} } = collection;
    if (kind === "table") {
      yield { table: name, limits };
      for await (const { key, value, expires } of rowsOf(breaker, collection)) {
        yield { key, expires, value: value.toString("base64") };
      }
      continue;
    }
    const last = await breaker.run("read", (backend) => backend.last(collection));
    yield { journal: name, limits, last };
    for await (const { number, added, value } of recordsOf(breaker, collection, {
      from: 1,
      to: last,
      newestFirst: false,
    })) {
      yield { number, added, value: value.toString("base64") };
    }
  }
}
