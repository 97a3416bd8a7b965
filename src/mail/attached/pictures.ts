// Chooses, by their headers alone, the pictures that may be a QR code. Photos and a newsletter's pictures are not decoded.
import type { Message } from "../types.js";
import type { AttachedFile } from "./files.js";
import { MAX_PICTURE_BYTES, MAX_PICTURES, MAX_PIXELS } from "./limits.js";

/** The smallest QR code has this many modules a side, and a page can scale it up. */
const MIN_SIDE = 21;
/** Unannounced, a smaller square is an icon. */
const MIN_LONE_SIDE = 80;
const MAX_LONE_BYTES = 256 * 1024;
const MOST_LINKS_OF_A_LURE = 5;
const LONGEST_CAPTION = 200;
const MAX_TEXT_READ = 32 * 1024;
const MAX_JPEG_SEGMENTS = 200;

/** A code is of no use to its sender unless the reader is told to scan it. */
const CALL_TO_SCAN =
  /(?<![a-z\d/=_-])qr(?![a-z\d]{5})|\bbar ?code|\b(?:e?s[ck]ann?(?:e[a-z]{0,2}|ing|a|ea|ear|eie|iona|sion[a-z]{1,3})?|(?:ze|na)?sken[a-z]{1,5}|zeskanuj)\b(?<!scanne[dr])|сканир|二维码|二維碼|扫码|扫描|掃描|二次元|スキャン|스캔/i;

export const callsToScan = (text: string): boolean => CALL_TO_SCAN.test(text.slice(0, MAX_TEXT_READ));

export const announcesCode = ({ subject, texts }: Message): boolean =>
  callsToScan(subject) || texts.some(({ text }) => callsToScan(text));

export function likelyCodes(message: Message, files: readonly AttachedFile[]): AttachedFile[] {
  const pictures = files.flatMap((file) => {
    const content = file.format === "picture" && file.start(MAX_PICTURE_BYTES + 1);
    const size = content && content.length <= MAX_PICTURE_BYTES && sizeOf(content);
    if (!size) return [];
    const side = Math.min(...size);
    const fits = side >= MIN_SIDE && size[0] * size[1] <= MAX_PIXELS;
    return fits ? { file, side, oblong: Math.max(...size) / side } : [];
  });
  if (pictures.length === 0) return [];

  const isAnnounced = announcesCode(message) || files.some(announcesInnerCode);
  const hasFewLinks = message.links.filter(({ kind }) => kind !== "image").length <= MOST_LINKS_OF_A_LURE;
  // The whole lure, with its words, may be one picture.
  const isAllPicture = pictures.length <= 2 && message.texts.every(({ text }) => text.length <= LONGEST_CAPTION);
  const isIcon = ({ side }: { side: number }): number => Number(side < MIN_LONE_SIDE);
  return pictures
    .filter((picture) => {
      if (isAnnounced || callsToScan(picture.file.name)) return true;
      if (!hasFewLinks || isIcon(picture) || picture.file.content().length > MAX_LONE_BYTES) return false;
      return isAllPicture || picture.oblong < 1.1;
    })
    .sort((a, b) => isIcon(a) - isIcon(b) || a.oblong - b.oblong)
    .slice(0, MAX_PICTURES)
    .map(({ file }) => file);
}

function announcesInnerCode({ format, start }: AttachedFile): boolean {
  return (format === "page" || format === "text") && callsToScan(start(MAX_TEXT_READ / 8).toString("utf8"));
}

/** Width and height of a PNG, GIF, BMP or JPEG file. Libraries for this would load every format into each worker. */
export function sizeOf(picture: Buffer): [number, number] | undefined {
  if (picture.length < 26) return undefined;
  if (picture[0] === 0x89) return [picture.readUInt32BE(16), picture.readUInt32BE(20)];
  if (picture[0] === 0x47) return [picture.readUInt16LE(6), picture.readUInt16LE(8)];
  if (picture[0] === 0x42) return [picture.readUInt32LE(18), Math.abs(picture.readInt32LE(22))];
  let at = 2;
  for (let segment = 0; segment < MAX_JPEG_SEGMENTS && at + 9 <= picture.length; segment++) {
    const marker = picture.readUInt8(at + 1);
    if (marker >= 0xc0 && marker <= 0xc2) return [picture.readUInt16BE(at + 7), picture.readUInt16BE(at + 5)];
    at += marker === 0xff ? 1 : 2 + picture.readUInt16BE(at + 2);
  }
  return undefined;
}
