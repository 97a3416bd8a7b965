// A lesson holds a message's words and not the features made of them. So the window, the size of the model and the
// learners can all change, and the model is simply fitted again from the same lessons.
import { createHash, hash } from "node:crypto";
import { contentEnd, contentStart } from "../../mail/part.js";
import type { Message, Part } from "../../mail/types.js";
import { memoize, once } from "../../util/memoize.js";
import { type Words, wordsOf } from "../tokens/tokenizer.js";
import { hashText, MAX_WORDS } from "../tokens/word-list.js";
import { bytesOf, numbersOf } from "./little-endian.js";

export type Kind = "spam" | "ham";

export interface Lesson extends Words {
  /** The same for a message at SMTP time and for its copy in a mailbox. */
  readonly id: string;
  /** A hash of the author's address. */
  readonly author: number;
  /** A 64-bit digest, as two numbers, of each attachment that could identify a spam campaign. */
  readonly digests: Int32Array;
}

const FORMAT = 1;
const ID_BYTES = 12;
/** The format, the number of digests' halves, four section starts, the author and the id. */
const HEAD_BYTES = 16 + ID_BYTES;

export const MAX_DIGESTS = 3;
const MAX_FILES_EXAMINED = 10;
const DIGESTED_BYTES = 64 * 1024;
const MIN_FILE_BYTES = 256;
/** Below this an image is likely to be a logo, and so is any image beside more words than these. */
const MIN_IMAGE_BYTES = 8 * 1024;
const MAX_WORDS_BESIDE_IMAGE = 20;
/** In pixels. A signature's pictures are shown no wider, whatever their bytes. */
const WIDEST_IN_SIGNATURE = 320;
const SHARED_BY_MANY = /signature|pgp-keys|vcard|^message\//;

const NO_DIGESTS = new Int32Array(0);
const lessonsOf = once((_: Message) => new Map<string, Lesson>());

export function lessonOf(message: Message, subjectTemplate: string): Lesson {
  return memoize(lessonsOf(message), subjectTemplate, () => buildLesson(message, wordsOf(message, subjectTemplate)));
}

function buildLesson(message: Message, words: Words): Lesson {
  const { hashes, formsStart, subjectStart, textStart, footerStart } = words;
  const address = message.from?.address.toLowerCase() ?? "";
  const digests = digestsOf(message, words);
  // smtpd completes an address that lacks a domain after we have seen it.
  const names = Buffer.from(JSON.stringify([message.headers.raw("message-id")[0], address.split("@", 1)[0]]));
  const whole = Buffer.concat([names, bytesOf(hashes.subarray(subjectStart)), bytesOf(digests)]);
  const id = hash("sha256", whole).slice(0, 2 * ID_BYTES);
  return { hashes, formsStart, subjectStart, textStart, footerStart, id, author: authorOf(message), digests };
}

export function authorOf({ from }: Message): number {
  return hashText(from?.address.toLowerCase() ?? "");
}

function showsOnlyLogos(texts: Message["texts"]): boolean {
  const embedded = texts.flatMap(({ html }) => html?.images ?? []).filter(({ source }) => /^cid:/i.test(source));
  return embedded.length > 0 && embedded.every(({ width = Infinity }) => width <= WIDEST_IN_SIGNATURE);
}

const holdsAtLeast = (part: Part, bytes: number): boolean => contentStart(part, bytes).length === bytes;

function digestsOf({ attachments, texts }: Message, { hashes, textStart }: Words): Int32Array {
  if (attachments.length === 0) return NO_DIGESTS;
  const isDistinctive = (part: Part): boolean => {
    if (part.type.startsWith("image/")) {
      const isAlone = hashes.length - textStart <= MAX_WORDS_BESIDE_IMAGE;
      const isLogo = (): boolean => part.headers.has("content-id") && showsOnlyLogos(texts);
      return isAlone && holdsAtLeast(part, MIN_IMAGE_BYTES) && !isLogo();
    }
    const isNamed = part.filename !== undefined || !part.type.startsWith("text/");
    return isNamed && !SHARED_BY_MANY.test(part.type) && holdsAtLeast(part, MIN_FILE_BYTES);
  };
  const halves = attachments
    .slice(0, MAX_FILES_EXAMINED)
    .filter(isDistinctive)
    .slice(0, MAX_DIGESTS)
    .flatMap((part) => {
      const digest = createHash("sha256")
        .update(contentStart(part, DIGESTED_BYTES))
        .update(contentEnd(part, DIGESTED_BYTES))
        .digest();
      return [digest.readInt32LE(0), digest.readInt32LE(4)];
    });
  return new Int32Array(halves);
}

/** At most 5 KB. */
export function encodeLesson(lesson: Lesson): Buffer {
  const head = Buffer.alloc(HEAD_BYTES);
  head.writeUInt8(FORMAT, 0);
  head.writeUInt8(lesson.digests.length, 1);
  head.writeUInt16LE(lesson.formsStart, 2);
  head.writeUInt16LE(lesson.subjectStart, 4);
  head.writeUInt16LE(lesson.textStart, 6);
  head.writeUInt16LE(lesson.footerStart, 8);
  head.writeInt32LE(lesson.author, 12);
  head.write(lesson.id, 16, "hex");
  return Buffer.concat([head, bytesOf(lesson.digests), bytesOf(lesson.hashes)]);
}

/** Undefined if it is damaged, or written by a later version. */
export function decodeLesson(bytes: Buffer): Lesson | undefined {
  if (bytes.length < HEAD_BYTES || bytes.length % 4 !== 0 || bytes[0] !== FORMAT) return undefined;
  const numbers = numbersOf(bytes.subarray(HEAD_BYTES));
  const hashes = numbers.subarray(bytes.readUInt8(1));
  const [formsStart, subjectStart, textStart] = [bytes.readUInt16LE(2), bytes.readUInt16LE(4), bytes.readUInt16LE(6)];
  const footerStart = bytes.readUInt16LE(8);
  if (formsStart > subjectStart || subjectStart > textStart || textStart > footerStart) return undefined;
  if (footerStart > hashes.length || hashes.length > MAX_WORDS) return undefined;
  const digests = numbers.subarray(0, bytes.readUInt8(1));
  const id = bytes.toString("hex", 16, HEAD_BYTES);
  return { hashes, formsStart, subjectStart, textStart, footerStart, id, author: bytes.readInt32LE(12), digests };
}
