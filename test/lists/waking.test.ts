import { expect, onTestFinished, test, vi } from "vitest";
import { RunningJobs } from "../../dist/lists/delivery/jobs.js";
import { tasksIn } from "../../dist/lists/tables.js";
import { until } from "../support/filter.js";
import { LIST, startSite } from "./site.js";

test("a service that sleeps is woken by a command that has work for it", async () => {
  const { sleep } = RunningJobs.prototype;
  const spy = vi.spyOn(RunningJobs.prototype, "sleep").mockImplementation(function () {
    return sleep.call(this, 3_600_000);
  });
  onTestFinished(() => spy.mockRestore());
  const { admin, store, lines } = await startSite();
  await until(() => spy.mock.calls.length > 0);
  await admin.add(LIST, { address: "new@example.net" }, { notify: true });
  await until(async () => (await tasksIn(store).count()) === 0);
  expect(lines.join("")).not.toContain("list task:");
});
