// The managed route from end to end, on the files of examples/managed-lists.
import { readdirSync, readFileSync } from "node:fs";
import { request } from "node:http";
import { simpleParser } from "mailparser";
import { expect, test } from "vitest";
import { smtpdLines } from "../../dist/cli/list/smtpd-lines.js";
import { dkimpyMissing } from "../support/dkimpy.js";
import { describeOnSmtpd } from "../support/smtpd-suite.js";
import { ACCEPTED, fieldValues, GTUBE, LIST, LOGIN, letter, OUR_SIGNATURE, signaturesOf, useSite } from "./site.js";

const BOARD = "board@lists.example.org";
const PAT = "pat@strict.example";
const OWN_PORT = { port: 10027, address: "127.0.0.1" };
const example = (name) => readFileSync(new URL(`../../examples/managed-lists/${name}`, import.meta.url), "utf8");
const CONFIG = `${example("postern.conf")}
dns { nameserver = ["127.0.0.1:53"]; }
lists { bounce_limit = 1; web_url = "https://lists.example.org/pages"; }`;

function helpersFor(site) {
  return {
    async list(...args) {
      const { status, stdout, stderr } = await site.run(["postern", "list", ...args]);
      expect(status, stderr).toBe(0);
      return stdout;
    },
    relayedTo: (to, marker) =>
      site.until(`"${marker}" for ${to}`, () =>
        site.relayed.find((mail) => mail.to[0] === to && mail.message.includes(marker)),
      ),
    // smtpd's notice of a delay quotes the post too, and has no sender.
    copiesOf: ({ id }) => site.relayed.filter(({ from, message }) => from !== "" && message.includes(id)),
    distributed: (count) =>
      site.until(`${count} distributions`, () => site.log().split("list post: distributed").length > count),
  };
}

async function visit(site, method, path, form = "List-Unsubscribe=One-Click") {
  const socket = await site.dial({ host: "127.0.0.1", port: 11335 });
  return new Promise((resolve, reject) => {
    const headers = { "content-type": "application/x-www-form-urlencoded" };
    request({ method, path, headers, createConnection: () => socket }, (response) =>
      resolve(response.resume().statusCode),
    )
      .on("error", reject)
      .end(method === "POST" ? form : undefined);
  });
}

function managedLists(version) {
  const site = useSite(version, { example: example("smtpd.conf"), config: CONFIG });
  const { list, relayedTo, copiesOf, distributed } = helpersFor(site);
  const body = "Caf\xc3\xa9 at ten?\n.\n.dot\nbare\rreturn\f\v\n";
  const fields = { Cc: "carol", Bcc: "secret@example.net", References: "\v<a@example.net>\r<b@example.net>\f" };
  const post = letter({ from: PAT, to: LIST, fields, body });

  test("a person subscribes and confirms", async () => {
    await list("add", "dev", "lee@example.net", "ann@example.org", "unknown@example.net", "gone@example.org");
    expect(await site.send(post)).toMatch(/^550 .*Only members/);
    const wish = letter({ from: PAT, to: "dev+subscribe@lists.example.org", fields: { Subject: "" }, body: "" });
    expect(await site.send(wish)).toMatch(ACCEPTED);
    const question = await relayedTo(PAT, "Please confirm");
    expect(signaturesOf(question.message)).toEqual([OUR_SIGNATURE]);
    expect(await site.send(letter({ from: PAT, to: fieldValues(question.message, "Reply-To")[0] }))).toMatch(ACCEPTED);
    await relayedTo(PAT, "Welcome to");
  });

  test("their post from a domain with p=reject reaches each member once, signed and aligned", async () => {
    expect(await site.send(post)).toMatch(ACCEPTED);
    const copies = [await relayedTo(PAT, post.id), await relayedTo("lee@example.net", post.id)];
    const local = await site.waitForDelivered(post.id);
    expect(local).toMatchObject({ user: "ann", junk: false });
    for (const { message } of [...copies, local]) {
      expect(signaturesOf(message)).toEqual([OUR_SIGNATURE]);
      // The From domain lies under the signature's.
      expect(fieldValues(message, "From")).toEqual([`"Pat Doe via dev" <${LIST}>`]);
      expect(fieldValues(message, "Subject")).toEqual(["[dev] Minutes of the meeting"]);
      expect(message).toContain(body.replace("\r", " "));
      expect(message).not.toMatch(/X-Postern|secret@/i);
    }
    for (const { from } of copies) expect(from).toMatch(/^dev\+bounces-\w+@lists\.example\.org$/);
    await distributed(1);
    expect(copiesOf(post)).toHaveLength(2);
    expect(await site.send(post)).toMatch(/^550 .*Duplicate/);

    const archive = site.path(`/var/db/postern/archive/${LIST}/new`);
    const [file] = readdirSync(archive);
    expect(fieldValues(readFileSync(`${archive}/${file}`, "latin1"), "From")).toEqual([`Pat Doe <${PAT}>`]);
  });

  test("dead members, here and elsewhere, are probed and suspended, and the owner is told", async () => {
    for (const address of ["unknown@example.net", "gone@example.org"]) {
      expect(await site.waitForDelivered(`${address} is suspended`)).toMatchObject({ user: "kim", junk: false });
    }
    expect((await list("members", "dev")).match(/^\S+(?=.*suspended)/gm)).toEqual([
      "gone@example.org",
      "unknown@example.net",
    ]);
  });

  test("they leave by one click", async () => {
    const { message } = await relayedTo(PAT, post.id);
    expect(fieldValues(message, "DKIM-Signature")[0].replaceAll(" ", "")).toContain(
      "list-unsubscribe:list-unsubscribe-post",
    );
    const { pathname } = new URL(/<(https:.*?)>/.exec(fieldValues(message, "List-Unsubscribe")[0])[1]);
    expect(await visit(site, "GET", pathname)).toBe(200);
    expect(await list("members", "dev")).toContain(PAT);
    expect(await visit(site, "POST", pathname)).toBe(200);
    expect(await list("members", "dev")).not.toContain(PAT);
    await relayedTo(PAT, "You have left");
  });

  test("a member signs in to the pages by a mailed link", async () => {
    const pages = "/pages/dev.lists.example.org";
    expect(await visit(site, "POST", `${pages}/ask`, "address=lee@example.net")).toBe(200);
    const { message } = await relayedTo("lee@example.net", "Your link to sign in");
    expect(signaturesOf(message)).toEqual([OUR_SIGNATURE]);
    const [token] = /token=\w+/.exec((await simpleParser(message)).text);
    expect(await visit(site, "POST", `${pages}/link`, token)).toBe(303);
  });

  test("spam, made-up addresses and relaying are refused during SMTP", async () => {
    await list("add", "dev", "pat@sender.example");
    expect(await site.send(letter({ to: LIST, body: `${GTUBE}\n` }))).toMatch(/^550 /);
    for (const name of ["dev+subscibe", "dev+bounces-c0123", "nobody"]) {
      expect(await site.send(letter({ to: `${name}@lists.example.org` }))).toMatch(/^5\d\d /);
    }
    const outward = letter({ to: "lee@example.net" });
    expect(await site.send(outward)).toMatch(/^550 /);
    expect(await site.send(outward, OWN_PORT)).toMatch(/^550 .*own mail/);
    const stamped = letter({ to: "lee@example.net", fields: { "X-Postern-Copy": "1 AAAA" } });
    expect(await site.send(stamped, OWN_PORT)).toMatch(/^451 /);
  });

  test("two lists subscribed to each other stop after one round", async () => {
    await list("add", "dev", BOARD);
    await list("add", "board", LIST, "max@example.net");
    const round = letter({ to: LIST });
    expect(await site.send(round)).toMatch(ACCEPTED);
    await site.waitForLog(/list copy: refused by smtpd.*Mail loop/);
    const expected = ["lee@example.net", "max@example.net", "pat@sender.example"];
    for (const address of expected) await relayedTo(address, round.id);
    await distributed(3);
    expect(
      copiesOf(round)
        .flatMap(({ to }) => to)
        .sort(),
    ).toEqual(expected);
    await list("remove", "dev", BOARD);
    await list("remove", "board", LIST);
  });

  test("one submission goes to a person and two lists, one of them in Bcc", async () => {
    const mail = letter({ from: "kim@example.org", to: ["zoe@example.net", LIST], fields: { Bcc: BOARD } });
    await site.sendmail(["-t"], mail.message, "kim");
    const personal = await relayedTo("zoe@example.net", mail.id);
    expect(signaturesOf(personal.message)).toEqual([OUR_SIGNATURE]);
    expect(personal.message).not.toMatch(/^List-Id|board[@.]/im);
    for (const [member, name] of [
      ["lee", "dev"],
      ["max", "board"],
    ]) {
      const { message } = await relayedTo(`${member}@example.net`, mail.id);
      expect(fieldValues(message, "List-Id")[0]).toContain(`<${name}.lists.example.org>`);
      expect(fieldValues(message, "From")).toEqual(["Pat Doe <kim@example.org>"]);
      expect(signaturesOf(message)).toContainEqual(OUR_SIGNATURE);
    }
  });

  // Debian's 6.8 fails every TLS handshake, so nobody can log in to it.
  test.skipIf(version === "6.8")("a login needs no confirmation", async () => {
    const smtp = await site.connect({ port: 587 });
    await smtp.startTls();
    await smtp.login(...LOGIN);
    expect(await smtp.send(letter({ from: "ann@example.org", to: "dev+unsubscribe@lists.example.org" }))).toMatch(
      ACCEPTED,
    );
    smtp.close();
    expect(await site.waitForDelivered("You have left")).toMatchObject({ user: "ann" });
  });

  test("when the service is killed in mid-delivery, smtpd's retry finishes the post", {
    timeout: 180_000,
  }, async () => {
    const members = Array.from({ length: 150 }, (_, index) => `m${index}@example.net`);
    await list("add", "board", "pat@sender.example", "max@example.net", ...members);
    const mail = letter({ to: BOARD });
    const before = site.log().split("list copy: passed").length;
    expect(await site.send(mail)).toMatch(ACCEPTED);
    await site.until("the first copies", () => site.log().split("list copy: passed").length > before + 20);
    process.kill(site.processes().find(({ command }) => command.includes("postern-service")).pid, "SIGKILL");
    await site.waitForLog(/the service .*starting it again/);
    const reached = () => new Set(copiesOf(mail).flatMap(({ to }) => to)).size;
    for (const count of [50, 100, members.length + 2]) {
      await site.until(
        `${count} copies`,
        async () => reached() >= count || !(await site.run(["smtpctl", "schedule", "all"])),
      );
    }
    expect(copiesOf(mail).length).toBeLessThanOrEqual(members.length + 2 + 4);
    expect(site.log()).toMatch(/mda delivery .*to=<board@.*result=TempFail/);
  });
}

function printedLines(version) {
  const config = `domains = ["example.org"];
    dns { nameserver = ["127.0.0.1:53"]; }
    lists { lmtp_socket = "/var/db/postern/lists.sock"; delimiter = "-"; }
    list "team@example.org" { owner = "kim@example.org"; }`;
  const lists = { lmtp_socket: "/var/db/postern/lists.sock", smtp_server: "127.0.0.1:10027", delimiter: "-" };
  const lines = smtpdLines(
    { lists, list: { "team@example.org": { owner: "kim@example.org" } } },
    { user: "opensmtpd" },
  );
  const conf = `filter "postern" proc-exec "/usr/local/bin/filter-postern"
listen on 0.0.0.0 port 25 filter "postern"
action "mailbox" maildir
${lines.join("\n").replace("# After them:", 'match from any for domain "example.org" action "mailbox"')}\n`;
  const site = useSite(version, { example: conf, config });

  test("they serve a list with another delimiter in a domain that has mailboxes too", async () => {
    const personal = letter();
    expect(await site.send(personal)).toMatch(ACCEPTED);
    expect(await site.waitForDelivered(personal.id)).toMatchObject({ user: "kim" });
    expect(await site.send(letter({ to: "Team-Help@example.org" }))).toMatch(ACCEPTED);
    await helpersFor(site).relayedTo("pat@sender.example", "team-request@example.org");
  });
}

describeOnSmtpd("managed lists", managedLists, { missing: dkimpyMissing });
describeOnSmtpd("the lines that postern prints for smtpd.conf", printedLines);
