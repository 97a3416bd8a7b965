// Root's mail, forwarding and local programs, on Debian's own smtpd.conf and aliases with what `postern init` prints.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { reportMail } from "../reports/support.js";
import { dkimpyMissing, verifyManyWithDkimpy, verifyWithDkimpy } from "../support/dkimpy.js";
import { SINK_URL } from "../support/smtpd.js";
import { startSink } from "../support/smtpd-sink.js";
import { describeOnSmtpd } from "../support/smtpd-suite.js";
import { ACCEPTED, fieldValues, letter, OUR_SIGNATURE, toWireBytes } from "./site.js";
import { startHost, systemOf } from "./stack-host.js";

const LOOPBACK = { host: "127.0.0.1", address: "127.0.0.1" };
const FORGER = { address: "192.0.2.66" };
const JUNK = { Subject: "ACT NOW" };
const SRS = /^SRS0=.{4}=..=sender\.example=pat@example\.org$/;
const ALIASES = "lee: lee@example.net\nteam: pat, max@example.net\ngone: unknown@example.net\n";
/** What `init` printed before there was forwarding. */
const RELEASED = `table aliases file:/etc/aliases
filter "postern" proc-exec "/usr/local/bin/node /usr/local/bin/filter-postern"
listen on 0.0.0.0 filter "postern"
listen on socket filter "postern"
action "local" maildir junk alias <aliases>
action "relay" relay
match from any for domain "example.org" action "local"
match for local action "local"
match from local for any action "relay"
`;

/** The lines under the step whose words match. */
const stepOf = (printed, words) => {
  const paragraphs = printed.split("\n\n");
  return `${paragraphs[paragraphs.findIndex((text) => /^\d+\. /.test(text) && words.test(text)) + 1]}\n`;
};

function suite(version) {
  let host;
  let sink;
  let relayed;
  let records;
  let faultsBeforeAlias;

  const paste = (conf) => host.write("/etc/smtpd.conf", conf.replace(/^action "\w+" relay$/m, `$& host "${SINK_URL}"`));
  const faults = async () => (await host.run("postern doctor --offline")).stdout.match(/^FAULT.*\n.*/gm) ?? [];
  const atSink = (marker) => host.until(marker, () => relayed.find(({ message }) => message.includes(marker)));
  const logged = (pattern) => host.until(String(pattern), () => pattern.exec(host.log()));
  const arcOf = (message) => verifyManyWithDkimpy([toWireBytes(message)], records, { arc: true })[0];
  const queueEmptied = () => host.until("an empty queue", async () => (await host.sh("smtpctl show queue")) === "");

  function delivered(folder, marker) {
    const path = host.path(`/home/pat/Maildir/${folder}`);
    const all = () => (existsSync(path) ? readdirSync(path) : []).map((name) => readFileSync(join(path, name), "utf8"));
    return host.until(`${marker} in ${folder}`, () => all().find((mail) => mail.includes(marker)));
  }
  async function send(mail, client = {}, port = 25) {
    const smtp = await host.smtp(port, client);
    return smtp.send(mail).finally(smtp.close);
  }
  async function accepted(options, client, port) {
    const mail = letter(options);
    expect(await send(mail, client, port)).toMatch(ACCEPTED);
    return mail;
  }
  async function restart(conf) {
    paste(conf);
    process.kill(host.processes().find(({ command }) => command === "smtpd -d").pid);
    await host.until("smtpd's end", () => host.processes().every(({ command }) => !/smtpd|postern/.test(command)));
    await host.start("smtpd -d", 25);
  }

  beforeAll(async () => {
    host = await startHost(version);
    host.write("/etc/aliases", readFileSync(join(systemOf(version), "etc/aliases"), "utf8").replace(/^root:.*/m, ""));
    host.write("/etc/passwd", `${host.read("/etc/passwd")}fay:x:61100:61100::/home/fay:/bin/sh\n`);
    await host.sh(
      "install -d -m 700 -o fay /home/fay; echo fay@example.net >/home/fay/.forward; chown fay /home/fay/.f*",
    );
    const printed = await host.sh("postern init example.org");
    paste(stepOf(printed, /Replace all/));
    faultsBeforeAlias = await faults();
    await host.sh(stepOf(printed, /root has no alias/));
    host.write("/etc/aliases", host.read("/etc/aliases") + ALIASES);
    records = await host.publish(printed.replace("p=none", "p=reject"));
    await host.sh(`echo 'regexp { SHOUTING { re = "Subject=/ACT NOW/"; score = 9; } }
      actions { reject = 100; }' >>/etc/mail/postern.conf`);
    sink = await host.listen({ host: "127.0.0.1", port: 2526 });
    relayed = startSink(sink);
    await host.start("smtpd -d", 25);
  });
  afterAll(() => {
    sink?.close();
    return host?.stop();
  });

  test("mail to root and postmaster arrives, and the doctor knows if it would not", async () => {
    expect(faultsBeforeAlias.join()).toMatch(/postmaster@example.org is accepted and then lost.*\n.*root: pat/);
    for (const to of ["root@example.org", "postmaster@example.org"])
      await delivered("new", (await accepted({ to })).id);
    await host.sh("printf 'Subject: By cron\\n\\nDone.\\n' | sendmail root");
    await delivered("new", "By cron");
    expect(await faults()).toEqual([]);
    expect(await host.sh("stat -c '%U %a' /etc/mail/srs.conf")).toBe("root 600\n");
  });

  test.each(["lee", "fay"])("mail to %s is forwarded whole, with SRS and a seal", async (name) => {
    const mail = await accepted({ to: `${name}@example.org` });
    const { from, to, message } = await atSink(mail.id);
    expect([from, to]).toEqual([expect.stringMatching(SRS), [`${name}@example.net`]]);
    expect(message.endsWith(mail.message)).toBe(true);
    expect(arcOf(message)).toBe("pass");
    expect(fieldValues(message, "ARC-Authentication-Results")).toEqual([expect.stringContaining("spf=pass")]);
    expect(fieldValues(message, "DKIM-Signature")).toEqual([]);
  });

  test("mail that a forwarder has sealed before gets a second seal", async () => {
    const once = await atSink((await accepted({ to: "lee@example.org" })).id);
    const again = { from: "pat@sender.example", to: "lee@example.org", message: `X-Round: second\n${once.message}` };
    expect(await send(again)).toMatch(ACCEPTED);
    const { message } = await atSink("X-Round: second");
    expect([fieldValues(message, "ARC-Seal").length, arcOf(message)]).toEqual([2, "pass"]);
  });

  test("a bounce to the SRS address reaches the sender, and one to a made-up address is refused", async () => {
    const original = await atSink((await accepted({ to: "lee@example.org" })).id);
    const fields = { "Content-Type": 'multipart/report; report-type=delivery-status; boundary="b"' };
    const body = `--b\n\nThe mailbox is full.\n--b\nContent-Type: message/rfc822\n\n${original.message}\n--b--\n`;
    const bounce = { ...letter({ from: "mailer-daemon@sender.example", to: original.from, fields, body }), from: "" };
    expect(await send(bounce)).toMatch(ACCEPTED);
    const { from, to, message } = await atSink(bounce.id);
    expect([from, to, fieldValues(message, "X-Spam")]).toEqual(["", ["pat@sender.example"], []]);
    expect(host.log()).not.toContain("BACKSCATTER");
    expect(await send({ ...bounce, to: original.from.replace("=pat@", "=eve@") })).toMatch(/^550 /);
  });

  test("the sender hears of it when the outside address is gone", async () => {
    const mail = await accepted({ to: "gone@example.org" });
    expect(await atSink(mail.id)).toMatchObject({ from: "", to: ["pat@sender.example"] });
  });

  test.each([
    ["one recipient", "team@example.org"],
    ["two recipients", ["pat@example.org", "lee@example.org"]],
  ])("forged junk to %s is filed here, neither forwarded nor bounced, and can be released", async (_, to) => {
    const mail = await accepted({ to, fields: JUNK }, FORGER);
    await delivered(".Junk/new", mail.id);
    await queueEmptied();
    expect(relayed.filter(({ message }) => message.includes(mail.id))).toEqual([]);
    const held = JSON.parse((await host.sh("postern held --json")).split("\n")[0]);
    expect(held).toMatchObject({ recipients: [to].flat(), sender: "pat@sender.example", ip: FORGER.address });
    await logged(new RegExp(`bounce: dropped.*held as ${held.id}`));

    const [, arrival] = /arrived as (\w+)/.exec(held.why);
    expect(await host.sh(`postern held release ${arrival} 2>&1 || true`)).toContain(`after all, release ${held.id}`);
    await host.sh(`postern held release ${held.id}`);
    const { from, message } = await atSink(mail.id);
    expect([from, fieldValues(message, "X-Spam"), arcOf(message)]).toEqual([expect.stringMatching(SRS), [], "pass"]);
  });

  // What follows does not differ between the versions, and takes long.
  if (version === "6.8") return;

  test("a sender whom SPF proves is told that junk was not forwarded", async () => {
    const mail = await accepted({ to: "lee@example.org", fields: JUNK });
    await queueEmptied();
    expect(relayed.filter(({ message }) => message.includes(mail.id))).toEqual([
      { from: "", to: ["pat@sender.example"], message: expect.stringContaining("Not forwarded") },
    ]);
  });

  test("a report to a forwarded address is read once, and sealed", async () => {
    await host.sh(`echo 'dmarc: lee@example.net' >>/etc/aliases; smtpctl update table aliases`);
    const report = reportMail(undefined, { From: "pat@sender.example" }).replaceAll("\r\n", "\n");
    expect(await send({ from: "pat@sender.example", to: "dmarc@example.org", message: report })).toMatch(ACCEPTED);
    expect(arcOf((await atSink("X-Postern-Report: read")).message)).toBe("pass");
    expect(JSON.parse(await host.sh("postern reports --json --offline")).untrusted.reports).toBe(1);
  });

  test("the reader of a forwarded address releases its junk from a summary", async () => {
    await host.sh("echo 'summary { }' >>/etc/mail/postern.conf; postern reload");
    const mail = await accepted({ to: ["pat@example.org", "fay@example.org"], fields: JUNK }, FORGER);
    await delivered(".Junk/new", mail.id);
    await queueEmptied();
    await host.sh("postern summary send fay@example.org");
    const summary = await atSink("refused for fay@");
    expect([summary.from, summary.to]).toEqual(["", ["fay@example.net"]]);
    expect(verifyWithDkimpy(toWireBytes(summary.message), records)).toEqual([OUR_SIGNATURE]);
    const reply = ({ message }, body) =>
      accepted({ from: "fay@example.net", to: fieldValues(message, "Reply-To")[0], body });
    await reply(summary, "1\n");
    await reply(await atSink("Subject: Confirm your request"), "yes\n");
    const { from, to, message } = await atSink(mail.id);
    expect([from, to, arcOf(message)]).toEqual([expect.stringMatching(SRS), ["fay@example.net"], "pass"]);
    await atSink("Released 1 of 1");
  });

  test("a program's mail leaves signed, but not what fetchmail hands in there", async () => {
    const order = { from: "shop@example.org", to: "buyer@example.net" };
    const { from, message } = await atSink((await accepted({ ...order, fields: JUNK }, LOOPBACK, 11025)).id);
    expect([from, fieldValues(message, "X-Spam")]).toEqual([order.from, []]);
    expect(verifyWithDkimpy(toWireBytes(message), records)).toEqual([OUR_SIGNATURE]);

    const Received = "from pop.example.net [192.0.2.7] by mx.example.org with POP3 (fetchmail-6.4.39)";
    const fetched = await accepted({ from: order.from, to: "lee@example.org", fields: { Received } }, LOOPBACK, 11025);
    await queueEmptied();
    expect(relayed.find((each) => each.message.includes(fetched.id))?.message ?? "").not.toContain("DKIM-Signature");
    await logged(/inbound: .*from=<shop@example.org> to=<lee@example.org>/);
  });

  test.each([
    ["a stranger", {}],
    ["loopback on port 25", LOOPBACK],
  ])("nothing is relayed for %s", async (_, client) => {
    for (const from of ["pat@example.org", ""]) {
      expect(await send({ ...letter({ to: "lee@example.net" }), from }, client)).toMatch(/^550 /);
    }
    for (const port of [11025, 11026]) await expect(host.smtp(port)).rejects.toThrow("ECONNREFUSED");
  });

  test("the released lines still work, never mark our own mail, and are brought up to date", async () => {
    await restart(RELEASED);
    const order = { from: "shop@example.org", to: ["buyer@example.net", "pat@example.org"], fields: JUNK };
    const { message } = await atSink((await accepted(order, LOOPBACK)).id);
    expect(message).not.toMatch(/^(X-Spam|DKIM-Signature|Authentication-Results)/m);
    await delivered(".Junk/new", (await accepted({ ...order, to: "pat@example.org" }, LOOPBACK)).id);
    await atSink((await accepted({ to: "lee@example.org" })).id);
    expect(await faults()).toEqual([
      expect.stringContaining("whose mail leaves unsigned"),
      expect.stringContaining("forwards its junk too"),
    ]);

    const printed = await host.sh("postern init example.org example.com");
    host.write(
      "/etc/mail/postern.conf",
      host.read("/etc/mail/postern.conf") + stepOf(printed, /Add to \S+postern.conf/),
    );
    const edited = RELEASED.replace(stepOf(printed, /Remove these rules/), "")
      .replace(/^match/m, `${stepOf(printed, /above the first/)}${stepOf(printed, /takes mail for example.com/)}$&`)
      .concat(stepOf(printed, /at the end/));
    await restart(edited);
    const forwarded = await atSink((await accepted({ to: "lee@example.com" })).id);
    expect(forwarded.from).toMatch(/^SRS0=.*@example\.com$/);
    expect(fieldValues(forwarded.message, "ARC-Seal")).toEqual([expect.stringContaining("d=example.com")]);
    expect(await faults()).toEqual([]);
    expect(await host.sh("postern init example.org example.com")).not.toMatch(/Remove|at the end|takes mail/);
  });
}

describeOnSmtpd("forwarding and local programs", suite, { missing: dkimpyMissing });
