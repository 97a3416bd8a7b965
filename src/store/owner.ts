// Who owns `state_dir`. That user can plant links there, so root does nothing in it as root.
import { existsSync, lchownSync, lstatSync, mkdirSync, readdirSync, readFileSync, type Stats } from "node:fs";
import { dirname, join } from "node:path";
import { isRoot, refusePlantedLink, type Step, stepsTo, switchTo, type User } from "../util/privileges.js";

/** OpenSMTPD's own name for its user, Debian's, and that of other Linux systems. */
export const SMTPD_USERS = ["_smtpd", "opensmtpd", "smtpd"];
const NOBODY: User = { uid: 65534, gid: 65534 };

type NamedUser = User & { readonly name: string };

let isCommand = false;

export function localUsers(): NamedUser[] {
  const lines = existsSync("/etc/passwd") ? readFileSync("/etc/passwd", "utf8").split("\n") : [];
  return lines
    .map((line) => line.split(":"))
    .map(([name = "", , uid, gid]) => ({ name, uid: Number(uid), gid: Number(gid) }));
}

/** The user that smtpd runs its filters as, if this host has one. */
export function smtpdUser(): NamedUser | undefined {
  const users = localUsers();
  return SMTPD_USERS.map((wanted) => users.find(({ name }) => name === wanted)).find(Boolean);
}

/** Makes the folder, mode 700, if it is missing. Root makes it for `user`, or else for smtpd's. */
export function makeStateDir(path: string, user?: User): void {
  if (existsSync(path)) return;
  refusePlantedLink(path);
  // The filter must get through the folders above, whatever root's umask is.
  const umask = process.umask(0o022);
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o755 });
  } finally {
    process.umask(umask);
  }
  const isNew = mkdirSync(path, { recursive: true, mode: 0o700 }) !== undefined;
  const owner = isNew && isRoot() ? (user ?? smtpdUser()) : undefined;
  if (owner) lchownSync(path, owner.uid, owner.gid);
}

/** For a server that runs even without the folder. */
export function prepareStateDir(path: string): void {
  try {
    makeStateDir(path);
  } catch {
    // The store logs the cause and the fix.
  }
}

/** Said by `postern` itself. A program that only imports our modules keeps its user. */
export function switchUserInStateDir(): void {
  isCommand = true;
}

/** From here on, a command that root runs is the folder's owner. */
export function enterStateDir(path: string, { create }: { create: boolean }): void {
  if (!isCommand || !isRoot()) return;
  if (create) prepareStateDir(path);
  const owner = ownerOf(path);
  if (owner) switchTo(owner, path);
}

/** Whom root must be in the folder. Undefined if nobody but root can change anything there, or we are not root. */
export function ownerOf(stateDir: string): User | undefined {
  if (!isRoot()) return undefined;
  refusePlantedLink(stateDir);
  const steps = stepsTo(stateDir);
  const { path: real, stats } = steps.at(-1) as Step;
  if (isClosedOff(steps) && isClosedOff(stepsTo(real))) return undefined;
  const user = userIn(stateDir, stats, steps);
  // The filter's line in smtpd.conf may name the folder's group.
  return user && { uid: user.uid, gid: user.gid || NOBODY.gid, groups: stats.gid === 0 ? [] : [stats.gid] };
}

/** Behind a folder that is root's alone, such as /root, another user can neither plant a link nor work. */
function isClosedOff(steps: readonly Step[]): boolean {
  const first = steps.find(({ stats }) => stats.uid !== 0 || (stats.isDirectory() && (stats.mode & 0o011) === 0));
  return first?.stats.uid === 0;
}

/** The folder's owner. For a folder of root's, whoever owns something above it or in it, or may write to it. */
function userIn(stateDir: string, stats: Stats, steps: readonly Step[]): User | undefined {
  const isShared = (stats.mode & 0o022) !== 0;
  const entries = (): Stats[] =>
    (existsSync(`${stateDir}/`) ? readdirSync(stateDir) : []).flatMap(
      (name) => lstatSync(join(stateDir, name), { throwIfNoEntry: false }) ?? [],
    );
  const theirs =
    steps.findLast((step) => step.stats.uid !== 0)?.stats ??
    entries().find((entry) => entry.uid !== 0 && (isShared || entry.isDirectory()));
  if (theirs) return localUsers().find(({ uid }) => uid === theirs.uid) ?? theirs;
  return isShared ? (smtpdUser() ?? NOBODY) : undefined;
}
