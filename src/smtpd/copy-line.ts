const LF = 0x0a;

export const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/**
 * Copies the bytes before the next LF, or before `end`, and returns their number. Every byte of every message passes
 * here twice, so it takes eight at a time. WebAssembly would be faster still, but a host may refuse it its memory.
 */
export function copyLine(source: DataView, start: number, end: number, target: DataView, to: number): number {
  const room = end - start;
  let length = 0;
  for (; length + 8 <= room; length += 8) {
    const first = source.getInt32(start + length, true);
    const second = source.getInt32(start + length + 4, true);
    if ((lineFeedsIn(first) | lineFeedsIn(second)) !== 0) break;
    target.setInt32(to + length, first, true);
    target.setInt32(to + length + 4, second, true);
  }
  for (; length < room; length++) {
    const byte = source.getUint8(start + length);
    if (byte === LF) break;
    target.setUint8(to + length, byte);
  }
  return length;
}

/** Not zero if one of the four bytes is an LF: that becomes a zero byte, and only such a byte borrows into its top bit. */
function lineFeedsIn(word: number): number {
  const zeroed = word ^ 0x0a0a0a0a;
  return (zeroed - 0x01010101) & ~zeroed & 0x80808080;
}
