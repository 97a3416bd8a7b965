import { readFile, stat } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { reasonOf } from "../../util/reason.js";
import { tooBig } from "./read.js";
import { Source, type SourceOptions } from "./source.js";

/** A file that has not changed for this long is taken to be completely written. */
const SETTLE_MS = 250;

interface FileOptions extends SourceOptions {
  /** Called if the first read fails. The file is still watched. */
  onUnusable(problem: string): void;
}

export async function openFile(path: string, options: FileOptions): Promise<Source> {
  const source = new Source(path, options);
  let seen = await versionOf(path);
  let settled = seen;
  try {
    // With no good copy to fall back on, a slip in one line must not cost the others, or keep smtpd from starting.
    const { table, faults } = await source.read(await contentOf(path, options.maxBytes));
    source.table = table;
    if (faults) options.log.warn(`lines left out: ${faults}`);
  } catch (error) {
    options.onUnusable(`cannot read the map ${path}: ${reasonOf(error)}.`);
  }

  async function takeChange(): Promise<void> {
    const version = await versionOf(path);
    if (version === seen) return;
    // A file that cannot be read is tried again and again, and mail must not wait each time.
    if (version !== settled) await sleep(SETTLE_MS);
    settled = version;
    const [content] = await Promise.allSettled([contentOf(path, options.maxBytes)]);
    if (version !== (await versionOf(path))) return;
    if (content.status === "rejected") throw content.reason;
    seen = version;
    await source.update(content.value);
  }

  source.takeChange = () => takeChange().catch((error) => source.fail(error));
  return source;
}

/** Unlike fs.watch, this also sees a file that is replaced, relinked or on NFS. */
function versionOf(path: string): Promise<string> {
  return stat(path).then(
    ({ ino, size, mtimeMs, ctimeMs }) => [ino, size, mtimeMs, ctimeMs].join(),
    () => "missing",
  );
}

async function contentOf(path: string, maxBytes: number): Promise<Buffer> {
  try {
    const stats = await stat(path);
    if (!stats.isFile()) throw new Error("it is not a regular file");
    if (stats.size > maxBytes) throw tooBig(maxBytes);
    return await readFile(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") throw new Error("there is no such file. Create it, or correct the path");
    throw code === "EACCES" ? new Error("permission denied. Let smtpd's user read it") : error;
  }
}
