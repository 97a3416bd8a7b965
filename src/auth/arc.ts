import { getARChain, verifyASChain } from "mailauth/lib/arc/index.js";
import { normalizeDomainName, type PublicKey, parseDkimHeaders, type Signature, toALabel } from "mailauth/lib/tools.js";
import { errorOf, isFailure } from "../net/dns.js";
import { reasonOf } from "../util/reason.js";
import type { Deadline } from "./deadline.js";
import { keyIn } from "./public-keys.js";
import type { ArcResult } from "./results.js";
import { isPadded, lineOf, type SignedMessage } from "./signed-message.js";

interface ArcSet {
  readonly "arc-seal": Signature;
  readonly "arc-message-signature": Signature;
  readonly "arc-authentication-results": Signature;
}

export const ARC_FIELDS: ReadonlySet<string> = new Set([
  "arc-seal",
  "arc-message-signature",
  "arc-authentication-results",
]);

export const NO_ARC: ArcResult = { status: "none", sealer: undefined, sealedResults: {}, reason: "no ARC chain" };

/** Several times the size of a field with a 4096-bit signature or with many results. */
const MAX_FIELD_BYTES = 16 * 1024;
const MAX_NAME_LENGTH = 255;
const RESULTS_INSTANCE = /^arc-authentication-results: ?i=\d+;/i;

export async function checkArc(message: SignedMessage, dns: Deadline): Promise<ArcResult> {
  let sealer: string | undefined;
  const broken = (status: "fail" | "temperror", reason: string): ArcResult => ({ ...NO_ARC, status, sealer, reason });
  const rows = message.fields
    .filter(({ name }) => ARC_FIELDS.has(name))
    .map((field) => ({ key: field.name, line: lineOf(field) }));
  if (rows.some(({ line }) => line.length > MAX_FIELD_BYTES || isPadded(line))) {
    return broken("fail", "an ARC field is malformed");
  }

  const dnsFailures = new Set<unknown>();
  try {
    const chain = readChain(rows);
    const newest = chain.at(-1);
    if (!newest) return NO_ARC;
    if (chain.some(hasOverlongName)) return broken("fail", "an ARC field is malformed");
    sealer = normalizeDomainName(String(newest["arc-seal"].parsed.d?.value));

    const signature = newest["arc-message-signature"];
    signature.type = "ARC";
    const { status, unsignedBytes, reason } = await message.verify(signature);
    if (status !== "pass" || unsignedBytes > 0) {
      return broken(status === "temperror" ? status : "fail", `the newest message signature: ${reason}`);
    }

    const options = { strict: true, keyCache: sealKeys(dns, dnsFailures) };
    await verifyASChain({ chain } as never, options as never);
    const sealedResults = readResults(parseDkimHeaders(newest["arc-authentication-results"].original).parsed);
    return { status: "pass", sealer, sealedResults, reason: `sealed by ${sealer} as hop ${chain.length}` };
  } catch (error) {
    return broken(dnsFailures.has(error) ? "temperror" : "fail", reasonOf(error));
  }
}

/** Throws if it is malformed. Results are slow to parse and count only once it has passed, so they are left unread. */
function readChain(rows: readonly { key: string; line: string | Buffer }[]): ArcSet[] {
  const wholeLines = new Map<string | Buffer, string>();
  const parsed = rows.map((row) => {
    const start = typeof row.line === "string" && RESULTS_INSTANCE.exec(row.line)?.[0];
    if (!start) return row;
    wholeLines.set(start, row.line as string);
    return { key: row.key, line: start };
  });
  const chain = (getARChain({ parsed } as never, { strict: true }) || []) as unknown as ArcSet[];
  for (const { "arc-authentication-results": results } of chain) {
    results.original = wholeLines.get(results.original) ?? results.original;
  }
  return chain;
}

function hasOverlongName(set: ArcSet): boolean {
  return [set["arc-seal"], set["arc-message-signature"]].some(
    ({ parsed }) => `${parsed.s?.value}.${parsed.d?.value}`.length > MAX_NAME_LENGTH,
  );
}

/** Notes which errors came from DNS being away, for mailauth throws them like those of a bad seal. */
function sealKeys(dns: Deadline, dnsFailures: Set<unknown>): { get(type: string, name: string): Promise<PublicKey> } {
  async function keyAt(name: string): Promise<PublicKey> {
    const answer = await dns.lookUp(name, "TXT");
    if (!answer.code) return keyIn(answer.records);
    const error = errorOf(answer, name);
    if (isFailure(answer)) dnsFailures.add(error);
    throw error;
  }
  return {
    get(_type, name) {
      const key = keyAt(toALabel(name));
      // mailauth asks for all keys ahead and drops those promises. Their rejection would end the process.
      key.catch(() => {});
      return key;
    },
  };
}

/** mailauth gives a list for `dkim` and one entry for any other method. Of several results, a pass counts. */
function readResults(parsed: Record<string, unknown>): Record<string, string> {
  const results: Record<string, string> = {};
  for (const [method, entries] of Object.entries(parsed)) {
    const values = [entries].flat().map((entry) => String((entry as { value?: unknown }).value ?? "").toLowerCase());
    const result = values.includes("pass") ? "pass" : values[0];
    if (method !== "i" && result) results[method] = result;
  }
  return results;
}
