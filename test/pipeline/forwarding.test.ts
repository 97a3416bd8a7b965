// The two listeners on loopback, where things go wrong. test/real/stack-forwarding.test.ts has the ordinary way.
import { expect, test } from "vitest";
import { commandsOn } from "../reports/support.js";
import { mail, startFilter } from "../support/filter.js";
import { ours, config as signing } from "./signatures.js";

const config = `${signing} domains = "example.org"; regexp { OFFER { re = "Subject=/offer/"; score = 9; } }
  actions { reject = 100; greylist = null; }`;
const RESULTS = "mx.example.org; dkim=none; spf=none smtp.mailfrom=example.net; dmarc=none";
const SECOND_PASS = { ip: "127.0.0.1", port: 11026, recipients: ["lee@example.com"] };
const ARRIVAL = "from a.example.net ([192.0.2.10]) by mx.example.org (OpenSMTPD) with ESMTP id 0badcafe";
const AGAIN = "from mx.example.org (localhost [127.0.0.1]) by mx.example.org (OpenSMTPD) with ESMTP id 1; 1 Jan 2026";
const junk = (recipient = " for <lee@example.org>") =>
  mail({ "X-Spam": "yes", "Authentication-Results": RESULTS, Received: [AGAIN, `${ARRIVAL}${recipient}; 1 Jan 2026`] });

test("junk is held if it can be, and else its sender is told", async () => {
  const { send, write, reload } = await startFilter({ config });
  expect((await send(junk(), SECOND_PASS)).refusal).toMatch(/^550 .*kept as/);
  expect((await send(junk(""), SECOND_PASS)).refusal).toMatch(/^550 .*Not forwarded/);
  write(`${config} held { enabled = false; }`);
  await reload();
  expect((await send(junk(), SECOND_PASS)).refusal).toMatch(/^550 .*Not forwarded/);
  write(`${config} observe_only = true;`);
  await reload();
  expect((await send(junk(), SECOND_PASS)).text).toMatch(/^ARC-Seal:[\s\S]*^X-Spam: yes/m);
});

test.each([
  ["more recipients than the history keeps", "", 25],
  ["two recipients, without a history", "history { nrows = 0; }", 2],
])("forged junk to %s is held for them all, and not bounced", async (_, more, count) => {
  const filter = await startFilter({ config: config + more });
  const recipients = Array.from({ length: count }, (_, index) => `lee+${index}@example.org`);
  const { id } = await filter.send(mail({ Subject: "An offer" }), { recipients });
  expect((await filter.send(junk("").replace("0badcafe", id), SECOND_PASS)).refusal).toMatch(/^550 .*kept as/);
  expect(JSON.parse((await commandsOn(filter).command("held", "--json")).stdout)).toMatchObject({ recipients });
});

test("a bounce that only quotes our reply goes out, and nothing is signed on the port for forwarding", async () => {
  const { send } = await startFilter({ config });
  const bounce = ours({}, "lee@example.com: 550 5.7.1 Junk is not forwarded, but kept as 0badcafe\n");
  expect((await send(bounce, { ip: undefined, sender: "" })).text).toContain("DKIM-Signature");
  expect((await send(ours(), SECOND_PASS)).text).not.toMatch(/DKIM-Signature|ARC-Seal/);
  const broken = mail({ "Authentication-Results": `${RESULTS}; arc=fail`, "ARC-Seal": "i=1; cv=none" });
  expect((await send(broken, SECOND_PASS)).text.endsWith(broken)).toBe(true);
});

test("only this host's own mail is signed on the programs' port, or spared the mark on port 25", async () => {
  const { send } = await startFilter({ config });
  const outcome = async (headers, delivery) => {
    const message = ours({ Subject: "An offer", ...headers });
    const { text } = await send(message, { ip: "127.0.0.1", recipients: ["sam@example.net"], ...delivery });
    return /^(DKIM-Signature|X-Spam):/m.exec(text)?.[1];
  };
  const proxied = { Received: `${ARRIVAL}; 1 Jan 2026` };
  expect(await outcome({}, { port: 11025 })).toBe("DKIM-Signature");
  expect(await outcome({}, {})).toBeUndefined();
  for (const [headers, delivery] of [
    [{}, { port: 11025, ip: "192.168.1.9", recipients: ["kim@example.org"] }],
    [proxied, { port: 11025 }],
    [proxied, {}],
    [{}, { recipients: ["kim@localhost"] }],
    [{ From: "sam@example.net" }, {}],
  ]) {
    expect(await outcome(headers, delivery)).toBe("X-Spam");
  }
});
