import { expect, test } from "vitest";
import { checkReports } from "../../dist/cli/doctor/reports.js";
import { withStore } from "../../dist/cli/with-store.js";
import { configure } from "../support/filter.js";
import {
  CONFIG,
  days,
  dmarcXml,
  FORGER,
  FORWARDER,
  LIST,
  MENDED_SHOP,
  OWN,
  SHOP,
  siteWith,
  tlsJson,
} from "./support.js";

const RUA = "rua=mailto:postmaster@example.org";
const published = (tags) => ({ zone: { "_dmarc.example.org": { TXT: [`v=DMARC1; ${tags}`] } } });
const summaryOf = async (reports, options) => (await siteWith(reports, options)).summary();
const kindsOf = ({ sources }) => Object.fromEntries(sources.map(({ name, kind }) => [name, kind]));

test("sources are told apart, and the worst comes first", async () => {
  const rows = (ago) => [OWN, FORWARDER, SHOP, { ip: "192.0.2.80", count: 1 }, ...(ago === 2 ? [LIST, FORGER] : [])];
  const zone = {
    ...published(`p=none; ${RUA}`).zone,
    "80.2.0.192.in-addr.arpa": { PTR: ["www.example.org"] },
    "www.example.org": { A: ["192.0.2.80"] },
    "9.113.0.203.in-addr.arpa": { PTR: ["www.example.org"] },
  };
  const site = await siteWith([...days(15, (ago) => ({ rows: rows(ago) })), tlsJson()], { zone });
  const summary = await site.summary();
  expect(kindsOf(summary)).toEqual({
    "192.0.2.1": "own",
    "college.example": "forwarder",
    "lists.example": "forwarder",
    "shop.example": "service",
    "192.0.2.80": "unknown",
    "203.0.113.9": "forger",
  });
  expect(summary).toMatchObject({ messages: 423, passed: 315, advice: { state: "mend", safe: { quarantine: false } } });
  const { stdout } = await site.command("reports");
  expect(stdout).toMatch(/ 90 +0 +90 +0 +0 +service +shop\.example \(198\.51\.100\.7\)/);
  expect(stdout).toMatch(/Mend first: shop\.example fails.*Then: 192\.0\.2\.80 \(www\.example\.org\)/s);
  expect(stdout).toMatch(/likely forger +203\.0\.113\.9\n/);
  expect(stdout).toContain("3 certificate-expired at mx.example.org. Renew");
});

test("the advised record keeps the published tags, but for a trial", async () => {
  const reports = days(14, (ago) => ({ rows: [OWN, FORWARDER, { ...FORGER, ip: `203.0.113.${ago}` }] }));
  const { advice } = await summaryOf(reports, published(`p=quarantine;pct=10; adkim=s; ${RUA},mailto:a@b.example;`));
  expect(advice).toMatchObject({ state: "tighten", safe: { quarantine: true, reject: false } });
  expect(advice.record).toBe(`_dmarc.example.org. IN TXT "v=DMARC1; p=quarantine; adkim=s; ${RUA},mailto:a@b.example"`);
});

test("reject follows three weeks of quarantine, also without DNS", async () => {
  const site = await siteWith(days(21, { p: "quarantine" }));
  expect((await site.summary("--offline")).advice.record).toBe(
    `_dmarc.example.org. IN TXT "v=DMARC1; p=reject; ${RUA}"`,
  );
  expect(site.dns.queries).toEqual([]);
});

const SPF_ONLY = { ...OWN, dkim: "fail", signatures: [] };

test.each([
  ["13 days", days(13), "none", "wait", /cover 13 days/],
  [
    "two far days",
    [1, 20].map((ago) => dmarcXml({ ago, rows: [{ ...OWN, count: 999 }] })),
    "none",
    "wait",
    /of 2 days/,
  ],
  ["little mail", days(14, { rows: [{ ...OWN, count: 1 }] }), "none", "wait", /14 messages passed/],
  ["old reports", days(14, (ago) => ({ ago: ago + 400 })), "none", "wait", /newest report is from/],
  ["a subdomain's reports", days(14, { domain: "a.example.org" }), "none", "wait", /no trusted report/],
  ["a week of quarantine", days(21, (ago) => ({ p: ago < 8 ? "quarantine" : "none" })), "quarantine", "wait", /7 days/],
  ["no DKIM", days(21, { p: "quarantine", rows: [SPF_ONLY] }), "quarantine", "mend", /p=reject is not safe/],
  ["much mail through lists", days(14, { rows: [OWN, { ...LIST, count: 5 }] }), "none", "mend", /not safe/],
  [
    "a mended service",
    days(14, (ago) => ({ rows: [OWN, ago > 7 ? SHOP : MENDED_SHOP] })),
    "none",
    "tighten",
    /is safe/,
  ],
  [
    "a service just mended",
    days(14, (ago) => ({ rows: [OWN, ago > 2 ? SHOP : MENDED_SHOP] })),
    "none",
    "mend",
    /not safe/,
  ],
  ["a monthly newsletter", days(14, (ago) => ({ rows: ago === 13 ? [OWN, SHOP] : [OWN] })), "none", "mend", /not safe/],
  ["failures under reject", days(2, { rows: [OWN, SHOP] }), "reject", "mend", /refused now/],
])("%s", async (_, reports, policy, state, text) => {
  const { advice } = await summaryOf(reports, published(`p=${policy}; ${RUA}`));
  expect(advice).toMatchObject({ state, text: expect.stringMatching(text) });
  expect("record" in advice).toBe(state === "tighten");
});

test("our MX is ours even when nothing passes", async () => {
  const zone = {
    "example.org": { MX: [{ priority: 1, exchange: "mx.example.org" }] },
    "mx.example.org": { A: [FORGER.ip] },
  };
  const { problems } = await summaryOf(days(1, { rows: [FORGER] }), { zone });
  expect(problems[0]).toMatchObject({ blocks: "quarantine", text: expect.stringContaining("Our server 203.0.113.9") });
});

test("what the operator disowns holds nothing back", async () => {
  const config = 'reports { not_ours = ["Shop.example", "203.0.113.0/24"]; }';
  const summary = await summaryOf(days(14, { rows: [OWN, SHOP, FORGER] }), { config });
  expect(kindsOf(summary)).toMatchObject({ "shop.example": "forger", "203.0.113.9": "forger" });
  expect(summary.advice.state).toBe("tighten");
});

test.each([
  ["p=reject; sp=reject", "advice", `Publish: _dmarc.example.org. IN TXT "v=DMARC1; p=reject; sp=reject; ${RUA}"`],
  ["p=none; rua=mailto:Kim@example.org!10m", "advice", 'Add: reports { address = ["kim@example.org", "postmaster"]; }'],
  ["p=none; rua=mailto:a@service.example", "ok", undefined],
])("the doctor on %s", async (tags, level, fix) => {
  const { file } = await configure({ config: CONFIG, ...published(tags) });
  const [finding, ...others] = await withStore({ config: file }, "read", (...args) => checkReports(...args, false));
  expect([finding.level, finding.fix, others]).toEqual([level, fix, []]);
});

test("a subdomain is never told to publish a record that is milder than its parent's", async () => {
  const site = await siteWith(days(1), { config: 'domains = "lists.example.org";', ...published(`p=reject; ${RUA}`) });
  const { stdout } = await site.command("reports", "Lists.example.org");
  expect(stdout).toMatch(/^lists\.example\.org: p=reject\n\nIt follows .*\n$/);
});
