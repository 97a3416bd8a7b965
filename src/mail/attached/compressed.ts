// Files that hold one compressed file. Reports come as gzip every day, so these are read here and not in the reader.
import { constants, gunzipSync } from "node:zlib";
import { once } from "../../util/memoize.js";
import type { AttachedFile } from "./files.js";

/** Deflate expands up to a thousandfold, so no more is inflated than it takes to see the start. */
const GZIP_BYTES_TRIED = [128, 256, 512, 1024];
const MAX_INFLATED = 256 * 1024;
const START_BYTES = 512;
const MAX_NAME_BYTES = 1024;
/** The fixed fields, the longest extra field and the name. */
const MAX_HEADER_BYTES = 12 + 0xffff + MAX_NAME_BYTES;
const [HAS_EXTRA, HAS_NAME] = [4, 8];
const TAR_NAME = /\.(?:tar\.\w+|t[gbx]z2?)$/i;

export interface Compressed {
  /** What unpackers call the file: some go by the name inside, others by the one outside. */
  readonly names: readonly string[];
  /** Its first bytes, a character for each, if they are known. */
  readonly start: string;
  readonly isTar: boolean;
}

export const readCompressed = once((file: AttachedFile): Compressed => {
  const { name } = file;
  const content = file.start(MAX_HEADER_BYTES);
  const isGzip = content[0] === 0x1f;
  const start = isGzip ? firstBytes(content) : "";
  const names = new Set([isGzip ? storedName(content) : "", name.replace(/\.\w*$/, "")]);
  return {
    names: [...names].filter(Boolean),
    start,
    isTar: start ? start.startsWith("ustar", 257) : TAR_NAME.test(name.slice(-20)),
  };
});

/** RFC 1952, section 2.3. */
function storedName(gzip: Buffer): string {
  const flags = gzip[3] ?? 0;
  if (!(flags & HAS_NAME) || gzip.length < 12) return "";
  const start = flags & HAS_EXTRA ? 12 + gzip.readUInt16LE(10) : 10;
  return gzip.toString("utf8", start, start + MAX_NAME_BYTES).split("\0", 1)[0] ?? "";
}

function firstBytes(gzip: Buffer): string {
  const options = { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: MAX_INFLATED };
  let start = "";
  try {
    for (const length of GZIP_BYTES_TRIED) {
      start = gunzipSync(gzip.subarray(0, length), options).toString("latin1", 0, START_BYTES);
      if (start.length === START_BYTES) break;
    }
  } catch {
    // What came before the damage still counts.
  }
  return start;
}
