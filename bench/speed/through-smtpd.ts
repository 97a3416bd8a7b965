// End to end: real smtpd 7.6 into a local sink, on a listener with the filter and on one without.
import { cpSync } from "node:fs";
import { SINK_URL, startSmtpd, whyNoSmtpd } from "../../test/support/smtpd.js";
import { cpuMs } from "../processes.js";
import { percentile, rounded, SESSIONS } from "./measure.js";

const PORTS = { "without the filter": 2525, "with the filter": 25 };
const CONF = `filter "postern" proc-exec "/usr/local/bin/filter-postern"
listen on 0.0.0.0 port 25 filter "postern"
listen on 0.0.0.0 port 2525
mta limit session-mail-max 100000
action "sink" relay host "${SINK_URL}"
match from any for domain "example.org" action "sink"
`;

async function push(smtpd, port, deliveries) {
  const [queue, times, before] = [deliveries.entries(), [], smtpd.relayed.length];
  let accepted = 0;
  async function session() {
    for (const [index, { sender, helo, message }] of queue) {
      const start = performance.now();
      const client = { port, helo, address: `192.0.2.${1 + (index % 250)}` };
      if ((await smtpd.send({ from: sender, to: "kim@example.org", message }, client)).startsWith("250")) accepted++;
      times.push(performance.now() - start);
    }
  }
  await Promise.all(Array.from({ length: SESSIONS }, session));
  await smtpd.until("the queue to empty", () => smtpd.relayed.length >= before + accepted);
  return { times, accepted };
}

export async function throughSmtpd({ postern, mail }) {
  if (whyNoSmtpd("7.6")) return void console.log(`Real smtpd is left out: it ${whyNoSmtpd("7.6")}.`);
  const smtpd = await startSmtpd({ version: "7.6", conf: CONF });
  const rows = {};
  try {
    cpSync(postern.trained, smtpd.path("/var/db/trained"), { recursive: true });
    await smtpd.run(["chown", "-R", "opensmtpd", "/var/db/trained"]);
    smtpd.write("/etc/mail/postern.conf", 'domains = "example.org"; state_dir = "/var/db/trained";');
    process.kill(smtpd.processes().find(({ command }) => /node \S*filter-postern$/.test(command)).pid, "SIGHUP");
    await smtpd.waitForLog(/reloaded the configuration/);
    const [warmUp, timed] = [mail.slice(0, mail.length / 3), mail.slice(mail.length / 3)];
    for (const [name, port] of Object.entries(PORTS)) {
      await push(smtpd, port, warmUp);
      const pids = smtpd.processes().map(({ pid }) => pid);
      const ours = smtpd.processes().flatMap(({ pid, command }) => (/postern/.test(command) ? pid : []));
      const [cpuBefore, oursBefore, began] = [cpuMs(pids), cpuMs(ours), performance.now()];
      const { times, accepted } = await push(smtpd, port, timed);
      rows[name] = {
        "CPU ms": rounded((cpuMs(pids) - cpuBefore) / timed.length, 2),
        "of that, in the filter": rounded((cpuMs(ours) - oursBefore) / timed.length, 2),
        "a second": rounded((1000 * timed.length) / (performance.now() - began)),
        "p50 ms": rounded(percentile(times, 0.5)),
        "p99 ms": rounded(percentile(times, 0.99)),
        accepted,
      };
    }
  } finally {
    await smtpd.stop();
  }
  console.log("\nThrough real smtpd; the CPU is smtpd's and the filter's together");
  console.table(rows);
}
