import { withCrlf } from "../line-ends.js";
import { parseMessage } from "../message.js";
import type { Message } from "../types.js";

const PREAMBLE = /^(?:\xef\xbb\xbf)?(?:From (?!\s*:).*\s+)?/;

/** A file that was saved and then attached may have other line ends, and an mbox's first line. */
export function parseAttachedMessage(content: Buffer): Message {
  const start = PREAMBLE.exec(content.toString("latin1"))?.[0].length;
  return parseMessage(withCrlf(content.subarray(start)));
}
