// Posts as a club's members send them, behind smtpd.
import { readFileSync } from "node:fs";
import { dkimSign } from "mailauth/lib/dkim/sign.js";
import { expect, test } from "vitest";
import { dkimpyMissing } from "../support/dkimpy.js";
import { describeOnSmtpd } from "../support/smtpd-suite.js";
import {
  ACCEPTED,
  fieldValues,
  LIST,
  letter,
  OUR_SIGNATURE,
  PRIVATE_KEY,
  signaturesOf,
  toWireBytes,
  useSite,
} from "./site.js";

const BOARD = "board@lists.example.org";
const [PAT, STRICT, LEE, MAX] = ["pat@sender.example", "pat@strict.example", "lee@example.net", "max@example.net"];
const example = (name) => readFileSync(new URL(`../../examples/managed-lists/${name}`, import.meta.url), "utf8");
const config = `${example("postern.conf").replace("description =", 'aliases = "team@example.org"; description =')}
dns { nameserver = ["127.0.0.1:53"]; }
regexp { OFFER { re = "Subject=/offer/"; score = 9; } }`;
const edit = (conf) =>
  conf.replace(
    "table aliases file:/etc/aliases",
    `table aliases { team = "${LIST}, ann", chair = "${LIST}", postmaster = kim, root = kim }`,
  );

function posting(version) {
  const site = useSite(version, { example: example("smtpd.conf"), config, edit });
  const list = async (...args) => {
    const { status, stdout, stderr } = await site.run(["postern", "list", ...args]);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const relayedTo = (to, marker) =>
    site.until(`"${marker}" for ${to}`, () =>
      site.relayed.find((mail) => mail.to[0] === to && mail.message.includes(marker)),
    );
  const inboxOf = (name, { id }) =>
    site.until(`${name}'s copy`, () =>
      site.maildirs().find(({ user, message }) => user === name && message.includes(id)),
    );
  async function sent(options, client) {
    const mail = letter({ to: LIST, ...options });
    expect(await site.send(mail, client)).toMatch(ACCEPTED);
    return mail;
  }

  test("a reply to all reaches a person and two lists in one transaction", async () => {
    await list("add", "dev", PAT, LEE);
    await list("add", "board", PAT, STRICT, MAX);
    const fields = { "Delivered-To": "old@example.com" };
    const mail = await sent({ to: [LIST, "ann@example.org", BOARD, "dev-owner@lists.example.org"], fields });
    const personal = await inboxOf("ann", mail);
    expect(personal.junk).toBe(false);
    expect(personal.message.endsWith(mail.message)).toBe(true);
    for (const member of [LEE, MAX]) await relayedTo(member, mail.id);
    await inboxOf("kim", mail);
  });

  test("the person gets what the list refuses or holds, and only a proved author is told", async () => {
    const to = ["ann@example.org", LIST];
    const unproved = await sent({ to, from: "zoe@example.com" });
    await inboxOf("ann", unproved);
    await site.waitForLog(/list mail: declined.*zoe@example.com/);
    await inboxOf("ann", await sent({ to, from: "zoe@sender.example" }));
    await relayedTo("zoe@sender.example", "Only members");
    const junk = await sent({ to, fields: { Subject: "An offer" } });
    expect((await inboxOf("ann", junk)).junk).toBe(true);
    expect((await inboxOf("kim", junk)).message).toContain("looks like spam");
    expect(site.relayed.filter(({ to }) => to.includes("zoe@example.com"))).toEqual([]);
  });

  test("a member posts from other addresses, through another provider, and by a calendar", async () => {
    await list("addresses", "dev", LEE, "desk@sender.example");
    for (const from of ["pat+club@sender.example", "desk@sender.example"])
      await relayedTo(LEE, (await sent({ from })).id);
    for (const to of [LIST, "dev+owner@lists.example.org"]) {
      const sendAs = { ...letter({ to }), from: "pat@strict.example" };
      expect(await site.send(sendAs)).toMatch(ACCEPTED);
      expect((await inboxOf("kim", sendAs)).message).toMatch(/may be forged|Nothing proves/);
    }
    const fields = { "Auto-Submitted": "auto-generated", "Content-Type": "text/calendar; method=CANCEL" };
    await relayedTo(LEE, (await sent({ fields, body: "BEGIN:VCALENDAR\nMETHOD:CANCEL\nUID:1\nEND:VCALENDAR\n" })).id);
  });

  test("a post through an alias is delivered if the list names that alias, and else held", async () => {
    const named = await sent({ to: "team@example.org" });
    await relayedTo(LEE, named.id);
    await inboxOf("ann", named);
    const other = await sent({ to: "chair@example.org" });
    const { message } = await inboxOf("kim", other);
    expect(message).toContain("through an alias");
    const held = (await list("held", "--json")).trim().split("\n").map(JSON.parse);
    await list("approve", held.find(({ reason }) => reason.includes("alias")).id);
    await relayedTo(LEE, other.id);
  });

  test('"unsubscribe" is answered, and reaches no member', async () => {
    const { id } = await sent({ body: "unsubscribe\n" });
    await relayedTo(PAT, `unsubscribe ${LIST}`);
    expect(site.relayed.filter(({ message }) => message.includes(id))).toEqual([]);
  });

  test("under p=reject a signed post keeps its From, and any other is wrapped", async () => {
    const post = letter({ from: STRICT, to: BOARD });
    const signatureData = [{ signingDomain: "strict.example", selector: "author", privateKey: PRIVATE_KEY }];
    const { signatures } = await dkimSign(toWireBytes(post.message), { signatureData });
    expect(await site.send({ ...post, message: signatures.replaceAll("\r\n", "\n") + post.message })).toMatch(ACCEPTED);
    const { message } = await relayedTo(MAX, post.id);
    expect(fieldValues(message, "From")).toEqual([`Pat Doe <${STRICT}>`]);
    expect(signaturesOf(message)).toEqual([
      OUR_SIGNATURE,
      { domain: "strict.example", selector: "author", valid: true },
    ]);
    const wrapped = await relayedTo(MAX, (await sent({ from: STRICT, to: BOARD })).id);
    expect(fieldValues(wrapped.message, "From")[0]).toContain(BOARD);
    expect(site.log()).not.toMatch(/result=(Temp|Perm)Fail/);
  });
}

describeOnSmtpd("posting to a managed list", posting, { missing: dkimpyMissing });
