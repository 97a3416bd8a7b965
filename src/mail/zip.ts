import { inflateRawSync } from "node:zlib";

const MAX_ZIP_ENTRIES = 20_000;

export interface ZipEntry {
  readonly name: string;
  readonly isEncrypted: boolean;
}

/** An entry with the place of its record. */
export interface ZipRecord extends ZipEntry {
  readonly start: number;
}

/** Where a kind of record keeps its fields (APPNOTE.TXT, sections 4.3.7 and 4.3.12). */
interface Layout {
  readonly signature: Buffer;
  readonly version: number;
  readonly flags: number;
  readonly nameLength: number;
  readonly name: number;
}

const CENTRAL: Layout = { signature: Buffer.from("PK\x01\x02"), version: 6, flags: 8, nameLength: 28, name: 46 };
const LOCAL: Layout = { signature: Buffer.from("PK\x03\x04"), version: 4, flags: 6, nameLength: 26, name: 30 };
const HIGHEST_VERSION = 63;
/** Both kinds of record have these fields at the same distance from their flags. */
const FROM_FLAGS = { method: 2, packedSize: 12 };
const [CENTRAL_OFFSET, LOCAL_EXTRA_LENGTH] = [42, 28];
const [STORED, DEFLATED] = [0, 8];

/**
 * The entries of a zip file, of which nothing is unpacked. Records are found by their signatures and not by the offsets
 * in the file: unpackers forgive wrong offsets, and archives that are cut short or joined together.
 */
export function listZip(bytes: Buffer): ZipEntry[] {
  return listZipRecords(bytes).map(({ name, isEncrypted }) => ({ name, isEncrypted }));
}

export function listZipRecords(bytes: Buffer): ZipRecord[] {
  const listed = readRecords(bytes, CENTRAL);
  return listed.length > 0 ? listed : readRecords(bytes, LOCAL);
}

/** The content of an entry. It throws if that is damaged or encrypted, or inflates to more than `maxOutputLength`. */
export function unzip(bytes: Buffer, { start, isEncrypted }: ZipRecord, maxOutputLength: number): Buffer {
  const layout = bytes[start + 2] === CENTRAL.signature[2] ? CENTRAL : LOCAL;
  const local = layout === CENTRAL ? bytes.readUInt32LE(start + CENTRAL_OFFSET) : start;
  const skipped = bytes.readUInt16LE(local + LOCAL.nameLength) + bytes.readUInt16LE(local + LOCAL_EXTRA_LENGTH);
  const data = bytes.subarray(local + LOCAL.name + skipped);
  const method = bytes.readUInt16LE(start + layout.flags + FROM_FLAGS.method);
  if (isEncrypted || (method !== STORED && method !== DEFLATED)) throw new Error("the entry cannot be unpacked");
  // A deflated stream knows its own end, which a zip that was written as a stream does not state.
  if (method === DEFLATED) return inflateRawSync(data, { maxOutputLength });
  return data.subarray(0, bytes.readUInt32LE(start + layout.flags + FROM_FLAGS.packedSize));
}

function readRecords(bytes: Buffer, layout: Layout): ZipRecord[] {
  const entries: ZipRecord[] = [];
  let next = 0;
  for (let tried = 0; tried < MAX_ZIP_ENTRIES; tried++) {
    const start = bytes.indexOf(layout.signature, next);
    if (start < 0 || start + layout.name > bytes.length) break;
    next = start + layout.signature.length;
    // Packed data can hold the signature by chance.
    if (bytes.readUInt8(start + layout.version) > HIGHEST_VERSION) continue;
    const nameEnd = start + layout.name + bytes.readUInt16LE(start + layout.nameLength);
    if (nameEnd > bytes.length) continue;
    const isEncrypted = (bytes.readUInt8(start + layout.flags) & 1) === 1;
    entries.push({ name: bytes.toString("utf8", start + layout.name, nameEnd), isEncrypted, start });
    next = nameEnd;
  }
  return entries;
}
