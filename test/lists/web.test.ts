import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { gatheredOf, membersOf } from "../../dist/lists/tables.js";
import { until } from "../support/filter.js";
import { at, DAY, LEE, LIST, OWNER, SAM } from "./site.js";
import { ID, linkIn, startPages, WITH_FILE } from "./web.js";

const ZOE = "zoe@example.net";
const hrefs = ({ text }, page) =>
  [...text.matchAll(new RegExp(`href="([^"]*/${page}\\?[^"]*)"`, "g"))].map(([, href]) =>
    href.replaceAll("&#38;", "&"),
  );
const carried = ({ text }) => ({ bytes: /name="bytes" value="(.*?)"/.exec(text)[1] });

describe.each([false, true])("behind a proxy that strips its prefix: %s", (stripsPrefix) => {
  test("anyone finds the list and joins by a mailed link, and one-click links still work", async () => {
    const { root, home, visitor, follow, members, send } = await startPages({
      stripsPrefix,
      members: [SAM],
      list: 'membership = "open"; info = "We <walk>."; unsubscribe_url = "https://example.org/leave";',
    });
    const zoe = visitor();
    expect((await zoe.get(root)).text).toContain(`href="${home}"`);
    expect((await zoe.get(`${root}/other/`)).status).toBe(404);
    expect((await zoe.get("")).text).toContain("We &#60;walk&#62;.");
    expect((await zoe.post("ask", { address: "zoe" })).status).toBe(400);
    const asked = await zoe.post("ask", { address: " Zoe@Example.NET ", purpose: "join" });
    expect(asked.to).toEqual([ZOE]);
    const joined = await follow(zoe, linkIn(asked), { name: "Zoë" });
    expect(joined.text).toContain("You are now a member");
    expect(joined.said).toContain(home);
    expect((await members())[ZOE].name).toBe("Zoë");

    const copy = (await send()).mails.find(({ to }) => to === ZOE);
    const [path] = new RegExp(`/leave/${ID}/\\w+`).exec(copy.text);
    expect((await visitor().post(path)).status).toBe(200);
    expect(Object.keys(await members())).toEqual([SAM]);
  });
});

test("the public form sends nothing to a list, or to its alias", async () => {
  const { visitor } = await startPages({ list: 'aliases = "board@example.org";' });
  for (const address of [LIST, "board@example.org"]) expect((await visitor().post("ask", { address })).to).toEqual([]);
  expect((await visitor().post("ask", { address: ZOE })).to).toEqual([ZOE]);
});

test("a closed list asks its owner, in the list's language", async () => {
  const { visitor, follow, signIn, members } = await startPages({ list: 'language = "de";' });
  const zoe = visitor();
  const asked = await zoe.post("ask", { address: ZOE, purpose: "join" });
  expect(asked.text).toContain('<html lang="de">');
  expect(asked.said).toContain("Öffnen Sie");
  expect((await follow(zoe, linkIn(asked))).to).toEqual([OWNER]);
  expect(await members()).not.toHaveProperty([ZOE]);
  const kim = await signIn(OWNER);
  const [, id] = /name="id" value="(\w+)"/.exec((await kim.get("queue")).text);
  expect((await kim.post("queue", { id, decision: "approve" })).to).toEqual([ZOE]);
  expect(await members()).toHaveProperty([ZOE]);
});

test("what was gathered for a digest follows a member to a new address", async () => {
  const { signIn, visitor, follow, send, store, state, admin, during } = await startPages();
  await admin.setMode(LIST, SAM, "daily");
  await send({ from: LEE });
  await follow(visitor(), linkIn(await (await signIn(SAM)).post("move", { address: ZOE })));
  const { to } = await during(() => {
    state.aheadMs = DAY;
    return until(async () => (await gatheredOf(store, { address: LIST }).count()) === 0);
  });
  expect(to).toEqual([ZOE]);
});

test("a member pauses, takes digests, moves and leaves", async () => {
  const { signIn, visitor, follow, members } = await startPages();
  const sam = await signIn(SAM);
  await sam.post("settings", { delivery: "weekly" });
  await sam.post("settings", { delivery: "paused" });
  const chosen = { suspended: "request", digest: "weekly", noOwnPosts: true };
  const before = (await members())[SAM];
  expect(before).toMatchObject(chosen);

  const asked = await sam.post("move", { address: ZOE });
  expect(asked.to).toEqual([ZOE]);
  expect(Object.keys(await members())).toEqual([LEE, SAM]);
  const zoe = visitor();
  expect((await follow(zoe, linkIn(asked))).to).toEqual([SAM]);
  expect(await members()).toEqual({ [LEE]: expect.anything(), [ZOE]: { ...before, address: ZOE } });

  await zoe.post("settings", { delivery: "each", own: "yes" });
  for (const key of Object.keys(chosen)) expect((await members())[ZOE]).not.toHaveProperty(key);
  await zoe.get("leave");
  expect(await members()).toHaveProperty([ZOE]);
  expect((await zoe.post("leave")).to).toEqual([ZOE]);
  expect(Object.keys(await members())).toEqual([LEE]);
});

test("a further address signs in as its member while it is one, and never as an admin", async () => {
  const { signIn, admin, members } = await startPages({ members: [OWNER] });
  await admin.otherAddresses(LIST, OWNER, { add: [ZOE] });
  const desk = await signIn(ZOE);
  await desk.post("settings", { delivery: "daily" });
  expect((await members())[OWNER].digest).toBe("daily");
  expect((await desk.get("members")).status).toBe(403);
  expect((await (await signIn("zoe+x@example.net")).get("settings")).status).toBe(403);
  await admin.otherAddresses(LIST, OWNER, { remove: [ZOE] });
  expect((await desk.get("settings")).status).toBe(403);
});

test("a blocked member cannot move to an address that is not blocked", async () => {
  const { signIn, visitor, follow, store, members } = await startPages({ members: [], list: `block = "${SAM}";` });
  await membersOf(store, { address: LIST }).put(SAM, { since: 0 });
  const asked = await (await signIn(SAM)).post("move", { address: ZOE });
  expect((await follow(visitor(), linkIn(asked))).status).toBe(403);
  expect(Object.keys(await members())).toEqual([SAM]);
});

describe("the archive", () => {
  test("has threads, a search and downloads, and nothing of a post is markup", async () => {
    const { send, signIn } = await startPages({ list: "archive = true;" });
    await send({
      subject: "<i>Walk</i>",
      ...WITH_FILE,
      headers: { ...WITH_FILE.headers, "Message-ID": "<1@example.net>" },
    });
    await send({ subject: "Dues" });
    const headers = { "In-Reply-To": "<1@example.net>", "Content-Type": "text/plain; charset=utf-8; format=flowed" };
    await send({ from: LEE, subject: "Re: Walk", headers, body: "> Bring\nAt the \nCaf\xc3\xa9.\n" });
    const sam = await signIn(SAM);
    const overview = await sam.get("archive");
    expect(hrefs(overview, "thread")).toHaveLength(2);
    expect(overview.text).toContain("2 posts");

    const found = hrefs(await sam.get("archive?q=CAFE+walk"), "thread");
    expect(found).toHaveLength(1);
    const thread = await sam.get(found[0]);
    expect(thread.text).toContain("At the Café.");
    expect(thread.text).toContain("Bring boots &#60;script&#62;.");
    expect(thread.text).toContain('<a href="https://example.com/map"');
    expect(thread.text).not.toMatch(/<(script|img|i>)|onclick|javascript:/);
    expect(thread.headers.get("content-security-policy")).toContain("default-src 'none'");

    const file = await sam.get(hrefs(thread, "attachment")[0]);
    expect(file.text).toBe("<script>x()</script>");
    expect(Object.fromEntries(file.headers)).toMatchObject({
      "content-type": "application/octet-stream",
      "content-disposition": expect.stringMatching(
        /^attachment; filename="_r_ute[_ ]+\.html"; filename\*=UTF-8''[%\w]+$/,
      ),
      "x-content-type-options": "nosniff",
    });
    expect((await sam.get("attachment?post=../../postern.conf&part=1")).status).toBe(404);
  });

  test("goes on over several pages, and follows changes to its files", async () => {
    const { folder, visitor } = await startPages({ list: 'archive_dir = "kept"; archive_access = "anyone";' });
    const path = (name) => join(folder, "kept", LIST, name);
    const reader = visitor();
    expect((await reader.get("archive")).text).toContain("no posts yet");
    for (const name of ["new", "cur"]) mkdirSync(path(name), { recursive: true });
    for (let n = 1; n <= 35; n++)
      writeFileSync(
        path(`new/${n}.x`),
        `From: ${SAM}\nSubject: No ${n}\nReferences: <lost@example.net>\n\nword ${n}\n`,
      );
    const [first] = hrefs(await reader.get("archive"), "thread");
    const thread = await reader.get(first);
    expect(thread.text.match(/<article/g)).toHaveLength(20);
    expect((await reader.get(hrefs(thread, "thread")[0])).text.match(/<article/g)).toHaveLength(15);
    const hits = await reader.get("archive?q=word");
    expect(hrefs(hits, "thread")).toHaveLength(30);
    expect(hrefs(await reader.get(hrefs(hits, "archive")[0]), "thread")).toHaveLength(5);

    renameSync(path("new/1.x"), path("cur/1.x:2,S"));
    rmSync(path("new/2.x"));
    const { text } = await reader.get(first);
    expect(text).toContain("word 1<");
    expect(text).not.toContain("word 2<");
  });
});

describe("an owner", () => {
  test("reads a held post, approves one and declines another with a reason", async () => {
    const { send, signIn, admin } = await startPages({ list: 'post = "moderated";' });
    await send({ subject: "Walk", ...WITH_FILE });
    await send({ subject: "Rant" });
    const kim = await signIn(OWNER);
    const post = await kim.get(hrefs(await kim.get("queue"), "held")[0]);
    expect(post.text).toContain("Bring boots");
    expect((await kim.get(hrefs(post, "held-attachment")[0])).text).toBe("<script>x()</script>");
    const [walk, rant] = await admin.held();
    expect((await kim.post("queue", { id: walk.id, decision: "approve" })).to).toEqual([LEE, SAM]);
    expect((await kim.post("queue", { id: rant.id, decision: "reject", reason: "Too loud" })).said).toContain(
      "Too loud",
    );
    expect((await kim.post("queue", { id: rant.id, decision: "approve" })).text).toContain("no longer waits");
  });

  test("sees whose mail came back, resumes, removes and exports", async () => {
    const { signIn, admin, members } = await startPages();
    const lastBounce = { time: 0, kind: "dead", reason: "550 <no> such user" };
    await admin.add(LIST, { address: ZOE, name: "=Zoë", suspended: "bounces", lastBounce });
    const kim = await signIn(OWNER);
    const bounced = hrefs(await kim.get("members?bounced=1"), "member");
    expect(bounced).toHaveLength(1);
    expect(hrefs(await kim.get("members?q=ZOE"), "member")).toEqual(bounced);
    expect((await kim.get(bounced[0])).text).toContain("550 &#60;no&#62; such user");
    await kim.post("member", { address: ZOE, change: "resume" });
    expect((await kim.post("member", { address: LEE, change: "remove", notify: "yes" })).to).toEqual([LEE]);
    expect(Object.keys(await members())).toEqual([SAM, ZOE]);
    expect((await members())[ZOE].suspended).toBeUndefined();
    expect((await kim.get("export")).text).toContain(`\r\n${ZOE},'=Zoë,`);
  });

  test("chooses an unclear encoding by how the names read", async () => {
    const { signIn, members } = await startPages();
    const kim = await signIn(OWNER);
    const question = await kim.post("import", { file: new Blob([iconv.encode(`Иван Петров <${ZOE}>`, "koi8-r")]) });
    expect(question.text).toMatch(/name="encoding" value="koi8-r"[^>]*><span>Иван Петров/);
    expect((await kim.post("add", carried(question))).text).toContain("Added to the list: 0");
    const chosen = { ...carried(question), encoding: "koi8-r" };
    expect((await kim.post("import", chosen)).text).toContain('name="encoding" value="koi8-r"');
    await kim.post("add", chosen);
    expect((await members())[ZOE].name).toBe("Иван Петров");
  });

  test("adds by paste and from a sheet, whose status column needs a choice", async () => {
    const { signIn, members } = await startPages();
    const kim = await signIn(OWNER);
    const preview = await kim.post("import", { text: `Zoë <${ZOE}>\n${SAM}\nnot@@one\n${at("help")}` });
    for (const words of ["Faulty, and left out (2)", "New members (1)", "Members already: 1"])
      expect(preview.text).toContain(words);
    expect(await members()).not.toHaveProperty([ZOE]);
    expect((await kim.post("add", { ...carried(preview), notify: "yes" })).to).toEqual([ZOE]);

    const sheet =
      "Name;E-Mail;Status\r\nJürgen Müller;a@example.net;zahlt\r\nBo;b@example.net;zahlt\r\nCy;c@example.net;verstorben\r\n";
    const question = await kim.post("import", { file: new Blob([Buffer.from(sheet, "latin1")]) });
    expect(question.text).toMatch(/value="3:0"><span>zahlt.*value="3:1"><span>verstorben/s);
    expect((await kim.post("add", carried(question))).text).toContain("Added to the list: 0");
    expect((await kim.post("add", { ...carried(question), keep: "3:0" })).to).toEqual([]);
    expect(Object.keys(await members())).toEqual(["a@example.net", "b@example.net", LEE, SAM, ZOE]);
    expect((await members())["a@example.net"].name).toBe("Jürgen Müller");
    expect((await kim.post("import", { file: new Blob(["PK\x03\x04"]) })).text).toContain("Save it as CSV");
    expect((await kim.post("import", { file: new Blob([Buffer.alloc(2 ** 21 + 1)]) })).status).toBe(413);
    expect((await kim.post("import", { file: new Blob(["\r".repeat(20_001)]) })).status).toBe(413);
  });
});
