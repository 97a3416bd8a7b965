// Starts the command of the proc-exec line as smtpd would, and waits for it to register.

import { spawn } from "node:child_process";
import { chownSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Account } from "../../auth/signing/keygen.js";
import { asUser, isRoot } from "../../util/privileges.js";
import type { Program } from "../smtpd-conf/conf.js";
import { procExecWord, wordsOf } from "../smtpd-conf/proc-exec.js";
import { at, type Finding, findingsOf } from "./finding.js";
import { asFilter, findIn, whyUnreachable } from "./host.js";

const { ok, advice, fault } = findingsOf("filter");
const LIBEXEC = [
  "/usr/local/libexec/smtpd",
  "/usr/local/libexec/opensmtpd",
  "/usr/libexec/opensmtpd",
  "/usr/lib/smtpd/opensmtpd",
];
const HANDSHAKE = "config|smtpd-version|7.6.0\nconfig|subsystem|smtp-in\nconfig|ready\n";
const TIMEOUT_MS = 60_000;
const MAX_OUTPUT = 64 * 1024;
/** On the real settings it would contend with a running filter for its sockets, and might send list mail. */
const SCRATCH_CONFIG = 'state_dir = "state"; rbl { enabled = false; }\n';

/** `line` is the proc-exec line that should work. */
export async function checkStart(program: Program, account: Account | undefined, line: string): Promise<Finding> {
  const place = at(program.statement);
  const replace = `Write that line as: ${line}`;
  if (program.chroot !== undefined) {
    return advice(
      `${place}: the filter was not tried, as it has a chroot`,
      `${program.chroot} needs /bin/sh, Node, Postern and its files.`,
    );
  }
  const [first = "", ...rest] = wordsOf(program);
  const isAbsolute = program.command.startsWith("/");
  const executable = isAbsolute ? first : findIn(LIBEXEC, first);
  if (!executable) return fault(`${place}: smtpd looks for ${first} in its libexec folder, not in PATH`, replace);
  for (const path of [executable, ...rest.filter((word) => /^\/[^$]*\/filter-postern$/.test(word))]) {
    if (isRoot() && !existsSync(path)) return fault(`${place}: there is no ${path}, so smtpd exits at start`, replace);
    const closed = existsSync(path) && whyUnreachable(path, account);
    if (closed) return fault(`${place}: ${closed[0]}`, closed[1]);
  }
  const folder = isAbsolute ? "" : procExecWord(executable.slice(0, -first.length));
  const failure = await withScratchConfig(account, (file) =>
    whyNoStart(`${folder}${program.command} -c ${procExecWord(file)}`, account),
  );
  return failure
    ? fault(`${place}: the filter does not start, so no mail flows: ${failure}`, replace)
    : ok(`the command of ${place} starts and registers in a bare environment`);
}

async function withScratchConfig<Result>(account: Account | undefined, use: (file: string) => Promise<Result>) {
  // Root's own TMPDIR may be closed to the filter's user.
  const folder = mkdtempSync(join(isRoot() ? "/tmp" : tmpdir(), "postern-doctor-"));
  const file = join(folder, "postern.conf");
  try {
    writeFileSync(file, SCRATCH_CONFIG);
    if (account && isRoot()) for (const path of [file, folder]) chownSync(path, account.uid, account.gid);
    return await use(file);
  } finally {
    asUser(account, () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  }
}

function whyNoStart(command: string, account: Account | undefined): Promise<string | undefined> {
  const child = spawn("/bin/sh", ["-c", `exec ${command}`], asFilter(account));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].on("data", (chunk) => {
      if (output[name].length < MAX_OUTPUT) output[name] += chunk;
      if (output.stdout.includes("register|ready\n")) child.stdin.end();
    });
  }
  child.stdin.on("error", () => {}).write(HANDSHAKE);
  return new Promise((resolve) => {
    const finish = (ending: string): void => {
      clearTimeout(timer);
      child.kill("SIGKILL");
      for (const stream of [child.stdout, child.stderr]) stream.destroy();
      resolve(failureIn(output, ending));
    };
    const timer = setTimeout(() => finish(`it was silent for ${TIMEOUT_MS / 1000}s`), TIMEOUT_MS);
    child.on("error", (error) => finish(error.message));
    child.on("close", (status, signal) => finish(`it ended with ${signal ?? `status ${status}`}`));
  });
}

function failureIn({ stdout, stderr }: { stdout: string; stderr: string }, ending: string): string | undefined {
  const lines = stdout.split("\n").slice(0, -1);
  const stray = lines.find((line) => !line.startsWith("register|"));
  if (stray !== undefined) return `it writes ${JSON.stringify(stray)}, which is not of the protocol`;
  // A filter that cannot read its configuration registers all the same, and defers all mail.
  const isWorking = lines.includes("register|ready") && !stderr.includes("all mail gets 451");
  return isWorking ? undefined : errorLineOf(stderr) || ending;
}

/** The line of a process's stderr that tells most: Node puts a stack trace around it. */
export function errorLineOf(stderr: string): string {
  const lines = stderr.trim().split("\n");
  return lines.find((line) => /^\w*error\b/i.test(line)) ?? lines[0] ?? "";
}
