// What the doctor makes of smtpd's queue, the DNS lists and the lessons' arrivals. test/real/doctor.test.ts has the servers.
import { describe, expect, test } from "vitest";
import { checkDnsLists } from "../../dist/cli/doctor/dns-lists.js";
import { checkArrivals } from "../../dist/cli/doctor/lesson-arrivals.js";
import { checkQueue } from "../../dist/cli/doctor/queue.js";
import { endOf } from "../../dist/cli/doctor/send/ends.js";
import { readSmtpdConf } from "../../dist/cli/smtpd-conf/conf.js";
import { startDnsServer } from "../../dist/net/dns-server.js";
import { createResolver } from "../../dist/net/resolver.js";
import { configSchema } from "../../dist/settings/schema.js";
import { folderWith } from "../support/filter.js";
import { linesOf } from "./support.js";

const NOW = new Date("2026-03-01T12:00:00Z");
const DAY = 86_400_000;
const summary = (findings) => findings.map(({ level, text }) => `${level}: ${text}`).join("\n");

describe("the queue", () => {
  function line({ type = "mta", flags = "", from = "kim@example.org", to = "lee@example.net", age, error = "" }) {
    const made = NOW.getTime() / 1000 - age;
    return `0123456789abcdef|local|${type}|${flags}|${from}|${to}|${to}|${made}|${made + 345_600}|0|1|pending|-3|${error}\n`;
  }

  test.each([
    [{ age: 600, error: "451 Greylisted" }, /^ok/],
    [{ age: 2, type: "mda" }, /^ok/],
    [{ age: 7200, error: "535 a|1|2" }, /^fault: outgoing .* to lee@example.net \(535 a\|1\|2\)$/],
    [{ age: 7200, from: "a|b@example.org" }, /^fault: outgoing .* to lee@example.net$/],
    [{ age: 7200, from: "@" }, /^advice: bounces/],
    [{ age: 2, type: "mda", error: "No space" }, /^fault: .* on this host/],
    [{ age: 2, flags: "auth,suspend" }, /^fault: mail is paused/],
  ])("%j", (envelope, expected) => {
    expect(summary(checkQueue({ output: line(envelope) }, NOW))).toMatch(expected);
  });

  test("one that cannot be read is not called empty", () => {
    expect(summary(checkQueue({ output: "", error: "timed out" }, NOW))).toMatch(/^advice: .*timed out$/);
  });
});

describe("DNS lists", () => {
  const LISTED = { A: ["127.0.0.2"] };
  const names = "2.0.0.127.zen.spamhaus.org 2.0.0.127.list.dnswl.org dbltest.com.dbl.spamhaus.org";
  const HEALTHY = Object.fromEntries(
    [...names.split(" "), "test.surbl.org.multi.surbl.org", "test.uribl.com.multi.uribl.com"].map((name) => [
      name,
      LISTED,
    ]),
  );
  async function check(zone, rbl = {}) {
    const server = await startDnsServer(zone);
    const config = configSchema.parse({ rbl, dns: { nameserver: server.address } });
    return linesOf(await checkDnsLists(config, createResolver(config.dns)).finally(() => server.close()));
  }

  test("that find their test entries need no advice", async () => {
    expect(await check(HEALTHY)).toEqual({ ok: [expect.stringContaining("zen.spamhaus.org")], advice: [], faults: [] });
  });

  test("that all answer nothing are one finding, and none is ok", async () => {
    expect(await check({})).toEqual({
      ok: [],
      advice: [expect.stringMatching(/no list works.*mailspike/)],
      faults: [],
    });
  });

  test("a silent one among others is named", async () => {
    const own = { rbls: { own: { rbl: "uri.example", checks: ["urls"] } } };
    const { advice } = await check({ ...HEALTHY, "2.0.0.127.zen.spamhaus.org": {} }, own);
    expect(advice).toEqual([expect.stringContaining("zen.spamhaus.org"), expect.stringContaining("uri.example")]);
  });
});

test.each([
  [{ opened: 1 }, {}, /^$/],
  [{ opened: 40 }, {}, /^advice: none has arrived/],
  [{ opened: 40, arrived: 2, failed: 3 }, {}, /^ok/],
  [{ opened: 40, arrived: 3, failed: 2 }, {}, /^fault: a lesson was lost/],
  [{}, { arrived: 9, failed: 1 }, /^fault: a lesson was lost/],
  [{ arrived: 1 }, { failed: 2 }, /^ok/],
])("lessons, in days ago, by socket %j and controller %j", async (socket, controller, expected) => {
  const ago = (days) => days && NOW.getTime() - days * DAY;
  const stored = [socket, controller].map(({ opened, arrived, failed }) =>
    Buffer.from(
      JSON.stringify({
        opened: ago(opened),
        arrived: ago(arrived),
        failed: failed && { time: ago(failed), reason: "x" },
      }),
    ),
  );
  const store = { table: () => ({ getMany: async () => stored }) };
  expect(summary(await checkArrivals(store, { classifier: { learn_socket: "/s" } }, NOW.getTime()))).toMatch(expected);
});

test.each([
  ["maildir", {}, "mailbox"],
  ['lmtp "localhost:24" rcpt-to', {}, "mailbox"],
  ['lmtp "192.0.2.9:24" rcpt-to', {}, "beyond"],
  ['lmtp "127.example.net:24" rcpt-to', {}, "beyond"],
  ['lmtp "localhost.example.net:24" rcpt-to', {}, "beyond"],
  ['lmtp "/run/dovecot/lmtp"', { sendsElsewhere: true }, "beyond"],
  ['mda "/usr/lib/dovecot/dovecot-lda -f %{sender}"', {}, "mailbox"],
  ['mda "/usr/lib/dovecot/dovecot-lda | nc example.net 25"', {}, "beyond"],
  ['mda "/usr/bin/procmail"', {}, "beyond"],
])("to a probe, %s with Dovecot's %j is: %s", (method, dovecot, kind) => {
  const conf = readSmtpdConf(`${folderWith({ "smtpd.conf": `action "a" ${method}\n` })}/smtpd.conf`);
  const envelope = { type: "mda", action: "a", address: "kim@example.org", user: "nobody" };
  expect(endOf(envelope, { conf, dovecot }).kind).toBe(kind);
  expect(endOf({ ...envelope, action: "gone" }, { conf, dovecot }).kind).toBe("beyond");
});
