import { closeSync, fchmodSync, fchownSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { syncFolder } from "./sync-folder.js";

export interface FileAccess {
  readonly mode: number;
  /** By default the file is ours. */
  readonly uid?: number;
  readonly gid?: number;
}

/** A reader, or a power cut, finds either the old content or the new. */
export async function replaceFile(path: string, content: Buffer | string, access: FileAccess): Promise<void> {
  // The dot keeps it out of an .include with a pattern.
  const draft = join(dirname(path), `.${basename(path)}.${process.pid}.part`);
  const file = openSync(draft, "wx", 0o600);
  try {
    writeFileSync(file, content);
    fchownSync(file, access.uid ?? -1, access.gid ?? -1);
    fchmodSync(file, access.mode & 0o777);
    fsyncSync(file);
    renameSync(draft, path);
  } finally {
    closeSync(file);
    rmSync(draft, { force: true });
  }
  await syncFolder(dirname(path));
}
