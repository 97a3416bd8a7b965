// Where things are on this host, and what the filter's user can get at.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { userInfo } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type Account, findAccount } from "../../auth/signing/keygen.js";
import { DEFAULT_FILES } from "../../config/load.js";
import { SMTPD_USERS } from "../../store/owner.js";
import { isRoot } from "../../util/privileges.js";
import { shellWord } from "../../util/shell-word.js";
import { canonicalHostName, type Program, type SmtpdConf } from "../smtpd-conf/conf.js";
import { procExecString } from "../smtpd-conf/proc-exec.js";
import { at } from "./finding.js";

/** OpenBSD, FreeBSD, Debian, Arch and Alpine, Fedora, pkgsrc, and a build from source. */
const SMTPD_FOLDERS = "/etc/mail /usr/local/etc/mail /etc /etc/smtpd /etc/opensmtpd /usr/pkg/etc/smtpd /usr/local/etc";
const NO_SUCH_ACCOUNT = "Create it, or take it off that line.";
const PROGRAM_FOLDERS = ["/usr/local/bin", "/usr/bin", "/usr/pkg/bin"];
const SYSTEM_PROGRAM_FOLDERS = ["/usr/local/sbin", "/usr/sbin", "/usr/pkg/sbin"];

/** What smtpd has when the system starts it. */
const BARE_ENVIRONMENT = { PATH: "/usr/sbin:/usr/bin:/sbin:/bin" };

export const inPackage = (path: string): string => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

export function findIn(folders: readonly string[], name: string): string | undefined {
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

const foldersOnPath = (): string[] => process.env.PATH?.split(delimiter).filter(Boolean) ?? [];

export function findSmtpdConf(): string | undefined {
  return findIn(SMTPD_FOLDERS.split(" "), "smtpd.conf");
}

export function findProgram(name: string): string | undefined {
  return findIn([...foldersOnPath(), ...SYSTEM_PROGRAM_FOLDERS], name);
}

export const findSmtpd = (): string | undefined => findProgram("smtpd");

/** The one that the filter reads without -c, or else where this system would keep it. */
export function defaultConfigFile(): string {
  return DEFAULT_FILES.find((path) => existsSync(path)) ?? DEFAULT_FILES[process.platform === "freebsd" ? 1 : 0];
}

/** As smtpd finds it: in mailname, or else as the host's canonical name. */
export function serverNameOf(conf: SmtpdConf | undefined): string {
  return conf?.serverName ?? canonicalHostName();
}

export function smtpdAccount(): Account | undefined {
  return SMTPD_USERS.map(findAccount).find(Boolean);
}

export function ownAccount(): Account {
  const { username: name, uid, gid } = userInfo();
  return { name, uid, gid };
}

/** Who is to own the filter's files, if not the user who makes them. */
export function chooseOwner(name: string | undefined): Account | undefined {
  if (name === undefined) return isRoot() ? smtpdAccount() : undefined;
  const account = findAccount(name);
  if (!account) throw new Error(`--owner: there is no user ${JSON.stringify(name)}`);
  return account;
}

/** As whom smtpd runs a program. Throws if its line names a user or group that does not exist. */
export function accountOf(program: Program | undefined): Account | undefined {
  const account = program?.user === undefined ? smtpdAccount() : findAccount(program.user);
  if (program?.user !== undefined && !account)
    throw new Error(
      `${at(program.statement)}: there is no user "${program.user}", so smtpd exits at start. ${NO_SUCH_ACCOUNT}`,
    );
  if (!account || program?.group === undefined) return account;
  const gid = groupId(program.group);
  if (gid === undefined)
    throw new Error(
      `${at(program.statement)}: there is no group "${program.group}", so smtpd exits at start. ${NO_SUCH_ACCOUNT}`,
    );
  return { ...account, gid };
}

export function groupId(name: string): number | undefined {
  if (/^\d+$/.test(name)) return Number(name);
  const groups = spawnSync("getent", ["group", "--", name], { encoding: "utf8" }).stdout;
  const lines = (groups || readFileSync("/etc/group", "utf8")).split("\n");
  const gid = lines.find((line) => line.startsWith(`${name}:`))?.split(":")[2];
  return gid === undefined ? undefined : Number(gid);
}

/** For `spawn`. Node drops the supplementary groups along with root, as smtpd does. */
export function asFilter(account: Account | undefined) {
  return { cwd: "/", env: BARE_ENVIRONMENT, ...(account && isRoot() && { uid: account.uid, gid: account.gid }) };
}

/** A link in a system folder outlasts an upgrade, which the file behind it may not. */
function stablePath(name: string, path: string): string {
  const links = PROGRAM_FOLDERS.map((folder) => join(folder, name));
  return links.find((link) => existsSync(link) && realpathSync(link) === realpathSync(path)) ?? path;
}

/** On OpenBSD, or without /proc, `execPath` can be the bare name by which Node was called. */
export function nodePath(): string {
  const { execPath } = process;
  return resolve((!execPath.includes("/") && findIn(foldersOnPath(), execPath)) || execPath);
}

/** This Node, and this package's filter. */
export function filterPaths(): string[] {
  return [stablePath("node", nodePath()), stablePath("filter-postern", inPackage("filters/filter-postern"))];
}

export function filterLine(configFile: string, owner: Account | undefined): string {
  const args = configFile === defaultConfigFile() ? [] : ["-c", configFile];
  const user = owner && !SMTPD_USERS.includes(owner.name) ? ` user "${owner.name}"` : "";
  return `filter "postern" proc-exec ${procExecString([...filterPaths(), ...args])}${user}`;
}

const FIRST_CLOSED =
  'for p; do if [ -d "$p" ]; then [ -x "$p" ]; else [ -r "$p" ]; fi || { printf %s "$p"; exit; }; done';

/** The first folder or file on the way to `path` that is closed to the account. */
export function firstUnreadable(path: string, account: Account | undefined): string | undefined {
  const way = (end: string): string[] => (dirname(end) === end ? [] : [...way(dirname(end)), end]);
  const steps = [...way(path), ...(existsSync(path) ? way(realpathSync(path)) : [])];
  const options = { ...asFilter(account), encoding: "utf8" } as const;
  return spawnSync("/bin/sh", ["-c", FIRST_CLOSED, "sh", ...steps], options).stdout || undefined;
}

/** Why the account cannot run the program at `path`, and what to do. */
export function whyUnreachable(path: string, account: Account | undefined): [problem: string, fix: string] | undefined {
  const obstacle = firstUnreadable(path, account);
  if (!obstacle) return undefined;
  const problem = `${account?.name ?? "the filter's user"} cannot reach ${path}, as ${obstacle} is closed to that user`;
  const isAtHome = /^\/(root|(usr\/)?home)(\/|$)/.test(obstacle);
  const reinstall = `Install the system's Node, and Postern with that Node's "npm install -g". Then run "postern init" again.`;
  return [
    problem,
    isAtHome ? reinstall : `Open it, and what it holds of Node and Postern: chmod o+rX ${shellWord(obstacle)}`,
  ];
}
