// Key rotation, backup, restore and uninstalling, behind a running smtpd.
import { execFileSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { dkimpyMissing, verifyManyWithDkimpy } from "../support/dkimpy.js";
import { describeOnSmtpd } from "../support/smtpd-suite.js";
import { CONFIG, CONFIG_PATH, deliver, KEY_PATH, KEY_RECORDS, letter, startSite, toWireBytes } from "./site.js";

const FAR = "lee@example.net";
const LONG_MS = 240_000;
const BACKUP = "/tmp/postern.backup";

async function started(version, options) {
  const site = await startSite(version, options);
  onTestFinished(site.stop);
  async function postern(...args) {
    const { status, stdout, stderr } = await site.run(["postern", ...args]);
    expect(status, stderr).toBe(0);
    return stdout;
  }
  async function relayOne() {
    const mail = letter({ from: "ann@example.org", to: FAR });
    await site.sendmail([FAR], mail.message, "ann");
    return toWireBytes((await site.waitForRelayed(mail.id)).message);
  }
  /** Gives what `work` gives, and the mail that left before, during and after it. */
  async function whileMailFlows(work) {
    const sent = [await relayOne()];
    let isOver = false;
    const working = work().finally(() => (isOver = true));
    working.catch(() => {});
    while (!isOver) sent.push(await relayOne());
    return [await working, [...sent, await relayOne()]];
  }
  return { ...site, postern, relayOne, whileMailFlows };
}

function upkeep(version) {
  test(
    "every message verifies while a key is rotated, and a new host then signs with the new key",
    async () => {
      const site = await started(version, { config: `${CONFIG}# Ours.\n` });
      const [, name, value] = /^(\S+)\. IN TXT[\s\S]*^(v=DKIM1.*)/m.exec(await site.postern("dkim", "rotate"));
      const [selector] = name.split(".");
      const keyPath = `/etc/mail/dkim/example.org.${selector}.key`;
      const records = { ...KEY_RECORDS, [name]: value };
      await site.publish({ [name]: { TXT: [value] } });

      const [output, sent] = await site.whileMailFlows(async () => {
        const switched = await site.postern("dkim", "rotate");
        await site.postern("allow", "add", "pat@sender.example");
        await site.postern("backup", BACKUP);
        return switched;
      });
      expect(output).toContain("The running filter signs with it.");
      const signatures = verifyManyWithDkimpy(sent, records).map((all) =>
        all.map((one) => one.valid && one.selector).join(),
      );
      expect(signatures.join(" ")).toMatch(new RegExp(`^(s1 )+(${selector} ?)+$`));
      const config = `${CONFIG.replace('"s1"', `"${selector}"`).replace(KEY_PATH, keyPath)}# Ours.\n`;
      expect(readFileSync(site.path(CONFIG_PATH), "utf8")).toBe(config);
      expect((await site.run(["postern", "restore", "--replace", BACKUP])).stderr).toContain("Stop smtpd first");

      // Its own filter has another store, so that it need not be stopped.
      const other = await started(version, { config: 'state_dir = "/tmp/other-state";' });
      await other.run(["rm", "-r", "/etc/mail/dkim", "/var/db/postern"]);
      other.write(BACKUP, readFileSync(site.path(BACKUP)));
      await other.run(["mv", CONFIG_PATH, "/tmp/other.conf"]);
      await other.postern("restore", BACKUP);
      for (const path of [keyPath, "/var/db/postern", "/var/db/postern/sqlite/store.db"]) {
        const [before, after] = [site, other].map((host) => statSync(host.path(path)));
        expect([path, after.uid, after.mode]).toEqual([path, before.uid, before.mode]);
      }
      await other.until(
        "the filter's socket",
        async () => (await other.run(["postern", "reload", "-c", "/tmp/other.conf"])).status === 0,
      );
      expect(verifyManyWithDkimpy([await other.relayOne()], records)).toEqual([
        [{ domain: "example.org", selector, valid: true }],
      ]);
      expect(await other.postern("allow", "list")).toContain("pat@sender.example");
    },
    LONG_MS,
  );

  test(
    "a configuration with rspamd's variables, which check refuses, still carries mail",
    async () => {
      const site = await started(version, {
        config: `${CONFIG}logging { filename = "$LOGDIR/a.log"; }\ncontroller { bind_socket = "systemd:1"; }`,
      });
      await deliver(site, letter());
      await site.waitForLog(/socket from systemd/);
      expect((await site.run(["postern", "check"])).status).toBe(1);
    },
    LONG_MS,
  );

  test("smtpd carries mail after the manual's edit to uninstall", async () => {
    const manual = readFileSync(new URL("../../docs/uninstall.md", import.meta.url), "utf8");
    const [sed] = /^sed .*'/m.exec(manual);
    const site = await started(version, {
      edit: (input) => execFileSync("sh", ["-c", sed], { input, encoding: "utf8" }),
    });
    expect(readFileSync(site.path("/etc/mail/smtpd.conf"), "utf8")).not.toMatch(/^[^#\n]*postern/m);
    expect((await deliver(site, letter())).message).not.toContain("Authentication-Results");
    expect(String(await site.relayOne())).not.toContain("DKIM-Signature");
  });

  test("a filter line that is left behind at an uninstall stops smtpd, as the manual warns", async () => {
    const edit = (conf) => conf.replaceAll(' filter "postern"', "").replace("/filter-postern", "/filter-gone");
    // It may greet once before it notices.
    const outcome = await startSite(version, { edit }).then(
      (site) => site.until("its exit", () => !site.isRunning() && "smtpd exited").finally(site.stop),
      (error) => error.message,
    );
    expect(outcome).toContain("smtpd exited");
  });
}

describeOnSmtpd("upkeep", upkeep, { missing: dkimpyMissing, versions: ["7.6"] });
