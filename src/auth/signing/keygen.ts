import { spawnSync } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { closeSync, fchmodSync, fchownSync, fsyncSync, mkdirSync, openSync, unlinkSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { asUser, refusePlantedLink, stepsTo, type User } from "../../util/privileges.js";
import { reasonOf } from "../../util/reason.js";
import type { PrivateKey } from "./settings.js";

export interface Account {
  readonly name: string;
  readonly uid: number;
  readonly gid: number;
}

export interface KeyFileOptions {
  readonly path: string;
  readonly type: PrivateKey["type"];
  /** Only for RSA. */
  readonly bits: number;
  /** Who gets the file, if not the user who makes it. */
  readonly owner: User | undefined;
  /** By default only the owner can read it. */
  readonly mode?: number;
}

/** Writes a new private key, and returns it as PEM. It never overwrites. */
export function createKeyFile({ path, type, bits, owner, mode = 0o600 }: KeyFileOptions): string {
  const { privateKey } =
    type === "rsa" ? generateKeyPairSync(type, { modulusLength: bits }) : generateKeyPairSync(type);
  const pem = privateKey.export({ type: "pkcs8", format: "pem" }).toString();
  // Root's umask is often 077, which would shut the filter out of the new folders.
  const umask = process.umask(0o022);
  try {
    refusePlantedLink(path);
    // An owner who can swap the key's folder for a link could have root make a file for them anywhere.
    const canSwapFolder = stepsTo(dirname(dirname(path))).some(({ stats }) => stats.uid === owner?.uid);
    asUser(canSwapFolder ? owner : undefined, () => {
      mkdirSync(dirname(path), { recursive: true, mode: 0o755 });
      writeNew(path, pem, owner, mode);
    });
  } catch (error) {
    throw new Error(`cannot write the key ${path}: ${explain(error)}`);
  } finally {
    process.umask(umask);
  }
  return pem;
}

function writeNew(path: string, content: string, owner: User | undefined, mode: number): void {
  const file = openSync(path, "wx", 0o600);
  try {
    if (owner) fchownSync(file, owner.uid, owner.gid);
    fchmodSync(file, mode);
    writeFileSync(file, content);
    fsyncSync(file);
  } catch (error) {
    unlinkSync(path);
    throw error;
  } finally {
    closeSync(file);
  }
}

function explain(error: unknown): string {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (code === "EEXIST" && syscall === "open") {
    return "it exists, and is left as it is. Choose another selector with -s or another file with -k.";
  }
  if (syscall === "fchown") return "this user may not give it to another. Run this as root.";
  return code === "EACCES" ? "permission denied. Run this as root, or choose another file with -k." : reasonOf(error);
}

export function findAccount(name: string): Account | undefined {
  const [uid, gid] = ["-u", "-g"].map((flag) => {
    const { status, stdout } = spawnSync("id", [flag, "--", name], { encoding: "utf8" });
    return status === 0 ? Number(stdout) : undefined;
  });
  return uid === undefined || gid === undefined ? undefined : { name, uid, gid };
}
