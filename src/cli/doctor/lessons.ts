// Do Dovecot's lessons arrive? When they do not, moving mail into Junk looks just the same to its user.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { type Account, findAccount } from "../../auth/signing/keygen.js";
import { PROBE_FIELD } from "../../mail/probe.js";
import { tcpRequest } from "../../net/tcp.js";
import { asUser } from "../../util/privileges.js";
import { reasonOf } from "../../util/reason.js";
import { type Dovecot, SCRIPT, textOf } from "./dovecot.js";
import { type Finding, findingsOf } from "./finding.js";
import { asFilter } from "./host.js";

const { ok, advice, fault } = findingsOf("lessons");
const GUIDE = "See docs/training.md.";
const TIMEOUT_MS = 30_000;
const PROBE = `${PROBE_FIELD}: lesson\r\nFrom: postmaster@localhost\r\nSubject: Test of postern doctor\r\n\r\nNothing is learned from this.\r\n`;

interface Site {
  readonly dovecot: Dovecot | undefined;
  readonly socket: string | undefined;
  /** Whether a filter of this build runs. An older one would learn from a probe. */
  readonly isCurrent: boolean;
  readonly send: boolean;
}

export async function checkLessons({ dovecot, socket, isCurrent, send }: Site): Promise<Finding[]> {
  const user = dovecot?.callsScript ? teacherOf(dovecot, socket) : undefined;
  const found = [
    ...(dovecot ? checkDovecot(dovecot, socket) : []),
    ...(socket && isCurrent ? await checkSocket(socket, user) : []),
  ];
  const isSound = found.every(({ level }) => level !== "fault");
  if (!send || !isCurrent || !isSound || !dovecot?.callsScript || !dovecot.script) return found;
  return [...found, tryScript(dovecot.script, user)];
}

function* checkDovecot(dovecot: Dovecot, socket: string | undefined): Iterable<Finding> {
  const { hasImapSieve, missing, script, callsScript } = dovecot;
  const lost = "so moving mail into or out of Junk teaches nothing";
  if (hasImapSieve) for (const path of missing) yield fault(`Dovecot names ${path}, which is missing, ${lost}`, GUIDE);
  if (!callsScript) {
    if (socket && !hasImapSieve) yield advice(`Dovecot is not set up to teach, ${lost}`, GUIDE);
    return;
  }
  if (!hasImapSieve) return yield fault(`Dovecot does not load imap_sieve, ${lost}`, GUIDE);
  if (!script || !existsSync(script) || (statSync(script).mode & 0o111) === 0) {
    const fix = `Install ${SCRIPT} from examples/small-business/sieve in Dovecot's sieve_pipe_bin_dir, with mode 755.`;
    return yield fault(`Dovecot cannot run ${script ?? SCRIPT}, ${lost}`, fix);
  }
  const named = /--unix-socket (\/\S+)/.exec(textOf(script))?.[1];
  if (named && named !== socket) {
    const fix = `Set classifier { learn_socket = "${named}"; } and run "postern reload".`;
    yield fault(`${script} sends lessons to ${named}, where Postern does not listen`, fix);
  } else if (textOf(script).includes("postern-password")) {
    const text = `${script} teaches with the page's password, so a new password would stop the lessons`;
    yield advice(text, `Have it teach through classifier.learn_socket. ${GUIDE}`);
  }
}

/** Any answer will do: it refuses this request, and learns nothing. */
async function checkSocket(socket: string, user: Account | undefined): Promise<Finding[]> {
  try {
    await asUser(user, () => tcpRequest({ address: socket, send: "GET / HTTP/1.0\r\n\r\n", until: "\r\n" }));
    return [ok(`${socket} takes lessons${user ? " from Dovecot" : ""}`)];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EACCES") {
      const fix = 'Run "postern reload". If that does not help, the mail log says why the socket is not open.';
      return [fault(`nothing takes lessons on ${socket}: ${reasonOf(error)}`, fix)];
    }
    if (!user) return [];
    const fix = `Give its folder the mode 2750 and a group that is in Dovecot's mail_access_groups. Then restart both. ${GUIDE}`;
    return [fault(`Dovecot may not use ${socket}, so its lessons are lost`, fix)];
  }
}

function tryScript(script: string, user: Account | undefined): Finding {
  if (!user)
    return advice(
      `${script} was not tried, as Dovecot's settings name no user or group for mail`,
      "Move a message into Junk, and read Dovecot's log.",
    );
  const options = { ...asFilter(user), input: PROBE, encoding: "utf8", timeout: TIMEOUT_MS } as const;
  const { status, stderr, error } = spawnSync(script, ["ham", "postmaster"], options);
  if (status === 0) return ok(`${script} has handed in a test lesson as ${user.name}`);
  const reason = stderr?.trim().split("\n")[0] || error?.message || `it ended with status ${status}`;
  const fix = `It needs curl, and classifier.learn_socket. If it still uses the page's password, install the new script. ${GUIDE}`;
  return fault(`${script} fails as ${user.name}, so Dovecot's lessons are lost: ${reason}`, fix);
}

/** Stands in for Dovecot's process. A child of ours can have only one group, so it gets the one that counts. */
function teacherOf({ user = findAccount("nobody"), groups }: Dovecot, socket: string | undefined): Account | undefined {
  const wanted = socket && statSync(dirname(socket), { throwIfNoEntry: false })?.gid;
  const gid = groups.find((each) => each === wanted) ?? groups[0];
  return user && gid !== undefined ? { ...user, gid } : undefined;
}
