// A host on which the tests are the operator: they type commands, and start the daemons themselves.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { connect as connectTls } from "node:tls";
import { vi } from "vitest";
import { CLIENT } from "../support/smtpd.js";
import { lineReader, openSmtp } from "../support/smtpd-client.js";
import { HOSTNAME, startNamespace } from "../support/smtpd-namespace.js";

export const ADDRESS = "192.0.2.1";
export const systemOf = (version) => (version === "7.6" ? process.env.POSTERN_SMTPD_ROOT : "/");

const pointer = (address) => `${address.split(".").reverse().join(".")}.in-addr.arpa`;
const WORLD = {
  [HOSTNAME]: { A: [ADDRESS] },
  [pointer(ADDRESS)]: { PTR: [HOSTNAME] },
  [CLIENT.name]: { A: [CLIENT.address] },
  [pointer(CLIENT.address)]: { PTR: [CLIENT.name] },
  "sender.example": { TXT: [`v=spf1 ip4:${CLIENT.address} -all`], MX: [{ priority: 10, exchange: CLIENT.name }] },
  "smtp.example.net": { A: ["192.0.2.25"] },
};

export async function startHost(version) {
  const system = systemOf(version);
  const machine = await startNamespace({ system, users: ["pat"], zone: WORLD });
  const read = (path) => readFileSync(machine.path(path), "utf8");
  let log = "";

  /** Runs a script, which stops at its first failure. */
  async function run(script, user) {
    const child = machine.spawn(["sh", "-ec", script], user);
    child.stdin.end();
    const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
    return { status, stdout, stderr };
  }
  async function sh(script, user) {
    const { status, stdout, stderr } = await run(script, user);
    if (status !== 0) throw new Error(`${script}\nexited with ${status}: ${stdout}${stderr}`);
    return stdout;
  }
  function until(what, look) {
    return vi.waitUntil(look, { timeout: 45_000, interval: 100 }).catch(() => {
      throw new Error(`gave up waiting for ${what}; the log ends:\n${log.slice(-4000)}`);
    });
  }
  const connect = (port, { host = ADDRESS, address = CLIENT.address } = {}) =>
    machine.connect({ host, port, localAddress: address });
  const secured = (socket) => connectTls({ socket, ca: read("/etc/mail/cert.pem"), servername: HOSTNAME });

  /** Starts a daemon in the foreground, and waits until the port takes connections. */
  async function start(script, port, host) {
    const daemon = machine.spawn(["sh", "-c", `exec ${script} 2>&1`]);
    daemon.stdout.on("data", (chunk) => {
      log += chunk;
    });
    await until(script, () =>
      connect(port, { host }).then(
        (socket) => socket.destroy(),
        () => undefined,
      ),
    );
  }
  async function smtp(port = 25, client = {}) {
    const socket = await connect(port, client);
    return openSmtp(port === 465 ? secured(socket) : socket, CLIENT.name);
  }
  async function imap(user, password) {
    const socket = secured(await connect(993));
    const readLine = lineReader(socket);
    async function command(line) {
      socket.write(`a ${line}\r\n`);
      let reply = "";
      for (let got = await readLine(); !got?.startsWith("a OK"); got = await readLine()) {
        if (got === undefined || got.startsWith("a ")) throw new Error(`${line}: ${got}\n${log.slice(-4000)}`);
        reply += `${got}\n`;
      }
      return reply;
    }
    await readLine();
    await command(`LOGIN "${user}" "${password}"`);
    return { command, close: () => socket.destroy() };
  }

  /** Serves the records that `init` has printed, and makes that server Postern's resolver. */
  async function publish(printed) {
    machine.write(
      "/root/dns.mjs",
      `import { startDnsServer } from "/opt/postern/dist/net/dns-server.js";
      console.log((await startDnsServer(${JSON.stringify(zoneFrom(printed))})).address);`,
    );
    const [address] = await once(machine.spawn(["node", "/root/dns.mjs"]).stdout, "data");
    await sh(`echo 'dns { nameserver = "${String(address).trim()}"; }' >>/etc/mail/postern.conf`);
    return Object.fromEntries(Object.entries(zoneFrom(printed)).map(([name, { TXT }]) => [name, TXT?.[0]]));
  }
  /** What the doctor finds, and its exit status. */
  async function doctor(flags = "") {
    const { status, stdout, stderr } = await run(`postern doctor --json ${flags}`);
    if (stderr) throw new Error(stderr);
    const findings = stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    return { status, findings, faults: findings.filter(({ level }) => level === "fault") };
  }

  const accounts = readFileSync(join(system, "etc/passwd"), "utf8").match(/^(dovecot|dovenull|haproxy):.*\n/gm) ?? [];
  machine.write("/etc/passwd", read("/etc/passwd") + accounts.join(""));
  machine.write("/etc/group", `${read("/etc/group")}pat:x:${/^pat:x:(\d+)/m.exec(read("/etc/passwd"))[1]}:\n`);
  machine.write("/etc/smtpd.conf", readFileSync(join(system, "etc/smtpd.conf")));
  machine.write("/etc/aliases", "postmaster: pat\nroot: pat\n");
  await sh(`mkdir -p /etc/mail /etc/ssl/certs /etc/dovecot /var/lib/dovecot /root; cd /etc/mail
    OPENSSL_CONF=/dev/null openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=${HOSTNAME} \
      -addext subjectAltName=DNS:${HOSTNAME},DNS:smtp.example.net
    cp cert.pem /etc/ssl/certs/ca-certificates.crt`);
  return { ...machine, read, run, sh, until, start, smtp, imap, publish, doctor, log: () => log };
}

/** The records that `init` has printed, in a world with a few other hosts. */
function zoneFrom(printed) {
  const zone = structuredClone(WORLD);
  for (const [, name, type, value] of printed.matchAll(/^(\S+)\. IN (MX|TXT) (\([^)]*\)|.*)/gm)) {
    const [priority, exchange] = value.split(" ");
    const joined = [...value.matchAll(/"([^"]*)"/g)].map(([, piece]) => piece).join("");
    const record = type === "TXT" ? joined : { priority: Number(priority), exchange: exchange.slice(0, -1) };
    zone[name] = { ...zone[name], [type]: [record] };
  }
  return zone;
}
