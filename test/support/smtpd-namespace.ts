// A throw-away machine: its own network (loopback only), mounts, processes and host name. smtpd's spool and control
// socket are fixed at compile time, so nothing less lets several run side by side.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
export const HOSTNAME = "mx.example.org";
const NETWORK = [
  ["hostname", HOSTNAME],
  ["ip", "link", "set", "lo", "up"],
  // Clients may connect from any address in here, and smtpd does not count them as local.
  ["ip", "route", "add", "local", "192.0.2.0/24", "dev", "lo"],
  // Without this, each message that smtpd relays waits 40 ms for an acknowledgement.
  ["ip", "route", "replace", "local", "127.0.0.1", "dev", "lo", "quickack", "1"],
];
const INIT = fileURLToPath(new URL("smtpd-init.js", import.meta.url));
const ENVIRONMENT = { PATH: "/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin" };
const FIRST_UID = 61_000;
const SYSTEM_FOLDERS = ["usr", "bin", "sbin", "lib", "lib64"];
const CHECKOUT_PARTS = ["bin", "dist", "filters", "node_modules", "package.json", "test", "web"];
const PROGRAMS = ["bin/postern", "filters/filter-postern", "filters/filter-postern-dkimsign"];

/** Writes a file that every user inside can read, whatever the umask. */
function writeFile(path, content, mode = 0o644) {
  makeFolder(dirname(path));
  fs.writeFileSync(path, content);
  fs.chmodSync(path, mode);
}

function makeFolder(path, mode = 0o755) {
  if (fs.existsSync(path)) return;
  makeFolder(dirname(path));
  fs.mkdirSync(path);
  fs.chmodSync(path, mode);
}

function writeAccounts(root, system, users) {
  let passwd = fs
    .readFileSync(join(system, "etc/passwd"), "utf8")
    .match(/^(root|nobody|opensmtp.):.*\n/gm)
    .join("");
  for (const [index, user] of users.entries()) {
    const id = FIRST_UID + index;
    passwd += `${user}:x:${id}:${id}::/home/${user}:/bin/sh\n`;
    makeFolder(join(root, "home", user));
    fs.chownSync(join(root, "home", user), id, id);
  }
  writeFile(join(root, "etc/passwd"), passwd);
  writeFile(join(root, "etc/group"), fs.readFileSync(join(system, "etc/group")));
}

/** Lays out the tree that becomes `/`, and returns the commands that mount the rest of it. */
function layOut({ root, mountPoint, system }) {
  const commands = [];
  function bind(source, target) {
    if (!fs.existsSync(source)) return;
    if (fs.statSync(source).isDirectory()) makeFolder(join(root, target));
    else writeFile(join(root, target), "");
    commands.push(["mount", "--bind", "-o", "ro", source, join(mountPoint, target)]);
  }

  for (const folder of SYSTEM_FOLDERS) bind(join(system, folder), folder);
  for (const device of ["null", "zero", "random", "urandom"]) bind(`/dev/${device}`, `dev/${device}`);
  commands.push(["mount", "-t", "proc", "proc", join(mountPoint, "proc")]);
  for (const folder of ["tmp", "var/db"]) makeFolder(join(root, folder), 0o1777);
  for (const folder of ["proc", "run", "var/spool", "var/lib/opensmtpd/empty"]) makeFolder(join(root, folder));
  fs.symlinkSync("../run", join(root, "var/run"));

  // Node and the checkout may lie under a home folder that smtpd's user cannot enter.
  bind(process.execPath, "opt/node");
  for (const part of CHECKOUT_PARTS) bind(join(CHECKOUT, part), join("opt/postern", part));
  makeFolder(join(root, "opt/bin"));
  fs.symlinkSync("/opt/node", join(root, "opt/bin/node"));
  for (const program of PROGRAMS) fs.symlinkSync(`/opt/postern/${program}`, join(root, "opt/bin", basename(program)));
  commands.push(["mount", "--bind", join(mountPoint, "opt/bin"), join(mountPoint, "usr/local/bin")]);

  writeFile(join(root, "etc/resolv.conf"), "nameserver 127.0.0.1\n");
  writeFile(join(root, "etc/hosts"), `127.0.0.1 localhost\n127.0.1.1 ${HOSTNAME}\n`);
  return commands;
}

/** The living processes of a pid namespace, by their ids outside it, so that `process.kill` reaches them. */
function listProcesses(namespace) {
  return fs.readdirSync("/proc").flatMap((pid) => {
    try {
      if (!/^\d+$/.test(pid) || fs.readlinkSync(`/proc/${pid}/ns/pid`) !== namespace) return [];
      const command = fs.readFileSync(`/proc/${pid}/cmdline`, "utf8").replaceAll("\0", " ").trim();
      const parent = /^PPid:\s+(\d+)/m.exec(fs.readFileSync(`/proc/${pid}/status`, "utf8"))[1];
      // A zombie has no command.
      const isListed = command && !command.includes(INIT);
      return isListed ? [{ pid: Number(pid), parent: Number(parent), command }] : [];
    } catch {
      return []; // It has just ended.
    }
  });
}

function startInit() {
  const flags = ["--net", "--mount", "--pid", "--uts", "--fork", "--kill-child"];
  const child = spawn("unshare", [...flags, process.execPath, INIT], {
    env: ENVIRONMENT,
    stdio: ["ignore", "inherit", "inherit", "ipc"],
  });
  const exited = once(child, "exit");
  const waiting = new Map();
  let lastId = 0;

  child.on("message", ({ id, error }, handle) => {
    const { resolve, reject } = waiting.get(id);
    waiting.delete(id);
    if (error) reject(new Error(error));
    else resolve(handle);
  });
  child.on("exit", () => {
    for (const { reject } of waiting.values()) reject(new Error("the namespace has ended"));
  });

  function ask(name, options) {
    return new Promise((resolve, reject) => {
      waiting.set(++lastId, { resolve, reject });
      child.send({ id: lastId, name, options }, (error) => error && reject(error));
    });
  }
  async function stop() {
    if (child.connected) child.disconnect();
    await exited;
  }
  return { pid: child.pid, ask, stop };
}

/**
 * `system` is the root of the Debian tree whose programs run inside. `users` get an account and a home.
 * The checkout is at /opt/postern, its programs and Node are in /usr/local/bin, and `zone` is all the DNS there is.
 */
export async function startNamespace({ system, users, zone }) {
  const mountPoint = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "postern-smtpd-")));
  const init = startInit();
  // The tree is in memory and goes with the namespace, even if the test is killed. This is the way to it from outside.
  const root = `/proc/${init.pid}/root${mountPoint}`;
  const link = (name) => `/proc/${init.pid}/ns/${name}`;

  async function stop() {
    await init.stop();
    if (fs.existsSync(mountPoint)) fs.rmdirSync(mountPoint);
  }
  function spawnInside(command, user = "root") {
    const enter = [`--net=${link("net")}`, `--mount=${link("mnt")}`, `--uts=${link("uts")}`];
    const chroot = ["chroot", `--userspec=${user}`, mountPoint];
    return spawn("nsenter", [...enter, `--pid=${link("pid_for_children")}`, ...chroot, ...command], {
      env: ENVIRONMENT,
    });
  }

  try {
    await init.ask("execute", [...NETWORK, ["mount", "-t", "tmpfs", "-o", "mode=755", "tmpfs", mountPoint]]);
    writeAccounts(root, system, users);
    await init.ask("execute", layOut({ root, mountPoint, system }));
    await init.ask("serveDns", zone);
  } catch (error) {
    await stop();
    throw error;
  }
  return {
    /** Where a path inside is found from outside. */
    path: (inside) => join(root, inside),
    write: (inside, content, mode) => writeFile(join(root, inside), content, mode),
    spawn: spawnInside,
    connect: (options) => init.ask("connect", options),
    listen: (options) => init.ask("listen", options),
    publish: (records) => init.ask("publish", records),
    processes: () => listProcesses(fs.readlinkSync(link("pid_for_children"))),
    stop,
  };
}
