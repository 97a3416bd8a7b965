const LF = 0x0a;

export const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/**
 * Copies the bytes before the next LF, or before `end`, and returns their number. Every byte of every message passes
 * here twice, so it takes four at a time. WebAssembly would be faster still, but a host may refuse it its memory.
 */
export function copyLine(source: DataView, start: number, end: number, target: DataView, to: number): number {
  const room = end - start;
  let length = 0;
  for (; length + 4 <= room; length += 4) {
    const word = source.getInt32(start + length, true);
    // An LF becomes a zero byte, and only that borrows into its own top bit.
    const zeroed = word ^ 0x0a0a0a0a;
    if (((zeroed - 0x01010101) & ~zeroed & 0x80808080) !== 0) break;
    target.setInt32(to + length, word, true);
  }
  for (; length < room; length++) {
    const byte = source.getUint8(start + length);
    if (byte === LF) break;
    target.setUint8(to + length, byte);
  }
  return length;
}
