// Writes and opens the file of a backup, for `postern backup`, `restore` and `store`.
import { randomUUID } from "node:crypto";
import { type FileHandle, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { exportStore } from "../../store/backup/export.js";
import { type Kind, noTotals, type Totals } from "../../store/backup/format.js";
import { BadBackup, formatOf, readBackup } from "../../store/backup/read.js";
import type { OpenedStore } from "../../store/open.js";
import { holding, rightsFor } from "../../util/privileges.js";
import { reasonOf } from "../../util/reason.js";
import { syncFolder } from "../../util/sync-folder.js";

/** Runs one step on the backup's file with the rights that it takes. */
type Allowed = <Result>(work: () => Promise<Result>) => Promise<Result>;

interface Content {
  readonly kind: Kind;
  readonly text: AsyncIterable<string>;
  /** Complete once the text has been read. */
  readonly totals: Totals;
}

export function describeTotals({ entries, tables, records, journals }: Totals): string {
  const some = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;
  return `${some(entries, "entry", "entries")} in ${some(tables, "table")} and ${some(records, "record")} in ${some(journals, "journal")}`;
}

export const isStdout = (path: string): boolean => path === "-" || path === "/dev/stdout";

/** With `siteLines` it is the backup of a whole site. */
export async function writeBackup(path: string, store: OpenedStore, siteLines?: readonly object[]): Promise<Totals> {
  const totals = noTotals();
  const text = exportStore(store.breaker, totals, siteLines);
  if (isStdout(path)) await pipeline(text, process.stdout, { end: false });
  else await writeTo(path, { text, totals, kind: siteLines ? "postern_site" : "postern_backup" });
  return totals;
}

async function writeTo(path: string, content: Content): Promise<void> {
  const rights = rightsFor(path);
  const allowed: Allowed = (work) => holding(rights, work);
  const stats = await allowed(() => stat(path)).catch(() => undefined);
  if (stats?.isDirectory()) throw new Error(`${path} is a folder. Name a file in it.`);
  if (stats && !stats.isFile())
    await pipeline(content.text, (await allowed(() => open(path, "w"))).createWriteStream());
  else await replaceBackup(stats ? await allowed(() => realpath(path)) : path, Boolean(stats?.size), allowed, content);
}

/** An earlier backup stays until the new one is whole and on the disk. */
async function replaceBackup(
  path: string,
  isTaken: boolean,
  allowed: Allowed,
  { text, totals, kind }: Content,
): Promise<void> {
  const earlier = isTaken ? await using(await allowed(() => open(path)), formatOf) : undefined;
  if (isTaken && !earlier) throw new Error(`${path} exists and is not a backup. Choose another name.`);
  if (earlier?.kind === "postern_site" && kind !== earlier.kind) {
    throw new Error(`${path} holds keys and configuration too. Choose another name, or use "postern backup".`);
  }
  const draft = `${path}.${process.pid}.part`;
  const file = await allowed(() => open(draft, "wx", 0o600)).catch((error) => {
    throw new Error(`${path} cannot be written (${reasonOf(error)}). Choose a folder that you may write to.`);
  });
  try {
    await using(file, () => writeFile(file, text).then(() => file.sync()));
    if (isTaken && totals.tables + totals.journals === 0 && (await hasCollections(path, allowed))) {
      throw new Error(`The store is empty, so ${path} was kept. Check that -c names the filter's configuration.`);
    }
    await allowed(() => rename(draft, path).then(() => syncFolder(dirname(path))));
  } finally {
    await allowed(() => rm(draft, { force: true }));
  }
}

async function hasCollections(path: string, allowed: Allowed): Promise<boolean> {
  const firstLine = (file: FileHandle) => readBackup(file).next();
  return using(await allowed(() => open(path)), firstLine).then(
    ({ done }) => !done,
    () => true,
  );
}

/** `untouched` says what a bad backup has left as it was. */
export async function withBackup<Result>(
  path: string,
  untouched: string,
  work: (file: FileHandle) => Promise<Result>,
): Promise<Result> {
  const rights = rightsFor(path);
  const stats = path === "-" ? undefined : await holding(rights, () => stat(path)).catch(() => undefined);
  if (path !== "-" && (!stats || stats.isDirectory())) throw new Error(`There is no file ${path} that you may read.`);
  const named = stats && (await holding(rights, () => open(path)));
  const file = named && stats.isFile() ? named : await spool(named?.createReadStream() ?? process.stdin);
  try {
    return await using(file, work);
  } catch (error) {
    if (!(error instanceof BadBackup)) throw error;
    throw new Error(`${path === "-" ? "The input" : path} ${error.message}. ${untouched}`);
  }
}

/** A backup is read twice, and a pipe cannot be. The copy has no name, so nothing is left behind. */
async function spool(input: AsyncIterable<Buffer>): Promise<FileHandle> {
  const path = join(tmpdir(), `postern-${randomUUID()}`);
  const rights = rightsFor(path);
  const file = await holding(rights, () => open(path, "wx+", 0o600));
  await holding(rights, () => rm(path));
  await writeFile(file, input);
  return file;
}

function using<Result>(file: FileHandle, work: (file: FileHandle) => Promise<Result>): Promise<Result> {
  return work(file).finally(() => file.close());
}
