// Owners as names in a backup, and as ids on this host.
import { existsSync, readFileSync, type Stats } from "node:fs";
import { type Account, findAccount } from "../../auth/signing/keygen.js";
import { localUsers, SMTPD_USERS } from "../../store/owner.js";
import { isRoot } from "../../util/privileges.js";
import type { FileAccess } from "../../util/replace-file.js";
import { chooseOwner } from "../doctor/host.js";
import type { Access, Site } from "./site-format.js";

function localGroups(): { name: string; gid: number }[] {
  const lines = existsSync("/etc/group") ? readFileSync("/etc/group", "utf8").split("\n") : [];
  return lines.map((line) => line.split(":")).map(([name = "", , gid]) => ({ name, gid: Number(gid) }));
}

export function namesOf({ uid, gid }: { uid: number; gid: number }): Pick<Access, "user" | "group"> {
  return {
    user: localUsers().find((user) => user.uid === uid)?.name ?? String(uid),
    group: localGroups().find((group) => group.gid === gid)?.name ?? String(gid),
  };
}

export const accessOf = (stats: Stats): Access => ({ mode: stats.mode & 0o777, ...namesOf(stats) });

/** Whom the filter will run as here, if we can give files away. */
export function newFilterUser({ filter }: Site, chosen: string | undefined): Account | undefined {
  if (chosen !== undefined || !isRoot()) return chooseOwner(chosen);
  // Each system has its own name for smtpd's user.
  const same = filter && !SMTPD_USERS.includes(filter.user) ? findAccount(filter.user) : undefined;
  const account = same ?? chooseOwner(undefined);
  if (account || !filter) return account;
  throw new Error("This host has no user for smtpd. Install OpenSMTPD first, or name the filter's user with --owner.");
}

/** An owner that this host lacks becomes root. */
export function accessHere({ mode, user, group }: Access, site: Site, filter: Account | undefined): FileAccess {
  if (!isRoot()) return { mode };
  const uid = user === site.filter?.user ? filter?.uid : localUsers().find(({ name }) => name === user)?.uid;
  const gid = group === site.filter?.group ? filter?.gid : localGroups().find(({ name }) => name === group)?.gid;
  return { mode, uid: uid ?? 0, gid: gid ?? 0 };
}
