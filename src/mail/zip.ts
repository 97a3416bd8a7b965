const MAX_ZIP_ENTRIES = 20_000;

export interface ZipEntry {
  readonly name: string;
  readonly isEncrypted: boolean;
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

/**
 * The entries of a zip file, of which nothing is unpacked. Records are found by their signatures and not by the offsets
 * in the file: unpackers forgive wrong offsets, and archives that are cut short or joined together.
 */
export function listZip(bytes: Buffer): ZipEntry[] {
  const listed = readRecords(bytes, CENTRAL);
  return listed.length > 0 ? listed : readRecords(bytes, LOCAL);
}

function readRecords(bytes: Buffer, layout: Layout): ZipEntry[] {
  const entries: ZipEntry[] = [];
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
    entries.push({ name: bytes.toString("utf8", start + layout.name, nameEnd), isEncrypted });
    next = nameEnd;
  }
  return entries;
}
