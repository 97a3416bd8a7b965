import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { configure, mail, startFilterOn } from "../../support/filter.js";

test("with the default time limits, a policy that takes 2.6 s still refuses a forgery", async () => {
  const { file, dns } = await configure({
    zone: { "_dmarc.bank.example": { TXT: ["v=DMARC1; p=reject"] } },
    delayMs: 2600,
  });
  writeFileSync(file, `dns { nameserver = "${dns.address}"; } state_dir = "state"; dmarc { enforce = true; }`);
  const { send } = await startFilterOn(file);
  const { refusal } = await send(mail({ From: "ann@bank.example" }), { sender: "x@other.example" });
  expect(refusal).toMatch(/^550 .*failed DMARC/);
}, 60_000);
