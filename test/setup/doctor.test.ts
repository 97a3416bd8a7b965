import { describe, expect, test } from "vitest";
import { dnsRecord } from "../../dist/auth/signing/keys.js";
import { DnsChecks } from "../../dist/cli/doctor/dns.js";
import { tableResolver } from "../support/dns.js";
import { KEY, KEY_RECORD } from "../support/filter.js";
import { ED25519, linesOf, MX, ZONE } from "./support.js";

describe("DNS", () => {
  async function check(changes, site) {
    const keys = [{ domain: "example.org", selector: "s1", pem: KEY, path: "our.key" }];
    const checks = new DnsChecks(
      { domains: ["example.org"], reports: { address: ["postmaster"] }, keys, serverName: "mx.example.org", ...site },
      tableResolver({ ...ZONE, ...changes }),
    );
    return linesOf(await checks.all());
  }
  const spf = (...TXT) => ({ "example.org": { MX, TXT } });
  const dkim = (...TXT) => ({ "s1._domainkey.example.org": { TXT } });

  test("a complete zone gets neither fault nor advice", async () => {
    expect(await check({})).toMatchObject({ faults: [], advice: [] });
    const keys = [{ domain: "example.org", selector: "s1", pem: ED25519 }];
    expect(await check(dkim(dnsRecord(ED25519)), { keys })).toMatchObject({ faults: [], advice: [] });
  });

  test.each([
    [
      { "example.org": { TXT: ["v=spf1 ip4:192.0.2.1 -all"] } },
      "no MX record that names a host => Publish: example.org. IN MX 10 mx.example.org.",
    ],
    [spf(), 'Publish: example.org. IN TXT "v=spf1 mx ~all"'],
    [spf("v=spf1 mx -all", "v=spf1 a -all"), "is faulty"],
    [spf("v=spf1 +all"), "permits everyone"],
    [spf("v=spf1 ip4:192.0.2.9 ~all"), "Add to its SPF record: ip4:192.0.2.1"],
    [dkim(), "has no DKIM record"],
    [dkim(dnsRecord(ED25519)), "holds another key than our.key"],
    [dkim(KEY_RECORD.slice(0, 255)), "cannot be used"],
    [dkim(KEY_RECORD, "v=DKIM1; p="), "several DKIM records"],
    [{ "s1._domainkey.example.org": "SERVFAIL" }, "DNS gave no answer"],
    [{ "_dmarc.example.org": { TXT: ["v=DMARC1; p=none", "v=DMARC1; p=reject"] } }, "there are several"],
    [{ "1.2.0.192.in-addr.arpa": {} }, "192.0.2.1 has no reverse DNS"],
    [{ "1.2.0.192.in-addr.arpa": { PTR: ["vps.example.net"] } }, "does not point back"],
    [{ "mx.example.org": { A: ["192.0.2.1"], AAAA: ["2001:db8::1"] } }, "2001:db8::1 has no reverse DNS"],
  ])("fault %#", async (changes, fault) => {
    expect((await check(changes)).faults).toEqual([expect.stringContaining(fault)]);
  });

  test.each([
    [{ "_dmarc.example.org": {} }, "no DMARC policy"],
    [{ "_mta-sts.example.org": {} }, "no MTA-STS record"],
    [{ "_mta-sts.example.org": { TXT: ["v=STSv1; id=2026-01-01"] } }, "a faulty MTA-STS record"],
    [{ "mta-sts.example.org": {} }, "mta-sts.example.org has no address"],
    [{ "_smtp._tls.example.org": "TIMEOUT" }, "DNS gave no answer"],
  ])("advice %#", async (changes, advice) => {
    expect(await check(changes)).toMatchObject({ faults: [], advice: [expect.stringContaining(advice)] });
  });

  test("behind a relay host, this host needs neither SPF nor reverse DNS", async () => {
    const changes = { ...spf("v=spf1 ip4:192.0.2.9 -all"), "1.2.0.192.in-addr.arpa": {} };
    expect((await check(changes, { hasRelayHost: true })).faults).toEqual([]);
  });
});
