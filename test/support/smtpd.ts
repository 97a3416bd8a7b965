// A real OpenSMTPD for one test or suite. Messages go in and come out as latin1 strings with LF line ends.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { openSmtp } from "./smtpd-client.js";
import { HOSTNAME, startNamespace } from "./smtpd-namespace.js";
import { startSink } from "./smtpd-sink.js";

/** The Debian tree that holds each version. */
const SYSTEMS = { 6.8: "/", 7.6: process.env.POSTERN_SMTPD_ROOT };
export const VERSIONS = Object.keys(SYSTEMS);

const SINK = { host: "127.0.0.1", port: 2526 };
/** For smtpd.conf: `relay host "${SINK_URL}"`. */
export const SINK_URL = `smtp://${SINK.host}:${SINK.port}`;
/** Where clients come from unless told otherwise. */
export const CLIENT = { address: "192.0.2.10", name: "mail.sender.example" };
const CLIENT_ZONE = {
  [CLIENT.name]: { A: [CLIENT.address] },
  [`${CLIENT.address.split(".").reverse().join(".")}.in-addr.arpa`]: { PTR: [CLIENT.name] },
};
const PATIENCE_MS = 45_000;
const POLL_MS = 25;
const LOG_CHARACTERS_SHOWN = 4000;

/** Why this version cannot run here, or undefined if it can. */
export function whyNoSmtpd(version) {
  if (process.platform !== "linux" || process.getuid() !== 0) return "needs root on Linux";
  if (spawnSync("unshare", ["--net", "--mount", "--pid", "--fork", "ip", "link"]).status !== 0) {
    return "needs unshare, ip and the right to make namespaces";
  }
  if (!SYSTEMS[version]) return `needs a Debian tree with OpenSMTPD ${version} at POSTERN_SMTPD_ROOT; see .ci/install`;
  const { stderr } = spawnSync("chroot", [SYSTEMS[version], "/usr/sbin/smtpd", "-h"], { encoding: "utf8" });
  if (stderr?.includes(`OpenSMTPD ${version}`)) return undefined;
  return `needs OpenSMTPD ${version} in ${SYSTEMS[version]}; see .ci/install`;
}

async function run(machine, command, { input = "", user } = {}) {
  const child = machine.spawn(command, user);
  // A command that fails early does not read its input; its status tells.
  child.stdin.on("error", () => {}).end(input, "latin1");
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  return { status, stdout, stderr };
}

async function mustRun(machine, command, options) {
  const { status, stdout, stderr } = await run(machine, command, options);
  if (status !== 0) throw new Error(`${command.join(" ")} exited with ${status}: ${stderr}`);
  return stdout;
}

function makeCertificate(machine) {
  const key = ["-newkey", "rsa:2048", "-nodes", "-keyout", machine.path("/etc/mail/key.pem")];
  const certificate = ["-x509", "-subj", `/CN=${HOSTNAME}`, "-out", machine.path("/etc/mail/cert.pem")];
  const { status, stderr } = spawnSync("openssl", ["req", ...key, ...certificate]);
  if (status !== 0) throw new Error(`openssl made no certificate: ${stderr}`);
  // smtpd 7 does not start without a file of authorities.
  machine.write("/etc/ssl/certs/ca-certificates.crt", readFileSync(machine.path("/etc/mail/cert.pem")));
}

function readMaildirs(machine, users) {
  const folders = users.flatMap((user) => [
    { user, junk: false, path: machine.path(`/home/${user}/Maildir/new`) },
    { user, junk: true, path: machine.path(`/home/${user}/Maildir/.Junk/new`) },
  ]);
  return folders
    .filter(({ path }) => existsSync(path))
    .flatMap(({ path, ...place }) =>
      readdirSync(path).map((file) => ({ ...place, message: readFileSync(join(path, file), "latin1") })),
    );
}

/**
 * Starts smtpd `version` as mx.example.org, with `conf` as its smtpd.conf, and waits for its greeting on port 25.
 * If smtpd exits instead, the error holds its log.
 *
 * - `files`: contents by absolute path, readable and executable by all.
 * - `secrets`: the same, but for smtpd's user alone.
 * - `zone`: the DNS at 127.0.0.1:53, as `startDnsServer` takes it.
 * - `users`: system accounts.
 *
 * /usr/local/bin holds node, postern and both filters, the checkout is at /opt/postern, and /etc/mail/cert.pem and
 * /etc/mail/key.pem are there for `pki`. So are /etc/aliases and the SRS key that `init` would write.
 */
export async function startSmtpd({ version, conf, files = {}, secrets = {}, zone = {}, users = ["kim", "ann"] }) {
  const machine = await startNamespace({ system: SYSTEMS[version], users, zone: { ...CLIENT_ZONE, ...zone } });
  let log = "";
  let running = true;
  let sink;
  let lastGreeting = Promise.resolve();

  /** Polls until `look` returns something. */
  async function until(what, look) {
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(POLL_MS)) {
      const found = await look();
      if (found) return found;
    }
    throw new Error(`gave up waiting for ${what}; smtpd's log ends:\n${log.slice(-LOG_CHARACTERS_SHOWN)}`);
  }
  // One greeting at a time: beyond smtpd's backlog of five, a client believes it is connected and waits for ever.
  function connect({ port = 25, address = CLIENT.address, helo = CLIENT.name } = {}) {
    const client = lastGreeting
      .then(() => machine.connect({ host: "127.0.0.1", port, localAddress: address }))
      .then((socket) => openSmtp(socket, helo));
    lastGreeting = client.catch(() => {});
    return client;
  }
  async function send(mail, client) {
    const smtp = await connect(client);
    return smtp.send(mail).finally(smtp.close);
  }
  async function greets() {
    if (!running) throw new Error(`smtpd exited:\n${log}`);
    const smtp = await connect().catch(() => undefined);
    smtp?.close();
    return smtp;
  }
  async function stop() {
    sink?.close();
    await machine.stop();
  }

  try {
    sink = await machine.listen(SINK);
    machine.write("/etc/mail/smtpd.conf", conf);
    machine.write("/etc/mail/srs.conf", 'srs key "for the tests"\n', 0o600);
    machine.write("/etc/aliases", `postmaster: root\nroot: ${users[0]}\n`);
    for (const [path, content] of Object.entries(files)) machine.write(path, content, 0o755);
    for (const [path, content] of Object.entries(secrets)) {
      machine.write(path, content, 0o600);
      await mustRun(machine, ["chown", "opensmtpd", path]);
    }
    makeCertificate(machine);
    const daemon = machine.spawn(["smtpd", "-d", "-f", "/etc/mail/smtpd.conf"]);
    daemon.stderr.setEncoding("utf8").on("data", (chunk) => {
      log += chunk;
    });
    daemon.on("close", () => {
      running = false;
    });
    await until("smtpd's greeting", greets);
  } catch (error) {
    await stop();
    throw error;
  }

  const relayed = startSink(sink);
  const maildirs = () => readMaildirs(machine, users);
  const holding = (marker) => (mail) => mail.message.includes(marker);
  return {
    /** `connect({ port, address, helo })` gives a client as in smtpd-client.ts. Any address in 192.0.2.0/24 will do. */
    connect,
    /** `dial({ host, port })` gives a plain socket inside. */
    dial: machine.connect,
    /** `send({ from, to, message }, { port, address, helo })` on a connection of its own; gives the reply. */
    send,
    sendmail: (args, input, user = users[0]) => mustRun(machine, ["sendmail", ...args], { input, user }),
    /** `run(command, { input, user })` gives `{ status, stdout, stderr }`. */
    run: (command, options) => run(machine, command, options),
    /** What the sink has taken so far, as `{ from, to, message }`. */
    relayed,
    /** What has been delivered so far, as `{ user, junk, message }`. */
    maildirs,
    waitForRelayed: (marker) => until(`"${marker}" at the sink`, () => relayed.find(holding(marker))),
    waitForDelivered: (marker) => until(`"${marker}" in a maildir`, () => maildirs().find(holding(marker))),
    waitForLog: (pattern) => until(`${pattern} in the log`, () => log.split("\n").find((line) => line.match(pattern))),
    until,
    log: () => log,
    isRunning: () => running,
    processes: machine.processes,
    /** `publish(records)` adds to the zone. */
    publish: machine.publish,
    write: machine.write,
    path: machine.path,
    stop,
  };
}
