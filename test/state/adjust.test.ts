import { expect, test } from "vitest";
import { loadConfig } from "../../dist/config/load.js";
import { openScanner } from "../../dist/settings/check.js";
import { configSchema } from "../../dist/settings/schema.js";
import { openHistory } from "../../dist/state/history.js";
import { openStore } from "../../dist/store/open.js";
import { serve } from "../control/support.js";
import { postern } from "../support/command.js";
import { mail } from "../support/filter.js";
import { scoring, startHost } from "./support.js";

/** Nothing that a message leaves behind may change the verdict on the next. */
const STATELESS = "actions { greylist = null; } reputation { enabled = false; }";
const rule = (name, score, group = "own") =>
  `regexp { ${name} { re = 'X-Hits=/${name}/'; score = ${score}; group = "${group}"; } }`;
const hitting = (names) => mail({ "X-Hits": names });

test("an adjustment is tried first, reaches the running filter and every command, and is undone", async () => {
  const { send, command, change, json, file } = await startHost({
    config: "actions { greylist = null; reject = 15; }",
  });
  const { id } = await send(scoring(5));
  await send(mail());
  const tried = await change("adjust", "junk", "4,5", "--dry-run");
  expect(tried.stdout).toMatch(new RegExp(`on 1 of 2 messages.*1 junk instead of delivered:\\n.*${id}.*still 6`, "s"));
  expect((await send(scoring(5))).text).not.toContain("X-Spam: yes");

  await change("adjust", "add_header", "4.5");
  await change("adjust", "refuse", "off");
  await change("adjust", "score_8", "0");
  expect((await send(scoring(5))).text).toContain("X-Spam: yes");
  expect((await send(scoring(8))).text).not.toContain("X-Spam: yes");
  expect((await send(scoring(20))).refusal).toBeUndefined();
  const scanned = await postern(["scan", "--offline", "-c", file], { input: scoring(20) });
  expect(scanned.stdout).toMatch(/: junk \(add header; score [\d.]+; junk from 4\.5\)/);
  expect(await json("rules", "SCORE_8")).toMatchObject([{ score: 0, adjusted_from: 8 }]);
  expect((await command("check")).stdout).toMatch(/refuse is adjusted to off, which overrides \S+:\d+\./);
  expect((await command("check", "--print")).stdout).toContain("add_header = 4.5;  # postern adjust");
  expect(await json("adjust")).toMatchObject([
    { name: "junk", value: 4.5, adjusted_from: 6 },
    { name: "refuse", value: null },
    { name: "SCORE_8" },
  ]);

  await change("adjust", "--undo", "refuse");
  await change("adjust", "SCORE_8", "8");
  expect((await send(scoring(20))).refusal).toMatch(/^550 /);
  expect((await json("adjust")).map(({ name }) => name)).toEqual(["junk"]);
});

test("adjustments are in a backup", async () => {
  const { command, folder } = await startHost();
  await command("adjust", "SCORE_8", "1");
  await command("store", "export", `${folder}/backup`);
  const other = await startHost();
  await other.change("store", "import", "--replace", `${folder}/backup`);
  expect((await other.send(scoring(8))).text).not.toContain("X-Spam: yes");
});

test("nonsense is refused, on the page too, and changes nothing", async () => {
  const { command, json, http } = await serve();
  for (const [line, complaint] of Object.entries({
    "junk 0": "from 1 to 100",
    "junk off": "from 1 to 100",
    "junk 1e1": "from 1 to 100",
    "junk 15": "refused before it is junk",
    "refuse 6": "refused before it is junk",
    "SCORE_8 -1": "sign of spam",
    "SCORE_8 101": "from -100 to 100",
    "REPLY 2": "sign of wanted mail",
    "POSTERN_ALLOW 0": "decides by itself",
    "jnuk 5": "Did you mean junk?",
    "constructor 5": "no threshold",
  })) {
    const [name, value] = line.split(" ");
    const headers = { "Content-Type": "application/json" };
    const answer = await http("/api/adjust", { headers, body: JSON.stringify({ name, value }) });
    expect([answer.status, answer.json.error], line).toEqual([400, expect.stringContaining(complaint)]);
  }
  expect(await command("adjust", "SCORE_8", "-1")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("sign of spam"),
  });
  expect((await command("adjust", "--undo", "junk")).stderr).toContain("has not been adjusted");
  expect(await json("adjust")).toEqual([]);
});

test("what is foretold for the history is what the filter then does", async () => {
  const config = [
    ...[STATELESS, rule("ALPHA", 3, "capped"), rule("BETA", 4, "capped"), rule("GAMMA", 2), rule("DELTA", 0)],
    'group "capped" { max_score = 5.5; }',
    'composites { BOTH { expression = "~GAMMA & ALPHA"; score = 3; } }',
    'settings { lax { rcpt = "ann@example.org"; apply { actions { add_header = 12; } } } }',
  ].join("\n");
  const { send, change, json } = await startHost({ config });
  const samples = ["ALPHA", "ALPHA BETA", "ALPHA GAMMA", "BETA GAMMA DELTA", "DELTA"].map((names) => [hitting(names)]);
  samples.push([hitting("BETA GAMMA DELTA"), { recipients: ["ann@example.org"] }]);
  let sent = 0;
  async function outcomes() {
    for (const sample of samples) await send(...sample);
    sent++;
    return (await json("history", "-n", `${samples.length}`)).map(({ outcome }) => outcome);
  }
  let before = await outcomes();
  let changed = 0;
  for (const line of ["ALPHA 9", "GAMMA 4", "DELTA 16", "BOTH 0", "junk 5", "refuse 18"]) {
    const [{ moves }] = await json("adjust", ...line.split(" "), "--dry-run");
    const foretold = moves.flatMap(({ from, to, count }) => Array(count / sent).fill(`${from} ${to}`));
    await change("adjust", ...line.split(" "));
    const after = await outcomes();
    const seen = after.flatMap((outcome, index) => (outcome === before[index] ? [] : `${before[index]} ${outcome}`));
    expect(foretold.sort(), line).toEqual(seen.sort());
    [before, changed] = [after, changed + seen.length];
  }
  expect(changed).toBeGreaterThan(5);
});

test("a lower threshold refuses only on two kinds of evidence, also in entries of an earlier release", async () => {
  const { json, file } = await startHost();
  const log = { warn() {} };
  const config = loadConfig(file, configSchema);
  const scanner = await openScanner(config, { offline: true });
  const { rules, junkOnly } = scanner.policy();
  await scanner.close();
  const wording = rules.find(({ name, group, score }) => group === "wording" && score > 0 && junkOnly.has(name));
  const link = rules.find(({ name, group, score }) => group === "links" && score > 0 && !junkOnly.has(name));
  const store = openStore(config.values, { mode: "command", log });
  const symbol = ({ name, group }, score) => ({ name, group, score, description: "", options: [] });
  for (const symbols of [[symbol(wording, 7.5)], [symbol(wording, 5), symbol(link, 2.5)]]) {
    const entry = { id: "0000aaaa", time: new Date().toISOString(), direction: "inbound", recipients: [] };
    const verdict = { action: "add header", summary: "inbound: add header", score: 7.5, symbols };
    await openHistory(config.values, store).add([JSON.stringify({ ...entry, ...verdict })]);
  }
  await store.close();
  expect(await json("adjust", "refuse", "7", "-n")).toMatchObject([
    {
      judged: 2,
      moves: [{ from: "junk", to: "refused", count: 1 }],
      caveats: expect.arrayContaining([expect.stringContaining("An earlier release judged 2")]),
    },
  ]);
});

test("an adjustment can be undone even if postern.conf has its thresholds in the wrong order", async () => {
  const { command, json } = await startHost({ config: "actions { reject = 5; }" });
  expect((await command("adjust", "junk", "3")).status).toBe(0);
  expect((await command("adjust", "--undo", "junk")).status).toBe(0);
  expect(await json("adjust")).toEqual([]);
});
