// Where Postern does mailauth's work in a quicker way of its own, mailauth is the oracle.
import { createPublicKey, randomBytes } from "node:crypto";
import fc from "fast-check";
import { dkimBody } from "mailauth/lib/dkim/body/index.js";
import { DkimVerifier } from "mailauth/lib/dkim/dkim-verifier.js";
import { dkimVerify } from "mailauth/lib/dkim/verify.js";
import { spf } from "mailauth/lib/spf/index.js";
import { getPublicKey, parseDkimHeaders, stripSignatureValue } from "mailauth/lib/tools.js";
import { expect, test } from "vitest";
import { bodyHashFor } from "../../src/auth/body-hash.ts";
import { Deadline } from "../../src/auth/deadline.ts";
import { evaluatePlainSpf } from "../../src/auth/plain-spf.ts";
import { keyIn } from "../../src/auth/public-keys.ts";
import { readUsualSignature } from "../../src/auth/usual-signature.ts";
import { tableResolver } from "../support/dns.js";
import { bankZone, check, HEADER, sign } from "./support.js";

const oneOf = fc.constantFrom;
const mostly = (usual, odd, weight = 12) => fc.oneof({ arbitrary: usual, weight }, odd);
const textOf = (...pieces) => fc.array(oneOf(...pieces), { maxLength: 8 }).map((chosen) => chosen.join(""));

test("SPF comes to mailauth's result, or leaves the record to it", async () => {
  const term = mostly(
    fc
      .tuple(
        oneOf("", "", "+", "-", "~", "?"),
        oneOf(
          ...["all", "a", "mx", "a/24", "mx/0", "a:b.example", "mx:c.example/30", "a:gone.example", "mx:gone.example"],
          ...["include:b.example", "include:c.example", "ip4:192.0.2.7", "ip4:192.0.2.8/29", "ip4:192.0.2.0/29"],
          ...["ip4:64.0.0.0/0", "ip4:64.0.2.7/1", "ip6:2001:DB8::/32", "ip6:2001:db8::8/127", "ip6:::ffff:0:0/96"],
          "ip6:::/0",
        ),
      )
      .map((parts) => parts.join("")),
    oneOf(
      ...["", "ALL", "ptr", "ip4:192.0.2.07", "ip4:192.0.2.7/33", "ip4:192.0.2.7/08", "-ip6:1::2::3", "ip6:1", "a//64"],
      ...["include:gone.example", "include:a.example", "include:b.example.", "redirect=c.example", "x=y", "a:b"],
    ),
  );
  const record = fc
    .tuple(fc.array(term, { maxLength: 7 }), oneOf("", "", " ", " -all", " redirect=b.example"))
    .map(([terms, end]) => ["v=spf1", ...terms].join(" ") + end);
  const host = oneOf("a.example", "b.example", "c.example", "gone.example", "");
  const entry = mostly(
    fc.record({
      TXT: mostly(
        record.map((text) => ["token", text]),
        fc.array(record, { maxLength: 2 }),
      ),
      A: fc.subarray(["192.0.2.7", "192.0.2.200"]),
      AAAA: fc.subarray(["2001:db8::7", "2001:db8::9"]),
      MX: fc.array(fc.record({ exchange: host, priority: fc.nat(2) }), { maxLength: 3 }),
    }),
    oneOf("SERVFAIL", undefined),
  );
  const zones = fc.record({ "a.example": entry, "b.example": entry, "c.example": entry });
  const clients = oneOf("192.0.2.7", "192.0.2.9", "198.51.100.1", "2001:db8::9", "3fff::1", "::ffff:c000:207");
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(zones, clients, async (zone, ip) => {
      const resolver = tableResolver(zone);
      const status = await evaluatePlainSpf("A.example", ip, new Deadline(resolver));
      seen.add(status);
      if (!status) return;
      const oracle = await spf({ ip, sender: "x@A.example", mta: "mx", strict: true, resolver: resolver.resolve });
      expect(status).toBe(oracle.status.result);
    }),
    { seed: 1, numRuns: 600 },
  );
  expect(seen).toEqual(new Set(["pass", "fail", "softfail", "neutral", "none", undefined]));
});

test("a body has mailauth's hash", () => {
  const deadline = new Deadline(tableResolver());
  const bodies = textOf("a", "\xa0", " ", "  ", "\t", "\r", "\r\n", "\r\n\r\n", "word ".repeat(9));
  fc.assert(
    fc.property(bodies, oneOf("simple", "relaxed"), (text, bodyCanon) => {
      const body = Buffer.from(text, "latin1");
      const oracle = dkimBody(bodyCanon, "sha256", "");
      oracle.update(body);
      expect(bodyHashFor({ bodyCanon, maxBodyLength: "" }, body, deadline).hash).toBe(oracle.digest("base64"));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test("a changed field passes just when mailauth's own verifier passes it", async () => {
  const { resolve } = tableResolver(bankZone());
  const messages = await Promise.all(
    ["relaxed/relaxed", "simple/simple"].map((canonicalization) =>
      sign(`${HEADER}Cc: a b\r\nCc: \r\n\r\nText\r\n`, { canonicalization }),
    ),
  );
  const space = oneOf("", "", " ", "\t", "\r\n ", " \r\n\t ", "\xa0", "\v");
  const field = fc
    .tuple(oneOf("Cc", "cC", "Cc ", "Cc\t "), fc.array(space, { minLength: 3, maxLength: 3 }))
    .map(([name, [before, between, after]]) => `${name}:${before}a ${between}b${after}`);
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(oneOf(...messages), field, async (signed, changed) => {
      const message = signed.replace("Cc: a b", changed);
      const { results } = await dkimVerify(Buffer.from(message, "latin1"), { resolver: resolve });
      seen.add(results[0].status.result);
      expect((await check(message)).dkim[0].status).toBe(results[0].status.result);
    }),
    { seed: 1, numRuns: 100 },
  );
  expect(seen).toEqual(new Set(["pass", "fail"]));
});

test("a usual signature is read as mailauth reads it", () => {
  const choices = {
    v: [["1"], ["2", undefined]],
    a: [
      ["rsa-sha256", "ed25519-sha256"],
      ["rsa-sha1", "RSA-SHA256", " rsa-sha256", undefined],
    ],
    c: [
      ["relaxed/relaxed", "relaxed", "simple/relaxed", undefined],
      ["", "relaxed/", "odd"],
    ],
    d: [
      ["bank.example", "Bank.Example"],
      ["bank.example.", "bank .example", "", undefined],
    ],
    s: [
      ["s1", "2024", "a_b.c"],
      ["", "s1 ", undefined],
    ],
    i: [
      ["@bank.example", "a.b@Sub.bank.example", undefined],
      ["", "@other.example", "a..b@bank.example", "a=40b@-.bank.example"],
    ],
    t: [
      ["1700000000", "0", undefined],
      ["", "1e9", "soon"],
    ],
    x: [
      ["1800000000", "1", undefined],
      ["", "-1"],
    ],
    l: [[undefined], ["0", "7"]],
    h: [
      ["From:To", "to :\r\n\tfrom"],
      ["to", "fromage", "", undefined],
    ],
    z: [[undefined, "From:b=x|To:y"], [""]],
    bh: [["AA\r\n AA=="], ["", undefined]],
    b: [["BBBB", "\r\n\tBB BB= ", ""], [undefined]],
  };
  const tags = Object.entries(choices).map(([name, [usual, odd]]) =>
    mostly(oneOf(...usual), oneOf(...odd), 20).map((value) => (value === undefined ? [] : [`${name}=${value}`])),
  );
  const more = mostly(oneOf([]), oneOf(["b=CC"], ["B=CC"], ["d=evil.example"], ["d"], [""], ["b =CC"]));
  const lines = fc
    .tuple(fc.tuple(...tags, more), fc.nat(9), oneOf(";", "; ", ";\r\n\t"), oneOf("", ";", "; "))
    .map(
      ([chosen, first, gap, end]) =>
        `DKIM-Signature: ${[...chosen.slice(first), ...chosen.slice(0, first)].flat().join(gap)}${end}`,
    );
  let usualCount = 0;
  const property = fc.property(lines, (line) => {
    const usual = readUsualSignature(line);
    if (!usual) return;
    usualCount++;
    const oracle = Object.assign(parseDkimHeaders(line), { type: "DKIM" });
    new DkimVerifier().prepareSignature(oracle);
    const { parsed, withoutValue, warnings: _, ...facts } = usual;
    for (const [name, fact] of Object.entries(facts)) expect(fact, name).toEqual(oracle[name]);
    for (const [name, { value }] of Object.entries(parsed)) expect(value).toBe(oracle.parsed[name]?.value ?? "");
    expect(withoutValue).toBe(stripSignatureValue(line).toString());
    expect(oracle.skip ?? oracle.invalid).toBeUndefined();
    expect(oracle.warnings.filter((warning) => /^(?:missing-h|identity-domain)$/.test(warning))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
  expect(usualCount).toBeGreaterThan(200);
});

test("a key record is read as mailauth reads it", async () => {
  const SPKI = { type: "spki", format: "der" };
  // Any odd number will do for a modulus, as nothing is verified.
  const keys = [1016, 1024, 2048, 3072, 4096].map((bits) => {
    const n = Buffer.concat([Buffer.of(0xc1), randomBytes(bits / 8 - 2), Buffer.of(1)]).toString("base64url");
    const key = createPublicKey({ format: "jwk", key: { kty: "RSA", n, e: "AQAB" } });
    return key.export(SPKI).toString("base64");
  });
  const tags = fc.array(
    mostly(
      oneOf("k=rsa", " h=sha256", "h=sha1:sha256", "s=email", "t=s", "t = y", "n=a note", "g=*"),
      oneOf("k=ed25519", "h=sha1", "s=web", "t=y:s", "v=DKIM2", "p=", "T=s", ""),
      4,
    ),
    { maxLength: 2 },
  );
  const data = fc.tuple(oneOf(...keys), mostly(oneOf(""), oneOf("A", "="))).map((parts) => `p=${parts.join("")}`);
  const outcome = (reading, toKey) =>
    reading.then(
      ({ publicKey, flags, keyType }) => [toKey(publicKey).export(SPKI).toString("base64"), flags, keyType],
      ({ code }) => code,
    );
  await fc.assert(
    fc.asyncProperty(oneOf([], ["v=DKIM1"]), tags, data, tags, async (...parts) => {
      const record = parts.flat().join("; ");
      const oracle = getPublicKey("DKIM", "", 1024, async () => [[record]], { hashAlgo: "sha256" });
      const expected = await outcome(oracle, createPublicKey);
      expect(await outcome(keyIn([[record]]), (key) => key)).toEqual(expected);
    }),
    { seed: 1, numRuns: 200 },
  );
});
