// How far each rotation has got. It is kept beside the configuration, as keys belong to a host and the store may not.

import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import * as z from "zod";
import { isDnsName } from "../../auth/signing/names.js";
import { decodeText } from "../../util/decode.js";
import { isRunning } from "../../util/is-running.js";
import { reasonOf } from "../../util/reason.js";
import { replaceFile } from "../../util/replace-file.js";

const name = z.string().refine(isDnsName);
const keyName = z.object({ selector: name, path: z.string() });
const rotationSchema = z.object({
  /** Several if they share the lines that name the key. */
  domains: z.array(name).min(1),
  old: keyName,
  next: keyName,
  /** When the filter took up the new key. */
  switched: z.iso.datetime().optional(),
  /** Whether the old record has been seen to be gone. */
  isRetired: z.boolean().optional(),
});

export type KeyName = z.output<typeof keyName>;
export type Rotation = z.output<typeof rotationSchema>;

export const rotationFileOf = (configFile: string): string => `${configFile}.rotation.json`;

export function readRotations(configFile: string): Rotation[] {
  const file = rotationFileOf(configFile);
  if (!existsSync(file)) return [];
  const text = decodeText(readFileSync(file));
  try {
    return z.array(rotationSchema).parse(JSON.parse(text));
  } catch {
    throw new Error(`${file} is damaged. Remove it to start the rotation anew. Signing does not depend on it.`);
  }
}

export function saveRotations(configFile: string, rotations: readonly Rotation[]): Promise<void> {
  return replaceFile(rotationFileOf(configFile), `${JSON.stringify(rotations, undefined, 2)}\n`, { mode: 0o644 });
}

/** Keeps cron's run and the operator's apart. */
export async function whileLocked(configFile: string, work: () => Promise<void>): Promise<void> {
  const lock = `${configFile}.rotation.lock`;
  try {
    if (existsSync(lock) && !isRunning(Number(readFileSync(lock, "utf8")))) rmSync(lock);
    writeFileSync(lock, String(process.pid), { flag: "wx" });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") {
      throw new Error(`Another rotation is running. Try again in a minute, or remove ${lock} if there is none.`);
    }
    throw new Error(`Cannot write beside ${configFile} (${reasonOf(error)}). Run this as root.`);
  }
  await work().finally(() => rmSync(lock, { force: true }));
}
