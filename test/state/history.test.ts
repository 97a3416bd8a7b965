import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { mail } from "../support/filter.js";
import { fromKim, scoring, startHost } from "./support.js";

test("the history is searched and explained, and stats count it", async () => {
  const { send, command, json, smtpd } = await startHost();
  const ham = await send(mail({ Subject: "=?utf-8?q?Gr=C3=BC=C3=9Fe=1B[2J?=" }));
  const junk = await send(scoring(8, { From: "offers@shop.example" }));
  const spam = await send(scoring(20), { recipients: ["ann@example.org"] });
  const sent = await send(mail(), fromKim(["lee@example.com"]));
  await smtpd.stop();

  const ids = async (...args) => (await json("history", ...args)).map(({ id }) => id);
  expect(await ids()).toEqual([sent, spam, junk, ham].map(({ id }) => id));
  expect(await ids("--address", "SHOP.example")).toEqual([junk.id]);
  expect(await ids("--subject", "grüße")).toEqual([ham.id]);
  expect(await ids("--action", "add_header", "--since", "1h")).toEqual([junk.id]);
  expect(await ids("--action", "Junk")).toEqual([junk.id]);
  expect(await ids("--action", "delivered")).toEqual([ham.id]);
  expect(await json("history", "--action", "refused")).toMatchObject([
    { id: spam.id, action: "reject", outcome: "refused", required_score: 6, reject_score: 15 },
  ]);
  expect((await command("history")).stdout).toMatch(/sent.*refused \(reject\).*junk \(add header\).*delivered \(no/s);
  expect(await ids("--action", "sent")).toEqual([sent.id]);
  expect(await ids("--action", "no action")).toEqual([ham.id]);
  expect(await ids("--until", "2020-01-01")).toEqual([]);
  expect(await ids("-n", "1", "example.org")).toEqual([sent.id]);
  expect((await command("history")).stdout).toContain("Grüße?[2J");
  expect((await command("history", spam.id)).stdout).toMatch(
    /Recipients: ann@example\.org.*Reply: +550 .*20\.00 +SCORE_20/s,
  );
  expect(await command("history", "--since", "yesterday")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("2h"),
  });
  for (const date of ["2026-02-31", "2026-04-31T10:00"]) {
    expect((await command("history", "--since", date)).status, date).toBe(2);
  }

  const counts = { "inbound no action": 1, "inbound add header": 1, "inbound reject": 1, "outbound no action": 1 };
  expect(await json("stats")).toMatchObject([
    { messages: { day: counts, total: counts }, held: 1, store: { writable: true } },
  ]);
  expect((await command("stats")).stdout).toMatch(/inbound refused \(reject\) +1 +1 +1\n.*Store: sqlite .* working/s);
  expect(await json("stats", "--rules")).toMatchObject([{ SCORE_8: { hits: 1 }, GTUBE: { runs: 3, hits: 0 } }]);
});

test("the columns line up whatever the action", async () => {
  const { send, command } = await startHost({ config: "actions { rewrite_subject = 7; }" });
  for (const message of [mail(), scoring(8)]) await send(message);
  const [marked, clean] = (await command("history")).stdout.split("\n");
  expect(marked).toContain("rewrite subject");
  expect(marked.indexOf(" > ")).toBe(clean.indexOf(" > "));
});

test("the history and the held mail stay under their caps", async () => {
  const { send, json, command, logged } = await startHost({
    config: "history { nrows = 3; } held { max_size = 40kb; }",
  });
  const ids = [];
  for (let count = 0; count < 8; count++) ids.unshift((await send(scoring(20, {}, "Some words.\n".repeat(600)))).id);
  expect((await json("history")).map(({ id }) => id)).toEqual(ids.slice(0, 3));
  expect((await json("held", "list")).map(({ id }) => id)).toEqual(ids.slice(0, 5));
  expect(await command("held", "show", ids[7])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("the history does not know that id"),
  });

  const big = await send(scoring(20, {}, "Some words.\n".repeat(1000)));
  expect(big.text).toContain("X-Spam: yes");
  expect(await logged(big.id)).toContain("could not be held: it is over a quarter of held.max_size");
});

test("a list password in the subject reaches neither history nor log", async () => {
  const { send, command, smtpd } = await startHost({ config: "regexp { WHOLE { re = 'Subject=/.+/'; score = 1; } }" });
  const { id } = await send(mail({ Subject: "who {pwd: sesame}" }));
  await smtpd.stop();
  const shown = `${(await command("history", id)).stdout}${smtpd.log.join("\n")}`;
  expect([shown.includes("WHOLE(1){who }"), shown.includes("sesame")]).toEqual([true, false]);
});

test("both can be turned off", async () => {
  const { send, json } = await startHost({ config: "history { nrows = 0; } held { enabled = false; }" });
  await send(scoring(20));
  expect([await json("history"), await json("held", "list")]).toEqual([[], []]);
});

test("a release that smtpd refuses says so, and the message stays held", async () => {
  const server = createServer((socket) => socket.end("554 No service here\r\n")).listen(0, "127.0.0.1");
  onTestFinished(() => server.close());
  await once(server, "listening");
  const { send, command, json } = await startHost({ config: `held { smtp = "127.0.0.1:${server.address().port}"; }` });
  const { id } = await send(scoring(20, {}, "Hello\x1b[2J\n"));
  expect((await command("held", "show", id)).stdout).toMatch(/SCORE_20.*Hello\?\[2J/s);
  expect(await command("held", "release", id)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/not released.*No service here.*held\.smtp/),
  });
  expect(await json("held", "list")).toMatchObject([{ id, released: [] }]);
});
