const [CR, LF] = [0x0d, 0x0a];

/** Puts a CR before each LF that lacks one. A regexp takes seconds and 500 MB for 15 million empty lines. */
export function withCrlf(bytes: Buffer): Buffer {
  let bare = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === LF && (at === 0 || bytes[at - 1] !== CR)) bare++;
  if (bare === 0) return bytes;
  const wire = Buffer.allocUnsafe(bytes.length + bare);
  for (let [at, end, previous] = [0, 0, 0]; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    if (byte === LF && previous !== CR) wire[end++] = CR;
    wire[end++] = byte;
    previous = byte;
  }
  return wire;
}
