import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { devNull } from "node:os";
import { join, sep } from "node:path";
import { decodeText } from "../../util/decode.js";
import { fail, type Origin } from "../error.js";

const MAX_TOTAL_MEGABYTES = 4;
const MAX_FILES = 10_000;
const MAX_INCLUDE_DEPTH = 16;

const REMEDIES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file. Check the path",
  ENOTDIR: "a part of the path is not a folder. Check the path",
  EACCES: "permission denied. Let the user that runs Postern read it and enter its folders",
};

/** Reads the files of one configuration, within limits that hold for all of them together. */
export class FileReader {
  /** Every file that was read, by the name under which it was asked for. */
  readonly files = new Set<string>();
  private readonly openFiles: string[] = [];
  private filesRead = 0;
  private bytesRead = 0;

  /** Hands the file's text to `use`, which may read further files. `wantedAt` is blamed for any trouble. */
  read<Result>(file: string, wantedAt: Origin, use: (text: string) => Result): Result {
    const refuse = (reason: string): never => fail(wantedAt, `cannot read ${file}: ${reason}.`);
    const stats = explainingErrors(file, wantedAt, () => statSync(file));
    const realPath = explainingErrors(file, wantedAt, () => realpathSync(file));
    if (stats.isDirectory()) refuse("it is a folder. Name a file in it");
    // A pipe or a device could keep us waiting for ever, and could not be read again at a reload.
    if (!stats.isFile() && realPath !== devNull) refuse("it is not a regular file. Save the settings in one");
    if (this.openFiles.includes(realPath)) refuse("it would include itself. Remove this .include");
    if (this.openFiles.length > MAX_INCLUDE_DEPTH) refuse(`includes are nested more than ${MAX_INCLUDE_DEPTH} deep`);
    if (++this.filesRead > MAX_FILES) refuse(`the configuration has more than ${MAX_FILES} files`);
    this.bytesRead += stats.size;
    if (this.bytesRead > MAX_TOTAL_MEGABYTES * 2 ** 20) refuse(`the configuration is over ${MAX_TOTAL_MEGABYTES} MB`);

    this.files.add(file);
    this.openFiles.push(realPath);
    const result = use(decodeText(explainingErrors(file, wantedAt, () => readFileSync(file))));
    this.openFiles.pop();
    return result;
  }
}

/** A file that we merely may not see is not missing: passing it over would silently change the settings. */
export function isMissing(path: string): boolean {
  try {
    statSync(path);
    return false;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code === "ENOENT" || code === "ENOTDIR";
  }
}

/** The paths that an absolute pattern with `*`, `?` and `[a-z]` matches, sorted. Node 20 has no glob of its own. */
export function expandGlob(pattern: string, wantedAt: Origin): string[] {
  let paths: string[] = [sep];
  for (const segment of pattern.split(sep)) {
    paths = paths.flatMap((folder) => explainingErrors(folder, wantedAt, () => pathsIn(folder, segment)));
    if (paths.length > MAX_FILES) fail(wantedAt, `the pattern matches more than ${MAX_FILES} files. Narrow it.`);
  }
  return paths;
}

function pathsIn(folder: string, segment: string): string[] {
  const literal = join(folder, segment);
  // The configuration's own folder may have a bracket in its name.
  if (!/[*?[]/.test(segment) || existsSync(literal)) return isMissing(literal) ? [] : [literal];
  if (!statSync(folder).isDirectory()) return [];
  const matcher = globToRegExp(segment);
  return readdirSync(folder)
    .filter((name) => matcher.test(name) && (segment.startsWith(".") || !name.startsWith(".")))
    .sort()
    .map((name) => join(folder, name));
}

function globToRegExp(segment: string): RegExp {
  const [first, ...rest] = segment.split("*").map((piece) => piece.replace(/\[!?[\w-]+\]|\W/g, translateGlobToken));
  const last = rest.pop();
  // A lookahead is never re-entered, so many stars cannot cause runaway backtracking.
  const middle = rest.map((piece, index) => `(?=(.*?${piece}))\\${index + 1}`).join("");
  return new RegExp(`^${first}${middle}${last === undefined ? "" : `.*${last}`}$`, "s");
}

function translateGlobToken(token: string): string {
  if (token === "?") return ".";
  return token.length > 1 ? token.replace("[!", "[^") : `\\${token}`;
}

function explainingErrors<Result>(path: string, wantedAt: Origin, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    return fail(wantedAt, `cannot read ${path}: ${REMEDIES[code] ?? message}.`);
  }
}
