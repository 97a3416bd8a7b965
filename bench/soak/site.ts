// The server under soak, and the faults that it suffers.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { KEY } from "../../test/support/constants.js";
import { EXT4, imageAfterPowerCut, makeImage } from "../../test/support/disk.js";
import { pagesConfig } from "../../test/support/page-requests.js";
import { SINK_URL, startSmtpd } from "../../test/support/smtpd.js";

/** Mail from here is signed. */
export const OFFICE = "192.0.2.200";
const CONFIG_PATH = "/etc/mail/postern.conf";
const STATE = "/var/db/small";
/** Few enough that held.max_size has not pushed them out. */
const HELD_CHECKED = 5;
const CONF = `filter "postern" proc-exec "/usr/local/bin/filter-postern"
listen on 0.0.0.0 port 25 filter "postern"
mta limit session-mail-max 1000000
action "sink" relay host "${SINK_URL}"
match from any for domain "example.org" action "sink"
`;
const COMMON = `domains = "example.org"; trusted_networks = "${OFFICE}";
dns { nameserver = "127.0.0.1:5353"; timeout = 0.3s; } task_timeout = 3s; worker_timeout = 5s;
dkim_signing { domain { example.org { selector = "s1"; path = "/etc/mail/key"; } } }
ratelimit { rates { clients { selector = "ip"; rate = "1000000 / 1h"; } } }
history { nrows = 5000; } held { max_size = 4mb; }
controller { bind_socket = "127.0.0.1:11334"; secure_ip = "127.0.0.1"; }
${pagesConfig("/tmp/lmtp")}
`;
const ON_SQLITE = `${COMMON}state_dir = "${STATE}";`;
const ON_REDIS = `${ON_SQLITE} redis { servers = "/run/redis.sock"; }`;
const DNS_SERVER = `import("/opt/postern/dist/net/dns-server.js").then((m) => m.startDnsServer({}, { port: 5353 }))`;

/** `refusals` gives the ids of the messages that were refused so far. */
export async function startSite(version, refusals) {
  const files = { [CONFIG_PATH]: `${COMMON}state_dir = "/var/db/first";` };
  const smtpd = await startSmtpd({ version, conf: CONF, files, secrets: { "/etc/mail/key": KEY } });
  const named = (pattern) => smtpd.processes().filter(({ command }) => pattern.test(command));
  const pidOf = async (pattern) => (await smtpd.until(`a process ${pattern}`, () => named(pattern).at(-1))).pid;
  const signal = async (pattern, name) => process.kill(await pidOf(pattern), name);
  const countInLog = (text) => smtpd.log().split(text).length;
  const images = mkdtempSync(join(tmpdir(), "postern-soak-"));
  let [image, cuts] = [join(images, "0"), 0];
  let redis;

  async function reload(config, outcome = "reloaded the configuration") {
    const before = countInLog(outcome);
    smtpd.write(CONFIG_PATH, config);
    await signal(/node \S*filter-postern$/, "SIGHUP");
    await smtpd.until(outcome, () => countInLog(outcome) > before);
    await smtpd.until("the old worker to leave", () => named(/postern-worker/).length === 1);
  }
  function startRedis() {
    const socket = ["--unixsocket", smtpd.path("/run/redis.sock"), "--unixsocketperm", "777"];
    redis = spawn("redis-server", ["--port", "0", "--save", "", ...socket], { stdio: "ignore" });
  }
  async function killRedis() {
    if (redis?.kill("SIGKILL")) await once(redis, "exit");
  }
  function fillDisk() {
    try {
      writeFileSync(smtpd.path(`${STATE}/filler`), Buffer.alloc(64 * 2 ** 20));
    } catch (error) {
      if (error.code === "ENOSPC") return;
    }
    throw new Error("the state disk did not fill up");
  }

  /** From outside the machine's root, which has no loop devices. */
  async function onStateDisk(...command) {
    const pid = await pidOf(/node \S*filter-postern$/);
    const script = `exec "$@" "$(readlink /proc/${pid}/root)${STATE}"`;
    execFileSync("nsenter", ["-m", "-t", String(pid), "sh", "-c", script, "sh", ...command]);
  }
  /** The store's users die in mid-work, and its disk comes back with only what was synced. smtpd's queue is spared. */
  async function cutPower() {
    const promised = refusals().slice(-HELD_CHECKED);
    const users = named(/postern-(worker|service)/);
    for (const { pid } of users) process.kill(pid, "SIGSTOP");
    const before = image;
    image = imageAfterPowerCut(before, join(images, String(++cuts)));
    await onStateDisk("umount", "--lazy");
    await onStateDisk("mount", ...EXT4, image);
    for (const { pid } of users) process.kill(pid, "SIGKILL");
    rmSync(before);
    const stats = await smtpd.run(["postern", "stats"]);
    if (stats.status !== 0) throw new Error(`after a power cut: ${stats.stdout}${stats.stderr}`);
    const { stdout: held } = await smtpd.run(["postern", "held", "list", "--json"]);
    const lost = promised.filter((id) => !held.includes(id));
    if (promised.length === 0 || lost.length > 0) throw new Error(`a power cut lost held mail: ${lost} of ${promised}`);
  }

  async function stop() {
    await killRedis();
    await smtpd.stop();
    rmSync(images, { recursive: true });
  }
  try {
    // In the background: were it nsenter's child, stopping it would stop that too.
    await smtpd.run(["sh", "-c", 'node -e "$0" >/dev/null 2>&1 &', DNS_SERVER]);
    makeImage(image, 60);
    await smtpd.run(["mkdir", STATE]);
    await onStateDisk("mount", ...EXT4, image);
    await smtpd.run(["chown", "opensmtpd", STATE]);
    startRedis();
    await reload(ON_SQLITE);
  } catch (error) {
    await stop();
    throw error;
  }

  /** In this order, each with what begins and what ends it. */
  const faults = [
    ["worker killed", () => signal(/postern-worker/, "SIGKILL")],
    ["service killed", () => signal(/postern-service/, "SIGKILL")],
    ["reader killed", () => signal(/reader\/main/, "SIGKILL")],
    ["power cut", () => {}, cutPower],
    ["bad reload", () => reload("actions {", "not reloaded")],
    ["worker frozen", () => signal(/postern-worker/, "SIGSTOP")],
    ["DNS blackholed", () => signal(/dns-server/, "SIGSTOP"), () => signal(/dns-server/, "SIGCONT")],
    ["reload onto Redis", () => reload(ON_REDIS)],
    ["Redis frozen", () => redis.kill("SIGSTOP"), () => redis.kill("SIGCONT")],
    ["Redis stopped", killRedis, startRedis],
    ["reload onto SQLite", () => reload(ON_SQLITE)],
    ["state disk full", fillDisk, () => rmSync(smtpd.path(`${STATE}/filler`))],
  ];
  return { smtpd, faults, stop, pids: () => named(/filter-postern$|postern-(worker|service)/).map(({ pid }) => pid) };
}
