import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { describe, expect, test } from "vitest";
import { until } from "../support/filter.js";
import { at, DAY, LEE, LIST, MANY, OWNER, SAM, startSite } from "./site.js";

describe("the ticket", () => {
  test("without one that fits, nothing is distributed; and one is good once, for its list", async () => {
    const OPS = "ops@lists.example.org";
    const { send, compose, redeliver, admin, state } = await startSite({
      config: `list "${OPS}" { owner = "${OWNER}"; }`,
    });
    await admin.add(OPS, { address: LEE });
    const queued = String((await send({ delivers: false })).queued);
    const refused = { reply: expect.stringMatching(/^550 /), to: [] };
    for (const message of [
      queued.replace("at ten", "at two"),
      queued.replace("Saturday", "Sunday"),
      queued.replace("Sam Doe", "Eve Doe"),
    ]) {
      expect(await redeliver(message)).toMatchObject(refused);
    }
    for (const to of [at("unsubscribe"), "zoe@example.net"]) expect(await redeliver(queued, to)).toMatchObject(refused);
    // An alias may have led these here.
    expect((await redeliver(compose({}))).to).toEqual([OWNER]);
    expect((await redeliver(queued, OPS)).to).toEqual([OWNER]);
    const { to, mails } = await redeliver(`Delivered-To: ${LIST}\r\nSubject: above\r\n${queued}`);
    expect(to).toEqual([LEE, SAM]);
    expect(mails[0].text).not.toMatch(/Subject: above|Delivered-To|X-Postern-Ticket/);
    expect((await redeliver(queued)).to).toEqual([]);
    state.aheadMs = 31 * DAY;
    expect(await redeliver(queued)).toMatchObject(refused);
  });

  test("one that comes from outside is removed and earns nothing", async () => {
    const { send } = await startSite();
    const queued = String((await send({ delivers: false })).queued);
    expect((await send({ raw: queued.replace(`<${SAM}>`, "<zoe@example.net>") })).refusal).toMatch(
      /^550 .*Only members/,
    );
    expect(String((await send({ raw: queued, to: OWNER })).queued)).not.toContain("X-Postern");
  });
});

test("a copy passes the lists' own listener unsigned and unscanned, and nowhere and nothing else does", async () => {
  const { send, filter, port, state } = await startSite();
  const [copy] = (await send()).mails;
  const trace = "Received: from localhost by mx.example.org (OpenSMTPD)\r\n";
  const own = { ip: "127.0.0.1", listener: `127.0.0.1:${port}`, sender: copy.from };
  const offer = (text, client, to = [copy.to]) =>
    filter(Buffer.from(trace + text, "latin1"), to, { ...own, ...client });
  const bare = copy.text.replace(/^X-Postern-Copy:.*(\r\n .*)*\r\n/, "");
  expect(String((await offer(copy.text)).queued)).toBe(trace + bare);
  expect(String((await offer(`Subject: above\r\n${copy.text}`)).queued)).toBe(trace + bare);
  expect((await offer(bare)).refusal).toMatch(/^550 /);
  expect((await offer(copy.text, { ip: "192.0.2.10" })).refusal).toMatch(/^550 /);
  expect((await offer(copy.text, {}, ["zoe@example.com"])).refusal).toMatch(/^451 /);
  expect((await offer(copy.text, {}, [copy.to, "zoe@example.com"])).refusal).toMatch(/^451 /);
  expect((await offer(copy.text, { sender: OWNER })).refusal).toMatch(/^451 /);
  expect((await offer(copy.text.replace("at ten", "at two"))).refusal).toMatch(/^451 /);
  const elsewhere = String((await offer(copy.text, { listener: "0.0.0.0:25" })).queued);
  expect(elsewhere).not.toContain("X-Postern");
  const forUs = String((await offer(copy.text, { listener: "0.0.0.0:25" }, [OWNER])).queued);
  expect(forUs).toMatch(/^(X-Spam|Authentication-Results)/);
  expect(forUs).not.toContain("X-Postern");
  state.aheadMs = 11 * 60_000;
  expect((await offer(copy.text)).refusal).toMatch(/^451 /);
});

describe("trouble", () => {
  test("with the store away, posts and commands are deferred, before and after smtpd has them", async () => {
    const { send, redeliver, state } = await startSite();
    const { queued } = await send({ delivers: false });
    state.isStoreAway = true;
    for (const to of [LIST, at("help"), at(`confirm-${"0".repeat(32)}`), at("bounces-c1")]) {
      expect((await send({ to })).refusal).toMatch(/^451 /);
    }
    expect((await redeliver(queued)).reply).toMatch(/^451 /);
    state.isStoreAway = false;
    expect((await redeliver(queued)).to).toEqual([LEE, SAM]);
  });

  test("a deferred copy holds up nobody else, and the retry sends that one alone", async () => {
    const { send, redeliver, refuse } = await startSite({ members: [...MANY, SAM] });
    refuse.recipient = (to) => to === MANY[3] && "451 4.3.0 Later";
    const first = await send();
    expect(first.reply).toMatch(/^451 /);
    expect(first.to).toHaveLength(MANY.length);
    refuse.recipient = undefined;
    expect(await redeliver(first.queued)).toMatchObject({ reply: expect.stringMatching(/^250 /), to: [MANY[3]] });
  });

  test("a post whose text our own smtpd refuses waits, and is not taken for sent", async () => {
    const { send, redeliver, refuse } = await startSite();
    refuse.message = () => "550 5.7.1 Another filter says no";
    const { reply, queued } = await send();
    expect(reply).toMatch(/^451 /);
    refuse.message = undefined;
    expect((await redeliver(queued)).to).toEqual([LEE, SAM]);
  });

  test("a member that is a list gets no notices, and may refuse a post for good", async () => {
    const OPS = "ops@lists.example.org";
    const { send, during, admin, refuse } = await startSite({ config: `list "${OPS}" { owner = "${OWNER}"; }` });
    expect((await during(() => admin.add(LIST, { address: OPS }, { notify: true }))).to).toEqual([]);
    refuse.message = (to) => to === OPS && "554 5.4.6 Mail loop";
    expect(await send()).toMatchObject({ reply: expect.stringMatching(/^250 /), to: [LEE, SAM] });
  });

  test("a restart in mid-delivery loses and repeats no copy", async () => {
    const { send, redeliver, refuse, restart, during, lmtp } = await startSite({ members: [...MANY, SAM] });
    const { queued } = await send({ delivers: false });
    let restarted;
    refuse.recipient = (to) => {
      if (to === MANY[10]) restarted ??= restart();
    };
    const first = await during(() => lmtp(LIST, queued).then(() => restarted));
    const second = await redeliver(queued);
    expect(second.to.length).toBeGreaterThan(20);
    expect([...first.to, ...second.to].sort()).toEqual([...MANY, SAM]);
  });

  test("a listener that does not relay keeps the post waiting and marks nobody as dead", async () => {
    const { send, refuse, members, lines } = await startSite();
    refuse.recipient = () => "550 Invalid recipient";
    expect((await send()).reply).toMatch(/^451 /);
    expect(lines.join("")).toContain("smtpd does not relay");
    expect((await members())[LEE].bounces).toBe(0);
    refuse.recipient = (to) => to === LEE && "550 Invalid recipient";
    expect(await send()).toMatchObject({ reply: expect.stringMatching(/^250 /), to: [SAM] });
    expect((await members())[LEE].bounces).toBe(1);
  });
});

describe("leaving", () => {
  const linksIn = ({ parsed }) =>
    parsed.headerLines.find(({ key }) => key === "list-unsubscribe").line.match(/(?<=<).*?(?=>)/g);

  test("a POST in either form encoding leaves, a GET only asks, and a changed link does nothing", async () => {
    const probe = createServer().listen(0, "127.0.0.1");
    await once(probe, "listening");
    const socket = `127.0.0.1:${probe.address().port}`;
    await new Promise((closed) => probe.close(closed));
    const lists = `unsubscribe_url = "https://example.org/leave/"; unsubscribe_socket = "${socket}";`;
    const { send, members, state } = await startSite({ lists, config: 'dkim_signing { sign_headers = "from"; }' });
    const { mails } = await send();
    expect(mails[0].text).toContain("List-Unsubscribe-Post: List-Unsubscribe=One-Click\r\n");
    expect(mails[0].text.replace(/\s/g, "")).toContain("h=from:list-unsubscribe:list-unsubscribe-post;");
    const [one, two] = mails.map((mail) => linksIn(mail)[0].replace("https://example.org", `http://${socket}`));
    const post = (url, body) => fetch(url, { method: "POST", body, redirect: "manual" });

    expect(await (await fetch(one)).text()).toContain('<form method="post">');
    expect((await post(one.slice(0, -16) + two.slice(-16))).status).toBe(404);
    expect((await fetch(`http://${socket}/`)).status).toBe(404);
    state.isStoreAway = true;
    expect((await post(one)).status).toBe(503);
    state.isStoreAway = false;
    expect(Object.keys(await members())).toEqual([LEE, SAM]);
    const form = new FormData();
    form.set("List-Unsubscribe", "One-Click");
    for (const [url, body] of [
      [one, form],
      [one, form],
      [two, new URLSearchParams(form)],
    ])
      expect((await post(url, body)).status).toBe(200);
    expect(await members()).toEqual({});
  });

  test("the mailto: link works for a button that marks its message as automatic", async () => {
    const { send, members } = await startSite();
    const { text } = (await send()).mails.find(({ to }) => to === SAM);
    const [to] = /dev\+unsubscribe-\w+@lists.example.org/.exec(text);
    expect((await send({ to, headers: { "Auto-Submitted": "auto-replied" } })).to).toEqual([SAM]);
    expect(Object.keys(await members())).toEqual([LEE]);
  });

  test("the mailto: link works without a URL and from any address", async () => {
    const { send, members } = await startSite();
    const copy = (await send()).mails.find(({ to }) => to === LEE);
    expect(copy.text).not.toContain("One-Click");
    const [link] = linksIn(copy);
    expect((await send({ from: "zoe@example.net", to: new URL(link).pathname })).to).toEqual([LEE]);
    expect(Object.keys(await members())).toEqual([SAM]);
  });
});

describe("the archive", () => {
  test("has the author's original, up to its size limit", async () => {
    const list =
      'post = "anyone"; archive_dir = "kept"; archive_max_size = 2kb; subject_tag = "[dev]"; footer = "Bye";';
    const { send, compose, folder } = await startSite({ list });
    const raw = compose({ from: "pat@strict.example" });
    await send({ raw, from: "pat@strict.example" });
    await send({ body: "A long letter.\n".repeat(200) });
    const maildir = `${folder}/kept/${LIST}`;
    expect(readdirSync(maildir)).toEqual(["cur", "new", "tmp"]);
    const kept = readdirSync(`${maildir}/new`).map((name) => readFileSync(`${maildir}/new/${name}`, "latin1"));
    expect(kept.map((text) => text.slice(text.indexOf("From: ")))).toEqual([raw.replaceAll("\r\n", "\n")]);
  });

  test("a failure holds up no member, and the post is archived later", async () => {
    const { send, lmtp, folder, lines } = await startSite({
      list: 'archive_dir = "kept";',
      files: { kept: "in the way" },
    });
    expect(await lmtp(LIST, (await send({ delivers: false })).queued)).toMatch(/^250 /);
    expect(lines.join("")).toContain("list archive: will be tried again");
    rmSync(`${folder}/kept`);
    await until(
      () => existsSync(`${folder}/kept/${LIST}/new`) && readdirSync(`${folder}/kept/${LIST}/new`).length === 1,
    );
  });
});

describe("bounces", () => {
  const bounce = (site, to, reply) => {
    const headers = { From: "MAILER-DAEMON@example.net", Subject: "Undelivered mail" };
    return site.send({ to, headers, body: `Your message could not be delivered.\n\n${reply}\n` }, { sender: "" });
  };
  const DEAD = "550 5.1.1 No such user";
  const pathOf = async ({ send }) => (await send()).mails.find(({ to }) => to === LEE).from;

  test("a dead address counts once a day, is probed, and is suspended when the probe comes back", async () => {
    const site = await startSite({ list: "bounce_limit = 2;" });
    const lee = async () => (await site.members())[LEE];
    const first = await pathOf(site);
    expect(first.split("@")[0].length).toBeLessThanOrEqual(64);
    for (const path of [first, await pathOf(site)]) await bounce(site, path, DEAD);
    site.state.aheadMs = DAY;
    expect((await bounce(site, first, DEAD)).to).toEqual([]);
    expect(await lee()).toMatchObject({ bounces: 1 });
    const probed = await bounce(site, (await pathOf(site)).toUpperCase(), DEAD);
    expect(probed.to).toEqual([LEE]);
    expect((await lee()).suspended).toBeUndefined();
    const told = await bounce(site, probed.mails[0].from, DEAD);
    expect(told.to).toEqual([OWNER]);
    expect(told.said).toContain("No such user");
    expect((await site.send()).to).toEqual([SAM]);
    await site.admin.setMode(LIST, LEE, "resume");
    await bounce(site, probed.mails[0].from, DEAD);
    expect((await site.send()).to).toEqual([LEE, SAM]);
  });

  test("mail for the owner that comes back or is refused leaves a warning with the address and the fix", async () => {
    const site = await startSite();
    const warnings = () => site.lines.map((line) => JSON.parse(line)).filter(({ msg }) => msg.includes("has bounced"));
    const warning = { list: LIST, msg: expect.stringMatching(/Mend the mailbox kim@example\.org, .*"owner"/) };
    const sentFor = async (command) => (await site.send({ to: at(command) })).mails[0].from;
    const path = await sentFor("owner");
    await bounce(site, await sentFor("help"), DEAD);
    await site.send({ to: path, subject: "Away", body: "Back on Monday.\n" }, { sender: "" });
    expect(warnings()).toEqual([]);
    await bounce(site, path, DEAD);
    site.refuse.recipient = (to) => to === OWNER && "550 Invalid recipient";
    await site.send({ to: at("owner") });
    expect(warnings()).toMatchObject([warning, warning]);
  });

  test("refusals of content, full mailboxes and forged or old return paths count for nothing", async () => {
    const site = await startSite({ list: "bounce_limit = 1;" });
    const path = await pathOf(site);
    for (const reply of [
      "550 5.7.1 Rejected as spam; user unknown to us",
      "552 5.2.2 Over quota",
      "451 4.4.1 Timeout",
    ]) {
      const to = reply.includes("spam") ? [OWNER] : [];
      expect(await bounce(site, path, reply)).toMatchObject({ reply: expect.stringMatching(/^250 /), to });
    }
    expect((await bounce(site, path.replace(/c(.@)/, "p$1"), DEAD)).refusal).toMatch(/^550 /);
    site.state.aheadMs = 15 * DAY;
    expect((await bounce(site, path, DEAD)).refusal).toMatch(/^550 /);
    expect((await site.members())[LEE].bounces).toBe(0);
  });
});
