// The commands of docs/small-business.md, on servers that are in use.
import { afterEach, expect, test } from "vitest";
import { describeOnSmtpd } from "../support/smtpd-suite.js";
import { followGuide, installPackages, missingPrograms, PASSWORD, startDovecot } from "./stack-guide.js";
import { startHost } from "./stack-host.js";

const OWN_SETTINGS = {
  6.8: `passdb {\n driver = passwd-file\n args = /etc/dovecot/users\n}
    mail_plugins = quota\nprotocol imap {\n mail_plugins = $mail_plugins imap_quota\n}\nmail_access_groups = mail\n`,
  7.6: `passdb passwd-file {\n passwd_file_path = /etc/dovecot/users\n}
    mail_plugins {\n quota = yes\n}\nprotocol imap {\n mail_plugins {\n imap_quota = yes\n}\n}\nmail_access_groups = mail\n`,
};
const OWN_SIEVE = { 6.8: "plugin {\n sieve_pipe_bin_dir = /opt/bin\n}\n", 7.6: "sieve_pipe_bin_dir = /opt/bin\n" };
const SCRIPT_OF_0_1 = `#!/bin/sh
exec curl --silent --show-error --fail --noproxy '*' --max-time 8 --output /dev/null \\
  --header @/etc/dovecot/postern-password --header "Deliver-To: $2" --header 'Content-Type: message/rfc822' \\
  --data-binary @- "http://127.0.0.1:11334/learn$1"\n`;

function suite(version) {
  let host;
  const files = async () =>
    (await host.sh("find /etc -type f ! -name '*.svbin' -exec md5sum {} + | sort -k2")).trim().split("\n");
  const changedSince = async (before) => {
    const now = await files();
    return before.filter((line) => !now.includes(line)).map((line) => line.split(/ +/)[1]);
  };
  const lessons = async () => /\d+ spam, \d+ ham/.exec(await host.sh("postern stats"))[0];
  const append = (path, text) => host.write(path, host.read(path) + text);

  async function startSite() {
    host = await startHost(version);
    await installPackages(host, version);
    await host.sh("postern init example.org");
    host.write(
      "/etc/smtpd.conf",
      `filter postern proc-exec "/usr/local/bin/filter-postern"
      listen on 127.0.0.1 filter postern\naction box maildir\nmatch for local action box\n`,
    );
  }
  afterEach(() => host?.stop());

  test("users, mail and settings stay, a second run changes nothing, and system users teach too", async () => {
    await startSite();
    host.write("/etc/dovecot/users", "pat:{PLAIN}his password\n");
    host.write("/etc/dovecot/conf.d/50-own.conf", OWN_SETTINGS[version]);
    host.write("/var/mail/pat", "From lee@example.com Thu Jan  1 00:00:00 2026\nSubject: Old mail\n\nWatches.\n\n");
    await host.sh(`cd /etc/mail; chown pat /var/mail/pat; chgrp mail /var/mail; chmod 2775 /var/mail
      sed -i '/^passdb/,/^}/d' /etc/dovecot/conf.d/auth-system.conf.ext
      printf 'Kim@example.org:%s' "$(openssl passwd -6 'her old password')" >logins
      echo 'provider mine:secret' >relay-login; echo 'kim@example.org vmail' >addresses
      printf 'controller { secure_ip = "127.0.0.1"; }\\nclassifier { min_learns = 20; }\\n# learn_socket = "/x";' >>postern.conf`);
    const [before, oldLogins, oldConfig] = [
      await files(),
      host.read("/etc/mail/logins"),
      host.read("/etc/mail/postern.conf"),
    ];

    expect(await followGuide(host)).toMatch(
      /Kept the login kim.*Added the login ann.*Kept \/etc\/smtpd.conf, as it has been edited/s,
    );
    const accounts = /^\/etc\/(passwd|group|shadow|gshadow)/;
    expect((await changedSince(before)).filter((path) => !accounts.test(path))).toEqual([
      "/etc/mail/logins",
      "/etc/mail/postern.conf",
    ]);
    expect(host.read("/etc/mail/logins").split("\n")).toEqual([
      oldLogins,
      expect.stringMatching(/^ann@example.org:\$6\$/),
      "",
    ]);
    expect(host.read("/etc/mail/postern.conf").startsWith(`${oldConfig}\n`)).toBe(true);
    const once = await files();
    expect(await followGuide(host)).not.toMatch(/Made|Added|Installed|Linked/);
    expect(await files()).toEqual(once);
    expect(await host.sh("doveconf mail_access_groups")).toMatch(/\bmail\b.*postern-learn/s);

    await startDovecot(host);
    await host.sh("chmod g-s /var/db/postern-learn");
    await host.start("smtpd -d", 25, "127.0.0.1");
    await host.until("a complaint", () => host.log().includes("the folder does not pass its group on"));
    await host.sh("chmod g+s /var/db/postern-learn");
    await host.until("the socket", () => host.log().includes("taking lessons"));
    await host.sh("postern reload");
    await host.until("the socket after a reload", () => host.log().split("taking lessons").length === 3);
    expect(host.log()).not.toContain("it is in use");
    (await host.imap("ann@example.org", PASSWORD)).close();
    const imap = await host.imap("pat", "his password");
    expect(await imap.command("CAPABILITY")).toContain("QUOTA");
    expect(await imap.command("SELECT INBOX")).toContain("1 EXISTS");
    await imap.command("CREATE Junk");
    await imap.command("MOVE 1 Junk").finally(imap.close);
    expect(await lessons(), host.log()).toBe("1 spam, 0 ham");
  });

  test("Sieve settings of the site's own are not overridden, and a wrong login is not added", async () => {
    await startSite();
    append("/etc/dovecot/local.conf", OWN_SIEVE[version]);
    expect(await followGuide(host)).toContain("it has Sieve settings of its own");
    expect(await host.sh("doveconf -n")).not.toContain("learn-spam");
    const before = await files();
    for (const command of ["sh add-login lee@example.org", `echo '${PASSWORD}' | sh add-login 'lee:x@example.org'`]) {
      expect((await host.run(`cd /root/small-business; ${command}`)).status).toBe(1);
    }
    expect(await files()).toEqual(before);
  });

  if (version !== "7.6") return;
  test("the script of Postern 0.1 still teaches, locks nobody out, and can be moved to the socket", async () => {
    await startSite();
    const setPassword = (password) =>
      host.sh(`sed -i /^controller/d /etc/mail/postern.conf
        echo "controller { password = \\"$(echo '${password}' | postern password)\\"; }" >>/etc/mail/postern.conf`);
    const teach = (subject) =>
      host.run(`echo 'Subject: ${subject}' | /etc/dovecot/sieve/postern-learn spam kim`, "vmail");
    const pageStatus = () =>
      host.run("curl -s -o /dev/null -w '%{http_code}' -H 'Password: the new password' http://127.0.0.1:11334/auth");
    host.write("/etc/dovecot/sieve/postern-learn", SCRIPT_OF_0_1, 0o755);
    host.write("/etc/dovecot/postern-password", "Password: the old password\n");
    await host.sh("useradd --user-group vmail");
    await setPassword("the old password");
    await host.start("smtpd -d", 11334, "127.0.0.1");
    expect((await teach("one")).status).toBe(0);

    await setPassword("the new password");
    await host.sh("postern reload");
    await host.until("the new password", async () => (await pageStatus()).stdout === "200");
    for (let move = 0; move < 12; move++) expect((await teach("two")).stderr).toContain("401");
    expect((await pageStatus()).stdout).toBe("200");

    expect(await host.sh("sh /root/small-business/install-training")).toContain("is no longer used");
    await host.until("the socket", () => host.log().includes("taking lessons"));
    expect((await teach("three")).status).toBe(0);
    expect(await lessons()).toBe("2 spam, 0 ham");
  });
}

for (const version of ["7.6", "6.8"]) {
  describeOnSmtpd("the guide on a site in use", () => suite(version), {
    versions: [version],
    missing: missingPrograms(version),
  });
}
