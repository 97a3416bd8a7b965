// Finds the Maildirs of this host, so that `init` can name the commands that learn from them.

import { lstatSync, opendirSync, readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { isRoot } from "../../util/privileges.js";
import { shellWord } from "../../util/shell-word.js";

/** Where guides put virtual users, as USER or DOMAIN/USER, with or without a Maildir below that. */
const VIRTUAL_ROOTS = ["/var/vmail", "/home/vmail", "/srv/vmail", "/var/mail"];
const VIRTUAL_DEPTH = 4;
const JUNK_FOLDER = /^\.(?:INBOX\.)?(?:junk(?:[ -]?e?-?mail)?|spam|courrier ind&AOk-sirable|correo no deseado)$/i;
const MAX_NAMED = 20;

interface Places {
  readonly homes: readonly string[];
  readonly virtualRoots: readonly string[];
}

/** `flags` follow each command. */
export function trainingStep(flags: readonly string[], places: Places = placesOfHost()): string {
  const inHomes = places.homes.flatMap((home) =>
    ["Maildir", ".maildir"].flatMap((name) => maildirsIn(join(home, name), 0)),
  );
  const all = [...new Set([...inHomes, ...places.virtualRoots.flatMap((root) => maildirsIn(root, VIRTUAL_DEPTH))])];
  const junkOf = (maildir: string): string[] => foldersIn(maildir, JUNK_FOLDER).filter(hasMail);
  const used = all.filter((maildir) => hasMail(maildir) || junkOf(maildir).length > 0);
  const named = used.slice(0, MAX_NAMED);
  const command = (kind: string, paths: readonly string[]): string[] =>
    paths.length > 0 ? [`postern learn ${[kind, ...paths, ...flags].map(shellWord).join(" ")}`] : [];
  if (named.length === 0) {
    return 'Teach it your mail, from folders or by IMAP: see "postern help learn". No Maildir with mail was found here.';
  }
  const which = used.length > named.length ? `These are ${named.length} of the ${used.length} Maildirs here. ` : "";
  return [
    `Teach it your mail. ${which}First move any spam out of the inboxes, and any wanted mail out of Junk:`,
    [...command("spam", named.flatMap(junkOf)), ...command("ham", named.filter(hasMail))].join("\n"),
  ].join("\n\n");
}

function placesOfHost(): Places {
  if (!isRoot()) return { homes: [homedir()], virtualRoots: [] };
  const accounts = orElse("", () => readFileSync("/etc/passwd", "utf8")).split("\n");
  return { homes: accounts.flatMap((line) => line.split(":")[5] || []), virtualRoots: VIRTUAL_ROOTS };
}

/** Links are not followed: with one, a user could have root teach whatever it points to. */
function maildirsIn(folder: string, depth: number): string[] {
  if (!isFolder(folder)) return [];
  if (isFolder(join(folder, "cur")) || isFolder(join(folder, "new"))) return [folder];
  return depth === 0 ? [] : foldersIn(folder, /^[^.]/).flatMap((each) => maildirsIn(each, depth - 1));
}

/** Users name their folders, and a control character has no place in a line that root pastes. */
function foldersIn(folder: string, pattern: RegExp): string[] {
  return orElse([], () => readdirSync(folder, { withFileTypes: true }))
    .filter((entry) => entry.isDirectory() && pattern.test(entry.name) && !/\p{C}/u.test(entry.name))
    .map(({ name }) => join(folder, name))
    .sort();
}

const isFolder = (path: string): boolean => orElse(false, () => lstatSync(path).isDirectory());

/** Reads one name only, as a folder may hold very many. */
function hasMail(maildir: string): boolean {
  return ["cur", "new"].some((name) =>
    orElse(false, () => {
      const folder = opendirSync(join(maildir, name));
      try {
        return folder.readSync() !== null;
      } finally {
        folder.closeSync();
      }
    }),
  );
}

/** What is missing or closed to us is simply not named. */
function orElse<Result>(fallback: Result, look: () => Result): Result {
  try {
    return look();
  } catch {
    return fallback;
  }
}
