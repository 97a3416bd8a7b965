const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const EQUALS = 0x3d;
const COUNTED_AT_ONCE = 32 * 1024;

const BASE64_VALUES = digitValues("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const HEX_VALUES = digitValues("0123456789abcdef", "0123456789ABCDEF");

/** An encoding that is not known leaves the bytes as they are. */
export function decodeTransfer(body: Buffer, encoding: string): Buffer {
  if (encoding === "base64") return decodeBase64(body);
  if (encoding === "quoted-printable") return decodeQuotedPrintable(body);
  return body;
}

/** Skips foreign characters and goes on after padding, as mail programs do. */
export function decodeBase64(encoded: Buffer): Buffer {
  const text = encoded.toString("latin1");
  const padding = text.indexOf("=");
  // Node's decoder is much faster, but it stops at the first padding and takes "-" and "_" for digits.
  const endsAtPadding = padding < 0 || !/[A-Za-z0-9+/]/.test(text.slice(padding));
  if (endsAtPadding && !hasUrlDigits(text)) return Buffer.from(text, "base64");
  return decodeDamagedBase64(encoded);
}

/** At least the first `length` bytes, if there are so many, with no more decoded than that takes. */
export function decodeBase64Start(encoded: Buffer, length: number): Buffer {
  const decoded = decodeBase64(encoded.subarray(0, roomFor(length)));
  return decoded.length >= length ? decoded : decodeBase64(encoded);
}

/** The same for the last bytes. The digits before them are only counted, to find where a group of four begins. */
export function decodeBase64End(encoded: Buffer, length: number): Buffer {
  let start = Math.max(0, encoded.length - roomFor(length));
  const afterPadding = encoded.subarray(0, start).lastIndexOf(EQUALS) + 1;
  for (let digits = countManyDigits(encoded.subarray(afterPadding, start)); digits % 4 !== 0 && start > 0; ) {
    if (digitAt(encoded, --start, BASE64_VALUES) >= 0) digits--;
  }
  const decoded = decodeBase64(encoded.subarray(start));
  return decoded.length >= length ? decoded : decodeBase64(encoded);
}

/** Four digits for three bytes, and line breaks. */
const roomFor = (length: number): number => Math.ceil(1.5 * length) + 100;

/**
 * Node's decoder counts several times as fast as a loop. Its bytes tell the digits exactly if they end within a group,
 * which two more digits after whole lines bring about.
 */
function countManyDigits(unpadded: Buffer): number {
  const scratch = Buffer.allocUnsafe(COUNTED_AT_ONCE + 2);
  let digits = 0;
  for (let start = 0; start < unpadded.length; ) {
    const piece = unpadded.toString("latin1", start, start + COUNTED_AT_ONCE);
    const lines = piece.slice(0, piece.lastIndexOf("\n") + 1) || piece;
    const bytes = hasUrlDigits(lines) ? 0 : scratch.write(`${lines}AA`, "base64");
    const end = start + lines.length;
    if (bytes % 3 !== 0) digits += Math.ceil((4 * bytes) / 3) - 2;
    else for (let at = start; at < end; at++) if (digitAt(unpadded, at, BASE64_VALUES) >= 0) digits++;
    start = end;
  }
  return digits;
}

const hasUrlDigits = (text: string): boolean => text.includes("-") || text.includes("_");

function decodeDamagedBase64(encoded: Buffer): Buffer {
  const decoded = Buffer.alloc(Math.ceil((encoded.length * 3) / 4));
  let length = 0;
  let bits = 0;
  let bitCount = 0;
  for (let position = 0; position < encoded.length; position++) {
    if (encoded[position] === EQUALS) bitCount = 0;
    const value = digitAt(encoded, position, BASE64_VALUES);
    if (value < 0) continue;
    bits = (bits << 6) | value;
    bitCount += 6;
    if (bitCount >= 8) {
      bitCount -= 8;
      decoded[length++] = bits >> bitCount;
    }
  }
  return decoded.subarray(0, length);
}

/** An "=" that starts neither an escape nor a soft line break stands for itself (RFC 2045, section 6.7). */
export function decodeQuotedPrintable(encoded: Buffer): Buffer {
  if (!encoded.includes(EQUALS)) return encoded;
  const decoded = Buffer.allocUnsafe(encoded.length);
  const size = encoded.length;
  const source = new DataView(encoded.buffer, encoded.byteOffset, size);
  const target = new DataView(decoded.buffer, decoded.byteOffset, size);
  let length = 0;
  let position = 0;
  while (position < size) {
    // Four bytes at a time take a third as long.
    for (; position + 4 < size; position += 4, length += 4) {
      const four = source.getInt32(position, true);
      target.setInt32(length, four, true);
      const before = bytesBeforeEquals(four);
      if (before === 4) continue;
      position += before;
      length += before;
      break;
    }
    const byte = encoded[position++] as number;
    if (byte !== EQUALS) {
      decoded[length++] = byte;
      continue;
    }
    const high = digitAt(encoded, position, HEX_VALUES);
    const low = digitAt(encoded, position + 1, HEX_VALUES);
    if (high >= 0 && low >= 0) {
      decoded[length++] = high * 16 + low;
      position += 2;
      continue;
    }
    const nextLine = skipSoftBreak(encoded, position);
    if (nextLine === undefined) decoded[length++] = EQUALS;
    else position = nextLine;
  }
  return decoded.subarray(0, length);
}

/** From 0 to 4. The subtraction borrows at the first byte that the "^" has made zero. */
function bytesBeforeEquals(four: number): number {
  const zeroed = four ^ 0x3d3d3d3d;
  const marks = (zeroed - 0x01010101) & ~zeroed & 0x80808080;
  return marks === 0 ? 4 : (31 - Math.clz32(marks & -marks)) >> 3;
}

function skipSoftBreak(encoded: Buffer, start: number): number | undefined {
  let position = start;
  while (encoded[position] === SPACE || encoded[position] === TAB || encoded[position] === CR) position++;
  return position >= encoded.length || encoded[position] === LF ? position + 1 : undefined;
}

function digitAt(bytes: Buffer, position: number, values: Int8Array): number {
  return position < bytes.length ? (values[bytes[position] as number] as number) : -1;
}

function digitValues(...alphabets: string[]): Int8Array {
  const values = new Int8Array(256).fill(-1);
  for (const alphabet of alphabets) {
    for (let value = 0; value < alphabet.length; value++) values[alphabet.charCodeAt(value)] = value;
  }
  return values;
}

/** A byte as quoted-printable writes it. */
export function hexEscape(character: string): string {
  return `=${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
}

/** One line, not yet wrapped. */
export const escapeQuotedPrintable = (line: string): string => line.replace(/[^\t -<>-~]|[\t ]$/g, hexEscape);
