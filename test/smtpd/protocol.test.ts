import { PassThrough, Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { startFront } from "../../dist/smtpd/front.js";
import { inProject, play, run } from "../support/filter.js";

const UNRULY = inProject("test/smtpd/unruly/filter.js");
const SESSION = "00000000000000a1";
const TOKEN = "00000000000000b2";
const HELLO = "config|smtpd-version|7.6.0\nconfig|ready\n";

/** Events are written "report name|fields" or "filter name|parameter". */
function script(version, events) {
  const lines = events.map((event) => {
    const [, kind, name, rest] = /^(\w+) ([\w-]+)(.*)$/s.exec(event);
    return `${kind}|${version}|1.0|smtp-in|${name}|${SESSION}${kind === "filter" ? `|${TOKEN}${rest || "|"}` : rest}\n`;
  });
  return lines.join("");
}

const answersIn = (output) => output.split("register|ready\n")[1].split("\n").slice(0, -1);

/** Hands back the session in place of the message if the HELO name is "echo", and else changes nothing. */
const echo = {
  interests: { phases: ["connect", "helo", "mail-from", "rcpt-to", "data"] },
  maxMessage: 2 ** 20,
  run: async ({ phase, session }) =>
    phase === "message" && session.helo === "echo" ? { message: [Buffer.from(`${JSON.stringify(session)}\r\n`)] } : {},
};

/** `sizes` are those of the chunks in which the lines arrive, in rotation. */
async function answersTo(lines, sizes = [Infinity]) {
  const output = new PassThrough();
  const written = buffer(output);
  const chunks = [];
  for (let rest = Buffer.from(HELLO + lines, "latin1"); rest.length > 0; rest = rest.subarray(chunks.at(-1).length))
    chunks.push(rest.subarray(0, sizes[chunks.length % sizes.length]));
  const input = Readable.from(chunks);
  const front = startFront({ input, output, backend: () => echo, log: () => {} });
  await front.ended;
  await front.drained();
  output.end();
  return answersIn((await written).toString("latin1"));
}

async function answersOfProcessTo(lines) {
  const { status, stdout } = await run(process.execPath, [UNRULY], { input: HELLO + lines, encoding: "latin1" });
  expect(status).toBe(0);
  return answersIn(stdout);
}

/** The session as the worker sees it at the end of data. */
async function sessionAfter(version, events) {
  const answers = await answersTo(script(version, [...events, "filter helo|echo", "filter data-line|."]));
  return JSON.parse(/\{.*/.exec(answers.at(-2))[0]);
}

describe("versions", () => {
  test.each([
    ["0.4", `${TOKEN}|${SESSION}`],
    ["0.5", `${SESSION}|${TOKEN}`],
    ["0.7", `${SESSION}|${TOKEN}`],
    ["0.10", `${SESSION}|${TOKEN}`],
  ])("%s is answered with %s", async (version, ids) => {
    const answers = await answersTo(script(version, ["filter data", "filter data-line|.", "filter commit"]));
    expect(answers).toEqual([
      `filter-result|${ids}|proceed`,
      `filter-dataline|${ids}|.`,
      `filter-result|${ids}|proceed`,
    ]);
  });

  test.each([
    ["0.4", "a|b@example.net|ok", "c|ok@example.org|permfail", "d@example.org|ok"],
    ["0.5", "a|b@example.net|ok", "c|ok@example.org|permfail", "d@example.org|ok"],
    ["0.6", "ok|a|b@example.net", "permfail|c@example.org|ok", "ok|d@example.org"],
    ["0.7", "ok|a|b@example.net", "permfail|c@example.org|ok", "ok|d@example.org"],
  ])("%s: only accepted addresses count, pipes and all", async (version, sender, refused, accepted) => {
    const session = await sessionAfter(version, [
      "report tx-begin|0000abcd",
      `report tx-mail|0000abcd|${sender}`,
      `report tx-mail|00000000|${refused}`,
      `report tx-rcpt|0000abcd|${refused}`,
      `report tx-rcpt|0000abcd|${accepted}`,
    ]);
    expect(session).toMatchObject({ id: "0000abcd", sender: "a|b@example.net", recipients: ["d@example.org"] });
  });

  test.each([
    ["0.6", "kim|pass", "kim"],
    ["0.6", "k|m|pass", "k|m"],
    ["0.6", "pass|fail", undefined],
    ["0.6", "kim|pass|fail", undefined],
    ["0.7", "pass|k|m", "k|m"],
    ["0.7", "fail|pass", undefined],
    ["0.7", "error|kim|pass", undefined],
  ])("%s: link-auth %s is the login %s", async (version, fields, login) => {
    expect((await sessionAfter(version, [`report link-auth|${fields}`])).login).toBe(login);
  });
});

describe("sessions", () => {
  test.each([
    ["<unknown>|fail|[2001:db8::1]:4000|[::]:25", { ip: "2001:db8::1", viaSocket: false, fcrdns: "fail" }],
    ["MX.example.net|pass|192.0.2.7:4000|0.0.0.0:25", { ip: "192.0.2.7", rdns: "mx.example.net" }],
    ["mx|pass|unix:/run/smtpd.sock|unix:/run/smtpd.sock", { viaSocket: true }],
    ["x|pass|unix:/y|fail|192.0.2.7:4000|0.0.0.0:25", { ip: "192.0.2.7", viaSocket: false }],
  ])("link-connect %s", async (fields, expected) => {
    expect(await sessionAfter("0.7", [`report link-connect|${fields}`])).toMatchObject(expected);
  });

  test("a message that was cut off leaves nothing for the next", async () => {
    const answers = await answersTo(
      script("0.7", ["filter data-line|cut", "report tx-reset|01", "filter data-line|whole", "filter data-line|."]),
    );
    expect(answers.map((line) => line.split("|")[3])).toEqual(["whole", "."]);
  });

  test("a commit without a message is deferred", async () => {
    expect(await answersTo(script("0.7", ["filter commit"]))).toEqual([expect.stringContaining("|reject|451 ")]);
  });

  test("nonsense is passed over, and an unknown phase proceeds", async () => {
    const nonsense = "\n\0\xff\nreport|\nfilter|0.7\nconfig\nconfig|ready\n";
    const answers = await answersOfProcessTo(
      nonsense + script("0.7", ["report new-event|x", "report tx-rcpt", "filter wiz"]),
    );
    expect(answers).toEqual([`filter-result|${SESSION}|${TOKEN}|proceed`]);
  });

  test("any lines come back as they were", async () => {
    const { send } = await play([UNRULY]);
    const piece = fc.constantFrom(".", "..", "|", "\r", " ", "\xa0", "\xff", "\x85", "a", "x".repeat(20_000));
    const line = fc.array(piece, { maxLength: 3 }).map((pieces) => `${pieces.join("")}\r\n`);
    const message = fc.array(line, { minLength: 1, maxLength: 40, size: "max" }).map((lines) => lines.join(""));
    const comesBack = async (text) => (await send(text)).text === text;
    await fc.assert(fc.asyncProperty(message, comesBack), { seed: 1, numRuns: 100 });
  });

  test("lines come back as they were wherever the input is cut, also those that wait behind a job", async () => {
    const line = fc.string({ unit: fc.constantFrom("..", "|", "\r", "\0", "\t", "\v", "\x8a", "\xff", "abc") });
    const sizes = fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 1 });
    const comeBack = async (lines, sizes) => {
      const sent = [...lines, "."];
      const events = ["filter data", ...sent.map((text) => `filter data-line|${text}`)];
      const [, ...returned] = await answersTo(script("0.7", events), sizes);
      expect(returned).toEqual(sent.map((text) => `filter-dataline|${SESSION}|${TOKEN}|${text}`));
    };
    await fc.assert(fc.asyncProperty(fc.array(line), sizes, comeBack), { seed: 1, numRuns: 300 });
  });

  test("the interleaved lines of several messages stay apart, also those that read like protocol", async () => {
    const ids = ["a1", "a2", "a3"].map((id) => `${id.padStart(16, "0")}|${TOKEN}`);
    const head = (id, time) => `filter|0.7|${time}.5|smtp-in|data-line|${id}|`;
    const content = fc.constantFrom(
      "",
      "..",
      "...a",
      "a\r",
      "|",
      "x".repeat(3000),
      `\r${head(ids[0], 1)}.`,
      head(ids[1], 1),
    );
    const turn = fc.tuple(fc.constantFrom(...ids), fc.array(content, { minLength: 1 }));
    const turns = [...fc.sample(turn, { seed: 1, numRuns: 400 }), ...ids.map((id) => [id, ["."]])];
    const answers = await answersOfProcessTo(
      turns.flatMap(([id, lines]) => lines.map((line, time) => `${head(id, time ** 3)}${line}\n`)).join(""),
    );
    for (const id of ids) {
      const sent = turns.flatMap(([owner, lines]) => (owner === id ? lines : []));
      const prefix = `filter-dataline|${id}|`;
      expect(answers.filter((line) => line.startsWith(prefix))).toEqual(sent.map((line) => prefix + line));
    }
  });
});
