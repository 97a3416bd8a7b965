import { createHash } from "node:crypto";
import type { FileHandle } from "node:fs/promises";
import { MAX_VALUE_BYTES } from "../collections.js";
import { BACKUP_VERSION, KINDS, type Kind, type Line, lineSchema } from "./format.js";

const MAX_LINE_LENGTH = MAX_VALUE_BYTES * 1.4;
const CHUNK_BYTES = 256 * 1024;

export class BadBackup extends Error {}

/** Undefined unless the file starts as a backup does. PowerShell's `>` turns one into UTF-16. */
export async function formatOf(file: FileHandle): Promise<{ kind: Kind; encoding: string } | undefined> {
  const { buffer } = await file.read(Buffer.alloc(256), 0, 256, 0);
  return KINDS.flatMap((kind) => ["utf-8", "utf-16le"].map((encoding) => ({ kind, encoding }))).find(
    ({ kind, encoding }) => new TextDecoder(encoding).decode(buffer).trimStart().startsWith(`{"${kind}":`),
  );
}

/** Line ends, blank lines and spaces around a line do not count. */
async function* linesOf(file: FileHandle, encoding: string): AsyncGenerator<readonly [number: number, text: string]> {
  const decoder = new TextDecoder(encoding);
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  let [position, number, rest] = [0, 0, ""];
  for (let isEnd = false; !isEnd; ) {
    const { bytesRead } = await file.read(buffer, 0, CHUNK_BYTES, position);
    position += bytesRead;
    isEnd = bytesRead === 0;
    const pieces = (isEnd ? "\n" : decoder.decode(buffer.subarray(0, bytesRead), { stream: true })).split(/\r\n?|\n/);
    pieces[0] = rest + pieces[0];
    rest = pieces.pop() as string;
    if (rest.length > MAX_LINE_LENGTH) throw new BadBackup(`is damaged: line ${number + 1} is too long`);
    for (const piece of pieces) {
      number++;
      if (piece.trim()) yield [number, piece.trim()];
    }
  }
}

function parse(text: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(text) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Only once it has ended without a `BadBackup` are the lines known to be right. A site's lines go to `onSiteLine`. */
export async function* readBackup(file: FileHandle, onSiteLine?: (line: unknown) => void): AsyncGenerator<Line> {
  const format = await formatOf(file);
  if (!format) throw new BadBackup('is not a backup from "postern store export". If it is compressed, unpack it');
  const hash = createHash("sha256");
  let place: "start" | "header" | "table" | "journal" | "end" = "start";
  let [previous, last] = [0, 0];
  for await (const [number, text] of linesOf(file, format.encoding)) {
    const damaged = (): BadBackup => new BadBackup(`is damaged or cut short at line ${number}`);
    const json = parse(text);
    if (!json || place === "end") throw damaged();
    if (json.sha256 !== undefined) {
      if (json.sha256 !== hash.digest("hex")) throw new BadBackup("is damaged: its checksum does not match");
      place = "end";
      continue;
    }
    hash.update(text).update("\n");
    if (place === "start") {
      const version = json[format.kind];
      if (typeof version !== "number") throw damaged();
      if (version > BACKUP_VERSION) throw new BadBackup(`has version ${version}, which needs a newer Postern`);
      place = "header";
      continue;
    }
    if (place === "header" && format.kind === "postern_site" && json.site !== undefined) {
      onSiteLine?.(json.site);
      continue;
    }
    const line = lineSchema.safeParse(json).data;
    if (!line || ("key" in line && place !== "table")) throw damaged();
    if ("table" in line) place = "table";
    if ("journal" in line) [place, previous, last] = ["journal", 0, line.last];
    if ("number" in line) {
      if (place !== "journal" || line.number <= previous || line.number > last) throw damaged();
      previous = line.number;
    }
    yield line;
  }
  if (place !== "end") throw new BadBackup("is cut short: its last line is missing");
}
