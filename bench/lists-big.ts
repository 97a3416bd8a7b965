// 10 MB to 1,000 members at 20 providers, through real smtpd 7.6 and the filter, while other mail arrives.
// CPU is that of smtpd and all of Postern's processes, until the relay host has every copy.
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { KEY } from "../test/support/constants.js";
import { CLIENT, SINK_URL, startSmtpd } from "../test/support/smtpd.js";

const LIST = "dev@lists.example.org";
const AUTHOR = "pat@sender.example";
const MEMBERS = Array.from({ length: 999 }, (_, index) => `m${index}@provider${index % 20}.example`);
const TICKS_EACH_SECOND = 100;
const example = (name) => readFileSync(new URL(`../examples/managed-lists/${name}`, import.meta.url), "utf8");
const letter = (to, fields, body) => ({
  ...{ from: AUTHOR, to },
  message: `From: Pat <${AUTHOR}>\nTo: ${to}\nSubject: Photos\nDate: ${new Date().toUTCString()}
Message-ID: <${randomBytes(8).toString("hex")}@sender.example>\nMIME-Version: 1.0\n${fields}\n\n${body}\n`,
});

const site = await startSmtpd({
  version: "7.6",
  conf: example("smtpd.conf").replace(/^action "[\w-]+" relay(?! host)/gm, `$& host "${SINK_URL}"`),
  files: {
    "/etc/mail/postern.conf": `${example("postern.conf")}\ndns { nameserver = ["127.0.0.1:53"]; }`,
    "/etc/mail/logins": "ann *\n",
  },
  secrets: { "/etc/mail/dkim/example.org.s1.key": KEY },
  zone: {
    "sender.example": { TXT: [`v=spf1 ip4:${CLIENT.address} -all`], MX: [{ priority: 1, exchange: CLIENT.name }] },
  },
});

/** With that of children that have ended. */
function cpuSeconds() {
  const ticks = site.processes().flatMap(({ pid }) => {
    try {
      return readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1).split(" ").slice(11, 15).map(Number);
    } catch {
      return [];
    }
  });
  return ticks.reduce((sum, each) => sum + each) / TICKS_EACH_SECOND;
}

function spoolMegabytes() {
  try {
    return Number.parseInt(execFileSync("du", ["-sm", `${site.path("/var/spool")}/`], { stdio: "pipe" }), 10);
  } catch {
    return 0; // A file has gone meanwhile.
  }
}

try {
  await site.run(["postern", "list", "add", "dev", AUTHOR, ...MEMBERS]);
  const photo = randomBytes(10 * 2 ** 20)
    .toString("base64")
    .replace(/.{76}/g, "$&\n");
  const parts = `--b\n\nHere are the photos.\n--b\nContent-Type: image/jpeg\nContent-Transfer-Encoding: base64\n\n${photo}\n--b--`;
  const post = letter(LIST, "Content-Type: multipart/mixed; boundary=b", parts);
  // With the way out closed, the spool holds all copies at once.
  await site.run(["smtpctl", "pause", "mta"]);
  const [started, cpuBefore] = [performance.now(), cpuSeconds()];
  console.log(await site.send(post));
  const waits = [];
  let spool = 0;
  while (!site.log().includes("list post: distributed")) {
    const asked = performance.now();
    const reply = await site.send(letter("kim@example.org", "Content-Type: text/plain", "See you on Thursday."));
    if (!reply.startsWith("250")) throw new Error(`other mail got ${reply}`);
    waits.push(performance.now() - asked);
    spool = Math.max(spool, spoolMegabytes());
    await sleep(1000);
  }
  spool = Math.max(spool, spoolMegabytes());
  await site.run(["smtpctl", "resume", "mta"]);
  const reached = () => site.relayed.flatMap(({ to }) => to);
  while (reached().length <= MEMBERS.length) await sleep(500);
  console.table({
    "message MB": Number((post.message.length / 2 ** 20).toFixed(1)),
    "members reached": new Set(reached()).size,
    "copies received": reached().length,
    "transactions at the relay host": site.relayed.length,
    seconds: Math.round((performance.now() - started) / 1000),
    "CPU seconds": Math.round(cpuSeconds() - cpuBefore),
    "spool MB": spool,
    "other messages": waits.length,
    "their longest wait, ms": Math.round(Math.max(...waits)),
  });
} finally {
  await site.stop();
}
