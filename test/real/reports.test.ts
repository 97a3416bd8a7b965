// Reports go to the addresses in the records that `postern init` prints, through the smtpd.conf that it prints.
import { gzipSync } from "node:zlib";
import { afterAll, expect, test } from "vitest";
import { days, reportMail, tlsJson, zip } from "../reports/support.js";
import { describeOnSmtpd } from "../support/smtpd-suite.js";
import { startHost } from "./stack-host.js";

describeOnSmtpd("reports", (version) => {
  let host;
  afterAll(() => host?.stop());

  test("are read, reach the postmaster, and lead to a stricter record", async () => {
    host = await startHost(version);
    const printed = await host.sh("postern init example.org");
    host.write("/etc/smtpd.conf", `${printed.split("\n\n")[2]}\n`);
    const records = await host.publish(printed);
    await host.sh(`echo 'reports { trusted = "@sender.example"; }' >>/etc/mail/postern.conf`);
    await host.start("smtpd -d", 25);

    const smtp = await host.smtp();
    const from = "dmarc@sender.example";
    const sent = [
      ["_dmarc", zip({ ...days(14) })],
      ["_smtp._tls", gzipSync(tlsJson())],
      ["_dmarc", zip({ ...days(1) }).subarray(0, 100)],
    ];
    for (const [index, [name, content]] of sent.entries()) {
      const [, to] = /rua=mailto:(\S+)/.exec(records[`${name}.example.org`]);
      const message = reportMail(content, { From: from, "Message-ID": `<${index}@sender.example>` });
      expect(await smtp.send({ from, to, message: message.replaceAll("\r\n", "\n") })).toMatch(/^250 /);
    }
    smtp.close();
    const inbox = async (pattern) => (await host.run(`cat /home/pat/Maildir/new/* | grep -c '^${pattern}'`)).stdout;
    await host.until("all three", async () => (await inbox("Subject: Report")) === "3\n");
    expect(await inbox("X-Postern-Report: read")).toBe("2\n");

    const record = '_dmarc.example.org. IN TXT "v=DMARC1; p=quarantine; rua=mailto:postmaster@example.org"';
    expect(JSON.parse(await host.sh("postern reports --json"))).toMatchObject({
      passed: 280,
      sources: [{ kind: "own", host: "mx.example.org" }],
      advice: { record },
    });
    const { findings } = await host.doctor();
    expect(findings.filter(({ check }) => check === "reports")).toMatchObject([
      { level: "advice", fix: `Publish: ${record}` },
      { level: "advice", fix: expect.stringContaining("Renew the certificate") },
    ]);

    host.write("/root/saved.zip", zip({ ...days(15) }));
    expect(await host.sh("chmod 600 /root/saved.zip; postern reports add /root/saved.zip")).toMatch(
      /^Added 1 .*14 known/,
    );
    expect(await host.sh("find /var/db/postern ! -user opensmtpd")).toBe("");
  }, 120_000);
});
