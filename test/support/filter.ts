import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, vi } from "vitest";
import { dnsRecord } from "../../dist/auth/signing/keys.js";
import { MockSmtpd } from "../../dist/cli/try/mock-smtpd.js";
import { startDnsServer } from "../../dist/net/dns-server.js";
import { GTUBE, KEY } from "./constants.js";
import { filterInProcess, frontInProcess } from "./in-process.js";

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const FILTER = inProject("filters/filter-postern");
export { GTUBE, KEY };
export const KEY_RECORD = dnsRecord(KEY);

/** A folder with these files, removed when the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "postern-test-"));
  // A map that is still polled may save its copy meanwhile.
  onTestFinished(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, { mode: 0o600 });
  }
  return folder;
}

/** A configuration whose DNS is a loopback server with `zone`. The file "key" holds KEY. */
export async function configure({ config = "", zone = {}, files = {}, delayMs } = {}) {
  const dns = await startDnsServer(zone, { delayMs });
  onTestFinished(() => dns.close());
  const folder = folderWith({ key: KEY, ...files });
  const file = join(folder, "postern.conf");
  const write = (text) =>
    writeFileSync(file, `dns { nameserver = "${dns.address}"; timeout = 1s; } state_dir = "state";\n${text}`);
  write(config);
  return { folder, file, dns, write };
}

/**
 * The filter in this process, behind a stand-in for smtpd. `options` are those of `configure`.
 * `services` replaces any of the resolver, store, log and clock (`now`) that the configuration would give.
 */
export async function startFilter({ release, services, ...options } = {}) {
  const setup = await configure(options);
  return { ...setup, ...(await startFilterOn(setup.file, { release, services })) };
}

/** The same on a configuration file that is there already. `reload()` reads it again. */
export async function startFilterOn(file, { release, services } = {}) {
  const filter = await filterInProcess(file, services);
  return { ...clientOf(await MockSmtpd.attach(filter, release)), reload: filter.reload };
}

/** The front alone, in this process. By default its backend accepts everything unchanged. */
export async function startFront(overrides = {}, release = undefined) {
  const backend = {
    interests: { phases: ["connect", "helo", "mail-from", "rcpt-to", "data"] },
    maxMessage: 2 ** 20,
    run: async () => ({}),
    close() {},
    ...overrides,
  };
  return clientOf(await MockSmtpd.attach(await frontInProcess(() => backend), release));
}

/** The filter as smtpd starts it. That costs seconds, so it is for tests of signals, workers and the log's way out. */
export async function spawnFilter({ release, ...options } = {}) {
  const setup = await configure(options);
  return { ...setup, ...(await play([FILTER, "-c", setup.file], release)) };
}

/** Any filter process. `command` is a module for Node, followed by its arguments. */
export async function play(command, release) {
  const smtpd = await MockSmtpd.start(command, release);
  return { ...clientOf(smtpd), workers: () => childrenOf(smtpd.child.pid) };
}

function clientOf(smtpd) {
  onTestFinished(() => smtpd.stop());
  return {
    smtpd,
    /** By default an ordinary message from a well-kept server. */
    async send(message = mail(), delivery = {}) {
      const result = await smtpd.deliver({ ...FRIEND, message: Buffer.from(message, "latin1"), ...delivery });
      await smtpd.child.recorded?.();
      return { ...result, text: result.message.toString("latin1") };
    },
    /** The first log line that holds `text`. */
    logged: (text) => until(() => smtpd.log.find((line) => line.includes(text))),
  };
}

export const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 10 });

export const FRIEND = {
  ip: "192.0.2.10",
  rdns: "mail.example.net",
  helo: "mail.example.net",
  sender: "sam@example.net",
  recipients: ["kim@example.org"],
};

/** A header set to null is left out, and one set to an array is repeated. */
export function mail(headers = {}, body = "Shall we meet at ten?\n") {
  const all = {
    From: "Sam <sam@example.net>",
    To: "Kim <kim@example.org>",
    Subject: "Saturday",
    Date: new Date().toUTCString().replace("GMT", "+0000"),
    "Message-ID": "<walk-1@example.net>",
    ...headers,
  };
  const fields = Object.entries(all).flatMap(([name, value]) => [value ?? []].flat().map((one) => `${name}: ${one}\n`));
  return `${fields.join("")}\n${body}`.replaceAll("\n", "\r\n");
}

function childrenOf(pid) {
  return readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean).map(Number);
}

/** Runs an executable of ours to its end. */
export function run(executable, args, { input = "", encoding = "utf8", ...options } = {}) {
  const child = spawn(executable, args, options);
  const chunks = { stdout: [], stderr: [] };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => chunks[name].push(chunk));
  child.stdin.on("error", () => {}).end(input, encoding);
  const text = (name) => Buffer.concat(chunks[name]).toString(encoding);
  return new Promise((resolve) => {
    child.on("close", (status) => resolve({ status, stdout: text("stdout"), stderr: text("stderr") }));
  });
}

export const postern = (args, options) => run(inProject("bin/postern"), args, options);
