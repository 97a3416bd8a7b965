// The front's deadlines and limits must not hit the wrong worker or the wrong message.
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { inProject, mail, play, startFilter, until } from "../support/filter.js";

const unruly = (pool) => play([inProject("test/smtpd/unruly/filter.js"), JSON.stringify(pool)]);
const SESSION = "ffffffffffffffff";
const request = (phase, text = "") => `filter|0.7|0.0|smtp-in|${phase}|${SESSION}|00000000000000aa|${text}\n`;

test("a worker that misses a deadline but is not stuck outlives its two seconds of grace", async () => {
  const { send, workers } = await unruly({ timeoutMs: 500 });
  await until(() => workers().length === 1);
  const before = workers();
  expect((await send(mail(), { helo: "hang" })).refusal).toMatch(/^451 /);
  // No other message meanwhile: its answer would be a sign of life too.
  await sleep(2500);
  expect(workers()).toEqual(before);
});

test("a big message gets more time than worker_timeout", async () => {
  const { send } = await unruly({ timeoutMs: 900, maxMessage: 2 ** 25 });
  const big = mail({}, `${"x".repeat(60_000)}\n`.repeat(280));
  expect((await send(big, { helo: "slow" })).refusal).toBeUndefined();
});

test("on_error does not let mail from sendmail out unsigned", async () => {
  const { send } = await unruly({ acceptOnError: true });
  expect((await send(mail(), { helo: "throw", ip: undefined })).refusal).toMatch(/^451 /);
});

test("a message's verdict does not serve the next commit", async () => {
  const { smtpd } = await startFilter();
  let output = "";
  smtpd.child.stdout.on("data", (chunk) => {
    output += chunk;
  });
  const lines = [...mail().split("\r\n"), "."].map((line) => request("data-line", line));
  smtpd.child.stdin.write([...lines, request("commit"), request("commit")].join(""));
  const results = () => output.match(/^filter-result.*/gm) ?? [];
  await until(() => results().length === 2);
  expect(results()).toEqual([expect.stringMatching(/\|proceed$/), expect.stringContaining("|reject|451 ")]);
});

test("a login's message keeps its room against a stranger's, and small mail still passes", async () => {
  const { smtpd, send } = await startFilter({ config: "max_message = 128mb;" });
  smtpd.child.stdin.write(`report|0.7|0.0|smtp-in|link-auth|${SESSION}|pass|kim\n`);
  const line = Buffer.from(request("data-line", "x".repeat(2 ** 15 - 2)));
  for (let count = 0; count < 2 ** 12; count++) smtpd.child.stdin.write(line);
  expect((await send(mail({}, "0123456789\n".repeat(30_000)))).refusal).toMatch(/^452 4\.3\.1 /);
  expect((await send()).refusal).toBeUndefined();
});
