// How cost grows with the size of a message, of the configuration and of the crowd.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { startDnsServer } from "../../dist/net/dns-server.js";
import { cpuMs, peakMb, withDescendants } from "../processes.js";
import { inbound, outbound, withAttachment } from "./mail.js";
import { measure, medianOf, percentile, rounded, show } from "./measure.js";

const MB = 2 ** 20;
const WARM_UP = 200;

/** `work` gets a filter that has just been started and has seen some ordinary mail. */
export async function withFilter({ postern, mail }, work, more, options) {
  const filter = await postern.start(more, options);
  await filter.playAll(mail.slice(0, WARM_UP).map(filter.prepare), 16);
  // Asked each time, as a message may start a reader process.
  const pids = () => withDescendants(filter.pid);
  const resting = peakMb(pids());
  return work(filter, { pids, addedMb: () => rounded(peakMb(pids()) - resting) }).finally(filter.stop);
}

export async function costOfOne(setting, delivery, repeats = 1, more = "") {
  const work = async (filter, { pids, addedMb }) => {
    const [cpuBefore, times] = [cpuMs(pids()), []];
    for (let count = 0; count < repeats; count++) {
      const { answer, ms } = await filter.play(filter.prepare(delivery));
      if (answer.includes("4.3.0")) throw new Error(filter.log());
      times.push(ms);
    }
    return {
      ms: rounded(percentile(times, 0.5)),
      "CPU ms": rounded((cpuMs(pids()) - cpuBefore) / repeats),
      "peak MB added": addedMb(),
    };
  };
  return withFilter(setting, work, more);
}

async function bySize(setting) {
  const rows = {};
  for (const megabytes of [0.1, 1, 10, 35]) {
    const [message, repeats] = [withAttachment(megabytes * MB), megabytes < 5 ? 20 : 3];
    rows[`${megabytes} MB in`] = await costOfOne(setting, inbound(message, 0), repeats);
    rows[`${megabytes} MB out`] = await costOfOne(setting, outbound(message), repeats);
  }
  show("By the size of a message", rows);
}

async function byConfiguration({ postern, folder, mail, warmUp, train }) {
  const lines = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("\n");
  function map(type, count, make, more = "") {
    writeFileSync(join(folder, `${type}-${count}.map`), lines(count, make));
    return `multimap { BIG { type = ${type}; map = "${type}-${count}.map"; score = 1; ${more} } }`;
  }
  const regexps = (count) =>
    `regexp { ${lines(count, (index) => `R${index} { re = 'Subject=/offer ${index}x/i'; score = 1; }`)} }`;
  const senders = (count) => map("from", count, (index) => `sender${index}@example.com`);
  const phrases = (count) =>
    map("content", count, (index) => `buy item ${index} now`, 'phrases = true; filter = "text";');
  const cases = {
    "20 regexp rules": [regexps(20)],
    "200 regexp rules": [regexps(200)],
    "1,000 phrases": [phrases(1000)],
    "10,000 phrases": [phrases(10_000)],
    "100,000 map entries": [senders(100_000)],
    "1,000,000 map entries": [senders(1_000_000)],
    "300 lessons": ["", { isUntrained: true, prepare: () => postern.learn(train.slice(0, 300)) }],
    "3,000 lessons": [""],
    "2,000 in the history": ["history { nrows = 2000; }", { history: 2000 }],
    "20,000 in the history": ["", { history: 20_000 }],
  };
  const rows = {};
  for (const [name, [more, options]] of Object.entries(cases)) {
    const prepare = options?.history ? () => fillHistory(options.history) : options?.prepare;
    const filter = await postern.start(more, { ...options, prepare });
    const { "CPU ms": cpu, "PSS MB": memory } = medianOf([
      await measure(filter, { mail, warmUp }).finally(filter.stop),
    ]);
    rows[name] = { "CPU ms": cpu, "PSS MB": memory };
  }
  show("By the size of the configuration and the store", rows);

  async function fillHistory(count) {
    const filter = await postern.startAsItIs();
    await filter.playAll(
      Array.from({ length: count }, (_, index) => filter.prepare(mail[index % 100])),
      16,
    );
    await filter.stop();
  }
}

async function besideHuge(setting) {
  return withFilter(setting, async (filter) => {
    let isBusy = true;
    const times = [];
    const small = setting.mail.slice(WARM_UP).map(filter.prepare);
    const huge = filter.prepare(inbound(withAttachment(35 * MB), 0));
    // As a network would hand it over: in pieces, between which other sessions have their turn.
    const sending = filter.play(huge, MB / 4).finally(() => {
      isBusy = false;
    });
    while (isBusy && small.length > 0) times.push((await filter.play(small.pop())).ms);
    await sending;
    return {
      messages: times.length,
      "p50 ms": rounded(percentile(times, 0.5)),
      "longest ms": rounded(Math.max(...times)),
    };
  });
}

async function withSlowDns(setting) {
  const dns = await startDnsServer({}, { delayMs: 200 });
  const crowd = async (filter, { addedMb }) => {
    const prepared = setting.mail.slice(WARM_UP, WARM_UP + 500).map(filter.prepare);
    const results = await Promise.all(prepared.map((one, index) => sleep(index).then(() => filter.play(one))));
    const times = results.map(({ ms }) => ms);
    return {
      messages: 500,
      "p50 ms": rounded(percentile(times, 0.5)),
      "longest ms": rounded(Math.max(...times)),
      "peak MB added": addedMb(),
      "with checks skipped": filter.skips(),
    };
  };
  return withFilter(setting, crowd, "", { dns: dns.address }).finally(dns.close);
}

async function hundredHuge(setting) {
  return withFilter(setting, async (filter, { addedMb }) => {
    const answers = await filter.playCrowd(inbound(withAttachment(30 * MB), 0), 100);
    const count = (pattern) => answers.filter((answer) => pattern.test(answer)).length;
    return { messages: 100, "with 452": count(/\|452 /), "with 451": count(/\|451 4\.3/), "peak MB added": addedMb() };
  });
}

async function crowds(setting) {
  show("Crowds", {
    "small mail beside 35 MB": await besideHuge(setting),
    "500 at once, DNS in 200 ms": await withSlowDns(setting),
    "100 of 30 MB at once": await hundredHuge(setting),
  });
}

export const GROWTH = { size: bySize, configuration: byConfiguration, crowds };
