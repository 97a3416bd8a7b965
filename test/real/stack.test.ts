// examples/small-business, put together by the very commands of docs/small-business.md.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { SMTPServer } from "smtp-server";
import { afterAll, beforeAll, expect, test } from "vitest";
import { reportMail } from "../reports/support.js";
import { dkimpyMissing, verifyWithDkimpy } from "../support/dkimpy.js";
import { GTUBE, inProject } from "../support/filter.js";
import { CLIENT } from "../support/smtpd.js";
import { describeOnSmtpd } from "../support/smtpd-suite.js";
import { letter, OUR_SIGNATURE } from "./site.js";
import { followGuide, installPackages, missingPrograms, PASSWORD, startDovecot } from "./stack-guide.js";
import { ADDRESS, startHost } from "./stack-host.js";

const KIM = ["kim@example.org", PASSWORD];

async function startRelayHost(host, relayed) {
  // smtpd resolves no name on a machine that has only loopback addresses.
  const [{ pid }] = host.processes().filter(({ command }) => command === "smtpd -d");
  execFileSync("nsenter", [`--net=/proc/${pid}/ns/net`, "ip", "address", "add", `${ADDRESS}/32`, "dev", "lo"]);
  const relay = new SMTPServer({
    key: host.read("/etc/mail/key.pem"),
    cert: host.read("/etc/mail/cert.pem"),
    disableReverseLookup: true,
    onAuth: ({ username, password }, _, done) =>
      `${username}:${password}` === "account:secret" ? done(null, { user: username }) : done(new Error("wrong")),
    onData: async (stream, _, done) => done(null, String(relayed.push(await text(stream)))),
  }).on("error", () => {});
  const server = await host.listen({ host: "192.0.2.25", port: 2587 });
  return server.on("connection", (socket) => relay.server.emit("connection", socket));
}

async function startStack(version, listeners) {
  const host = await startHost(version);
  const records = await host.publish(await host.sh("postern init example.org"));
  await installPackages(host, version);
  host.write(
    "/root/small-business/smtpd.conf",
    host
      .read("/root/small-business/smtpd.conf")
      .replace('listen-direct.conf"', `${listeners}"`)
      // The relay host is on this machine, where smtpd has port 587.
      .replace("example.net:587", "example.net:2587"),
  );
  await followGuide(host);
  await host.sh(`echo 'provider account:secret' >/etc/mail/relay-login
    echo 'regexp { SHOUTING { re = "Subject=/ACT NOW/"; score = 9; } }' >>/etc/mail/postern.conf`);
  await startDovecot(host);
  await host.start("smtpd -d", 25, "127.0.0.1");
  await host.until("the socket", () => host.log().includes("taking lessons"));
  return { ...host, records };
}

function suite(version, listeners) {
  const isProxied = listeners === "listen-haproxy.conf";
  const relayed = [];
  let host;
  let relay;
  let imap;

  async function send(mail, client) {
    const smtp = await host.smtp(25, client);
    return smtp.send(mail).finally(smtp.close);
  }
  /** Selects the folder, and gives the number of the message in it. */
  function arrival(folder, { id }) {
    return host.until(`${id} in ${folder}`, async () => {
      await imap.command(`SELECT ${folder}`);
      return /SEARCH (\d+)/.exec(await imap.command(`SEARCH HEADER Comments ${id}`))?.[1];
    });
  }
  const move = async (mail, from, to) => imap.command(`MOVE ${await arrival(from, mail)} ${to}`);
  const lessons = async () => /\d+ spam, \d+ ham/.exec(await host.sh("postern stats"))[0];

  beforeAll(async () => {
    host = await startStack(version, listeners);
    if (isProxied) await host.start("haproxy -db -f /root/small-business/haproxy.cfg", 25);
    relay = await startRelayHost(host, relayed);
    imap = await host.imap(...KIM);
  });
  afterAll(async () => {
    imap?.close();
    relay?.close();
    await host?.stop();
  });

  test("the doctor finds no fault, and has no advice on smtpd.conf", async () => {
    const { faults, findings } = await host.doctor("--send");
    expect(faults).toEqual([]);
    expect(
      findings.filter(
        ({ level, check }) => level !== "ok" && /filter|listeners|relaying|delivery|lessons|send/.test(check),
      ),
    ).toEqual([]);
  });

  test("mail is judged by the client's true address", async () => {
    const mail = letter({ to: "info@example.org" });
    expect(await send(mail)).toMatch(/^250 /);
    const header = await imap.command(`FETCH ${await arrival("INBOX", mail)} BODY[HEADER]`);
    expect(header).toContain("spf=pass");
    expect(header).toContain(`[${CLIENT.address}]`);
    await host.sh("postern block 192.0.2.66");
    const blocked = () => send(letter(), { address: "192.0.2.66" }).catch(({ message }) => message);
    await host.until("the block", async () => /(^|got: )5\d\d /.test(await blocked()));
    expect(await send(letter())).toMatch(/^250 /);
  });

  test("strangers can neither relay nor reach unknown users", async () => {
    expect(await send(letter({ to: "lee@example.com" }))).toMatch(/^550 /);
    expect(await send(letter({ to: "nobody@example.org" }))).toMatch(/^5/);
  });

  test("spam is filed into Junk, and moves teach, but deleting does not", async () => {
    const [junk, deleted] = [1, 2].map((count) => letter({ fields: { Subject: `ACT NOW ${count}` } }));
    const missed = letter({
      to: "kim+shop@example.org",
      fields: { "X-Spam": "yes" },
      body: "Fine watches, going cheap.\n",
    });
    for (const mail of [junk, deleted, missed]) expect(await send(mail)).toMatch(/^250 /);
    await move(deleted, "Junk", "Trash");
    expect(await lessons()).toBe("0 spam, 0 ham");
    await move(missed, "INBOX", "Junk");
    expect(await lessons(), host.log()).toBe("1 spam, 0 ham");
    await move(junk, "Junk", "INBOX");
    await move(missed, "Junk", "INBOX");
    expect(await lessons()).toBe("0 spam, 2 ham");
    expect(host.read("/tmp/dovecot.log")).not.toMatch(/Error|Fatal/);
  });

  test("another local user cannot teach, and a failed lesson does not stop a move", async () => {
    const { status, stderr } = await host.run("echo 'Subject: x' | /etc/dovecot/sieve/postern-learn spam pat", "pat");
    expect([status, stderr]).toEqual([7, expect.stringContaining("connect")]);
    const mail = letter({ body: "A new offer.\n" });
    await send(mail);
    await host.sh("chmod g-x /var/db/postern-learn");
    await move(mail, "INBOX", "Junk");
    await arrival("Junk", mail);
    await host.sh("chmod g+x /var/db/postern-learn");
    expect(await lessons()).toBe("0 spam, 2 ham");
  });

  test.skipIf(isProxied)("the manual's Sieve rule files reports, and no forgery of their field", async () => {
    const [, script] = /```sieve\n([^`]*)/.exec(readFileSync(inProject("docs/dmarc.md"), "utf8"));
    const home = (await host.sh(`doveadm user -f home ${KIM[0]}`)).trim();
    host.write(`${home}/.dovecot.sieve`, script);
    await host.sh("chown -R vmail: /var/vmail");
    const forged = letter({ to: "postmaster@example.org", fields: { "X-Postern-Report": "read" } });
    const message = reportMail(undefined, { From: forged.from, Comments: "a-report" }).replaceAll("\r\n", "\n");
    for (const mail of [{ ...forged, message }, forged]) expect(await send(mail)).toMatch(/^250 /);
    await arrival("INBOX", forged);
    await host.until("the folder", async () => (await imap.command('LIST "" Reports')) !== "");
    await arrival("Reports", { id: "a-report" });
  });

  test("refused mail can be released", async () => {
    const mail = letter({ body: GTUBE });
    expect(await send(mail)).toMatch(/^550 /);
    const held = await host.until("the held copy", () => host.sh("postern held --json"));
    await host.sh(`postern held release ${JSON.parse(held.split("\n")[0]).id}`);
    await arrival("INBOX", mail);
  });

  // Debian 12's OpenSMTPD fails every TLS handshake.
  for (const port of version === "6.8" ? [] : [465, 587]) {
    test(`a login's mail on port ${port} reaches the relay host signed`, async () => {
      const smtp = await host.smtp(port);
      if (port === 587) await smtp.startTls();
      expect(await smtp.login(...KIM)).toMatch(/^235 /);
      const mail = letter({ from: KIM[0], to: "lee@example.com" });
      expect(await smtp.send(mail).finally(smtp.close)).toMatch(/^250 /);
      const copy = await host.until("the relay host", () => relayed.find((each) => each.includes(mail.id)));
      expect(verifyWithDkimpy(Buffer.from(copy), host.records)).toEqual([OUR_SIGNATURE]);
    });
  }
}

for (const [version, listeners] of [
  ["7.6", "listen-direct.conf"],
  ["7.6", "listen-haproxy.conf"],
  ["6.8", "listen-haproxy.conf"],
]) {
  const missing = dkimpyMissing ?? missingPrograms(version);
  describeOnSmtpd(`a small business with ${listeners}`, () => suite(version, listeners), {
    versions: [version],
    missing,
  });
}
