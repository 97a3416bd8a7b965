import type { ListResponse } from "imapflow";
import { printable } from "../../../util/printable.js";
import { percentDecoded } from "./url.js";

const MAX_LISTED = 200;
const MAX_NAME = 300;

type Folder = Pick<ListResponse, "path" | "pathAsListed" | "delimiter" | "flags">;

/** The server's name for the folder that the user means. Throws with a list of the folders there are. */
export function findFolder(written: string, listed: readonly Folder[], account: string): string {
  const folders = listed.filter(({ flags }) => !flags.has("\\Noselect") && !flags.has("\\NonExistent"));
  const names = [written, percentDecoded(written)];
  const loose = (name: string): string => name.normalize().toLowerCase().replace(/\/$/, "");
  const withSlashes = ({ path, delimiter }: Folder): string => (delimiter ? path.replaceAll(delimiter, "/") : path);
  // From the strictest to the most lenient. The first that fits exactly one folder decides.
  const tests = [
    ...names.map((name) => (folder: Folder) => folder.path === name),
    ...names.map(
      (name) => (folder: Folder) =>
        [folder.path, folder.pathAsListed, withSlashes(folder)].map(loose).includes(loose(name)),
    ),
  ];
  const found = tests.map((fits) => folders.filter(fits)).find(({ length }) => length === 1)?.[0];
  if (found) return found.path;
  const problem = written
    ? `${account} has no folder "${printable(written, MAX_NAME)}".`
    : `Name a folder of ${account} at the end of the URL.`;
  const lines = folders.slice(0, MAX_LISTED).map(({ path }) => printable(path, MAX_NAME));
  if (folders.length > MAX_LISTED) lines.push(`and ${folders.length - MAX_LISTED} more`);
  throw new Error([`${problem} Its folders are:`, ...lines].join("\n  "));
}
