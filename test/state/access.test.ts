import { expect, test } from "vitest";
import { postern } from "../support/command.js";
import { configure, mail } from "../support/filter.js";
import { fromKim, scoring, spf, startHost } from "./support.js";

const BLOCKED = /^550 5\.7\.1 Message refused: The sender is blocked here/;
const zone = { "example.net": spf("192.0.2.10") };
const forger = { ip: "203.0.113.5" };

test("a block covers the envelope before DATA, and From after it", async () => {
  const { send, change } = await startHost();
  await change("block", "Spam.Example", "pest@example.com", "2001:db8:1::/48", "198.51.100.7");
  for (const delivery of [
    { sender: "x@news.spam.example" },
    { sender: "Pest+1@example.com" },
    { ip: "2001:db8:1:2::3" },
    { ip: "198.51.100.7", sender: "" },
  ]) {
    expect(await send(mail(), delivery)).toMatchObject({ refusal: expect.stringMatching(BLOCKED), text: "" });
  }
  expect((await send(mail({ From: "Pest <PEST@example.com>" }))).refusal).toMatch(BLOCKED);
  for (const delivery of [{ sender: "x@nospam.example" }, { sender: "kind@example.com" }, { ip: "198.51.100.8" }]) {
    expect((await send(mail(), delivery)).refusal).toBeUndefined();
  }
  expect((await send(mail(), { ...fromKim(["a@example.net"]), ip: "198.51.100.7" })).refusal).toBeUndefined();

  await change("block", "--remove", "198.51.100.7");
  expect((await send(mail(), { ip: "198.51.100.7" })).refusal).toBeUndefined();
});

test("needless quotes around a local part change nothing", async () => {
  const { send, change } = await startHost({ zone });
  await change("block", "pest.one@example.com");
  for (const name of ['"pest.one"', '"Pest"."one"', '"p\\est.one+x"']) {
    expect((await send(mail({ From: `${name}@example.com` }))).refusal, name).toMatch(BLOCKED);
  }
  expect((await send(mail({ From: '"pest.one "@example.com' }))).refusal).toBeUndefined();
  await change("allow", '"sam"@example.net');
  const allowed = scoring(20, { From: 'Sam <"sam"@example.net>' });
  expect((await send(allowed, { sender: "bounces@example.net" })).refusal).toBeUndefined();
});

test("an allowed sender must authenticate, unless the operator says otherwise", async () => {
  const { send, change, judged } = await startHost({ zone });
  await change("allow", "sam@example.net");
  expect(await judged(scoring(20))).toMatch(/inbound: no action .*forced_by=POSTERN_ALLOW/);
  expect((await send(scoring(20), forger)).refusal).toMatch(/^550 /);
  // SPF passes, but for a domain of the forger's own.
  expect(
    (await send(scoring(20, { From: "sam@example.net, x@example.com" }), { sender: "x@example.com" })).refusal,
  ).toMatch(/^550 /);

  await change("allow", "--unauthenticated", "sam@example.net");
  expect((await send(scoring(20), forger)).refusal).toBeUndefined();
});

test("the most specific entry wins, in every phase", async () => {
  const { send, change } = await startHost({ zone });
  await change("block", "192.0.2.0/24", "pest@example.net");
  await change("allow", "example.net", "192.0.2.64/26");
  expect((await send(scoring(20), { rdns: null })).refusal).toBeUndefined();
  expect((await send(mail({ From: "pest@example.net" }))).refusal).toMatch(BLOCKED);
  expect((await send(mail(), { ip: "192.0.2.11" })).refusal).toMatch(BLOCKED);
  expect((await send(scoring(20), { ip: "192.0.2.65" })).refusal).toBeUndefined();
});

test("observe_only marks blocked mail, and want_spam takes it", async () => {
  const config = 'observe_only = true; settings { abuse { rcpt = "abuse@example.org"; want_spam = true; } }';
  const { send, change } = await startHost({ config });
  await change("block", "example.net");
  expect(await send()).toMatchObject({ refusal: undefined, text: expect.stringContaining("POSTERN_BLOCK") });
  expect((await send(mail(), { recipients: ["abuse@example.org"] })).text).not.toContain("X-Spam");
});

test("entries are read as people paste them, listed and removed", async () => {
  const { file } = await configure();
  const command = (...args) => postern([...args, "-c", file]);
  await command(
    "allow",
    " Sam <Sam@Example.NET> ",
    "*.bücher.example",
    "@example.com",
    "192.0.2.77/24",
    "::ffff:192.0.2.1",
  );
  expect((await command("block", "example.com", "--note", "too\nloud")).stdout).toContain("it was allowed");
  const listed = (await command("allow", "--json")).stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).entry);
  expect(listed).toEqual(["192.0.2.0/24", "192.0.2.1/32", "sam@example.net", "xn--bcher-kva.example"]);
  expect((await command("block", "list")).stdout).toMatch(/^[\d-]+ {2}example\.com {2}too loud\n$/);
  expect(await command("allow", "remove", "example.com")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("not on the allow list"),
  });
  expect(await command("block", "ok.example", "192.0.2.0/33")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("192.0.2.0/24"),
  });
});

test("an allowed public suffix wins over a blocked network", async () => {
  const { send, change } = await startHost({ zone: { "office.gov.uk": spf("192.0.2.10") } });
  await change("block", "192.0.2.0/24");
  await change("allow", "gov.uk");
  expect((await send(mail({ From: "tax@office.gov.uk" }), { sender: "tax@office.gov.uk" })).refusal).toBeUndefined();
});

test("lists that could never be read are logged as skipped", async () => {
  const { judged } = await startHost({ files: { state: "a file in place of the folder" } });
  expect(await judged(mail())).toMatch(/inbound: no action .*skipped=.*POSTERN_ALLOW/);
});

test("a word that was meant as a verb adds nothing", async () => {
  const { file } = await configure();
  const command = (...args) => postern([...args, "-c", file]);
  expect(await command("allow", "delete", "example.net")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("--remove"),
  });
  expect((await command("block", "top", ".lan")).stdout).toBe("top is blocked.\nlan is blocked.\n");
});

test("an entry that is passed over for want of proof is named, with a way on that works", async () => {
  const { send, change, command, logged, json } = await startHost({ zone });
  const sam = { sender: "sam@club.example" };
  const fromSam = scoring(20, { From: "Sam <Sam@club.example>" });
  const [plain] = await json("history", (await send(fromSam, sam)).id);
  await change("allow", "club.example", "example.net");
  const { id } = await send(fromSam, sam);
  const advice = /club\.example is allowed, but the entry was passed over.* run: postern ([\w@. -]+)/;
  expect(await logged(id)).toMatch(advice);
  expect(await json("history", id)).toMatchObject([
    { action: plain.action, score: plain.score, symbols: plain.symbols, allow_passed_over: { entry: "club.example" } },
  ]);
  expect((await command("history", "-n", "1")).stdout).toContain("[allow entry passed over]");
  const [, wayOn] = advice.exec((await command("history", id)).stdout);
  expect(wayOn).toBe("allow --unauthenticated sam@club.example");

  const odd = await send(scoring(20, { From: '"$(reboot)"@club.example' }), { sender: "" });
  expect(await logged(odd.id)).toContain('--unauthenticated club.example"');
  expect(await logged((await send(scoring(20))).id)).not.toContain("passed over");
  await change(...wayOn.split(" "));
  expect(await logged((await send(fromSam, sam)).id)).toMatch(/^(?!.*passed over).*inbound: no action/);
});

test("an entry that covers strangers, or our own domain, is made with a warning", async () => {
  const { file } = await configure({ config: 'domains = ["example.org"];' });
  const warningOf = async (line) => {
    const { status, stderr } = await postern([...line.split(" "), "-c", file]);
    expect(status, line).toBe(0);
    return stderr;
  };
  for (const [line, warning] of Object.entries({
    "allow gmail.com": "anyone can get an address",
    "allow yahoo.co.uk": "anyone can get an address",
    "allow co.uk": "public suffix",
    "allow github.io": "public suffix",
    "allow sendgrid.net": "shared by many",
    "allow onmicrosoft.com": "shared by many",
    "allow 0.0.0.0/0": "very big network",
    "allow --unauthenticated example.org": "your own domain",
    "block example.org": "example.org is your own domain",
    "block kim@lists.example.org": "your own domain",
    "block org": "example.org is your own domain",
    "block gmail.com": "Wanted mail from there",
  })) {
    expect(await warningOf(line)).toContain(warning);
  }
  expect(await warningOf("allow sam@gmail.com shop.onmicrosoft.com shop.co.uk example.org 192.0.2.0/24")).toBe("");
});
