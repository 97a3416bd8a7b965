// The doctor on a healthy site behind smtpd and Dovecot, and on the same site broken in each way that it is to notice.
import { existsSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { linesOf } from "../setup/support.js";
import { VERSIONS } from "../support/smtpd.js";
import { startSink } from "../support/smtpd-sink.js";
import { describeOnSmtpd } from "../support/smtpd-suite.js";
import { letter } from "./site.js";
import { installPackages, missingPrograms, startDovecot } from "./stack-guide.js";
import { startHost } from "./stack-host.js";

const DOMAINS = ["example.org", "virtual.example", "passed.example", "mixed.example", "piped.example"];
const SMTPD_CONF = `table aliases file:/etc/aliases
table addresses file:/etc/mail/addresses
table lists { "@lists.example.org" = "opensmtpd" }
filter "postern" proc-exec "/usr/local/bin/node /usr/local/bin/filter-postern"
listen on 0.0.0.0 filter "postern"
listen on 127.0.0.1 port 10027 tag OUT filter "postern"
listen on 127.0.0.1 port 11025 tag OUT filter "postern"
listen on socket filter "postern"
action "users" maildir junk alias <aliases>
action "dovecot" lmtp "/var/run/dovecot/lmtp" rcpt-to virtual <addresses>
action "lists" lmtp "/var/db/postern/lmtp.sock" rcpt-to virtual <lists>
action "out" relay host "smtp://127.0.0.1:2526"
match from any for domain "lists.example.org" action "lists"
match from any for domain "example.org" action "users"
match from any for domain { ${DOMAINS.slice(1).map((domain) => `"${domain}"`)} } action "dovecot"
match for local action "users"
match tag OUT for any action "out"
match from socket for any action "out"
match from src "local" for any action "out"
`;
const ALIASES = "postmaster: root\nroot: pat\nteam: pat, lee@example.net\n";
const ADDRESSES = `postmaster@virtual.example kim@virtual.example
kim@virtual.example vmail
postmaster@passed.example lee@example.net
ann@virtual.example vmail
postmaster@mixed.example ann@virtual.example, lee@example.net
postmaster@piped.example "|touch /tmp/piped"
`;
const SETTINGS = `lists { lmtp_socket = "/var/db/postern/lmtp.sock"; smtp_server = "127.0.0.1:10027"; archive = true; }
list { "dev@lists.example.org" { owner = "pat@example.org"; post = anyone; } }
list { "team@example.org" { owner = "pat@example.org"; route = alias; } }
`;

const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

function suite(version) {
  let host;
  let sink;
  let relayed;

  /** Only what is seen on the running server: the checks of smtpd.conf have tests of their own. */
  async function doctor(flags = "--send", user = "root") {
    const { stdout, stderr } = await host.run(`postern doctor --json ${flags}`, user);
    expect(stderr).toBe("");
    const findings = stdout.trim().split("\n").map(JSON.parse);
    return linesOf(findings.filter(({ check }) => /^(smtpd|queue|running|lessons|send)$/.test(check)));
  }
  async function setTable(name, text) {
    host.write(name === "aliases" ? "/etc/aliases" : `/etc/mail/${name}`, text);
    await host.sh(`smtpctl update table ${name}`);
  }
  async function stopSmtpd() {
    process.kill(host.processes().find(({ command }) => command === "smtpd -d").pid);
    await host.until("smtpd's end", () => host.processes().every(({ command }) => !/smtpd|postern/.test(command)));
  }
  async function startSmtpd(conf) {
    host.write("/etc/smtpd.conf", conf);
    await host.start("smtpd -d", 25);
    await host.until("the service", async () => (await host.run("test -S /var/db/postern-learn/socket")).status === 0);
    (await host.smtp()).close();
  }
  const probesIn = async (folder) =>
    Number(await host.sh(`grep -rl '^Subject: Test of mail' ${folder} | grep -v dovecot.index | wc -l`));

  beforeAll(async () => {
    host = await startHost(version);
    await host.publish(await host.sh(`postern init ${DOMAINS.join(" ")}`));
    await installPackages(host, version);
    host.write("/etc/aliases", ALIASES);
    host.write("/etc/mail/addresses", ADDRESSES);
    host.write("/etc/mail/postern.conf", host.read("/etc/mail/postern.conf") + SETTINGS);
    await host.sh(`cd /root/small-business
      sh install-mailboxes; sh install-training
      for name in kim ann; do echo password | sh add-login $name@virtual.example; done
      install -d -o vmail /var/vmail/virtual.example /var/vmail/virtual.example/ann
      echo 'redirect "lee@example.net";' >/var/vmail/virtual.example/ann/.dovecot.sieve
      postern list add dev@lists.example.org lee@example.net`);
    sink = await host.listen({ host: "127.0.0.1", port: 2526 });
    relayed = startSink(sink);
    await startDovecot(host);
    await startSmtpd(SMTPD_CONF);
  });
  afterAll(() => {
    sink?.close();
    return host?.stop();
  });

  test("a healthy site has no fault, and probes reach only its mailboxes", async () => {
    const { ok, faults, advice } = await doctor();
    expect(faults).toEqual([]);
    expect(advice.filter((line) => !line.includes("cuts long lines"))).toEqual(
      matching(/postmaster@piped.example is passed on to the program touch/),
    );
    expect(ok).toEqual(
      expect.arrayContaining(
        matching(
          /to root was delivered to the Maildir of pat/,
          /to postmaster was delivered to the Maildir of pat/,
          /postmaster@example.org was delivered to the Maildir of pat/,
          /postmaster@virtual.example was delivered to kim@virtual.example at/,
          /postmaster@passed.example is passed on to lee@example.net by relay/,
          /postmaster@mixed.example reaches ann@virtual.example .* Sieve redirects it/,
          /dev@lists.example.org was delivered to the list/,
          /team@example.org goes to .*members are sent no probe/,
          /takes the lists' copies/,
          /local programs on port 11025 is signed, and verifies/,
          /from virtual.example is signed, and verifies with s1._domainkey.virtual.example/,
          /postern-learn has handed in a test lesson as vmail/,
        ),
      ),
    );
    expect([
      await probesIn("/home/pat"),
      await probesIn("/var/vmail/virtual.example"),
      await probesIn("/var/db"),
    ]).toEqual([3, 1, 0]);
    expect([relayed, existsSync(host.path("/tmp/piped")), await host.sh("smtpctl show queue")]).toEqual([
      [],
      false,
      "",
    ]);
    // Ann's Sieve script has tried to forward hers.
    expect(host.log()).toContain("doctor's probe: refused");
    await host.run("postern learn ham /home/pat/Maildir");
    const plain = await host.sh("postern doctor --offline || true; postern history; ls /var/db/postern");
    expect(plain).toContain("0 spam and 0 ham are learned");
    expect(plain).not.toMatch(/Test of mail|doctor-\d/);
  });

  test("the filter's user finds no fault either, and sees that a reload is due", async () => {
    await host.sh("touch /etc/mail/postern.conf");
    const { faults, advice } = await doctor("", "opensmtpd");
    expect([faults, advice]).toEqual([[], expect.arrayContaining(matching(/has not read its latest change/))]);
  });

  test("a probe can be neither forged nor sent on", async () => {
    const delivered = await host.sh("cat $(ls /home/pat/Maildir/new/* | head -1)");
    const smtp = await host.smtp();
    for (const token of [/^X-Postern-Probe: (.*)/m.exec(delivered)[1], "../filter-1"]) {
      const forged = letter({ to: "pat@example.org", fields: { "X-Postern-Probe": token } });
      expect(await smtp.send(forged)).toMatch(/^550 .*not valid/);
    }
    smtp.close();
    const { stderr } = await host.run("sendmail lee@example.net <$(ls ~pat/Maildir/new/* | head -1)", "pat");
    expect([stderr, relayed]).toEqual([expect.stringContaining("not valid"), []]);
  });

  test("mail that is refused, or accepted and then lost, is a fault", async () => {
    await setTable("aliases", "postmaster: /dev/null\nteam: pat, gone\n");
    await setTable("addresses", `${ADDRESSES.replace(/.*passed.*\n/, "").replace(/"\|.*/, "vmail")}`);
    await host.sh("mv /var/db/postern/lmtp.sock /var/db/postern/away; chmod 700 /var/db/postern-learn");
    const { faults } = await doctor("--send --offline");
    await host.sh("mv /var/db/postern/away /var/db/postern/lmtp.sock; chmod 2750 /var/db/postern-learn");
    await setTable("addresses", ADDRESSES);
    expect(faults).toEqual(
      matching(
        /Dovecot may not use .*socket/,
        /team@example.org by port 25 is refused: 5/,
        /dev@lists.example.org is accepted, but stays in the queue/,
        /to root is accepted and then lost.*Add "root: USER"/,
        /to postmaster is thrown away/,
        /postmaster@example.org is thrown away/,
        /postmaster@passed.example by port 25 is refused: 5/,
        /postmaster@piped.example is accepted, but (stays in the queue|bounces)/,
      ),
    );
    expect(await host.sh("smtpctl show queue")).toBe("");
  });

  test("so are a bounce, a key that is not the published one, and a script that cannot teach", async () => {
    await setTable("aliases", ALIASES.replace("postmaster: root", "postmaster: team"));
    host.write("/opt/dovecot-lda", "#!/bin/sh\necho Over quota; exit 77\n", 0o755);
    await host.sh(`echo '|/opt/dovecot-lda' >/home/pat/.forward; chown pat /home/pat/.forward
      cp /etc/mail/dkim/example.org.s1.key /etc/mail/dkim/mixed.example.s1.key; postern reload
      sed -i s,/learn,/old-learn, /etc/dovecot/sieve/postern-learn`);
    const { faults, ok } = await doctor();
    await host.sh("rm /home/pat/.forward; cp /root/small-business/sieve/postern-learn /etc/dovecot/sieve");
    await setTable("aliases", ALIASES);
    expect(faults).toEqual(
      matching(
        /postern-learn fails as vmail/,
        /to root is accepted, but bounces on its way to the program .*Over quota/,
        /from mixed.example does not verify with s1._domainkey.mixed.example/,
      ),
    );
    expect(ok).toContainEqual(expect.stringMatching(/to postmaster goes to .*a list's members/));
    expect([relayed, await host.sh("smtpctl show queue")]).toEqual([[], ""]);
  });

  // The rest is the same in all versions, and takes long.
  if (version !== "7.6") return;

  test("a pause, stuck mail and old code are faults, and nothing is sent", async () => {
    await host.sh("doveadm stop");
    await host.until("Dovecot's end", () => host.processes().every(({ command }) => !/dovecot( -F|\/)/.test(command)));
    await host.sh("echo Hello | sendmail kim@virtual.example", "pat");
    await host.until("the failure", async () => /\|1\|pending/.test(await host.sh("smtpctl show queue")));
    await host.sh("smtpctl pause mta; echo newer >/tmp/id; mount --bind /tmp/id /opt/postern/dist/build-id");
    const { faults } = await doctor("--send --offline");
    await host.sh("umount /opt/postern/dist/build-id; smtpctl remove all");
    expect(faults).toEqual(
      matching(
        /paused, and sends nothing.*resume mta/,
        /cannot be delivered on this host: 1 message, to kim@virtual.example \(/,
        /still runs the code from before the last upgrade/,
        /nothing was sent/,
      ),
    );
  });

  test("a listener that turns away clients without a name raises no alarm", async () => {
    await stopSmtpd();
    const choosy =
      'filter "named" phase connect match !rdns disconnect "550 No name"\nlisten on 0.0.0.0 filter { "named", "postern" }';
    await startSmtpd(SMTPD_CONF.replace(/listen on 0.0.0.0.*/, choosy));
    await setTable("addresses", "postmaster pat@example.org\n");
    const { faults, advice } = await doctor("--send --offline");
    expect(faults).toEqual([]);
    expect(advice).toContainEqual(expect.stringMatching(/postmaster@example.org was tried only by sendmail.*No name/));
  });

  test("an smtpd that is down is a fault, and without the filter no probe is queued", async () => {
    await stopSmtpd();
    expect((await doctor("--offline")).faults).toEqual(matching(/smtpd is not running/));
    // The file looks right, but the running server is without the filter.
    await startSmtpd(SMTPD_CONF.replace(/(0\.0\.0\.0|socket) filter "postern"/g, "$1"));
    host.write("/etc/smtpd.conf", SMTPD_CONF);
    const before = await probesIn("/home/pat");
    const { faults } = await doctor("--send --offline");
    expect(faults).toEqual(Array(9).fill(expect.stringContaining("does not pass Postern, so no probe was sent")));
    expect([relayed, await probesIn("/home/pat"), await host.sh("smtpctl show queue")]).toEqual([[], before, ""]);
  });
}

for (const version of VERSIONS)
  describeOnSmtpd("the doctor", suite, { versions: [version], missing: missingPrograms(version) });
