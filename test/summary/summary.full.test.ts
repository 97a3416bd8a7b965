import { once } from "node:events";
import { createServer } from "node:net";
import { describe, expect, onTestFinished, test } from "vitest";
import { serveLinks } from "../../dist/summary/links.js";
import { skipAhead } from "../support/clock.js";
import { GTUBE } from "../support/filter.js";
import { describeWithRedis, startRedis } from "../support/redis.js";
import { ANN, DAY, KIM, startSummarySite } from "./site.js";

const subjects = (mails) => mails.map(({ subject }) => subject);
const listed = ({ text }) => [...text.matchAll(/Subject: "(.*)"/g)].map(([, subject]) => subject);
const STRANGER = { login: undefined, sender: "eve@example.net" };

async function summarised(site, user = KIM) {
  expect(await site.command("summary", "send", user)).toMatchObject({ status: 0, stdout: `Sent to ${user}.\n` });
  return site.take()[0];
}

async function listening(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `127.0.0.1:${server.address().port}`;
}

describe("the schedule", () => {
  test("each user gets their own mail once, with two hosts and after a restart", async () => {
    const site = await startSummarySite(
      `daily = "Example.org"; weekly = "${ANN}"; never = ["team@example.org", "kim+ann@example.org"];`,
      'list "dev@example.org" { owner = "kim@example.org"; } lists { lmtp_socket = "lists.sock"; }',
    );
    await site.refuse("Doubtful", ["KIM+shop@Example.org", KIM], { From: "pat@other.example" });
    await site.refuse("Proved", [KIM, ANN, "team@example.org", "dev@example.org"]);
    await site.refuse("Not kim's", ["kim+ann@example.org"]);
    await site.refuse("For a stranger", ["SRS0=abcd=xy=example.net=sam@example.org"]);
    await site.sendDue(0);
    expect(site.take()).toEqual([]);

    await Promise.all([site.sendDue(8), site.sendDue(8)]);
    const mails = site.take().toSorted((a, b) => a.to.localeCompare(b.to));
    expect(mails.map((each) => [each.to, ...listed(each)])).toEqual([
      [ANN, "Proved"],
      [KIM, "Proved", "Doubtful"],
    ]);
    expect(mails[0].raw).not.toContain("kim");
    expect(mails[1].raw).toMatch(/^DKIM-Signature:/m);
    expect(await site.sendDue(9)).toBe(true);
    expect(site.take()).toEqual([]);
  });

  test("a summary that smtpd does not take is not lost", async () => {
    const site = await startSummarySite();
    await site.refuse("One");
    site.smtpd.reply = "451 4.3.0 Full";
    expect(await site.sendDue(1)).toBe(false);
    site.smtpd.reply = "550 5.1.1 No";
    expect(await site.sendDue(1)).toBe(true);
    site.smtpd.reply = undefined;
    await site.sendDue(2);
    await site.refuse("Two");
    await site.sendDue(3);
    expect(site.take().map(listed)).toEqual([["One"], ["Two"]]);
  });

  test("a weekly summary waits for Monday, and its mail outlasts held.expire", async () => {
    const site = await startSummarySite(`weekly = "${KIM}"; hour = 0;`);
    await site.refuse("One");
    const toMonday = 7 - ((new Date().getDay() + 6) % 7);
    await site.sendDue(toMonday - 1);
    expect(site.take()).toEqual([]);
    skipAhead(7.5 * DAY);
    await site.sendDue(0);
    await site.write(site.take()[0].replyTo, "1");
    expect(subjects(site.take())).toEqual(["One", "Released 1 of 1 message"]);
  });

  test("a long one is cut", async () => {
    const site = await startSummarySite();
    for (let count = 0; count < 52; count++) await site.refuse(`Spam ${count}`);
    const summary = await summarised(site);
    expect([listed(summary).length, summary.text]).toEqual([50, expect.stringContaining("Not shown: 2 more")]);
  });

  test("the operator hears of a fault once, and of a new one before the week is over", async () => {
    const site = await startSummarySite(`operator = "${ANN}"; operator_every = "week"; hour = 0;`);
    const id = await site.refuse("See evil.example");
    const fault = (text) => ({ level: "fault", check: "store", text, fix: "Mend it." });
    const monday = 7 - ((new Date().getDay() + 6) % 7);
    await site.reload();
    await Promise.all([1, 2].map(() => site.sendDue(monday, [fault("91% full")])));
    const [first, ...others] = site.take();
    expect([first.subject, others]).toEqual([expect.stringMatching(/1 fault, 0 delivered, 0 junk, 1 refused/), []]);
    expect(first.text).toMatch(new RegExp(`91% full\\s+Mend it.*ID ${id}.*See evil\\[\\.]example`, "s"));
    await site.sendDue(monday + 1, [fault("92% full")]);
    expect(site.take()).toEqual([]);
    await site.sendDue(monday + 2, [fault("93% full"), fault("cannot be written")]);
    expect(site.take().map(({ text }) => text)).toEqual([expect.stringMatching(/^[^%]*cannot be written[^%]*$/)]);
  });
});

describeWithRedis("summaries on Redis", () => {
  test("three hosts send one, and a reply in HTML releases", async () => {
    const redis = await startRedis();
    onTestFinished(() => redis.stop());
    const site = await startSummarySite(undefined, redis.config);
    await site.refuse("One");
    await Promise.all([1, 1, 1].map((days) => site.sendDue(days)));
    const [summary, ...others] = site.take();
    expect(others).toEqual([]);
    const headers = { "Content-Type": "text/html" };
    await site.write(summary.replyTo, `<div>1</div><blockquote>${summary.text}</blockquote>`, { headers });
    expect(subjects(site.take())).toEqual(["One", "Released 1 of 1 message"]);
  });
});

describe("a reply", () => {
  test("releases to its author alone, once, and teaches", async () => {
    const site = await startSummarySite();
    await site.refuse("Shared", [ANN, "Kim+a@example.org", KIM]);
    const { replyTo } = await summarised(site);
    await site.write(replyTo.toUpperCase(), "1 7");
    const [released, answer] = site.take();
    expect([released.to, released.subject, answer.subject]).toEqual([
      ...["Kim+a@example.org", "Shared", "Released 1 of 2 messages"],
    ]);
    await site.logged("learned as ham as it was released");
    await site.write(replyTo, "1");
    expect(site.take().map(({ text }) => text)).toEqual([expect.stringContaining("already")]);
    await site.sendDue(1);
    expect(site.take().map((each) => [each.to, ...listed(each)])).toEqual([[ANN, "Shared"]]);
  });

  test.each([
    ["a forged From", STRANGER],
    ["another login", { login: "ann" }],
    ["a login that may send as the whole domain", { login: "shop" }],
  ])("from %s does nothing until the mailbox confirms", async (_, author) => {
    const site = await startSummarySite(undefined, 'outbound { senders { shop = "@example.org"; } }');
    await site.refuse("Private");
    const { replyTo } = await summarised(site);
    await site.write(replyTo, "1", author);
    const [question, note] = site.take();
    expect([question.to, listed(question)]).toEqual([KIM, ["Private"]]);
    expect(note.raw).not.toMatch(/Private|postern-/);
    expect(await site.write(replyTo, "yes", author)).toMatch(/^550 /);
    expect(await site.write(question.replyTo, question.text, STRANGER)).toMatch(/^550 .*"yes"/);
    expect(site.take()).toEqual([]);
    await site.write(question.replyTo, "Yes", STRANGER);
    expect(subjects(site.take())).toEqual(["Private", "Released 1 of 1 message"]);
    expect(await site.write(question.replyTo, "Yes", STRANGER)).toMatch(/^550 .*expired/);
  });

  test("is refused if it is automatic, for another's address, one of a flood, or late", async () => {
    const site = await startSummarySite();
    await site.refuse("Private");
    const { replyTo } = await summarised(site);
    for (const robot of [{ headers: { "Auto-Submitted": "auto-replied" } }, { sender: "" }])
      expect(await site.write(replyTo, "1", robot)).toMatch(/^550 .*automatic/);
    expect(await site.write(replyTo.replace("kim", "ann"), "1", { login: "ann" })).toMatch(/^550 /);
    expect(site.take()).toEqual([]);
    for (let count = 0; count < 10; count++) expect(await site.write(replyTo, "1", STRANGER)).toBeUndefined();
    expect(await site.write(replyTo, "1", STRANGER)).toMatch(/^550 .*Too many/);
    skipAhead(7 * DAY + 1000);
    expect(await site.write(replyTo, "1")).toMatch(/^550 .*expired/);
  });

  test("can be repeated after smtpd was away", async () => {
    const site = await startSummarySite();
    await site.refuse("One");
    const { replyTo } = await summarised(site);
    site.smtpd.reply = "451 4.3.0 Full";
    await site.write(replyTo, "1");
    site.smtpd.reply = undefined;
    await site.write(replyTo, "1");
    expect(subjects(site.take())).toEqual(["Released 0 of 1 message", "One", "Released 1 of 1 message"]);
  });

  test("releases no malware, even if the first scan ended before it was found, and no blocked mail", async () => {
    let verdict = "OK";
    const clamd = createServer((socket) =>
      socket
        .on("error", () => {})
        .resume()
        .end(`stream: ${verdict}\0`),
    );
    onTestFinished(() => void clamd.close());
    const site = await startSummarySite(undefined, `antivirus { clamav { servers = "${await listening(clamd)}"; } }`);
    const program = `--b\n\n${GTUBE}\n--b\nContent-Type: application/octet-stream; name="a.exe"\n\nMZ\n--b--\n`;
    await site.refuse("Known later");
    await site.refuse("Program", [KIM], { "Content-Type": "multipart/mixed; boundary=b" }, program);
    await site.change("block", "pat@blocked.example");
    await site.refuse("Blocked", [KIM], { From: "pat@blocked.example" });
    const { replyTo, text } = await summarised(site);
    expect(text).toMatch(/^2\. .*\n.*"Program".*^- .*\n.*"Blocked"/ms);
    const answerTo = (numbers) => site.write(replyTo, numbers).then(() => site.take().map((each) => each.text));
    expect(await answerTo("2 3")).toEqual([expect.stringMatching(/malware.*no message with this number/s)]);
    verdict = "out of memory ERROR";
    expect(await answerTo("1")).toEqual([expect.stringContaining("Try again later")]);
    verdict = "Test.Virus FOUND";
    expect(await answerTo("1")).toEqual([expect.stringContaining("malware")]);
    expect((await site.json("stats"))[0].learned.ham).toBe(0);
  });
});

test("users turn their own summary on and off, and strangers cannot", async () => {
  const site = await startSummarySite('never = "ann@example.org";');
  const address = "kim+postern@example.org";
  await site.refuse("One");
  await site.write(address, "daily", { ...STRANGER, headers: { From: "sam@example.net", Subject: "A newsletter" } });
  await site.sendDue(1);
  expect(subjects(site.take())).toEqual(["A newsletter"]);
  expect(await site.write("ann+postern@example.org", "daily", { login: "ann" })).toMatch(/^550 /);
  expect(await site.write(address, "1")).toMatch(/^550 .*"daily"/);

  await site.write(address, "", { headers: { Subject: "daily" } });
  expect((await site.command("summary")).stdout).toBe("daily   kim@example.org, 1 held (their own choice)\n");
  await site.sendDue(1);
  const [, summary] = site.take();
  await site.write(summary.replyTo, "stop");
  await site.refuse("Two");
  await site.sendDue(2);
  expect(subjects(site.take())).toEqual(["Your summary of refused mail is off"]);
  await site.write(address, "now");
  expect(listed(site.take()[0]).toSorted()).toEqual(["One", "Two"]);
});

test("a link releases only when its button is pressed, and only once", async () => {
  const free = createServer();
  const socket = await listening(free);
  await once(free.close(), "close");
  const site = await startSummarySite(`url = "http://${socket}/refused/"; socket = "${socket}";`);
  onTestFinished((await serveLinks(site.service(), site.log)).close);
  await site.refuse("<script>alert(1)</script>", [KIM, ANN]);
  const { text, replyTo } = await summarised(site);
  const [link] = /http:\S+/.exec(text);
  const page = await (await fetch(link)).text();
  expect(page).toContain("<button>Deliver it to kim@example.org");
  expect(page).not.toMatch(/<script|ann@/);
  for (const wrong of [link.replace(/1$/, "2"), link.replace(/\w{20}/, /\w{20}/.exec(replyTo)[0])])
    expect((await fetch(wrong, { method: "POST" })).status).toBe(404);
  expect(site.take()).toEqual([]);
  await Promise.all([1, 2, 3].map(() => fetch(link, { method: "POST" })));
  expect(site.take().map(({ to }) => to)).toEqual([KIM]);
  expect(await (await fetch(link)).text()).toContain("already");
  skipAhead(7 * DAY + 1000);
  expect((await fetch(link)).status).toBe(404);
});

test("mistakes in the configuration and on the command line are named", async () => {
  const site = await startSummarySite('daily = ["kim+a@example.org", "@example.com"]; operator = "me@example.net";');
  expect((await site.command("check")).stderr).toMatch(/it has a tag.*not among "domains".*will not relay/s);
  expect((await site.command("summary", "show", "kim")).stderr).toContain("write a whole address");
  expect((await site.command("summary", "send", KIM)).stdout).toContain("Nothing was sent");
});
