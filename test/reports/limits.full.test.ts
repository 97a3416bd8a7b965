import { expect, test } from "vitest";
import { TRUSTED } from "../../dist/reports/limits.js";
import { reportsInFiles } from "../../dist/reports/read/find.js";
import { startFilter } from "../support/filter.js";
import { CONFIG, commandsOn, days, dmarcXml, FORGER, OWN, reportMail, SHOP, siteWith, zip } from "./support.js";

test("a flood of strangers' reports stays within its room, and pushes out no trusted one", async () => {
  const filter = await startFilter({ config: CONFIG, files: { "saved.zip": zip({ ...days(14) }) } });
  const { command, summary } = commandsOn(filter);
  await command("reports", "add", "saved.zip");
  for (let wave = 0; wave < 60; wave++) {
    const reports = days(19, { id: `flood${wave}`, rows: [FORGER] });
    await filter.send(reportMail(zip({ ...reports })), { recipients: ["postmaster@example.org"] });
  }
  expect(await summary()).toMatchObject({ reports: 14, advice: { state: "tighten" }, untrusted: { reports: 1000 } });
});

test("a big report keeps its totals and its rows with a proof", async () => {
  const botnet = Array.from({ length: 2000 }, (_, index) => ({ ...FORGER, ip: `2001:db8::${index}`, count: 30 }));
  const rows = [...botnet, SHOP, OWN, { ...OWN, from: "other.example" }];
  const { failed, passed, sources } = await (await siteWith([dmarcXml({ rows })])).summary("--offline");
  expect([failed, passed]).toEqual([60_006, 20]);
  expect(sources.length).toBeLessThan(2000);
  expect(sources.map(({ name }) => name)).toEqual(expect.arrayContaining(["shop.example", OWN.ip]));
});

test("too many rows are refused", () => {
  const xml = `<feedback>${"<record></record>".repeat(100_100)}</feedback>`;
  expect(reportsInFiles([Buffer.from(xml)], TRUSTED).problems).toEqual(["it has over 100,000 rows"]);
});
