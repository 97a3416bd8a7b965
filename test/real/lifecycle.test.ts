import { expect, onTestFinished, test } from "vitest";
import { describeOnSmtpd } from "../support/smtpd-suite.js";
import { ACCEPTED, CONFIG, CONFIG_PATH, deliver, expectIntact, GTUBE, letter, startSite, useSite } from "./site.js";

const MISSPELT = `${CONFIG}observe_onyl = true;\n`;
const MISSPELT_AT = `${CONFIG_PATH}:${CONFIG.split("\n").length}`;

const frontOf = (site) => site.processes().find(({ command }) => /^\S*node .*filter-postern$/.test(command));
const workersOf = (site) => site.processes().filter(({ parent }) => parent === frontOf(site).pid);
const gtube = () => letter({ body: `${GTUBE}\n` });

/** Runs `disturb` while a message is half sent, and expects the message to arrive all the same. */
async function expectToSurvive(site, disturb) {
  const mail = letter();
  const smtp = await site.connect();
  for (const line of [`MAIL FROM:<${mail.from}>`, `RCPT TO:<${mail.to}>`, "DATA"]) await smtp.command(line);
  await disturb();
  expect(await smtp.data(mail.message)).toMatch(ACCEPTED);
  smtp.close();
  expectIntact((await site.waitForDelivered(mail.id)).message, mail.message);
}

describeOnSmtpd("the filter's life", (version) => {
  // In this order: the reload changes the configuration, and the last test stops smtpd.
  const site = useSite(version);

  test("a client that goes away in the middle of its message costs nothing", async () => {
    const smtp = await site.connect();
    for (const line of ["MAIL FROM:<pat@sender.example>", "RCPT TO:<kim@example.org>"]) await smtp.command(line);
    expect(await smtp.command("DATA")).toMatch(/^354 /);
    smtp.close();
    await deliver(site, letter());
    expect(site.maildirs()).toHaveLength(1);
  });

  test("the history shows mail that smtpd refuses after the filter has passed it", async () => {
    const received = "Received: from a.example by b.example; Thu, 1 Jan 2026 00:00:00 +0000\n";
    const mail = letter({ fields: { Subject: "Round and round" } });
    expect(await site.send({ ...mail, message: received.repeat(101) + mail.message })).toMatch(/^5/);
    await site.waitForLog("refused by smtpd");
    const history = async () =>
      (await site.run(["postern", "history", "--json", "--subject", "Round and round"])).stdout;
    await expect.poll(history, { timeout: 20_000 }).not.toBe("");
    expect(JSON.parse(await history())).toMatchObject({ action: "reject", summary: "inbound: refused by smtpd" });
  });

  test("a killed worker is replaced and mail flows on", async () => {
    const workers = workersOf(site);
    expect(workers).not.toEqual([]);
    await expectToSurvive(site, () => {
      for (const { pid } of workers) process.kill(pid, "SIGKILL");
    });
    expect(await site.send(gtube())).toMatch(/^550 /);
    expect(workersOf(site)).toHaveLength(workers.length);
    expect(site.log()).toMatch(/^postern: .*worker.*SIGKILL/m);
  });

  test("SIGHUP puts a new configuration in force, and keeps it when the next is bad", async () => {
    const reload = (config, logged) => {
      site.write(CONFIG_PATH, config);
      process.kill(frontOf(site).pid, "SIGHUP");
      return site.waitForLog(logged);
    };
    expect(await site.send(gtube())).toMatch(/^550 /);

    await expectToSurvive(site, () => reload(`${CONFIG}observe_only = true;\n`, "reloaded the configuration"));
    expect((await deliver(site, gtube())).junk).toBe(true);

    await expectToSurvive(site, () => reload(MISSPELT, "not reloaded"));
    expect(site.log()).toContain(MISSPELT_AT);
    expect((await deliver(site, gtube())).junk).toBe(true);
  });

  test("no process lingers after smtpd stops", async () => {
    await deliver(site, letter());
    const all = site.processes();
    expect(all).toContainEqual(frontOf(site));
    const smtpd = all.find(({ parent }) => !all.some(({ pid }) => pid === parent));
    process.kill(smtpd.pid, "SIGTERM");
    await expect.poll(site.processes, { timeout: 30_000 }).toEqual([]);
  });
});

describeOnSmtpd("a faulty start", (version) => {
  async function start(options) {
    const site = await startSite(version, options);
    onTestFinished(site.stop);
    return site;
  }

  test("a bad configuration defers mail, with file, line and a suggestion in the log, until it is mended", async () => {
    const site = await start({ config: MISSPELT });
    expect(await site.send(letter())).toMatch(/^451 4\.3\.5 /);
    expect(site.log()).toMatch(new RegExp(`^postern: .*${MISSPELT_AT}\\b.*observe_only`, "m"));
    site.write(CONFIG_PATH, CONFIG);
    process.kill(frontOf(site).pid, "SIGHUP");
    await site.waitForLog("reloaded the configuration");
    await deliver(site, letter());
  });

  test("-c names another configuration", async () => {
    const edit = (conf) => conf.replace("/usr/local/bin/filter-postern", "$& -c /etc/mail/absent.conf");
    await (await start({ edit })).waitForLog("/etc/mail/absent.conf");
  });
});
