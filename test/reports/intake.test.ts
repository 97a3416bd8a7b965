import { once } from "node:events";
import { createServer } from "node:net";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { isTrustedReporter } from "../../dist/reports/addresses.js";
import { skipAhead } from "../support/clock.js";
import { configure, GTUBE, mail, startFilter } from "../support/filter.js";
import { CONFIG, commandsOn, DAY, days, dmarcXml, reportMail, SHOP, tlsJson, zip } from "./support.js";

const zone = { "example.net": { TXT: ["v=spf1 ip4:192.0.2.10 -all"] } };
const TRUST = 'reports { trusted = "@example.net"; }';
const SCORE = "regexp { SCORED { re = 'X-Score=/high/'; score = 30; } } actions { reject = 10; }";

async function startSite(config = TRUST) {
  const filter = await startFilter({ config: CONFIG + config, zone });
  const send = (message, delivery) => filter.send(message, { recipients: ["postmaster@example.org"], ...delivery });
  return { ...filter, ...commandsOn(filter), send };
}

test("a report by mail is read once, and delivered whole", async () => {
  const site = await startSite();
  const message = reportMail(zip({ "r.xml": dmarcXml() }));
  const { text, id } = await site.send(message);
  expect(text).toMatch(/^X-Postern-Report: read\r\nAuthentication-Results/);
  expect(text.endsWith(message)).toBe(true);
  expect(await site.logged(id)).toMatch(/no action.*report read/);
  const again = await site.send(reportMail(dmarcXml(), { "Content-Type": "text/plain", "Content-Disposition": null }));
  expect(await site.logged(again.id)).toContain("known already");
  await site.send(reportMail(gzipSync(tlsJson())), { recipients: ["Postmaster+tls@example.org"] });
  await site.send(reportMail(dmarcXml({ ago: 2 })), { recipients: ["kim@example.org"] });
  expect(await site.summary()).toMatchObject({ reports: 1, messages: 20, tls: { failed: 3 } });

  skipAhead(91 * DAY * 1000);
  expect((await site.summary()).reports).toBe(0);
});

test("what is no readable report reaches a person, unmarked", async () => {
  const site = await startSite();
  for (const [message, why] of [
    [mail({ "X-Postern-Report": "read" }), "no action"],
    [reportMail(gzipSync(dmarcXml()).subarray(0, 99)), "damaged"],
    [reportMail(dmarcXml({ domain: "other.example" })), "it is about other.example"],
    [reportMail(dmarcXml({ ago: -5 })), "in the future"],
  ]) {
    const { text, refusal, id } = await site.send(message);
    expect(refusal).toBeUndefined();
    expect(text).not.toContain("X-Postern-Report");
    expect(await site.logged(id)).toContain(why);
  }
  expect(await site.summary()).toMatchObject({ reports: 0, untrusted: { reports: 0 } });
});

test("a report is not refused for its score, and is no way in for spam", async () => {
  const site = await startSite(SCORE);
  const message = reportMail(undefined, { "X-Score": "high" });
  expect((await site.send(message)).text).toMatch(/^X-Spam: yes/m);
  expect((await site.send(message, { recipients: ["postmaster@example.org", "kim@example.org"] })).refusal).toMatch(
    /^550/,
  );
  const withText = `--b\n\n${GTUBE}\n--b\nContent-Type: text/xml\n\n${dmarcXml()}--b--\n`;
  expect((await site.send(mail({ "Content-Type": "multipart/mixed; boundary=b" }, withText))).refusal).toMatch(/^550/);
});

test("a virus is refused even where a high score alone would only make junk", async () => {
  const clamd = createServer((socket) =>
    socket
      .on("error", () => {})
      .resume()
      .end("stream: Test.Virus FOUND\0"),
  );
  await once(clamd.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void clamd.close());
  const site = await startSite(
    `${SCORE.replace("30", "500")} antivirus { clamav { servers = "127.0.0.1:${clamd.address().port}"; } }`,
  );
  const spam = { "X-Score": "high" };
  const Received = [
    "from localhost (localhost [127.0.0.1]) by mx.example.org (OpenSMTPD) with ESMTP id 1; 1 Jan 2026",
    "from pop.example.net [192.0.2.7] by mx.example.org with POP3 (fetchmail-6.4.39); 1 Jan 2026",
  ];
  const tooManyToHold = Array.from({ length: 60 }, (_, index) => `kim+${"x".repeat(270)}${index}@example.org`);
  const results = [
    await site.send(reportMail(undefined, spam)),
    await site.send(mail({ ...spam, Received }), { ip: "127.0.0.1", recipients: ["kim@example.org"] }),
    await site.send(mail(spam), { recipients: tooManyToHold }),
  ];
  expect(results.map(({ refusal }) => refusal)).toEqual(Array(3).fill(expect.stringMatching(/^550 .*malware/)));
});

test("a provider is trusted only at the address that sends its reports", () => {
  const config = { reports: { trusted: [] } };
  expect(isTrustedReporter("dmarcreport@microsoft.com", config)).toBe(true);
  // Its bounces return whatever was attached to a message with our forged address.
  expect(isTrustedReporter("postmaster@microsoft.com", config)).toBe(false);
});

test("forged reports neither sway the advice nor take a true one's place", async () => {
  const site = await startSite();
  const forged = { ip: "203.0.113.66" };
  await site.send(reportMail(zip({ ...days(15) })), forged);
  expect(await site.summary()).toMatchObject({ reports: 0, advice: { state: "wait" }, untrusted: { reports: 15 } });
  await site.send(reportMail(zip({ ...days(15) })));
  await site.send(reportMail(dmarcXml({ id: "x", rows: [SHOP] })), forged);
  expect(await site.summary()).toMatchObject({ reports: 15, advice: { state: "tighten" }, untrusted: { reports: 1 } });
});

test("a proved stranger counts once the operator trusts it", async () => {
  const site = await startSite("");
  await site.send(reportMail());
  expect((await site.command("reports")).stdout).toContain("add it to reports.trusted: dmarc@example.net");
  site.write(CONFIG + TRUST);
  expect((await site.summary()).reports).toBe(1);
});

test("reports add reads files, messages, mboxes and folders, and names what it cannot", async () => {
  const report = (ago) => dmarcXml({ ago });
  const saved = (ago, results) => reportMail(report(ago), { "Authentication-Results": `mx.example.org; ${results}` });
  const files = {
    "1.xml": Buffer.from(`\ufeff${report(1)}`, "utf16le"),
    "2.xml.gz": gzipSync(report(2)),
    "3.eml": reportMail(zip({ r: report(3) })),
    "tls.json": `\ufeff${tlsJson()}`,
    mbox: [saved(4, "dmarc=pass"), saved(5, "spf=none (; dmarc=pass); dmarc=fail"), mail()]
      .map((message) => `From a@example.net Mon Jan  5 10:00:00 2026\n${message}\n`)
      .join(""),
    "bad.xml": report(6).slice(0, -30),
    "note.txt": "Hello",
  };
  const site = commandsOn(await configure({ config: CONFIG + TRUST, files }));
  const { status, stdout, stderr } = await site.command("reports", "add", ...Object.keys(files), "missing");
  expect(stdout).toMatch(/^Added 6 reports\.\n.*advice: 1\. To vouch.*\n.*passed over: 1\.\n$/);
  expect(stderr).toMatch(/^bad\.xml: it is cut short.*\nnote\.txt: it holds no DMARC.*\nmissing: no such file/);
  expect(status).toBe(1);
  expect((await site.command("reports", "add", ".")).stdout).toContain("Added 0 reports; 6 known already.");
  expect(await site.summary()).toMatchObject({ reports: 4, tls: { reports: 1 } });
  expect((await site.command("reports", "1.xml")).stderr).toContain('use "postern reports add"');
});
