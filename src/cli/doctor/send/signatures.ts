// Has the running filter sign a message of each domain, and verifies that as a receiver would.
import { authenticate } from "../../../auth/verify.js";
import { parseMessage } from "../../../mail/message.js";
import type { Resolver } from "../../../net/dns.js";
import { type Finding, findingsOf } from "../finding.js";
import type { Trace } from "./prober.js";

const { ok, advice, fault } = findingsOf("send");
const TIMEOUT_MS = 20_000;

interface Expectation {
  readonly domain: string;
  /** Such as "mail from example.org". */
  readonly mail: string;
  /** Whether the configuration has a key for it. */
  readonly hasKey: boolean;
  /** Undefined with --offline. */
  readonly resolver: Resolver | undefined;
}

export async function checkSignature({ sighting, failure }: Trace, expected: Expectation): Promise<Finding> {
  const { domain, mail, hasKey, resolver } = expected;
  if (!sighting) return fault(`${mail} is refused: ${failure?.reply}`, "Read the mail log.");
  if (!sighting.signed) {
    const text = `${mail} leaves unsigned: ${sighting.unsigned ?? "the filter does not take it for ours"}`;
    return hasKey
      ? fault(text, 'Run "postern reload", so that the filter reads its keys anew.')
      : advice(text, `Run "postern dkim keygen ${domain}".`);
  }
  if (!resolver) return ok(`${mail} is signed; the key in DNS was not asked for`);
  const raw = Buffer.from(sighting.signed, "latin1");
  const { headers } = parseMessage(raw);
  const { dkim, dmarc } = await authenticate({
    ...{ raw, fields: headers.fields, authors: headers.addresses("from") },
    ...{ ip: undefined, helo: undefined, sender: undefined, hostname: domain, resolver, timeoutMs: TIMEOUT_MS },
  });
  const names = (results: typeof dkim) => results.map((each) => `${each.selector}._domainkey.${each.domain}`);
  const failed = dkim.filter(({ status }) => status !== "pass");
  if (dkim.length > 0 && failed.length === 0) {
    return dmarc.status === "fail"
      ? fault(
          `${mail} is signed as ${dkim[0]?.domain}, which its DMARC policy does not accept`,
          `Run "postern dkim keygen ${domain}".`,
        )
      : ok(`${mail} is signed, and verifies with ${names(dkim).join(" and ")}`);
  }
  return fault(
    `the signature on ${mail} does not verify with ${names(failed).join(" and ") || "DNS"}: ${failed[0]?.reason ?? dmarc.reason}`,
    'Publish what "postern dkim record" prints. If you have changed the key, run "postern reload".',
  );
}
