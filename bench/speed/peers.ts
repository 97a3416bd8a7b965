// Postern against rspamd and filter-dkimsign.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { untilIdle } from "../processes.js";
import { startFilter } from "./driver.js";
import { measure, medianOf, rounded, show } from "./measure.js";
import { prepareRspamd, startRedis } from "./servers.js";

const FILTER_DKIMSIGN = "/usr/libexec/opensmtpd/filter-dkimsign";

export async function run(starting, set, daemons) {
  const filter = await starting;
  return measure(filter, set, daemons).finally(filter.stop);
}

async function perSecond(count, work) {
  const began = performance.now();
  await work();
  return rounded((1000 * count) / (performance.now() - began));
}

/** Its first start compiles its patterns and holds twice the memory, so only later ones are measured. */
export async function startRspamd(root, folder, sources) {
  const rspamd = prepareRspamd(root, sources);
  const redis = await startRedis(folder, 6379);
  async function withDaemon(work) {
    const daemon = await rspamd.start();
    await untilIdle(daemon.pid);
    return work(daemon).finally(daemon.stop);
  }
  return {
    /** In place of what it knew. Resolves with the messages a second. */
    learn: (lessons) =>
      withDaemon(async () => {
        execFileSync("redis-cli", ["flushall"]);
        const before = rspamd.learned();
        const paths = (isSpam) => lessons.filter((lesson) => lesson.isSpam === isSpam).map(({ path }) => path);
        const rate = await perSecond(lessons.length, async () => {
          await rspamd.learn("spam", paths(true));
          await rspamd.learn("ham", paths(false));
        });
        console.log(`rspamd has learned ${rspamd.learned() - before} of ${lessons.length} messages.`);
        return rate;
      }),
    measure: (set) => withDaemon((daemon) => run(startFilter(rspamd.filter), set, [daemon.pid, redis.pid])),
  };
}

/** The contestants take turns, so that a busy moment of the machine hits them alike. The first is the yardstick. */
export async function compare(title, set, contestants, rounds) {
  const present = Object.entries(contestants).filter(([, measureOne]) => measureOne);
  const runs = Object.fromEntries(present.map(([name]) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, measureOne] of present) runs[name].push(await measureOne(set));
  }
  const rows = Object.entries(runs).map(([name, results]) => [name, medianOf(results)]);
  const [[, first]] = rows;
  const times = (row, name) => rounded(first[name] / row[name], 2);
  const withRatios = (row) => ({
    ...row,
    "CPU, times less": times(row, "CPU ms"),
    "PSS, times less": times(row, "PSS MB"),
  });
  show(title, Object.fromEntries(rows.map(([name, row]) => [name, withRatios(row)])));
}

export async function compareLearning(postern, rspamdsRate, lessons) {
  postern.reset();
  const rate = await perSecond(lessons.length, () => postern.learn(lessons));
  const peer = rspamdsRate && { rspamd: { "a second": rspamdsRate } };
  show("Learning", { ...peer, Postern: { "a second": rate, "times as many": rounded(rate / rspamdsRate, 2) } });
}

export function signers(postern) {
  const flags = ["-d", "example.org", "-s", "s1", "-k", postern.key, "-c", "relaxed/relaxed"];
  if (!existsSync(FILTER_DKIMSIGN)) console.log("filter-dkimsign is left out: it is not installed.");
  const theirs = (set) => run(startFilter([FILTER_DKIMSIGN, ...flags], { protocol: "0.6" }), set);
  return {
    "filter-dkimsign": existsSync(FILTER_DKIMSIGN) && theirs,
    Postern: (set) => run(postern.start(), set),
    "filter-postern-dkimsign": (set) => run(startFilter([postern.dkimsign, ...flags]), set),
  };
}
