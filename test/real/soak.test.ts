import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { GOOD_FATES, GOOD_PAGES, soak } from "../../bench/soak/run.js";
import { whyNoDisks } from "../support/disk.js";
import { describeUnless } from "../support/outside.js";
import { whyNoSmtpd } from "../support/smtpd.js";

const missing =
  whyNoSmtpd("7.6") ?? whyNoDisks() ?? (spawnSync("redis-server", ["--version"]).error && "needs redis-server");

describeUnless(missing, "a short soak", () => {
  test("loses no mail under any fault", { timeout: 400_000 }, async () => {
    const { fates, files, pages, smtpdRuns, log } = await soak({ version: "7.6", messages: 1000, faultLength: 60 });
    expect(Object.keys(fates).sort()).toEqual(GOOD_FATES.toSorted());
    expect(Object.keys(files)).toEqual(expect.arrayContaining(["ticket.pdf", "read as a report"]));
    expect(GOOD_PAGES).toEqual(expect.arrayContaining(Object.keys(pages)));
    expect(smtpdRuns).toBe(true);
    for (const trace of ["a worker ended with SIGKILL", "a worker was stuck", "the service ended"]) {
      expect(log.includes(trace), trace).toBe(true);
    }
  });
});
