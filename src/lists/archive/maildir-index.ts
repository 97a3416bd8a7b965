// The posts in a list's Maildir, by thread. The files are the only record, so an operator can add and remove them.
import { open, readdir } from "node:fs/promises";
import { join } from "node:path";
import { parseDate } from "../../mail/date.js";
import { withCrlf } from "../../mail/line-ends.js";
import { parseMessage } from "../../mail/message.js";
import type { Message } from "../../mail/types.js";
import { idOf } from "../tokens.js";

const HEADER_BYTES = 64 * 1024;
const FILES_AT_ONCE = 16;
const MAX_FIELD = 300;
const MAX_REFERENCES = 20;

export interface Post {
  /** Stays the same when a mail program moves the file to cur/. */
  readonly id: string;
  readonly file: string;
  readonly time: number;
  readonly subject: string;
  readonly from: { readonly name: string; readonly address: string };
  /** Hashes of its own Message-ID and of those that it refers to. */
  readonly messageIds: readonly string[];
}

/** The oldest post first. */
export type Thread = readonly [Post, ...Post[]];

export class MaildirIndex {
  readonly #maildir: string;
  #byFile = new Map<string, Post>();
  /** The newest first. */
  posts: readonly Post[] = [];
  /** The one with the newest post first. */
  threads: readonly Thread[] = [];

  constructor(maildir: string) {
    this.#maildir = maildir;
  }

  /** Reads the headers of the files that are new since the last call. */
  async refresh(): Promise<void> {
    const files = (await Promise.all(["new", "cur"].map((folder) => filesIn(this.#maildir, folder)))).flat();
    const unread = files.filter((file) => !this.#byFile.has(file));
    if (unread.length === 0 && files.length === this.#byFile.size) return;
    for (let start = 0; start < unread.length; start += FILES_AT_ONCE) {
      const reading = unread.slice(start, start + FILES_AT_ONCE).map(async (file) => {
        const message = await this.read({ file }, HEADER_BYTES);
        if (message) this.#byFile.set(file, describe(file, message));
      });
      await Promise.all(reading);
    }
    this.posts = files.flatMap((file) => this.#byFile.get(file) ?? []).sort(newestFirst);
    this.#byFile = new Map(this.posts.map((post) => [post.file, post]));
    this.threads = threadsOf(this.posts);
  }

  /** Undefined if the file has gone meanwhile. */
  async read({ file }: Pick<Post, "file">, maxBytes = Number.POSITIVE_INFINITY): Promise<Message | undefined> {
    const handle = await open(join(this.#maildir, file)).catch(unlessMissing);
    if (!handle) return undefined;
    try {
      const buffer = Buffer.allocUnsafe(Math.min((await handle.stat()).size, maxBytes));
      const { bytesRead } = await handle.read(buffer, 0, buffer.length, 0);
      return parseMessage(withCrlf(buffer.subarray(0, bytesRead)));
    } finally {
      await handle.close();
    }
  }
}

/** Within one second, a reply is known by its references. */
function newestFirst(a: Post, b: Post): number {
  return b.time - a.time || b.messageIds.length - a.messageIds.length;
}

function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== "ENOENT") throw error;
  return undefined;
}

/** Without those that a mail program has marked as deleted. */
async function filesIn(maildir: string, folder: string): Promise<string[]> {
  const entries = (await readdir(join(maildir, folder), { withFileTypes: true }).catch(unlessMissing)) ?? [];
  return entries
    .filter((each) => each.isFile() && !/^\.|:2,\w*T/.test(each.name))
    .map(({ name }) => `${folder}/${name}`);
}

function describe(file: string, { headers, subject, from }: Message): Post {
  const [name = ""] = file.slice(file.indexOf("/") + 1).split(":");
  // The name tells when we took the post. An author's Date could pin a thread to the top.
  const time =
    Number(/^(\d{1,11})\./.exec(name)?.[1]) * 1000 || parseDate(headers.get("date") ?? "")?.date.getTime() || 0;
  const idsIn = (field: string): string[] => headers.raw(field)[0]?.match(/<[^<>\s]+>/g) ?? [];
  const ids = ["message-id", "in-reply-to", "references"].flatMap(idsIn).slice(0, MAX_REFERENCES);
  // A slice would keep the whole header in memory.
  const kept = (text = ""): string => Buffer.from(text.slice(0, MAX_FIELD)).toString();
  return {
    ...{ id: idOf(name), file, time, subject: kept(subject) },
    from: { name: kept(from?.name), address: kept(from?.address) },
    messageIds: [...new Set(ids)].map((id) => idOf(id)),
  };
}

/** Posts that share a Message-ID, even that of a post which is missing, are one thread. */
function threadsOf(posts: readonly Post[]): Thread[] {
  const parents = new Map<string, string>();
  function rootOf(start: string): string {
    let id = start;
    for (let parent = parents.get(id); parent; parent = parents.get(id)) {
      const above = parents.get(parent) ?? parent;
      parents.set(id, above);
      id = above;
    }
    return id;
  }
  for (const { id, messageIds } of posts) {
    for (const other of messageIds) if (rootOf(id) !== rootOf(other)) parents.set(rootOf(id), rootOf(other));
  }
  const threads = new Map<string, [Post, ...Post[]]>();
  for (const post of posts) {
    const root = rootOf(post.id);
    if (!threads.get(root)?.push(post)) threads.set(root, [post]);
  }
  for (const thread of threads.values()) thread.reverse();
  return [...threads.values()];
}
