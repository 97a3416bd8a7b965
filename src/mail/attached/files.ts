// Lists the files that a message carries, at any depth.
import { once } from "../../util/memoize.js";
import { contentStart } from "../part.js";
import { isBodyText } from "../texts.js";
import type { Message, Part } from "../types.js";
import { readCalendar } from "./calendar.js";
import { BYTES_FOR_FORMAT, type Format, formatOf } from "./formats.js";
import { MAX_INNER_FILES, MAX_MARKUP_BYTES, MAX_MESSAGE_BYTES, MAX_MESSAGE_DEPTH, MAX_MESSAGES } from "./limits.js";
import { parseAttachedMessage } from "./messages.js";

export interface AttachedFile {
  /** As the sender wrote it, or "". */
  readonly name: string;
  readonly type: string;
  readonly charset?: string | undefined;
  /** Decoded on first use. */
  content(): Buffer;
  /** The first bytes of the content, for which the rest is not decoded. */
  start(length: number): Buffer;
  readonly format: Format;
  /** Where it is, in words, such as "scan.pdf in note.eml". */
  readonly place: string;
  /** False for what is shown as part of a text: the body of an attached message, or a picture in a data: URL. */
  readonly isAttachment: boolean;
}

export interface AttachedFiles {
  readonly files: readonly AttachedFile[];
  /** What was not looked into, and why. */
  readonly unread: Set<string>;
}

type Bytes = Pick<AttachedFile, "content" | "start">;

const MAX_NAME_SHOWN = 60;
const DATA_URL = /data:(image\/[\w+.-]{1,40})(?:;[\w=-]{1,40}){0,2}; ?base64,([A-Za-z0-9+/\s]+)/gi;

export const attachedTo = once((message: Message): AttachedFiles => {
  const collector = new Collector();
  for (const part of message.attachments) collector.addPart(part, undefined);
  for (const { html, source } of message.texts) if (html) collector.addPictures(source, undefined);
  collector.enterHolders();
  return collector;
});

const bytesOfPart = (part: Part): Bytes => ({
  content: () => part.content(),
  start: (length) => contentStart(part, length),
});
const decoded = (content: Buffer): Bytes => ({
  content: () => content,
  start: (length) => content.subarray(0, length),
});

class Collector implements AttachedFiles {
  readonly files: AttachedFile[] = [];
  readonly unread = new Set<string>();
  readonly #depths = new Map<AttachedFile, number>();
  #innerFiles = 0;
  #messages = 0;
  #messageBytes = 0;
  #markupBytes = 0;

  addPart(part: Part, holder: AttachedFile | undefined): void {
    const { filename: name = "", type, parameters } = part;
    const file = { name, type, charset: parameters.get("charset"), ...bytesOfPart(part) };
    if (!isBodyText(part)) this.#add(file, holder);
    else this.#add({ ...file, isAttachment: false, format: type === "text/html" ? "page" : "text" }, holder);
  }

  addPictures(html: string, holder: AttachedFile | undefined): void {
    if (!html.includes("base64,")) return;
    for (const [, type = "", data = ""] of html.matchAll(DATA_URL)) {
      if (this.files.length >= MAX_INNER_FILES) return;
      this.#add({ name: "", type, ...decoded(Buffer.from(data, "base64")), isAttachment: false }, holder);
    }
  }

  /** Breadth first: the loop also meets the files that it adds. */
  enterHolders(): void {
    for (const file of this.files) {
      if (file.format === "message") this.#enterMessage(file);
      if (file.format === "calendar") this.#enterCalendar(file);
      if (file.format === "page" && this.#maySearch(file)) this.addPictures(file.content().toString("latin1"), file);
    }
  }

  #enterMessage(file: AttachedFile): void {
    const bytes = this.#messageBytes + file.content().length;
    const areTooMany = this.#messages >= MAX_MESSAGES || this.#innerFiles >= MAX_INNER_FILES;
    if (areTooMany || bytes > MAX_MESSAGE_BYTES || this.#depthOf(file) >= MAX_MESSAGE_DEPTH) {
      this.unread.add(`${file.place}: attached messages are too many, too large or nested too deep`);
      return;
    }
    this.#messages++;
    this.#messageBytes = bytes;
    for (const part of parseAttachedMessage(file.content()).parts) if (part.isLeaf) this.addPart(part, file);
  }

  #enterCalendar(file: AttachedFile): void {
    if (!this.#maySearch(file)) return;
    for (const { name, content } of readCalendar(file.content(), file.charset).files) {
      this.#add({ name, ...decoded(content), type: "application/octet-stream" }, file);
    }
  }

  #maySearch({ content }: AttachedFile): boolean {
    if (this.#markupBytes + content().length > MAX_MARKUP_BYTES) return false;
    this.#markupBytes += content().length;
    return true;
  }

  #add(known: Pick<AttachedFile, "name" | "type"> & Bytes & Partial<AttachedFile>, holder?: AttachedFile): void {
    if (holder && ++this.#innerFiles > MAX_INNER_FILES) {
      this.unread.add(`${holder.place}: more than ${MAX_INNER_FILES} files inside`);
      return;
    }
    const { name, type, start, isAttachment = true, format = formatOf(name, type, start(BYTES_FOR_FORMAT)) } = known;
    const shown = name.slice(-MAX_NAME_SHOWN) || `the ${format === "other" ? "file" : format}`;
    const place = holder ? (isAttachment ? `${shown} in ${holder.place}` : holder.place) : shown;
    const file = { ...known, isAttachment, format, place };
    if (holder) this.#depths.set(file, this.#depthOf(holder) + 1);
    this.files.push(file);
  }

  #depthOf(file: AttachedFile): number {
    return this.#depths.get(file) ?? 0;
  }
}
