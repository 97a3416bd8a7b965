import { expect, onTestFinished, test, vi } from "vitest";
import { pacedWriter } from "../../dist/state/batch.js";
import { Database } from "../../dist/store/sqlite/database.js";
import { FRIEND } from "../support/filter.js";
import { scoring, startHost } from "./support.js";

test("a lone write is made at once, those after it share one, and then no timer is left", () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  onTestFinished(() => vi.useRealTimers());
  const write = vi.fn(async () => {});
  const writer = pacedWriter(500, write);
  writer.request();
  expect([write.mock.calls.length, vi.getTimerCount()]).toEqual([1, 0]);
  vi.advanceTimersByTime(100);
  for (let count = 0; count < 5; count++) writer.request();
  vi.advanceTimersByTime(399);
  expect(write).toHaveBeenCalledTimes(1);
  vi.advanceTimersByTime(1);
  expect([write.mock.calls.length, vi.getTimerCount()]).toEqual([2, 0]);
});

test("a held message takes one sync, a burst shares them, and a stop writes all its history", async () => {
  const { smtpd, send, json } = await startHost();
  await send(scoring(20));
  const spy = vi.spyOn(Database.prototype, "transaction");
  onTestFinished(() => spy.mockRestore());
  const syncs = () => spy.mock.calls.filter(([isSynced]) => isSynced).length;
  await send(scoring(20));
  expect(syncs()).toBe(1);

  const spam = { ...FRIEND, message: Buffer.from(scoring(20)) };
  const burst = await Promise.all(Array.from({ length: 12 }, () => smtpd.deliver(spam)));
  expect(burst.map(({ refusal }) => refusal.slice(0, 3))).toEqual(Array(12).fill("550"));
  expect(syncs()).toBeLessThan(12);
  await smtpd.stop();
  expect([(await json("history")).length, (await json("held", "list")).length]).toEqual([14, 14]);
});
