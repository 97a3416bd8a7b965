// Where the files of a backup go on this host, and putting them there so that it can be undone.
import {
  chmodSync,
  chownSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmdirSync,
  rmSync,
  type Stats,
  statSync,
} from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import type { Account } from "../../auth/signing/keygen.js";
import { editUndecoded } from "../../util/decode.js";
import { asRoot, holding, refusePlantedLink } from "../../util/privileges.js";
import { reasonOf } from "../../util/reason.js";
import { type FileAccess, replaceFile } from "../../util/replace-file.js";
import { rotationFileOf } from "../dkim/rotation-file.js";
import { accessHere } from "./owners.js";
import type { SavedFile, Site } from "./site-format.js";

export interface Placement {
  /** With links resolved. */
  readonly path: string;
  readonly content: Buffer;
  readonly access: FileAccess;
  readonly folderAccess: FileAccess;
  /** Whether it lies outside the configuration's folder. */
  readonly isOutside: boolean;
  /** What is there now. */
  readonly present: { readonly content: Buffer; readonly stats: Stats } | undefined;
}

const isWithin = (folder: string, path: string): boolean => !/^\.\.(\/|$)/.test(relative(folder, path));

export const replacesSomething = ({ present, content }: Placement): boolean =>
  present !== undefined && !present.content.equals(content);

/** What was in the configuration's old folder goes into that of `configFile`. All else keeps its path. */
export function placeFiles(
  site: Site,
  files: readonly SavedFile[],
  configFile: string,
  filter: Account | undefined,
): Placement[] {
  const [from, to] = [dirname(site.config ?? configFile), dirname(configFile)];
  const placements = files.map((file): Placement => {
    const moved = isWithin(from, file.path) ? join(to, relative(from, file.path)) : file.path;
    const named =
      file.path === site.config
        ? configFile
        : file.path === rotationFileOf(site.config ?? "")
          ? rotationFileOf(configFile)
          : moved;
    refusePlantedLink(named);
    const path = withoutLinks(named);
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (stats && !stats.isFile())
      throw new Error(`${path} is in the way, and is not a file. Move it. Nothing was changed.`);
    const content = Buffer.from(file.content, "base64");
    return {
      path,
      content: file.isConfig && from !== to ? withFolder(content, from, to) : content,
      access: accessHere(file.access, site, filter),
      folderAccess: accessHere(file.folder, site, filter),
      isOutside: !isWithin(withoutLinks(to), path),
      present: stats && { stats, content: readFileSync(path) },
    };
  });
  // Links can give one file two names.
  return [...new Map(placements.map((placement) => [placement.path, placement])).values()];
}

function withoutLinks(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(withoutLinks(dirname(path)), basename(path));
}

/** Full paths that start with the old folder get the new one. */
function withFolder(content: Buffer, from: string, to: string): Buffer {
  if (/["'\\$;,#\p{Cc}]/u.test(to))
    throw new Error(`${to} cannot be written into the configuration. Choose a plainer name.`);
  return editUndecoded(content, (units, spell) => {
    const old = spell(from).replace(
      /[^\w/]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
    return units.replace(new RegExp(`(?<=["'\\s=:;,[]|file://)${old}(?=[/"'\\s;,\\]}]|$)`, "g"), () => spell(to));
  });
}

/** Writes files, and remembers how to take that back. */
export class FileWriter {
  readonly #undo: (() => unknown)[] = [];

  /** A copy of each file that is replaced goes into `keepIn` first. */
  async writeAll(placements: readonly Placement[], keepIn: string): Promise<void> {
    const replaced = placements.filter(replacesSomething);
    if (replaced.length > 0) this.#makeFolder(keepIn, { mode: 0o700 });
    for (const { path, present } of replaced) {
      if (present)
        await this.#write({
          path: join(keepIn, path),
          content: present.content,
          access: present.stats,
          folderAccess: { mode: 0o700 },
          present: undefined,
        });
    }
    // From the top down, so that a folder is made by one of its own files, which knows its owner.
    const depthOf = ({ path }: Placement): number => path.split("/").length;
    for (const placement of placements.toSorted((a, b) => depthOf(a) - depthOf(b))) await this.#write(placement);
  }

  undo(): Promise<void> {
    return holding(asRoot, async () => {
      for (const step of this.#undo.splice(0).reverse()) await step();
    });
  }

  async #write({ path, content, access, folderAccess, present }: Omit<Placement, "isOutside">): Promise<void> {
    try {
      this.#makeFolder(dirname(path), folderAccess);
      await replaceFile(path, content, access);
    } catch (error) {
      const fix = (error as NodeJS.ErrnoException).code === "EACCES" ? " Run this as root." : "";
      throw new Error(`${path} cannot be written (${reasonOf(error)}).${fix}`);
    }
    this.#undo.push(() => (present ? replaceFile(path, present.content, present.stats) : rmSync(path)));
  }

  /** A folder that exists is left as it is. */
  #makeFolder(path: string, { mode, uid = -1, gid = -1 }: FileAccess): void {
    if (statSync(path, { throwIfNoEntry: false })) return;
    this.#makeFolder(dirname(path), { mode: 0o755 });
    mkdirSync(path, 0o700);
    this.#undo.push(() => readdirSync(path).length === 0 && rmdirSync(path));
    chownSync(path, uid, gid);
    // A folder such as /tmp is open to all only because of a bit that the backup does not keep.
    chmodSync(path, (mode | 0o700) & 0o775);
  }
}
