import { describe, expect, test } from "vitest";
import { mail, until } from "../support/filter.js";
import { expectOneDeferral, unruly } from "./support.js";

describe("a worker that misbehaves", () => {
  test.each([
    ["throw", "thrown on request"],
    ["at-rcpt-to.throw", "thrown on request"],
    ["hang", "no answer from a worker"],
    ["exit", "ended with status 3"],
    ["crash", "ended with SIGKILL"],
  ])("%s costs that request a 451, and the next message passes", (helo, cause) =>
    expectOneDeferral(helo, cause, helo === "hang" ? { timeoutMs: 1000 } : {}),
  );

  test.each([
    ["print", "stray console output"],
    ["stray", "stray exception"],
  ])("%s costs nothing and shows in the log", async (helo, line) => {
    const { send, logged } = await unruly();
    expect((await send(mail(), { helo })).refusal).toBeUndefined();
    expect(await logged(line)).toBeDefined();
  });

  test("a worker that is only waiting keeps its other jobs", async () => {
    const { send, workers } = await unruly({ timeoutMs: 1000 });
    await until(() => workers().length === 1);
    const before = workers();
    await send(mail(), { helo: "hang" });
    await send();
    expect(workers()).toEqual(before);
  });

  test("a job whose worker is killed is done by the next", async () => {
    const { send, logged, workers } = await unruly({ timeoutMs: 20_000 });
    const sent = send(mail(), { helo: "slow" });
    await logged("slow job begun");
    for (const pid of workers()) process.kill(pid, "SIGKILL");
    expect((await sent).refusal).toBeUndefined();
  });
});

describe("the front with its worker", () => {
  test("answers sessions out of order", async () => {
    const { send } = await unruly();
    const order = [];
    await Promise.all(["slow", "quick"].map((helo) => send(mail(), { helo }).then(() => order.push(helo))));
    expect(order).toEqual(["quick", "slow"]);
  });

  test("finishes the jobs in hand at a reload, then lets the old worker go", async () => {
    const { smtpd, send, logged, workers } = await unruly();
    const sent = send(mail(), { helo: "slow" });
    await logged("slow job begun");
    const [old] = workers();
    smtpd.child.kill("SIGHUP");
    expect((await sent).refusal).toBeUndefined();
    await logged("reloaded");
    await until(() => !workers().includes(old));
    expect((await send()).refusal).toBeUndefined();
  });
});

test.each(["SIGUSR2", "SIGALRM"])("%s ends neither the front nor a worker", async (signal) => {
  const { send, smtpd, workers } = await unruly();
  await until(() => workers().length === 1);
  const before = workers();
  for (const pid of [smtpd.child.pid, ...before]) process.kill(pid, signal);
  expect((await send()).refusal).toBeUndefined();
  expect(workers()).toEqual(before);
});
