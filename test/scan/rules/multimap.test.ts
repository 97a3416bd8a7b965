import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { multimapRules } from "../../../dist/scan/rules/multimap/rules.js";
import { multimapShape } from "../../../dist/scan/rules/multimap/schema.js";
import { postern } from "../../support/command.js";
import { configure, GTUBE, mail } from "../../support/filter.js";
import { mapsIn, startJudge } from "../maps/support.js";

const SPF = { "example.net": { TXT: ["v=spf1 ip4:192.0.2.10 -all"] } };

test("each type and filter reads its field", async () => {
  const rules = {
    IP: 'type = "ip"; map = ["192.0.2.0/24"]',
    HOSTNAME: 'type = "hostname"; map = [".example.net"]',
    HELO: 'type = "helo"; filter = "tld"; map = ["example.net"]',
    FROM: 'type = "from"; map = "senders.map"',
    FROM_REGEXP: 'type = "from"; map = "regexp;file://$CONFDIR/patterns.map"',
    FROM_NAME: 'type = "from"; extract_from = "mime"; filter = "email:name"; map = ["sam"]',
    RCPT: 'type = "rcpt"; filter = "email:user"; map = ["kim"]',
    TO: 'type = "header"; header = ["Cc", "To"]; filter = "email:domain"; map = ["example.org"]',
    SUBJECT: 'type = "header"; header = "Subject"; regexp = true; map = ["/^satur/i"]',
    SUBJECT_PART: 'type = "header"; header = "Subject"; filter = "regexp:/[a-z]{3}$/"; map = ["day"]',
    SUBJECT_PHRASE: 'type = "header"; header = "Subject"; phrases = true; map = ["saturday"]',
    URL: 'type = "url"; glob = true; map = ["*.shop.example"]',
    URL_TOP: 'type = "url"; filter = "top"; map = ["example"]',
    URL_PATH: 'type = "url"; filter = "path"; map = ["offer"]',
    EXTENSION: 'type = "filename"; filter = "extension"; map = [".xyz"]',
    CONTENT: 'type = "content"; map = ["meet at ten"]',
    CONTENT_BODY: 'type = "content"; filter = "body"; regexp = true; map = ["/^--b--/m"]',
    AFTER: 'type = "ip"; map = ["0.0.0.0/0"]; require_symbols = "M_URL & !R_DKIM_ALLOW"',
  };
  const blocks = Object.entries(rules).map(([name, rule]) => `M_${name} { ${rule}; }`);
  const { judge } = await startJudge({
    config: `multimap {\n${blocks.join("\n")}\n}`,
    files: { "senders.map": "Sam@example.net\n", "patterns.map": "/^example\\.net$/\n" },
  });
  const ours = ({ symbols }) => Object.keys(symbols).filter((name) => name.startsWith("M_"));
  const body = [
    "--b\n\nShall we meet at ten? https://www.shop.example/offer",
    '--b\nContent-Type: application/octet-stream; name="a.XYZ"\n\nabc\n--b--\n',
  ].join("\n");
  const hit = await judge(mail({ "Content-Type": "multipart/mixed; boundary=b" }, body));
  expect(ours(hit).sort()).toEqual(
    Object.keys(rules)
      .map((name) => `M_${name}`)
      .sort(),
  );
  expect(hit.symbols.M_URL.options).toEqual(["www.shop.example"]);

  const other = mail({ From: "Al <al@else.example>", To: "bo@else.example", Subject: "Hello" }, "Nothing.\n");
  const stranger = { ip: "198.51.100.1", rdns: "mx.else.example", helo: "mx.else.example" };
  const envelope = { sender: "example.net@else.example", recipients: ["bo@example.org"] };
  expect(ours(await judge(other, { ...stranger, ...envelope }))).toEqual([]);
}, 60_000);

test("values name symbols and weights, a file is followed, and a runaway pattern is stopped", async () => {
  const { judge, folder, smtpd } = await startJudge({
    files: { "links.map": "a.example 2.5\nb.example WORSE:0.5:seen\nc.example UNLISTED\n" },
    config: `map_watch_interval = 0.1s; symbols { WORSE { weight = 4; } }
      multimap {
        links { type = "url"; map = "links.map"; symbol = "LINK"; symbols = ["WORSE"]; score = 1; }
        EACH { type = "url"; map = "links.map"; score = 0.1; one_shot = false; }
        SLOW { type = "header"; header = "X-Slow"; regexp = true; map = ["/^(a+)+$/"]; }
      }`,
  });
  const links = "https://a.example/1 https://a.example/2 https://b.example/ https://c.example/\n";
  const { symbols, record } = await judge(mail({ "X-Slow": `${"a".repeat(60)}!` }, links));
  expect(symbols).toMatchObject({
    LINK: { score: 2.5, options: ["a.example", "c.example"] },
    WORSE: { score: 2, options: ["b.example (seen)"] },
    EACH: { score: 0.4 },
  });
  expect(record.skipped).toContain("SLOW{it ran away");

  writeFileSync(join(folder, "links.map"), "c.example 3\n");
  await sleep(300);
  // Nothing looks at the file until mail comes, and that mail is judged by the new version.
  const reloads = () => smtpd.log.filter((line) => line.includes("links.map: 1 entries"));
  expect(reloads()).toEqual([]);
  expect((await judge(mail({}, links))).symbols.LINK.score).toBe(3);
  // The two rules read the values differently, so each follows the file by itself.
  expect(reloads()).toHaveLength(2);
}, 60_000);

test("actions refuse and accept, but a forged sender is not accepted", async () => {
  const { judge, send } = await startJudge({
    zone: SPF,
    config: `multimap {
      BLOCKED { type = "ip"; map = ["192.0.2.0/24"]; action = "reject"; message = "Write to the postmaster"; }
      FRIEND { type = "from"; map = ["sam@example.net"]; action = "accept"; prefilter = true; }
      AUTHOR { type = "header"; header = "From"; filter = "email"; map = ["al@example.net"]; action = "accept"; }
      ABUSE { type = "rcpt"; map = ["abuse@"]; action = "accept"; }
    }`,
  });
  const spam = mail({}, `${GTUBE}\n`);
  expect(await judge(spam)).toMatchObject({ refusal: undefined, record: { forced_by: "FRIEND" } });
  const forged = await judge(spam, { ip: "192.0.2.66" });
  expect(forged.refusal).toMatch(/^550 /);
  expect(forged.symbols.FRIEND_UNVERIFIED.options).toEqual(["sam@example.net"]);

  const stranger = { sender: "x@else.example" };
  expect((await send(mail(), stranger)).refusal).toMatch(/^550 5.7.1 .*Write to the postmaster/);
  const fromAl = mail({ From: "al@example.net" });
  expect((await send(fromAl, { sender: "bounces@example.net" })).refusal).toBeUndefined();
  expect((await send(fromAl, stranger)).refusal).toMatch(/^550 /);
  expect((await send(mail(), { ...stranger, recipients: ["abuse@example.org"] })).refusal).toBeUndefined();
  const both = ["abuse@example.org", "kim@example.org"];
  expect((await judge(spam, { ...stranger, ip: "198.51.100.1", recipients: both })).refusal).toMatch(/^550 /);
}, 60_000);

test("the filter refuses before the message, and outlives a runaway pattern there", async () => {
  const { send, judge, logged } = await startJudge({
    config: `multimap {
      NET { type = "ip"; map = ["198.51.100.0/24"]; action = "soft reject"; }
      HELO { type = "helo"; regexp = true; map = ["/^(a+)+$/"]; action = "reject"; }
      OLD { type = "rcpt"; map = ["old@example.org"]; action = "reject"; }
    }`,
  });
  expect((await send(mail(), { ip: "198.51.100.1" })).refusal).toMatch(/^451 /);
  await logged("connect: soft reject by NET");
  expect((await send(mail(), { helo: "aaa" })).refusal).toMatch(/^550 /);
  await logged("helo: reject by HELO");
  expect((await send(mail(), { recipients: ["Old+x@example.org"] })).refusal).toMatch(/^550 /);
  await logged("rcpt-to: reject by OLD");
  const slow = await judge(mail(), { helo: `${"a".repeat(60)}!` });
  expect([slow.refusal, slow.record.skipped]).toEqual([undefined, "HELO{it ran away and was stopped}"]);
}, 60_000);

async function ruleOf(settings) {
  const multimap = multimapShape.multimap.parse({ R: { action: "reject", ...settings } });
  const diagnostics = { error: (_, problem) => expect.fail(problem), warning() {} };
  const [source] = await multimapRules({ multimap }, mapsIn().maps, diagnostics);
  return source.rules[0];
}

test("a refusal comes at the first phase that knows the field", async () => {
  const phaseOf = async (type, more) => (await ruleOf({ type, map: [], ...more })).early?.phase;
  const phases = await Promise.all(["ip", "hostname", "helo", "from", "rcpt", "url"].map((type) => phaseOf(type)));
  expect(phases).toEqual(["connect", "connect", "helo", "mail-from", "rcpt-to", undefined]);
  expect(await phaseOf("from", { extract_from: "mime" })).toBeUndefined();
  expect(await phaseOf("ip", { action: "add header" })).toBeUndefined();

  const { early } = await ruleOf({ type: "hostname", map: ["unknown"] });
  const client = (fcrdns) => ({ session: { ip: "192.0.2.1", rdns: "mx.example.net", fcrdns } });
  expect(["fail", "pass", "error"].map((fcrdns) => early.check(client(fcrdns)).length > 0)).toEqual([
    true,
    false,
    false,
  ]);
});

test("a refused recipient does not cost the others their mail", async () => {
  const rule = await ruleOf({ type: "rcpt", map: ["old@example.org"] });
  const sessionFor = (...recipients) => ({ serverName: "mx.example.org", recipients });
  const asked = (recipient, other) => rule.early.check({ session: sessionFor(other), recipient });
  expect(asked("old@example.org", "kim@example.org")).not.toEqual([]);
  expect(asked("kim@example.org", "old@example.org")).toEqual([]);
  const judged = (...recipients) => rule.check({ session: sessionFor(...recipients), variables: new Map() });
  expect(judged("old@example.org")).not.toEqual([]);
  expect(judged("old@example.org", "kim@example.org")).toEqual([]);
});

test("postern check names each fault's place", async () => {
  const { file } = await configure({
    files: { "ips.map": "192.0.2.1\nmail.example.net\n", "a.txt": "" },
    config: `multimap {
      A { type = "ip"; map = "missing.map"; }
      B { type = "ip"; map = "ips.map"; }
      C { type = "url"; filter = "is_phished"; map = []; }
      D { type = "helo"; map = ["mx.example.net"]; action = "accept"; }
      E { type = "from"; map = "redis://:hunter2@localhost"; }
      F { type = "from"; map = ["a.txt"]; }
    }`,
  });
  const { status, stderr } = await postern(["check", "-c", file]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/postern.conf:3: A: cannot read the map .*missing.map: there is no such file/);
  expect(stderr).toContain('ips.map:2: "mail.example.net" is not an IP address');
  expect(stderr).toContain('postern.conf:5: C: the type url has no filter "is_phished"');
  expect(stderr).toContain("postern.conf:6: D: any sender can write");
  expect(stderr).toContain("postern.conf:7: E: a map cannot come from redis://");
  expect(stderr).toContain('postern.conf:8: F: write "./a.txt"');
  expect(stderr).not.toContain("hunter2");
}, 60_000);
