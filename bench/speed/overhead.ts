// What a small host pays most for: starting, waiting, single commands, and now and then a big message.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { cpuMs, peakMb, wakeUps, withDescendants } from "../processes.js";
import { inbound, outbound, withAttachment } from "./mail.js";
import { percentile, rounded, SETTLE_MS, show } from "./measure.js";

const RUNS = 7;
/** V8 collects garbage a few times after a busy spell, and the last records are written. */
const CALMING_MS = 30_000;
const IDLE_MS = 60_000;

async function median(measureOnce) {
  const results = [];
  while (results.length < RUNS) results.push(await measureOnce());
  return percentile(results, 0.5);
}

/** The shell counts its children's CPU in milliseconds. */
function commandCpuMs(command) {
  const args = ["--norc", "-c", '"$@" >/dev/null 2>&1; times', "bash", ...command];
  const printed = execFileSync("bash", args, { encoding: "utf8" });
  const times = [...printed.split("\n")[1].matchAll(/(\d+)m([\d.]+)s/g)];
  return times.reduce((total, [, minutes, seconds]) => total + 1000 * (60 * minutes + Number(seconds)), 0);
}

async function start({ postern, folder, mail }) {
  // Node 20 reads these at each start, which makes `node -e 0` take four times as long.
  delete process.env.NODE_EXTRA_CA_CERTS;
  const file = join(folder, "one.eml");
  writeFileSync(file, mail[0].message, "latin1");
  async function firstVerdict() {
    const filter = await postern.start();
    await filter.play(filter.prepare(mail[0]));
    const spent = cpuMs(withDescendants(filter.pid));
    await filter.stop();
    return spent;
  }
  const cases = {
    "start to first verdict": firstVerdict,
    "--version": () => commandCpuMs([postern.bin, "--version"]),
    history: () => commandCpuMs([postern.bin, "history", "-c", postern.file]),
    "scan of one file": () => commandCpuMs([postern.bin, "scan", file, "-c", postern.file]),
  };
  const rows = {};
  for (const [name, measureOnce] of Object.entries(cases)) {
    const bare = await median(() => commandCpuMs([process.execPath, "-e", "0"]));
    const spent = await median(measureOnce);
    rows[name] = { "CPU ms": rounded(spent), "node -e 0": rounded(bare), times: rounded(spent / bare, 1) };
  }
  show("Starting", rows);
}

async function idle({ postern, mail }) {
  const filter = await postern.start();
  await filter.playAll(mail.slice(0, 100).map(filter.prepare), 4);
  const pids = () => withDescendants(filter.pid);
  const rows = {};
  for (const [name, spell] of Object.entries({ "the first half minute": CALMING_MS, "the minute after": IDLE_MS })) {
    const [wokenBefore, cpuBefore] = [wakeUps(pids()), cpuMs(pids())];
    await sleep(spell);
    rows[name] = { "wake-ups": wakeUps(pids()) - wokenBefore, "CPU ms": cpuMs(pids()) - cpuBefore };
  }
  await filter.stop();
  show("Idle, after 100 messages", rows);
}

async function big({ postern, mail }) {
  const message = withAttachment(25 * 2 ** 20);
  const rows = {};
  for (const [name, delivery] of Object.entries({ scanned: inbound(message, 0), signed: outbound(message) })) {
    const filter = await postern.start();
    await filter.playAll(mail.slice(0, 20).map(filter.prepare), 1);
    await sleep(SETTLE_MS);
    const pids = () => withDescendants(filter.pid);
    const [prepared, cpuBefore] = [filter.prepare(delivery), cpuMs(pids())];
    const { answer } = await filter.play(prepared);
    if (answer !== "proceed") throw new Error(`${answer}\n${filter.log()}`);
    rows[name] = { "CPU ms": cpuMs(pids()) - cpuBefore, "peak MB": rounded(peakMb(pids())) };
    await filter.stop();
  }
  show("One message of 25 MB", rows);
}

export const OVERHEAD = { start, idle, big };
