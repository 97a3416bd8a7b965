// The filters that are compared. Each learns some messages afresh, and gives verdicts on others.
import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { untilIdle } from "../processes.js";
import { prepareRspamd, startRedis, startUnbound } from "../speed/servers.js";
import { recordsFor } from "../speed/zone.js";

const POSTERN = fileURLToPath(new URL("../../bin/postern", import.meta.url));
const OUTPUT = { encoding: "utf8", maxBuffer: 2 ** 30 };
const KINDS = ["spam", "ham"];

const pathsOf = (files, kind) =>
  files.filter(({ isSpam }) => !kind || isSpam === (kind === "spam")).map(({ path }) => path);
const linesOf = (text) => text.trim().split("\n");

/** Keeps a command line within what every system allows. */
const FILES_PER_RUN = 2500;
const inBatches = (paths) =>
  Array.from({ length: Math.ceil(paths.length / FILES_PER_RUN) }, (_, index) =>
    paths.slice(index * FILES_PER_RUN, (index + 1) * FILES_PER_RUN),
  );

export const isInstalled = (program, ...args) => !spawnSync(program, args).error;

/** Seconds by the clock. */
async function timed(work) {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}

export function postern(folder, { bin = POSTERN, brokenSignatures }) {
  const unsigned = brokenSignatures ? "symbols { R_DKIM_REJECT { weight = 0; } ARC_REJECT { weight = 0; } }" : "";
  return async (train, test) => {
    const config = join(mkdtempSync(join(folder, "postern-")), "postern.conf");
    writeFileSync(config, `state_dir = "state"; ${unsigned}\n`);
    const run = (...args) => execFileSync(process.execPath, [bin, ...args, "-c", config], OUTPUT);
    const seconds = await timed(() => {
      for (const kind of train.length > 0 ? KINDS : []) {
        for (const paths of inBatches(pathsOf(train, kind))) run("learn", kind, ...paths);
      }
    });
    const verdicts = inBatches(pathsOf(test)).flatMap((paths) =>
      linesOf(run("scan", "--offline", "--json", ...paths)).map((line) => JSON.parse(line)),
    );
    return { seconds, verdicts: new Map(verdicts.map((verdict) => [verdict.file, verdict])) };
  };
}

export function bogofilter(folder) {
  return async (train, test) => {
    const common = ["-C", "-d", mkdtempSync(join(folder, "bogofilter-")), "-b"];
    // Its exit status is its last verdict.
    const run = (flags, paths) =>
      spawnSync("bogofilter", [...common, ...flags], { ...OUTPUT, input: `${paths.join("\n")}\n` });
    const seconds = await timed(() => {
      run(["-s"], pathsOf(train, "spam"));
      run(["-n"], pathsOf(train, "ham"));
    });
    const verdicts = linesOf(run(["-TT"], pathsOf(test)).stdout).map((line) => {
      const [, file, score] = /^(.*) (\S+)$/.exec(line);
      return [file, { score: Number(score), action: Number(score) >= 0.99 ? "add header" : "no action" }];
    });
    return { seconds, verdicts: new Map(verdicts) };
  };
}

/** It has no action that refuses. Its learner, which by default waits for 200 lessons of each kind, may start at 10. */
export function spamassassin(folder) {
  return async (train, test) => {
    const home = mkdtempSync(join(folder, "spamassassin-"));
    const preferences = join(home, "user_prefs");
    const settings = [
      `bayes_path ${home}/bayes`,
      "bayes_auto_learn 0",
      "bayes_min_ham_num 10",
      "bayes_min_spam_num 10",
    ];
    writeFileSync(preferences, "");
    const run = (program, args, paths) => {
      const common = ["-L", "-p", preferences, ...settings.map((line) => `--cf=${line}`)];
      return execFileSync(program, [...common, ...args, ...paths], {
        ...OUTPUT,
        encoding: "latin1",
        env: { ...process.env, HOME: home },
        stdio: ["ignore", "pipe", "ignore"],
      });
    };
    const seconds = await timed(() => {
      for (const kind of train.length > 0 ? KINDS : []) run("sa-learn", [`--${kind}`], pathsOf(train, kind));
    });
    // It does not say which file a result is for, so each copy bears its number.
    const copies = pathsOf(test).map((path, index) => {
      const copy = join(home, `${index}.eml`);
      writeFileSync(
        copy,
        `X-Bench-Number: ${index}\n${readFileSync(path, "latin1").replace(/^From .*\n/, "")}`,
        "latin1",
      );
      return copy;
    });
    const marked = run(
      "spamassassin",
      ["--cf=report_safe 0", "--cf=clear_headers", "--cf=add_header all Bench _SCORE_ _HEADER(X-Bench-Number)_"],
      copies,
    );
    const verdicts = [...marked.matchAll(/^X-Spam-Bench: (\S+) (\d+)/gm)].map(([, score, index]) => [
      test[index].path,
      { score: Number(score), action: Number(score) >= 5 ? "add header" : "no action" },
    ]);
    return { seconds, verdicts: new Map(verdicts) };
  };
}

/** Needs namespaces of its own. Its learner too may start at 10 lessons of each kind. */
export async function rspamd(folder, root, mail, { brokenSignatures }) {
  const corpus = mkdtempSync(join(folder, "rspamd-"));
  const copies = new Map(mail.map(({ path }, index) => [path, join(corpus, `${index}.eml`)]));
  for (const [path, copy] of copies) copyFileSync(path, copy);
  const copiesOf = (files, kind) => pathsOf(files, kind).map((path) => copies.get(path));
  await startUnbound(folder, recordsFor([]));
  await startRedis(folder, 6379);
  const peer = prepareRspamd(root, [corpus]);
  const configure = (name, text) => writeFileSync(join(root, "etc/rspamd/local.d", name), text);
  configure("classifier-bayes.conf", "min_learns = 10;\n");
  if (brokenSignatures)
    configure("policies_group.conf", "symbols { R_DKIM_REJECT { weight = 0; } ARC_REJECT { weight = 0; } }\n");
  const { pid } = await peer.start();
  // It compiles its patterns first, which must not count as learning.
  await untilIdle(pid);
  return async (train, test) => {
    execFileSync("redis-cli", ["flushall"]);
    const seconds = await timed(async () => {
      for (const kind of train.length > 0 ? KINDS : []) await peer.learn(kind, copiesOf(train, kind));
    });
    const inside = copiesOf(test).map((path) => join("/mnt", path));
    const { stdout } = spawnSync(
      "chroot",
      [root, "rspamc", "-h", "127.0.0.1:11333", "-t", "60", "--compact", "--json", ...inside],
      OUTPUT,
    );
    const verdicts = linesOf(stdout)
      .filter((line) => line.startsWith("{"))
      .map((line) => JSON.parse(line))
      .map(({ filename, score, action }) => [
        mail[Number.parseInt(basename(filename), 10)].path,
        { score, action: action === "greylist" ? "no action" : action },
      ]);
    return { seconds, verdicts: new Map(verdicts) };
  };
}
