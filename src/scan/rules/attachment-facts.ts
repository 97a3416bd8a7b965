// Facts about a message's attached files, and about what archives hold.
import { readCompressed } from "../../mail/attached/compressed.js";
import { type AttachedFile, attachedTo } from "../../mail/attached/files.js";
import { contentsOf } from "../../mail/attached/open-files.js";
import type { Message } from "../../mail/types.js";
import { listZip, type ZipEntry } from "../../mail/zip.js";
import { MAX_FIELD_READ, perMessage } from "./facts.js";

export interface FileName {
  readonly name: string;
  readonly extension: string;
  /** The one before the last, as in "a.pdf.exe". */
  readonly decoy: string;
}

export interface Entry extends ZipEntry, FileName {
  /** By its bytes, where they are known. */
  readonly isProgram?: boolean;
}

export interface File extends FileName {
  readonly attached: AttachedFile;
  readonly type: string;
  /** The first bytes, a character for each. */
  readonly start: string;
  readonly entries: readonly Entry[];
}

export const isWindowsProgram = ({ start }: { start: string }): boolean =>
  start.startsWith("MZ") && start.includes("\0\0");

function fileName(written: string): FileName {
  const name = written.slice(-MAX_FIELD_READ);
  // Windows drops dots and spaces at the end of a name.
  const pieces = name
    .toLowerCase()
    .split(".")
    .map((piece) => piece.trim())
    .filter(Boolean)
    .slice(1);
  return { name, extension: pieces.at(-1) ?? "", decoy: pieces.at(-2)?.replace(/[\s_]/g, "") ?? "" };
}

/** The attachments, and those of attached messages. */
export const filesOf = perMessage((message) =>
  attachedTo(message)
    .files.filter(({ isAttachment }) => isAttachment)
    .map((attached): File => {
      const { name, type } = attached;
      const start = attached.start(512).toString("latin1");
      return { ...fileName(name), attached, type, start, entries: entriesOf(message, attached, start) };
    }),
);

function entriesOf(message: Message, file: AttachedFile, start: string): Entry[] {
  const compressed = file.format === "compressed" && readCompressed(file);
  if (compressed && !compressed.isTar) {
    const isProgram = isWindowsProgram(compressed);
    // Logs and reports are named after hosts, and "example.com" is no program.
    const names = compressed.names.filter((name) => isProgram || !/\.com$/i.test(name));
    return names.map((name) => ({ ...fileName(name), isEncrypted: false, isProgram }));
  }
  const listed = start.startsWith("PK") ? listZip(file.content()) : (contentsOf(message, file)?.entries ?? []);
  return listed.map((entry) => ({ ...entry, ...fileName(entry.name) }));
}
