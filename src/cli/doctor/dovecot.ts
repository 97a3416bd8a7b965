// What Dovecot's settings say about teaching, and about where delivered mail may go.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { type Account, findAccount } from "../../auth/signing/keygen.js";
import { isRoot } from "../../util/privileges.js";
import { findProgram, groupId } from "./host.js";

export const SCRIPT = "postern-learn";
const TIMEOUT_MS = 30_000;

export interface Dovecot {
  /** Whether it may hand mail to another host without smtpd, as a proxy or for Sieve's redirect. */
  readonly sendsElsewhere: boolean;
  /** Whether moving a message runs Sieve scripts, and those may run programs. */
  readonly hasImapSieve: boolean;
  /** The scripts for that which it names, but which are not there. */
  readonly missing: readonly string[];
  /** Where its Sieve scripts find `postern-learn`, whether or not that is there. */
  readonly script: string | undefined;
  /** Whether one of them calls it. */
  readonly callsScript: boolean;
  /** As whom it keeps mail. Undefined if each mailbox has a user of its own. */
  readonly user: Account | undefined;
  /** The groups that its settings give to the processes that handle mail. */
  readonly groups: readonly number[];
}

/** Undefined without Dovecot, and for any user but root, who alone can read all its files. */
export function readDovecot(): Dovecot | undefined {
  const doveconf = isRoot() && findProgram("doveconf");
  const settings = doveconf && spawnSync(doveconf, ["-n"], { encoding: "utf8", timeout: TIMEOUT_MS }).stdout;
  if (!settings) return undefined;
  const value = (key: string) => new RegExp(`^\\s*${key} = (.+)`, "m").exec(settings)?.[1];
  const sieves = [...new Set(settings.match(/\/\S+\.sieve$/gm))];
  const folder = value("sieve_pipe_bin_dir");
  // Either as a setting or as a field of a userdb.
  const ids = (key: string) =>
    [...settings.matchAll(new RegExp(`\\s(?:mail_)?${key} ?= ?([\\w-]+)`, "g"))].map(([, id = ""]) => id);
  const [user] = ids("uid").flatMap((name) => findAccount(name) ?? []);
  // Dovecot 2.4 writes a list as a block.
  const further =
    value("mail_access_groups") ?? /mail_access_groups \{([^}]*)/.exec(settings)?.[1]?.replaceAll("= yes", "");
  const groups = [...ids("gid"), ...(further?.match(/[\w-]+/g) ?? [])].flatMap((name) => groupId(name) ?? []);
  return {
    sendsElsewhere: ["lmtp_proxy", "submission_host", "sendmail_path"].some(value),
    hasImapSieve: /^\s*(mail_plugins = .*\bimap_sieve\b|imap_sieve = yes)/m.test(settings),
    missing: sieves.filter((path) => /learn|report/.test(path) && !existsSync(path)),
    script: folder && join(folder, SCRIPT),
    callsScript: sieves.some((path) => textOf(path).includes(`"${SCRIPT}"`)),
    user,
    groups: user ? [...groups, user.gid] : groups,
  };
}

export function textOf(path: string): string {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, "utf8") : "";
}
