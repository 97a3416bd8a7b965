// No mail is lost or damaged when the trouble is ours.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { IncomingMessage } from "../../dist/smtpd/incoming.js";
import { Output } from "../../dist/smtpd/output.js";
import { fromKim, SIGNING, scoring, spf, startHost } from "../state/support.js";
import { GTUBE, mail, startFront, until } from "../support/filter.js";

const newest = (host, count = 1) =>
  until(async () => {
    const entries = await host.json("history");
    return entries.length >= count && entries[0];
  });

function failOnce(prototype, method, when = () => true) {
  const original = prototype[method];
  const spy = vi.spyOn(prototype, method).mockImplementation(function (...args) {
    if (!when(...args)) return original.apply(this, args);
    spy.mockRestore();
    throw new RangeError("Array buffer allocation failed");
  });
  onTestFinished(() => spy.mockRestore());
}

describe("a refusal needs what could have excused it", () => {
  const STORE_AWAY = 'redis { servers = "/nonexistent/redis.sock"; }';

  test.each([
    ["held mail on", ""],
    ["held mail off", "held { enabled = false; }"],
  ])("with the store away and %s, spam is deferred and other mail flows", async (_, config) => {
    const { send, logged } = await startHost({ config: `${STORE_AWAY} ${config}` });
    for (const spam of [scoring(20), mail({}, `${GTUBE}\n`)]) {
      const { id, refusal } = await send(spam);
      expect(refusal).toMatch(/^451 4\.3\.0 /);
      expect(await logged(id)).toContain("not refused: POSTERN_ALLOW");
    }
    expect((await send()).refusal).toBeUndefined();
    expect((await send(scoring(8))).text).toContain("X-Spam: yes");
  });

  test("spam that is too big to hold is delivered as junk, unless it is blocked", async () => {
    const host = await startHost({ config: "held { max_size = 1mb; }" });
    const big = (From) => scoring(20, { From }, "A line of ordinary words.\n".repeat(12_000));
    const { id, refusal, text } = await host.send(big("sam@example.net"));
    expect([refusal, text.includes("X-Spam: yes")]).toEqual([undefined, true]);
    expect(await host.logged(id)).toContain("over a quarter of held.max_size");
    await host.change("block", "pest@example.com");
    expect((await host.send(big("pest@example.com"))).refusal).toMatch(/^550 /);
  });

  const AWAY = { "example.net": "SERVFAIL", "_dmarc.example.net": "SERVFAIL", "example.com": "SERVFAIL" };

  test("an allowed sender is deferred while DNS is away, and a stranger is still refused", async () => {
    const { send, change } = await startHost({ zone: AWAY });
    await change("allow", "sam@example.net");
    expect((await send(scoring(20))).refusal).toMatch(/^451 /);
    expect((await send(scoring(20, { From: "x@example.com" }), { sender: "x@example.com" })).refusal).toMatch(/^550 /);
  });

  test("a forger of an allowed sender is refused when DNS answers", async () => {
    const { send, change } = await startHost({ zone: { "example.net": spf("198.51.100.1") } });
    await change("allow", "sam@example.net");
    expect((await send(scoring(20))).refusal).toMatch(/^550 /);
  });

  test("an alias list defers an allowed sender's junk while DNS is away", async () => {
    const { send, change } = await startHost({
      zone: AWAY,
      config: 'list "dev@example.org" { owner = "kim@example.org"; }',
    });
    const post = () => send(scoring(8), { recipients: ["dev@example.org"] });
    expect((await post()).refusal).toMatch(/^550 /);
    await change("allow", "sam@example.net");
    expect((await post()).refusal).toMatch(/^451 /);
  });

  test.each([
    ["cannot be proved", { friends: "sam@example.net\n" }],
    ["is missing", {}],
  ])("mail is deferred while a sender of an accepting map %s", async (_, files) => {
    const config = 'multimap { FRIEND { type = "from"; map = "friends"; action = "accept"; } }';
    const { send } = await startHost({ zone: AWAY, config, files });
    expect((await send(scoring(20))).refusal).toMatch(/^451 /);
  });
});

test("a domain whose key is missing is deferred, while other mail flows and check fails", async () => {
  const config = SIGNING.replace("} } }", '} example.com { selector = "s1"; path = "lost.key"; } } }');
  const { send, logged, command } = await startHost({ config });
  const from = (address) => send(mail({ From: address }), fromKim(["sam@example.net"]));
  for (const address of ["kim@example.com", "kim@shop.example.com"]) {
    const { id, refusal } = await from(address);
    expect(refusal).toMatch(/^451 4\.3\.5 /);
    expect(await logged(id)).toMatch(/lost\.key.*postern reload/);
  }
  expect((await from("kim@example.org")).text).toMatch(/^DKIM-Signature: /);
  expect((await send()).refusal).toBeUndefined();
  expect(await command("check")).toMatchObject({ status: 1, stderr: expect.stringContaining("lost.key") });
});

describe('on_error = "accept"', () => {
  const failing = (phase) => ({
    intercept: (job, run) => (job.phase === phase ? Promise.reject(new Error("no answer from a worker")) : run()),
  });
  const start = (phase = "message", release = undefined) =>
    startHost({
      release,
      services: failing(phase),
      config: `on_error = "accept"; trusted_networks = ["198.51.100.0/24", "2001:db8::7"];
        lists { smtp_server = "127.0.0.1:10027"; } list "dev@example.org" { owner = "kim@example.org"; }`,
    });

  test("passes a stranger's mail without the fields that anyone could forge, and the history says so", async () => {
    const host = await start();
    const clean = mail();
    const forged =
      "x-spam : no\r\nX-Spam-Status: No\r\nAuthentication-Results: mx.example.org;\r\n dmarc=pass\r\nX-Postern-Ticket: 1\r\n";
    expect(await host.send(clean)).toMatchObject({ refusal: undefined, text: clean });
    expect(await host.send(forged + clean, { recipients: ["devon@example.org"] })).toMatchObject({
      refusal: undefined,
      text: clean,
    });
    expect(await newest(host, 2)).toMatchObject({
      summary: "inbound: accepted unchecked",
      why: "no answer from a worker",
    });
  });

  test("defers all that needs a worker", async () => {
    const { send } = await start("message", "6.8.0");
    const cases = {
      login: [mail(), { login: "kim" }],
      socket: [mail(), { ip: undefined }],
      network: [mail(), { ip: "198.51.100.9" }],
      address: [mail(), { ip: "2001:db8::7" }],
      "lists' listener": [mail(), { ip: "127.0.0.1", port: 10027 }],
      post: [mail(), { recipients: ["Dev+x@example.org"] }],
      release: [`X-Postern-Release: 1\r\n${mail()}`, { ip: "127.0.0.1" }],
      "long line": [mail({}, `${"x".repeat(2000)}\n`)],
    };
    for (const [name, [message, delivery]] of Object.entries(cases)) {
      expect((await send(message, delivery)).refusal, name).toMatch(/^451 /);
    }
  });

  test("lets no list share a transaction with a person", async () => {
    const { send } = await start("rcpt-to");
    expect((await send(mail(), { recipients: ["kim@example.org", "dev@example.org"] })).refusal).toMatch(/^451 /);
    expect((await send(mail(), { recipients: ["kim@example.org", "pat@example.org"] })).refusal).toBeUndefined();
  });
});

test.each([
  ["takes lines", IncomingMessage.prototype, "add"],
  ["joins them", IncomingMessage.prototype, "take"],
  ["hands them back", Output.prototype, "writeMessage"],
])("after an exception while the front %s, that message gets 451 and the next passes", async (_, prototype, method) => {
  const { send, logged } = await startFront();
  const message = mail();
  failOnce(prototype, method);
  const { id, refusal } = await send(message);
  expect(refusal).toMatch(/^451 /);
  expect(await logged(id)).toMatch(/allocation failed stack=/);
  expect(await send(message)).toMatchObject({ refusal: undefined, text: message });
});

describe("the history says what happened", () => {
  test("to mail that smtpd refused after the filter", async () => {
    const host = await startHost();
    const { id } = await host.send(mail(), { isRolledBack: true });
    expect(await newest(host)).toMatchObject({
      id,
      action: "reject",
      summary: "inbound: refused by smtpd",
      subject: "Saturday",
    });
    expect(await host.json("history")).toHaveLength(1);
  });

  test("to mail over max_message", async () => {
    const host = await startHost({ config: "max_message = 64kb;" });
    const { id } = await host.send(mail({}, "A line of ordinary words.\n".repeat(3000)));
    expect(await newest(host)).toMatchObject({
      id,
      action: "reject",
      reply: expect.stringMatching(/^552 /),
      sender: "sam@example.net",
    });
  });

  test("to mail on which a worker timed out", async () => {
    const intercept = (job, run) => (job.phase === "message" ? Promise.reject(new Error("no answer in 20 s")) : run());
    const host = await startHost({ services: { intercept } });
    const { id } = await host.send();
    expect(await newest(host)).toMatchObject({ id, action: "soft reject", why: "no answer in 20 s" });
  });
});

test("a job for RCPT TO does not grow with the recipients before it", async () => {
  const sizes = { "rcpt-to": new Set(), message: new Set() };
  const intercept = (job, run) => {
    sizes[job.phase]?.add(job.session.recipients.length);
    return run();
  };
  const config = 'ratelimit { rates { ip { selector = ip; rate = "100 / 1h"; } } }';
  const { send } = await startHost({ config, services: { intercept } });
  await send(mail(), { recipients: Array.from({ length: 50 }, (_, index) => `kim${index}@example.org`) });
  expect(sizes).toEqual({ "rcpt-to": new Set([0, 1]), message: new Set([50]) });
});
