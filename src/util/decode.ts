import { isUtf8 } from "node:buffer";

type ByteOrder = "little" | "big";

const BYTES_TO_SAMPLE = 4096;

// Bytes 0x80 to 0x9f. Some Node versions decode "windows-1252" as Latin-1, and builds without ICU not at all.
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

/** The text of a file as an editor saved it, with no byte-order mark and with LF line ends. */
export function decodeText(bytes: Buffer): string {
  const byteOrder = utf16ByteOrder(bytes);
  const text = byteOrder ? decodeUtf16(bytes, byteOrder) : decodeEightBit(bytes);
  return text.replace(/^\ufeff+/, "").replace(/\r\n?/g, "\n");
}

/** For a stranger's file. `decodeText` tells mixed encodings apart, which can take a second for each megabyte. */
export function decodeQuickly(bytes: Buffer): string {
  const byteOrder = utf16ByteOrder(bytes);
  const text = byteOrder ? decodeUtf16(bytes, byteOrder) : bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
  return text.replace(/^(?:\ufeff+|\xef\xbb\xbf)/, "");
}

/**
 * Edits a file without saving it anew, so its encoding, byte-order mark and line ends stay. `edit` gets a character for
 * each byte or UTF-16 unit, and `spell`, which writes text in that same way.
 */
export function editUndecoded(bytes: Buffer, edit: (units: string, spell: (text: string) => string) => string): Buffer {
  const byteOrder = utf16ByteOrder(bytes);
  if (!byteOrder) {
    const spell = (text: string): string => Buffer.from(text).toString("latin1");
    return Buffer.from(edit(bytes.toString("latin1"), spell), "latin1");
  }
  const edited = Buffer.from(edit(decodeUtf16(bytes, byteOrder), String), "utf16le");
  return byteOrder === "big" ? edited.swap16() : edited;
}

function utf16ByteOrder(bytes: Buffer): ByteOrder | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "little";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "big";

  // With no mark, the zero high bytes of ASCII characters give it away: other encodings have no zero bytes.
  const units = Math.min(bytes.length, BYTES_TO_SAMPLE) >> 1;
  let zeroFirst = 0;
  let zeroSecond = 0;
  for (let unit = 0; unit < units; unit++) {
    if (bytes[unit * 2] === 0) zeroFirst++;
    if (bytes[unit * 2 + 1] === 0) zeroSecond++;
  }
  if (Math.abs(zeroSecond - zeroFirst) <= units / 4) return undefined;
  return zeroSecond > zeroFirst ? "little" : "big";
}

function decodeUtf16(bytes: Buffer, byteOrder: ByteOrder): string {
  const wholeUnits = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return (byteOrder === "big" ? wholeUnits.swap16() : wholeUnits).toString("utf16le");
}

function decodeEightBit(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString("utf8");
  // Piece by piece, so that what was added with another editor does not garble the rest.
  return bytes
    .toString("latin1")
    .replace(/^\xef\xbb\xbf/, "")
    .replace(/[\x80-\xff]+/g, decodeRun);
}

function decodeRun(latin1: string): string {
  const bytes = Buffer.from(latin1, "latin1");
  // A German ß before a closing quote happens to be valid UTF-8.
  if (isUtf8(bytes) && !latin1.startsWith("ß")) return bytes.toString("utf8");
  return latin1.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252.charAt(character.charCodeAt(0) - 0x80));
}
