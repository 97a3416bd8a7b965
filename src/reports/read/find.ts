// Finds the reports in a file or a message. Names and content types are often wrong, so only the bytes decide.
import { gunzipSync } from "node:zlib";
import type { Message } from "../../mail/types.js";
import { listZipRecords, unzip } from "../../mail/zip.js";
import { decodeQuickly } from "../../util/decode.js";
import { type Limits, MAX_PACKINGS } from "../limits.js";
import type { Report } from "../report.js";
import { readDmarcReport } from "./dmarc.js";
import { readTlsReports } from "./tls.js";
import { Unreadable } from "./values.js";

const SAMPLE_BYTES = 1024;
/** What macOS adds to an archive. */
const RESOURCE_FORK = /(^|\/)__MACOSX\//;

export interface Found {
  readonly reports: Report[];
  /** Why something that looked like a report could not be read. */
  readonly problems: string[];
}

class OverLimit extends Unreadable {}

export function formatOf(bytes: Buffer): "gzip" | "zip" | "xml" | "json" | undefined {
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return "gzip";
  if (bytes.toString("latin1", 0, 4) === "PK\x03\x04") return "zip";
  const start = decodeQuickly(bytes.subarray(0, SAMPLE_BYTES)).trimStart();
  if (/^\{\s*"/.test(start)) return "json";
  return /^<(?!html|!doctype html)/i.test(start) ? "xml" : undefined;
}

export function reportsInMessage(message: Message, limits: Limits): Found {
  const parts = message.parts.filter(({ isLeaf, type, filename }) => isLeaf && (type !== "text/html" || filename));
  return reportsInFiles(
    parts.map((part) => part.content()),
    limits,
  );
}

/** All of `files` share the limits. */
export function reportsInFiles(files: readonly Buffer[], limits: Limits): Found {
  const found: Found = { reports: [], problems: [] };
  let [bytesLeft, filesLeft] = [limits.bytes, limits.files];
  const tooBig = (): Error => new OverLimit(`it unpacks to over ${limits.bytes >> 20} MB`);

  function open(unpack: (maxBytes: number) => Buffer, packings: number): void {
    try {
      if (--filesLeft < 0) throw new OverLimit(`it holds over ${limits.files} files`);
      read(unpacked(unpack), packings);
    } catch (error) {
      if (!(error instanceof Unreadable) || error instanceof OverLimit) throw error;
      found.problems.push(error.message);
    }
  }

  function unpacked(unpack: (maxBytes: number) => Buffer): Buffer {
    let bytes: Buffer;
    try {
      bytes = unpack(bytesLeft + 1);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") throw tooBig();
      // How much was unpacked before the damage is not known, so nothing more is.
      throw new OverLimit("its archive is damaged, encrypted or packed in an unusual way");
    }
    bytesLeft -= bytes.length;
    if (bytesLeft < 0) throw tooBig();
    return bytes;
  }

  function read(bytes: Buffer, packings: number): void {
    const format = formatOf(bytes);
    if (format === "xml") add([readDmarcReport(decodeQuickly(bytes)) ?? []].flat());
    else if (format === "json") add(readTlsReports(decodeQuickly(bytes)));
    else if (format && packings >= MAX_PACKINGS) throw new Unreadable(`it is packed over ${MAX_PACKINGS} times`);
    else if (format === "gzip")
      open((maxOutputLength) => gunzipSync(trimmed(bytes), { maxOutputLength }), packings + 1);
    else if (format === "zip") {
      for (const entry of listZipRecords(bytes)) {
        if (entry.name.endsWith("/") || RESOURCE_FORK.test(entry.name)) continue;
        open((maxBytes) => unzip(bytes, entry, maxBytes), packings + 1);
      }
    }
  }

  function add(reports: readonly Report[]): void {
    if (found.reports.length + reports.length > limits.files)
      throw new OverLimit(`it holds over ${limits.files} reports`);
    found.reports.push(...reports);
  }

  try {
    for (const file of files) if (formatOf(file)) open(() => file, 0);
  } catch (error) {
    if (!(error instanceof OverLimit)) throw error;
    found.problems.push(error.message);
  }
  return found;
}

/** Some reporters end the file with a line break. Its true last byte is the highest of the size, and never that. */
function trimmed(gzip: Buffer): Buffer {
  return gzip.subarray(0, gzip.findLastIndex((byte) => byte !== 0x0a && byte !== 0x0d) + 1);
}
