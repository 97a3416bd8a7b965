// Reads IMAP folders without changing them: they are opened with EXAMINE, and read with BODY.PEEK.
import { isIP } from "node:net";
import { ImapFlow } from "imapflow";
import { isLoopback } from "../../../net/prefix.js";
import type { Bookmark } from "./bookmarks.js";
import { explained } from "./errors.js";
import { findFolder } from "./folders.js";
import { accountName, type ImapAccount, type ImapUrl } from "./url.js";

interface Login extends ImapAccount {
  readonly password: string;
  /** Trusted in place of Node's own authorities. */
  readonly ca: string | undefined;
}

export interface Reading {
  /** Of more messages than this, only the newest are read. */
  readonly newest?: number;
  /** Without it, the whole folder is read. */
  bookmarkOf?(folder: string): Bookmark;
}

/** A message and how much of its folder is done, or a note on what is left out. */
export type ImapItem = { file: string; raw: Buffer; share: number } | { file: string; note: string };

export interface ImapSession {
  /** `path` is one of the URLs with which the session was opened. */
  read(path: string, reading: Reading): AsyncIterable<ImapItem>;
  close(): Promise<void>;
}

/** So many are fetched with one command, and at most so many are read again after an interruption. */
const BATCH = 100;
const CONNECT_TIMEOUT_MS = 30_000;
/** Room for a SEARCH answer of millions of messages, and for what surrounds a message. */
const MAX_LINE = 32 * 2 ** 20;

export async function openSession(
  login: Login,
  urls: ReadonlyMap<string, ImapUrl>,
  maxMessage: number,
): Promise<ImapSession> {
  const client = clientFor(login, maxMessage);
  let lost: unknown;
  // The command in hand rejects too, but only this says why.
  client.on("error", (error) => {
    lost ??= error;
  });
  const folders = new Map<string, string>();
  try {
    const listed = await client
      .connect()
      .then(() => client.list({ listOnly: true }))
      .catch((error) => Promise.reject(explained(error.authenticationFailed ? error : (lost ?? error), login)));
    for (const [path, { folder }] of urls) folders.set(path, findFolder(folder, listed, accountName(login)));
  } catch (error) {
    client.close();
    throw error;
  }
  const failed = (error: unknown): never => {
    throw explained(lost ?? error, login);
  };

  async function* read(path: string, { newest = Infinity, bookmarkOf }: Reading): AsyncGenerator<ImapItem> {
    const folder = folders.get(path) as string;
    const bookmark = bookmarkOf?.(`${accountName(login)}/${folder}`);
    const { uidValidity, exists } = await client.mailboxOpen(folder, { readOnly: true }).catch(failed);
    const after = (await bookmark?.lastRead(`${uidValidity}`)) ?? 0;
    const unread = exists === 0 ? [] : await uidsAfter(client, after).catch(failed);
    if (unread.length > newest)
      yield {
        file: folder,
        note: `only the newest ${newest} of ${unread.length} messages are read (classifier.max_learns)`,
      };
    const uids = unread.slice(-newest);
    for (let start = 0; start < uids.length; start += BATCH) {
      const batch = uids.slice(start, start + BATCH);
      let done = start;
      try {
        for await (const { uid, raw } of fetchBatch(client, batch, maxMessage)) {
          const file = `${folder}, UID ${uid}`;
          done++;
          yield raw
            ? { file, raw, share: done / uids.length }
            : { file, note: "left out, as it is larger than max_message" };
        }
      } catch (error) {
        failed(error);
      }
      await bookmark?.advance(`${uidValidity}`, batch.at(-1) as number);
    }
  }

  return {
    read,
    close: () =>
      client
        .logout()
        .catch(() => {})
        .finally(() => client.close()),
  };
}

function clientFor({ isImaps, host, port, user, password, ca }: Login, maxMessage: number): ImapFlow {
  // No certificate names loopback, and nothing sent there leaves the host. The resolver has no say in what is loopback.
  const address = host === "localhost" ? "127.0.0.1" : host;
  const isClear = !isImaps && ca === undefined && isIP(address) !== 0 && isLoopback(address);
  return new ImapFlow({
    host: isClear ? address : host,
    port,
    secure: isImaps,
    doSTARTTLS: isImaps ? undefined : !isClear,
    tls: { ca, rejectUnauthorized: true },
    auth: { user, pass: password },
    logger: false,
    connectionTimeout: CONNECT_TIMEOUT_MS,
    maxLineLength: MAX_LINE,
    maxLiteralSize: maxMessage + 1,
    maxResponseSize: maxMessage + MAX_LINE,
  });
}

/** In rising order. Some mail programs move a message by copying it and leaving the original marked as deleted. */
async function uidsAfter(client: ImapFlow, after: number): Promise<number[]> {
  const found = await client.search({ uid: `${after + 1}:*`, deleted: false }, { uid: true });
  if (!found) throw new Error("the server does not list the folder's messages");
  // "n:*" always includes the last message, even if its UID is below n.
  return found.filter((uid) => uid > after).sort((a, b) => a - b);
}

/** One message at a time. One that is too big comes without its bytes, and one that has gone does not come. */
async function* fetchBatch(client: ImapFlow, uids: readonly number[], maxMessage: number) {
  const wanted: number[] = [];
  for (const { uid, size } of await client.fetchAll(uids.join(), { size: true }, { uid: true })) {
    // An answer without a size only tells of another program's change to a flag.
    if (size === undefined) continue;
    if (size > maxMessage) yield { uid, raw: undefined };
    else wanted.push(uid);
  }
  if (wanted.length > 0) {
    // Some servers only estimate sizes.
    const query = { source: { start: 0, maxLength: maxMessage + 1 } };
    for await (const { uid, source } of client.fetch(wanted.join(), query, { uid: true })) {
      if (source) yield { uid, raw: source.length > maxMessage ? undefined : source };
    }
  }
  // On a closed connection a fetch ends as if there were nothing, and the bookmark must not move on.
  if (!client.usable) throw new Error("the server closed the connection");
}
