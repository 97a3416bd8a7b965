// From the bytes that a client sent to a message.
import { Readable } from "node:stream";
import { gunzipSync, inflateSync } from "node:zlib";
import { splitMessages } from "../../mail/mbox.js";
import { parseMessage } from "../../mail/message.js";
import { readSavedText } from "../../mail/saved-text.js";
import type { Message } from "../../mail/types.js";
import { printable } from "../../util/printable.js";
import { reasonOf } from "../../util/reason.js";
import { RequestError } from "../request-error.js";
import { tooLarge } from "../upload-limits.js";

export interface Upload {
  readonly bytes: Buffer;
  readonly compression?: string;
  /** For the bytes once they are unpacked. */
  readonly limit: number;
}

const UNPACKERS = new Map<string, (bytes: Buffer, limit: number) => Buffer | Promise<Buffer>>([
  ["identity", (bytes) => bytes],
  ["zlib", (bytes, maxOutputLength) => inflateSync(bytes, { maxOutputLength })],
  ["gzip", (bytes, maxOutputLength) => gunzipSync(bytes, { maxOutputLength })],
  ["zstd", unpackZstd],
]);

export async function unpack({ bytes, compression = "identity", limit }: Upload): Promise<Buffer> {
  const unpacker = UNPACKERS.get(compression.toLowerCase());
  if (!unpacker) throw new RequestError(415, `The compression "${printable(compression, 40)}" is unknown. Use none.`);
  try {
    return await unpacker(bytes, limit);
  } catch (error) {
    if (error instanceof RequestError) throw error;
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") throw tooLarge(limit);
    throw new RequestError(400, `The message cannot be unpacked as ${compression}: ${reasonOf(error)}`);
  }
}

/** Newer versions of rspamc always compress, and Node 20 has no zstd. */
async function unpackZstd(bytes: Buffer, limit: number): Promise<Buffer> {
  const { Decompress } = await import("fzstd").catch(() => {
    throw new RequestError(415, "The message is compressed with zstd, which needs the npm package fzstd. Install it.");
  });
  const blocks: Uint8Array[] = [];
  let size = 0;
  new Decompress((block) => {
    size += block.length;
    if (size > limit) throw tooLarge(limit);
    blocks.push(block);
  }).push(bytes, true);
  return Buffer.concat(blocks);
}

/** Read as a saved file is: any line ends, UTF-16, and with or without an mbox's first line. */
export async function messageIn(upload: Upload): Promise<Message> {
  for await (const { raw } of splitMessages(readSavedText(Readable.from([await unpack(upload)])), true)) {
    if (raw?.length) return parseMessage(raw);
  }
  throw new RequestError(400, "The message is empty. Send it as the body of the request.");
}

/** For a task that takes no message. */
export const NO_UPLOAD: Upload = { bytes: Buffer.alloc(0), limit: 0 };
