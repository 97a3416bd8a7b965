import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { describeOnSmtpd } from "../support/smtpd-suite.js";
import {
  ACCEPTED,
  CONFIG,
  CONFIG_PATH,
  fieldValues,
  GTUBE,
  LOGIN,
  letter,
  OUR_SIGNATURE,
  signaturesOf,
  useSite,
} from "./site.js";

const SUMMARY = 'summary { url = "https://example.org/refused"; }';

describeOnSmtpd("summaries of refused mail", (version) => {
  const site = useSite(version, {
    config: `${CONFIG} ${SUMMARY}`,
    edit: (conf) => conf.replace("file:/etc/aliases", '{ root = kim, postmaster = kim, info = "lee@example.net" }'),
  });
  const postern = (...args) => site.run(["postern", ...args]);
  const ownersOf = ({ id }) => site.maildirs().flatMap(({ user, message }) => (message.includes(id) ? user : []));
  const replyAddress = ({ message }) => fieldValues(message, "Reply-To")[0];

  async function refused(to, subject) {
    const mail = letter({ to, fields: { Subject: subject }, body: `${GTUBE}\n` });
    expect(await site.send(mail)).toMatch(/^550 /);
    return mail;
  }

  async function sendAsAnn(mail) {
    const client = await site.connect({ port: 587 });
    await client.startTls();
    await client.login(...LOGIN);
    return client.send(mail).finally(client.close);
  }

  test.skipIf(version === "6.8")("a login's reply releases a message to that user alone", async () => {
    const mail = await refused(["kim@example.org", "Ann+shop@example.org"], "Your order at shop.example");
    expect(await postern("summary", "send", "ann@example.org")).toMatchObject({ status: 0, stderr: "" });
    const summary = await site.waitForDelivered("refused for ann@");
    expect([summary.user, summary.junk]).toEqual(["ann", false]);
    expect(summary.message).toContain('Subject: "Your order at shop[.]example"');
    expect(await signaturesOf(summary.message)).toMatchObject([OUR_SIGNATURE]);

    const body = `1\n\n${summary.message.split("\n\n").slice(1).join("\n\n").replace(/^/gm, "> ")}\n`;
    expect(await sendAsAnn(letter({ from: "ann@example.org", to: replyAddress(summary), body }))).toMatch(ACCEPTED);
    expect((await site.waitForDelivered("Released 1 of 1 message")).user).toBe("ann");
    expect((await site.waitForDelivered(mail.id)).message.endsWith(mail.message)).toBe(true);
    await site.waitForLog("learned as ham as it was released");
    expect(ownersOf(mail)).toEqual(["ann"]);
    expect((await postern("summary", "show", "kim@example.org")).stdout).toContain("Your order");
  });

  test("an alias's reader at another provider confirms a reply", async () => {
    const mail = await refused("info@example.org", "For the alias");
    await postern("summary", "send", "info@example.org");
    const replyTo = (earlier, body) => site.send(letter({ from: "lee@example.net", to: replyAddress(earlier), body }));
    expect(await replyTo(await site.waitForRelayed("refused for info@"), "1\n")).toMatch(ACCEPTED);
    const question = await site.waitForRelayed("Subject: Confirm your request");
    expect(site.relayed.filter(({ message }) => message.includes(mail.id))).toEqual([]);
    expect(await replyTo(question, "yes\n")).toMatch(ACCEPTED);
    expect((await site.waitForRelayed(mail.id)).to).toEqual(["lee@example.net"]);
    await site.waitForRelayed("Released 1 of 1 message");
  });

  test("a link works with its button", async () => {
    const mail = await refused("kim@example.org", "By link");
    await postern("summary", "send", "kim@example.org");
    const { message } = await site.waitForDelivered('"By link"');
    const [, path] = /"By link".*?https:\/\/example\.org(\S+)/s.exec(message);
    async function ask(method) {
      const socket = await site.dial({ host: "127.0.0.1", port: 11336 });
      socket.write(`${method} ${path} HTTP/1.0\r\n\r\n`);
      return text(socket);
    }
    expect(await ask("GET")).toContain("<button>");
    expect(await ask("POST")).toContain("on its way");
    expect((await site.waitForDelivered(mail.id)).user).toBe("kim");
  });

  test.skipIf(version === "6.8")("the service sends what is due, with the doctor's faults", async () => {
    site.write(CONFIG_PATH, `${CONFIG} summary { operator = "kim@example.org"; }`, 0o644);
    expect((await postern("reload")).status).toBe(0);
    const { user, message } = await site.waitForDelivered("Subject: Postern on");
    expect([user, message]).toEqual(["kim", expect.stringContaining("The doctor has found")]);
    expect(message).not.toContain("did not finish");
  });
});
