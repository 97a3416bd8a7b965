import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { postern } from "../support/command.js";
import { doctor, ED25519, RSPAMD, site, withSmtpd, ZONE } from "./support.js";

const CONFIG = 'domains = example.org; dkim_signing { domain { example.org { selector = s1; path = "key"; } } }';

const CONF = `filter "postern" proc-exec FILTER
listen on 0.0.0.0 tls pki "mail" filter "postern"
listen on socket filter "postern"
table aliases { postmaster = nobody, root = nobody }
action "box" maildir junk alias <aliases>
action "out" relay
match from any for domain "example.org" action "box"
match from local for local action "box"
match from any auth for any action "out"
`;

const containing = (...texts) => expect.arrayContaining(texts.map((text) => expect.stringContaining(text)));

describe("the command", () => {
  test("exits 1 while smtpd is down, names a list that refuses our resolver, and leaves no file", async () => {
    const zone = { ...ZONE, "2.0.0.127.zen.spamhaus.org": { A: ["127.255.255.254"] } };
    const { status, faults, advice, ok, folder } = await doctor({ conf: CONF, config: CONFIG, zone });
    expect([status, faults]).toEqual([1, [expect.stringContaining("smtpd is not running")]]);
    expect(ok).toEqual(containing("starts and registers", "matches our key", "permits 192.0.2.1"));
    expect(advice).toEqual(containing("zen.spamhaus.org refuses our queries", "postern learn spam"));
    expect(readdirSync(folder).sort()).toEqual(["key", "mailname", "postern.conf", "smtpctl", "smtpd", "smtpd.conf"]);
  });

  test("offline it asks no DNS, and still warns of an old smtpd and of Ed25519 alone", async () => {
    const options = { conf: CONF, config: CONFIG, files: { key: ED25519 }, version: "6.8.0p2", flags: ["--offline"] };
    const { status, advice, dns } = await doctor(options);
    expect([status, dns.queries]).toEqual([0, []]);
    expect(advice).toEqual(
      containing(
        "6.8.0p2 cuts long lines",
        "only an Ed25519 DKIM key, which many receivers cannot verify => Add an RSA key.",
      ),
    );
  });

  test("goes on past a bad configuration, and exits 1", async () => {
    const { status, faults } = await doctor({
      conf: CONF.replace(/listen on socket.*/, ""),
      config: "domians = example.org;",
      flags: ["--offline"],
    });
    expect(status).toBe(1);
    expect(faults).toEqual([expect.stringMatching(/postern.conf:2: .*domains/), expect.stringContaining("the socket")]);
  });

  test.each([
    ['"filter-postern"', "libexec folder, not in PATH"],
    ['"/bin/echo filter-postern"', "which is not of the protocol"],
    ["\"/bin/sh -c 'echo no node >&2' filter-postern\"", "does not start, so no mail flows: no node"],
  ])("tells why %s does not start", async (command, fault) => {
    const { faults } = await doctor({ conf: CONF.replace("FILTER", command), flags: ["--offline"] });
    expect(faults).toEqual(containing(fault));
  });
});

test("is content with the lines that postern init prints in place of rspamd's", async () => {
  const { folder, flags, init } = site();
  const paragraphs = (await init("example.org")).stdout.split("\n\n");
  const step = (words) => paragraphs[paragraphs.findIndex((text) => text.includes(words)) + 1];
  const conf = RSPAMD.replace(/listen[\s\S]*auth/, step("Replace the listen"))
    .replace(step("Remove these lines"), "")
    .replace("maildir junk", "$& alias <aliases>");
  const aliases = "table aliases { postmaster = nobody, root = nobody }";
  const rules = [step("above the first"), step("takes mail for"), 'match for local action "box"', step("at the end")];
  writeFileSync(join(folder, "smtpd.conf"), [aliases, conf, ...rules].join("\n"));
  const { status, stdout } = await postern(["doctor", "--offline", ...flags], { env: withSmtpd(folder) });
  expect([status, stdout]).toEqual([0, expect.stringContaining("No faults.")]);
});
