// Drives Postern and its peers through the filter protocol. docs/performance.md has the method.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Argument, program } from "commander";
import { corpusFolder } from "./fetch-corpus.js";
import { compareCost, compareVerdicts } from "./speed/against.js";
import { GROWTH } from "./speed/growth.js";
import { hostile } from "./speed/hostile.js";
import { outbound } from "./speed/mail.js";
import { OVERHEAD } from "./speed/overhead.js";
import { compare, compareLearning, run, signers, startRspamd } from "./speed/peers.js";
import { preparePostern } from "./speed/postern.js";
import { startRedis, startUnbound } from "./speed/servers.js";
import { corpusSet, recentSet } from "./speed/sets.js";
import { throughSmtpd } from "./speed/through-smtpd.js";
import { recordsFor } from "./speed/zone.js";

const { POSTERN_PEERS_ROOT: peersRoot, POSTERN_TEST_DATA: testData, POSTERN_BENCH_INSIDE: isInside } = process.env;
const MORE_PARTS = { ...OVERHEAD, ...GROWTH, hostile, smtpd: throughSmtpd };
const PARTS = ["inbound", "recent", "signing", "learn", "variants", ...Object.keys(MORE_PARTS)];

const options = program
  .description("Measures speed and memory. As root on Linux, with POSTERN_PEERS_ROOT for rspamd.")
  .addArgument(new Argument("[part...]").choices(PARTS))
  .option("--recent <folder>", "recent mail, in its folders spam and wanted", testData && join(testData, "mail"))
  .option("--runs <count>", "of which the median is taken", Number, 3)
  .option("--against <checkout>", "for inbound, recent and signing: compare with that build, and not with the peers")
  .option("--verdicts", "with --against: compare the verdicts, and not the cost")
  .option("--only <pattern>", "for hostile: only the cases whose names match", "")
  .option("--profile <folder>", "write a CPU profile of each of Postern's processes there")
  .option("--keep <folder>", "keep Postern's training there, for the next run")
  .parse()
  .opts();
const wants = (part) => program.args.length === 0 || program.args.includes(part);

if (!isInside) {
  // With loopback only, no query can leave; and whatever is left running ends with the namespace.
  const flags = ["--net", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc"];
  const command = [...flags, process.execPath, ...process.execArgv, ...process.argv.slice(1)];
  const env = { ...process.env, POSTERN_BENCH_INSIDE: "1" };
  process.exit(spawnSync("unshare", command, { env, stdio: "inherit" }).status ?? 1);
}
execFileSync("ip", ["link", "set", "lo", "up"]);
const folder = mkdtempSync(join(tmpdir(), "postern-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

const hasRecent = wants("recent") && options.recent && existsSync(options.recent);
if (wants("recent") && !hasRecent) console.log("Recent mail is left out: name its folder with --recent.");
const isOnlyRecent = program.args.join() === "recent";
const corpus = isOnlyRecent ? undefined : corpusSet();
const sets = { inbound: corpus, recent: hasRecent ? await recentSet(options.recent) : undefined };
await startUnbound(folder, recordsFor(Object.values(sets).flatMap((set) => set?.mail ?? [])));

const build = (name, set, more) =>
  preparePostern(resolve(options.keep ?? folder, `${name}, ${set.title}`), set.train, more);
const ours = (set) => build("ours", set, { profiles: options.profile && resolve(options.profile) });
const builds = (set) => ({ other: build("other", set, { project: resolve(options.against) }), ours: ours(set) });

const needsRspamd = !options.against && ["inbound", "recent", "learn"].some(wants);
if (needsRspamd && !peersRoot) console.log("rspamd is left out: POSTERN_PEERS_ROOT is not set.");
const sources = [corpusFolder(), ...(hasRecent ? [resolve(options.recent)] : [])];
const rspamd = needsRspamd && peersRoot ? await startRspamd(peersRoot, folder, sources) : undefined;

for (const [part, set] of Object.entries(sets)) {
  if (!set || !wants(part)) continue;
  const title = `Inbound, ${set.title}`;
  if (options.against) await (options.verdicts ? compareVerdicts : compareCost)(title, builds(set), set);
  else {
    const postern = ours(set);
    await rspamd?.learn(set.train);
    await compare(title, set, { rspamd: rspamd?.measure, Postern: () => run(postern.start(), set) }, options.runs);
  }
}
if (wants("signing")) {
  const [title, set] = [
    "Signing with RSA-2048",
    { ...corpus, mail: corpus.mail.map(({ message }) => outbound(message)) },
  ];
  if (options.against) await compareCost(title, builds(set), set);
  else await compare(title, set, signers(ours(set)), options.runs);
}
if (wants("learn")) await compareLearning(ours(corpus), await rspamd?.learn(corpus.train), corpus.train);
if (wants("variants")) await variants(ours(corpus));
for (const [name, part] of Object.entries(MORE_PARTS))
  if (wants(name)) await part({ postern: ours(corpus), folder, only: new RegExp(options.only), ...corpus });
process.exit();

async function variants(postern) {
  const redis = await startRedis(folder, 6380);
  const onRedis = 'redis { servers = "127.0.0.1:6380"; }';
  const prepare = () => {
    execFileSync("redis-cli", ["-p", "6380", "flushall"]);
    postern.learn(corpus.train);
  };
  const contestants = {
    default: (set) => run(postern.start(), set),
    "two workers": (set) => run(postern.start("workers = 2;"), set),
    Redis: (set) => run(postern.start(onRedis, { prepare }), set, [redis.pid]),
  };
  await compare("Inbound, other configurations", corpus, contestants, options.runs);
}
