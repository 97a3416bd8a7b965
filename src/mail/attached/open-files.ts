// Has the reader process open the PDFs, archives and QR codes of a message, and keeps what it finds for the rules.
import { once } from "../../util/memoize.js";
import type { Message } from "../types.js";
import { readCompressed } from "./compressed.js";
import { type AttachedFile, attachedTo } from "./files.js";
import { MAX_FILE_BYTES, MAX_FILES_OPENED } from "./limits.js";
import { announcesCode, likelyCodes } from "./pictures.js";
import { readInProcess } from "./reader/client.js";
import type { Contents, Request } from "./reader/protocol.js";

const opened = once((_: Message) => new Map<AttachedFile, Contents>());

/** What `openFiles` found in a file, if it opened it. */
export const contentsOf = (message: Message, file: AttachedFile): Contents | undefined => opened(message).get(file);

/** Ends within `timeoutMs`. What is not read by then is noted in `attachedTo(message).unread`. */
export async function openFiles(message: Message, timeoutMs: number): Promise<void> {
  const deadline = performance.now() + timeoutMs;
  const { files, unread } = attachedTo(message);
  if (files.length === 0) return;
  // The cheap kinds go first, and small files before large ones, so that one slow file hides no other.
  const queue = [
    ...requests("picture", likelyCodes(message, files)),
    ...requests("archive", files.filter(isArchive)),
    ...requests(
      "pdf",
      files.filter(({ format }) => format === "pdf"),
    ),
  ];
  for (const [index, { file, format }] of queue.entries()) {
    if (opened(message).has(file)) continue;
    if (index >= MAX_FILES_OPENED) unread.add(`more than ${MAX_FILES_OPENED} files to open`);
    else if (file.content().length > MAX_FILE_BYTES) unread.add(`${file.place}: over ${MAX_FILE_BYTES >> 20} MB`);
    else {
      const expectsCode = format === "pdf" && announcesCode(message);
      const contents = await readInProcess({ format, content: file.content(), expectsCode }, deadline);
      opened(message).set(file, contents);
      if (contents.failure) unread.add(`${file.place}: ${contents.failure}`);
    }
  }
}

function isArchive(file: AttachedFile): boolean {
  return file.format === "archive" || (file.format === "compressed" && readCompressed(file).isTar);
}

function requests(format: Request["format"], files: readonly AttachedFile[]) {
  return files.toSorted((a, b) => a.content().length - b.content().length).map((file) => ({ file, format }));
}
