import { createHash, randomUUID } from "node:crypto";
import { constants, mkdir, open, readFile, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { reasonOf } from "../../util/reason.js";
import { type Download, type DownloadLimits, download, type Validators } from "./download.js";
import { Source, type SourceOptions } from "./source.js";

/** How long the filter's start waits for a map of which it has no copy. */
const START_WAIT_MS = 2000;
const RETRY_MS = 30_000;
const JITTER = 0.2;
const COPY_VERSION = 1;
/** A command reads the copies while it is still root, as the other maps may be root's alone. */
const READ_NO_LINK = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

interface HttpOptions extends SourceOptions, DownloadLimits {
  readonly stateDir: string;
  readonly offline: boolean;
  /** Undefined in a command, which downloads at most once and saves nothing. */
  readonly intervalMs: number | undefined;
  /** Ends the polling. */
  readonly closed: AbortSignal;
}

export async function openUrl(written: string, options: HttpOptions): Promise<Source> {
  if (!URL.canParse(written)) throw new Error("a map's URL is not valid. Write / ? # and @ in a password as %XX.");
  const url = new URL(written);
  const name = withoutSecrets(url);
  const source = new Source(name, options);
  const id = createHash("sha256").update(`${options.kind} ${url.href}`).digest("hex").slice(0, 32);
  const copyPath = join(options.stateDir, "maps", id);
  const { intervalMs, offline, log } = options;
  let known = await restoreCopy(copyPath, source);

  /** Whether it went well. */
  async function refresh(): Promise<boolean> {
    try {
      const fresh = await download(url, known, options);
      if (!fresh) return true;
      await source.update(fresh.bytes);
      known = { etag: fresh.etag, lastModified: fresh.lastModified };
      if (intervalMs === undefined) return true;
      await saveCopy(copyPath, fresh).catch((error) => log.warn(`map ${name} cannot be saved: ${reasonOf(error)}`));
      return true;
    } catch (error) {
      source.fail(error);
      return false;
    }
  }

  if (intervalMs === undefined) {
    if (!offline && !source.table) await refresh();
    return source;
  }
  const poll = async (): Promise<number> => ((await refresh()) ? intervalMs : Math.min(intervalMs, RETRY_MS));
  const hasCopy = source.table !== undefined;
  const first = poll().then((pauseMs) => keepPolling(pauseMs, poll, options.closed));
  if (!hasCopy) await Promise.race([first, new Promise((resolve) => setTimeout(resolve, START_WAIT_MS).unref())]);
  return source;
}

/** `poll` returns the next pause, and must not reject. The timer keeps no process alive. */
function keepPolling(pauseMs: number, poll: () => Promise<number>, closed: AbortSignal): void {
  const jittered = pauseMs * (1 + JITTER * (2 * Math.random() - 1));
  setTimeout(async () => closed.aborted || keepPolling(await poll(), poll, closed), jittered).unref();
}

/** A token may be in the login, the query or the path, so only the server and a plain file name are shown. */
function withoutSecrets({ origin, pathname }: URL): string {
  const file = /\/([\w-]{1,24}(?:\.\w{1,5}){1,2})$/.exec(pathname)?.[1];
  return pathname === `/${file}` ? origin + pathname : `${origin}/.../${file ?? ""}`;
}

/** A copy is one line of JSON and then the bytes as they came. One that cannot be used is downloaded anew. */
async function restoreCopy(path: string, source: Source): Promise<Validators> {
  try {
    const saved = await readFile(path, { flag: READ_NO_LINK });
    const start = saved.indexOf("\n") + 1;
    const { version, length, etag, lastModified } = JSON.parse(saved.toString("utf8", 0, start));
    if (version !== COPY_VERSION || length !== saved.length - start) return {};
    source.table = (await source.read(saved.subarray(start))).table;
    return { etag, lastModified };
  } catch {
    return {};
  }
}

async function saveCopy(path: string, { bytes, ...validators }: Download): Promise<void> {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  const draft = `${path}.${randomUUID()}`;
  const file = await open(draft, "wx", 0o600);
  try {
    await file.writeFile(`${JSON.stringify({ version: COPY_VERSION, length: bytes.length, ...validators })}\n`);
    await file.writeFile(bytes);
    await file.sync();
    await rename(draft, path);
  } finally {
    await file.close();
    await rm(draft, { force: true });
  }
}
