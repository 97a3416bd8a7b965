import { expect, test } from "vitest";
import { mail, startFilter, startFront, until } from "../support/filter.js";

test("a refusal is one line of ASCII, and the message still goes back whole", async () => {
  const refusal = { code: 550, status: "5.7.1", text: "one\r\nfilter-result|two \u00e9\u20ac" };
  const { send } = await startFront({ run: async ({ phase }) => (phase === "message" ? { refusal } : {}) });
  const message = mail();
  const result = await send(message);
  expect(result.refusal).toBe(`550 5.7.1 one??filter-result|two ?? (id ${result.id})`);
  expect(result.text).toBe(message);
});

test("asks no worker about recipients for as long as one has said that none can be refused", async () => {
  let asked = 0;
  const run = async ({ phase }) => (phase === "rcpt-to" && ++asked ? { openForMs: 1000 } : {});
  const { send } = await startFront({ run });
  await send(mail(), { recipients: ["kim@example.org", "pat@example.org", "lee@example.org"] });
  expect(asked).toBe(1);
  await until(() => send().then(() => asked > 1));
});

test("a rule for a phase that smtpd was not asked for at the start still refuses before the data", async () => {
  const { send, write, reload } = await startFilter({ files: { clients: "192.0.2.10\n" } });
  write('multimap { BAD { type = ip; map = "clients"; action = "reject"; } }');
  await reload();
  expect(await send()).toMatchObject({ refusal: expect.stringMatching(/^5/), text: "" });
});

test("work at DATA that smtpd was not asked for at the start is done at the end of data", async () => {
  const interests = { phases: [] };
  const refusal = { code: 451, status: "4.7.1", text: "Slow down" };
  const { send } = await startFront({ interests, run: async ({ phase }) => (phase === "data" ? { refusal } : {}) });
  expect((await send()).refusal).toBeUndefined();
  interests.phases = ["data"];
  expect((await send()).refusal).toMatch(/^451 4\.7\.1 Slow down/);
});

test("refuses a message over the limit and takes the next", async () => {
  const { send } = await startFront({ maxMessage: 10_000 });
  expect((await send(mail({}, "0123456789\n".repeat(1000)))).refusal).toMatch(/^552 5\.3\.4 /);
  expect((await send()).refusal).toBeUndefined();
});

test("when stalled clients hold all the room, the biggest of them gives way", async () => {
  const { send, smtpd, logged } = await startFront({ maxMessage: 2 ** 26 });
  const line = (client, text) =>
    `filter|0.7|0.0|smtp-in|data-line|${`${client}`.padStart(16, "f")}|00000000000000aa|${text}\n`;
  // Together just short of 128 MB.
  for (const [client, lines] of [4096, 4100, 4096, 4090].entries()) {
    smtpd.child.stdin.write(line(client, "x".repeat(8190)).repeat(lines));
  }
  expect((await send(mail({}, "0123456789\n".repeat(40_000)))).refusal).toBeUndefined();
  smtpd.child.stdin.write(line(1, "."));
  await logged("fff1 refused with 452");
});

test.each([
  ["6.8.0p2", 1997],
  ["7.3.0", 1997],
  ["7.4.0", 65_485],
  ["7.10.0-portable", 65_485],
])("never writes smtpd %s a line over %i bytes", async (release, limit) => {
  const { send } = await startFront({}, release);
  const fits = "x".repeat(limit);
  const { text } = await send(mail({}, `${fits}\n${fits}y\n.${fits.slice(1)}\n`));
  expect(text.split("\r\n").slice(-6)).toEqual([fits, fits, " y", `.${fits.slice(2)}`, " x", ""]);
});
