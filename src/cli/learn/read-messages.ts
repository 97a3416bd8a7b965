import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { parseMessage } from "../../mail/message.js";
import { readMessages, type SourceItem } from "../../mail/sources.js";
import type { Message } from "../../mail/types.js";
import { printable } from "../../util/printable.js";
import { rightsFor } from "../../util/privileges.js";
import type { ImapItem } from "./imap/session.js";
import { isImapUrl } from "./imap/url.js";

const MAX_PATH = 4096;
const REDRAW_MS = 100;
const BAR_WIDTH = 30;
/** Index files and notes can look like a header, but have none of these. */
const FIELDS_OF_MAIL = ["from", "to", "subject", "date", "message-id", "received", "content-type"];
const CLEAR_LINE = "\r\x1b[K";

/**
 * The messages under `paths`, with a bar on a terminal. What cannot be read is named, and sets the exit status.
 * `readImap` is needed if there are IMAP URLs among them.
 */
export async function* messagesWithProgress(
  paths: readonly string[],
  verb: string,
  readImap?: (url: string) => AsyncIterable<ImapItem>,
): AsyncIterable<{ file: string; message: Message }> {
  const draw = (text: string): unknown => process.stderr.isTTY && process.stderr.write(`${CLEAR_LINE}${text}`);
  const tell = (file: string, text: string): void => {
    draw("");
    console.error(printable(`${file}: ${text}`, MAX_PATH));
  };
  const complain = (file: string, problem: string): void => {
    tell(file, problem);
    process.exitCode = 1;
  };
  async function* items(): AsyncIterable<Item> {
    for (const url of paths.filter(isImapUrl)) yield* readImap?.(url) ?? [];
    yield* localItems(
      paths.filter((path) => !isImapUrl(path)),
      verb,
    );
  }
  let [count, drawn] = [0, -REDRAW_MS];
  try {
    for await (const item of items()) {
      if ("note" in item) tell(item.file, item.note);
      if ("error" in item) complain(item.file, item.error);
      if (!("raw" in item)) continue;
      const message = parseMessage(item.raw);
      if (FIELDS_OF_MAIL.some((name) => message.headers.has(name))) yield { file: item.file, message };
      else complain(item.file, "it has no header fields such as From or Subject, so it is not mail");
      count++;
      if (performance.now() - drawn < REDRAW_MS) continue;
      drawn = performance.now();
      draw(`${verb} ${item.share === undefined ? "" : bar(Math.min(item.share, 1))}${count}`);
    }
  } finally {
    draw("");
  }
}

type Item = ImapItem | (SourceItem & { share?: number });

async function* localItems(paths: readonly string[], verb: string): AsyncIterable<Item> {
  const total =
    process.stderr.isTTY && !paths.includes("-")
      ? paths.reduce((sum, path) => sum + rightsFor(path)(() => sizeOf(path)), 0)
      : 0;
  const junkFolderOf = junkFolderFinder(paths);
  const leftOut = new Set<string>();
  let bytes = 0;
  for await (const item of readMessages(paths)) {
    bytes += "raw" in item ? item.raw.length : 0;
    const junkFolder = verb === "ham" && "raw" in item && junkFolderOf(item.file);
    if (junkFolder) leftOut.add(junkFolder);
    else yield { ...item, share: total > 0 ? bytes / total : undefined };
  }
  for (const file of leftOut) yield { file, note: "left out; name it if it is ham" };
}

function bar(share: number): string {
  return `[${"#".repeat(share * BAR_WIDTH).padEnd(BAR_WIDTH, ".")}] ${Math.floor(share * 100)}% `;
}

/** An estimate: the reader is the one to say what is wrong with a path. */
function sizeOf(path: string): number {
  try {
    const status = statSync(path);
    if (!status.isDirectory()) return status.size;
    const entries = readdirSync(path, { withFileTypes: true }).filter((entry) => !entry.isSymbolicLink());
    return entries.reduce((sum, { name }) => sum + sizeOf(join(path, name)), 0);
  } catch {
    return 0;
  }
}

// A mailbox holds its other folders, so naming it as ham must not teach the junk in them.

/** As mail programs name them. Maildir++ joins names with dots, and writes letters outside ASCII as "&…-". */
const JUNK_NAME =
  /(?:^|\.)(?:junk|spam|trash|bin$|deleted|papierkorb|gel(?:ö|&APY-)scht|corbeille|courrier ind|papelera|correo no deseado|cestino|lixeira|prullenbak|ongewenst)/i;
const SINGLE_MESSAGE = /\.(?:eml|txt|msg)$/i;

/** Gives the folder or mbox of junk or trash that a file lies in, unless the user named that or something inside it. */
function junkFolderFinder(paths: readonly string[]): (file: string) => string | undefined {
  const named = new Set(paths.map((path) => resolve(path)));
  return (file) => {
    if (named.has(resolve(file))) return undefined;
    for (let path = file.replace(/#\d+$/, ""); !named.has(resolve(path)); path = dirname(path)) {
      if (path === dirname(path)) break;
      const isMessage = SINGLE_MESSAGE.test(path) || /^(?:cur|new)$/.test(basename(dirname(path)));
      if (!isMessage && JUNK_NAME.test(basename(path))) return path;
    }
    return undefined;
  };
}
