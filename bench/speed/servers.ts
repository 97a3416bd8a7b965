// The daemons of the speed benchmark. It runs in namespaces of its own, so they can have their usual ports.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MS = 120_000;

async function startDaemon([program, ...args], port) {
  const child = spawn(program, args, { stdio: "ignore" });
  const exited = once(child, "exit");
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(100)) {
    const socket = connect(port, "127.0.0.1");
    const isUp = await once(socket, "connect").then(Boolean, () => false);
    socket.destroy();
    if (isUp) break;
    if (Date.now() > deadline || child.exitCode !== null)
      throw new Error(`${[program, ...args].join(" ")} did not start`);
  }
  return { pid: child.pid, stop: () => child.kill() && exited };
}

export function startUnbound(folder, records) {
  const settings = [
    "interface: 127.0.0.1",
    'username: ""',
    'chroot: ""',
    'pidfile: ""',
    "use-syslog: no",
    'module-config: "iterator"',
  ];
  const data = records.map((record) => `local-data: '${record}'`);
  const file = join(folder, "unbound.conf");
  writeFileSync(file, ["server:", ...settings, 'local-zone: "." static', ...data, ""].join("\n"));
  return startDaemon(["unbound", "-d", "-c", file], 53);
}

export function startRedis(folder, port) {
  return startDaemon(["redis-server", "--bind", "127.0.0.1", "--port", `${port}`, "--dir", folder, "--save", ""], port);
}

/** As docs/performance.md describes it. The mounts are this benchmark's alone. */
export function prepareRspamd(root, sources) {
  const mount = (...args) => execFileSync("mount", args);
  mount("-t", "proc", "proc", join(root, "proc"));
  mount("--rbind", "/dev", join(root, "dev"));
  for (const folder of ["etc/rspamd/local.d", "var/lib/rspamd", "var/log/rspamd", "run", "tmp", "mnt"])
    mount("-t", "tmpfs", "tmpfs", join(root, folder));
  mkdirSync(join(root, "run/rspamd"));
  // A minimal tree has none, and rspamd does not start unless it can resolve this name.
  if (!existsSync(join(root, "etc/hosts"))) writeFileSync(join(root, "etc/hosts"), "127.0.0.1 localhost\n");
  for (const source of sources) {
    mkdirSync(join(root, "mnt", source), { recursive: true });
    mount("--bind", "-o", "ro", source, join(root, "mnt", source));
  }
  const off = ["fuzzy_check", "rspamd_update", "asn", "greylist", "ratelimit", "replies", "history_redis"];
  const files = {
    ...Object.fromEntries(off.map((module) => [`${module}.conf`, "enabled = false;"])),
    "options.inc": 'dns { nameserver = ["127.0.0.1"]; }',
    "redis.conf": 'servers = "127.0.0.1:6379";',
    "worker-normal.inc": "count = 2;",
    "worker-proxy.inc": "enabled = false;",
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, "etc/rspamd/local.d", name), `${text}\n`);
  return {
    start: () => startDaemon(["chroot", root, "rspamd", "-f", "-u", "_rspamd", "-g", "_rspamd"], 11333),
    learn(kind, paths) {
      const inside = paths.map((path) => join("/mnt", path));
      const child = spawn("chroot", [root, "rspamc", "-h", "127.0.0.1:11334", `learn_${kind}`, ...inside], {
        stdio: "ignore",
      });
      return once(child, "exit");
    },
    learned: () =>
      Number(
        /Messages learned: (\d+)/.exec(execFileSync("chroot", [root, "rspamc", "-h", "127.0.0.1:11334", "stat"]))[1],
      ),
    filter: ["chroot", root, "/usr/libexec/opensmtpd/filter-rspamd", "-url", "http://127.0.0.1:11333"],
  };
}
