import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { postern } from "../support/command.js";
import { configure, GTUBE, inProject, mail } from "../support/filter.js";

const lines = ({ stdout }) => stdout.trim().split("\n").map(JSON.parse);

test("scan explains a verdict, reads every kind of input, and changes nothing", async () => {
  const mbox = [mail(), mail({}, GTUBE)].map((text) => `From sam@example.net Sat Jan  3 10:00:00 2026\n${text}\n\n`);
  const files = {
    "box.mbox": mbox.join(""),
    "Maildir/new/1": mail(),
    "Maildir/cur/2": mail({ Date: null }),
    "Maildir/tmp/3": "",
  };
  const { file, folder, dns } = await configure({ files });
  const scan = (args, options) => postern(["scan", "-c", file, "--offline", ...args], { cwd: folder, ...options });

  const verdicts = lines(await scan(["--json", "box.mbox", "Maildir"]));
  expect(verdicts.map(({ action }) => action)).toEqual(["no action", "reject", "no action", "no action"]);
  expect(verdicts[2]).toMatchObject({ file: "Maildir/cur/2", symbols: { MISSING_DATE: { score: verdicts[2].score } } });
  const told = await scan(["--profile"], { input: mail({}, GTUBE) });
  expect(told.stdout).toMatch(
    /refused \(reject, set by GTUBE; score [\d.]+; junk from 6, refused from 15\)\n +[\d.]+ +GTUBE +\w/,
  );
  expect(told.stderr).toMatch(/^ +1 +1 +0 +[\d.]+ +GTUBE$/m);
  expect(await scan(["nothing.eml", "Maildir/new/1"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("nothing.eml"),
    stdout: expect.stringContaining("no action"),
  });
  expect([dns.queries, existsSync(join(folder, "state"))]).toEqual([[], false]);
});

test("check prints the values in force, with their origin, in a form that loads again", async () => {
  const { file } = await configure({
    config: 'actions { reject = 20; }\nratelimit { rates { a { selector = ip; rate = "5/1m"; } } }',
  });
  const { stdout } = await postern(["check", "-c", file, "--print"]);
  expect(stdout).toContain(`reject = 20;  # ${file}:2`);
  expect(stdout).toContain("add_header = 6;  # default");
  const again = await configure({ files: { "printed.conf": stdout } });
  const reprinted = await postern(["check", "-c", join(again.folder, "printed.conf"), "--print"]);
  expect(reprinted.stdout.replace(/ +#.*/g, "")).toBe(stdout.replace(/ +#.*/g, ""));
});

const check = async (config) => postern(["check", "-c", (await configure({ config })).file]);

test.each([
  ["actions { reject = 0; }", "or null to turn"],
  ["actions { soft_reject = -1; }", "or null to turn"],
  ['settings { a { rcpt = "@example.org"; apply { actions { reject = 0; } } } }', "or null to turn"],
  ["outbound { reject = 0; }", "scan = false"],
  ["max_message = 35;", "35mb"],
])("check refuses %s, which would refuse clean mail", async (config, fix) => {
  expect(await check(config)).toMatchObject({ status: 1, stderr: expect.stringMatching(`conf:2: .*${fix}`) });
});

test.each([
  ["actions { add_header = 20; }", /^warning: .*:2: actions: add_header \(20\) is not below reject \(15\).*\n$/],
  ["actions { rewrite_subject = 0; }", /rewrite_subject \(0\) marks clean mail/],
  ['settings { a { rcpt = "@example.org"; apply { actions { soft_reject = 5; } } } }', /settings\.a.*soft_reject \(5/],
  ["actions { add_header = 20; reject = null; }", /^$/],
  ["settings { a { user = kim; apply { actions { reject = 5; } } } }", /^$/],
])("check takes %s, and warns where marking cannot work", async (config, warning) => {
  expect(await check(config)).toMatchObject({ status: 0, stderr: expect.stringMatching(warning) });
});

test("rules lists and explains what is in force", async () => {
  const { file } = await configure({
    config: "symbols { MISSING_DATE { weight = 0.25; } RDNS_NONE { enabled = false; } }",
  });
  const rules = (...args) => postern(["rules", "-c", file, ...args]);
  const all = lines(await rules("--json"));
  expect(all.find(({ name }) => name === "MISSING_DATE")).toMatchObject({ score: 0.25 });
  expect(all.map(({ name }) => name)).not.toContain("RDNS_NONE");
  expect((await rules("missing_date")).stdout).toMatch(/Score 0\.25.*Hits: .*Misses: /s);
  expect(await rules("MISING_DATE")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Did you mean MISSING_DATE?"),
  });
});

test("try takes a configuration's rules and maps, and touches none of its state", async () => {
  const config = `multimap { PEST { type = from; map = "pests.map"; score = 9; } }
    redis { servers = "/nonexistent/redis.sock"; password = "secret"; } logging { filename = "log"; }`;
  const { file, folder } = await configure({
    config,
    files: { "pests.map": "sam@example.net\n", "a.eml": mail({ "Return-Path": "<sam@example.net>" }) },
  });
  const { status, stdout, stderr } = await postern(["try", "-c", file, join(folder, "a.eml")]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/9\.00 +PEST/);
  expect(stdout).not.toContain("redis");
  expect(["state", "log"].filter((name) => existsSync(join(folder, name)))).toEqual([]);
  expect((await postern(["try", "-c", file, inProject("no-such.eml")])).status).toBe(1);
});
