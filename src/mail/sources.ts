// Reads saved mail for the commands: files, mboxes, folders and Maildirs.

import { closeSync, createReadStream, existsSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { type Rights, rightsFor } from "../util/privileges.js";
import { reasonOf } from "../util/reason.js";
import { MAX_MESSAGE_BYTES, splitMessages } from "./mbox.js";
import { readSavedText, withSample } from "./saved-text.js";

export type SourceItem = { file: string; raw: Buffer } | { file: string; error: string };

const CHUNK_BYTES = 256 * 1024;
const SAMPLE_BYTES = 1024;
/** What mail servers keep beside cur and new. */
const MAILDIR_BOOKKEEPING = /^(?:tmp$|dovecot[.-]|courier[a-z]+$|maildir(?:folder|size)$|subscriptions$)/;

/**
 * The messages in files, mboxes, folders and Maildirs, or on standard input for "-", with CRLF line ends.
 * What cannot be read gives an item with an error, and the rest goes on. A file whose start `isVerbatim` accepts is
 * no mail, and gives one item with its bytes as they are.
 */
export async function* readMessages(paths: readonly string[], isVerbatim?: Sniffer): AsyncIterable<SourceItem> {
  for (const path of paths) {
    if (path === "-") yield* readSource(path, process.stdin, false, isVerbatim);
    else
      yield* readPath(path, { named: true, inMaildir: false, visited: new Set(), rights: rightsFor(path), isVerbatim });
  }
}

type Sniffer = (start: Buffer) => boolean;

interface Place {
  /** Named by the user rather than found in a folder. */
  readonly named: boolean;
  /** Directly in a Maildir's cur or new, where a file is one message. */
  readonly inMaildir: boolean;
  /** The folders entered so far, so that symbolic links cannot lead in circles. */
  readonly visited: Set<string>;
  readonly rights: Rights;
  readonly isVerbatim: Sniffer | undefined;
}

async function* readPath(path: string, place: Place): AsyncGenerator<SourceItem> {
  const { named, inMaildir, visited, rights, isVerbatim } = place;
  try {
    const status = rights(() => statSync(path, { bigint: true }));
    if (status.isFile()) {
      yield* readSource(path, fileChunks(path, Number(status.size), rights), inMaildir, isVerbatim);
    } else if (status.isDirectory()) {
      const identity = `${status.dev}:${status.ino}`;
      if (visited.has(identity)) return;
      visited.add(identity);
      yield* readFolder(path, place);
    } else if (named) {
      // A pipe that merely lies in a folder would block for ever.
      yield* readSource(path, createReadStream(path, { fd: rights(() => openSync(path, "r")) }), false, isVerbatim);
    }
  } catch (error) {
    yield { file: path, error: explain(error) };
  }
}

async function* readFolder(folder: string, place: Place): AsyncGenerator<SourceItem> {
  const { rights } = place;
  const holdsBookkeeping = rights(() => isMaildir(folder));
  const inMaildir = ["cur", "new"].includes(basename(folder)) && rights(() => isMaildir(join(folder, "..")));
  for (const name of rights(() => readdirSync(folder)).sort()) {
    const path = join(folder, name);
    if (name.startsWith(".") && !rights(() => isMaildir(path))) continue;
    if (holdsBookkeeping && MAILDIR_BOOKKEEPING.test(name)) continue;
    yield* readPath(path, { ...place, named: false, inMaildir });
  }
}

/** Copying often drops the folders of a Maildir that are empty. */
function isMaildir(folder: string): boolean {
  return existsSync(join(folder, "cur/")) || existsSync(join(folder, "new/"));
}

/** Reads synchronously: for a small file the trips through the thread pool cost more than scanning it. */
async function* fileChunks(path: string, size: number, rights: Rights): AsyncGenerator<Buffer> {
  const descriptor = rights(() => openSync(path, "r"));
  try {
    while (true) {
      const chunk = Buffer.allocUnsafe(Math.min(size || CHUNK_BYTES, CHUNK_BYTES));
      const length = readSync(descriptor, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

async function* readSource(
  path: string,
  source: AsyncIterable<Buffer>,
  single: boolean,
  isVerbatim?: Sniffer,
): AsyncGenerator<SourceItem> {
  try {
    const { first, chunks } = isVerbatim ? await peek(source) : { first: undefined, chunks: source };
    if (first && isVerbatim?.(first)) return yield await verbatimItem(path, chunks);
    for await (const { raw, number } of splitMessages(readSavedText(chunks), single)) {
      yield toItem(number === undefined ? path : `${path}#${number}`, raw);
    }
  } catch (error) {
    yield { file: path, error: explain(error) };
  }
}

/** The first chunk, and all of them from the start. */
async function peek(source: AsyncIterable<Buffer>): Promise<{ first?: Buffer; chunks: AsyncIterable<Buffer> }> {
  const rest = withSample(source);
  const { value: first } = await rest.next();
  async function* chunks(): AsyncGenerator<Buffer> {
    if (first) yield first;
    yield* rest;
  }
  return { first, chunks: chunks() };
}

async function verbatimItem(file: string, chunks: AsyncIterable<Buffer>): Promise<SourceItem> {
  const all: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > MAX_MESSAGE_BYTES) return { file, error: `it is larger than ${MAX_MESSAGE_BYTES / 2 ** 20} MB` };
    all.push(chunk);
  }
  return { file, raw: Buffer.concat(all) };
}

function toItem(file: string, raw: Buffer | undefined): SourceItem {
  if (!raw) return { file, error: `the message is larger than ${MAX_MESSAGE_BYTES / 2 ** 20} MB` };
  if (raw.length === 0) return { file, error: "it is empty" };
  const start = raw.toString("latin1", 0, SAMPLE_BYTES);
  if (start.includes("\0") && !/^[\w-]+[ \t]*:/.test(start)) {
    return { file, error: "it is binary data, not mail: unpack it, or save the message as .eml or mbox" };
  }
  return { file, raw };
}

/** The system's words without the call and the path, which the item already names. */
function explain(error: unknown): string {
  const { errno } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? reasonOf(error);
}
