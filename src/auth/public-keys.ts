import { createPublicKey } from "node:crypto";
import { getPublicKey, type PublicKey } from "mailauth/lib/tools.js";
import { BoundedCache } from "../util/bounded-cache.js";

/** RFC 8301. */
const MIN_RSA_BITS = 1024;

const HAS_KEY = /(?:^|;)\s*p\s*=/;
/** Those that allow what we do with a key. */
const USUAL_TAG = String.raw`(?:k=rsa|h=(?:sha1:)?sha256|s=(?:email|\*)|t=[sy]|[gn]=[^;]*)`;
const USUAL_RECORD = new RegExp(`^(?:v=DKIM1;)?(?:${USUAL_TAG};)*p=([A-Za-z0-9+/]+={0,2})(?:;${USUAL_TAG})*;?$`);
const LAST_FLAG = /^(?:.*;)?t=([sy])/;
/** How an RSA key of 1,024, 2,048 or 4,096 bits with the usual exponent is written, and where PKCS #1 starts in it. */
const USUAL_KEYS = [
  { pattern: /^MIGfMA0GCSqGSIb3DQEBAQUAA4GNADCBiQKBgQ[CD].{170}[AQgw]IDAQAB$/, start: 22 },
  { pattern: /^MIIBIjANBgkqhkiG9w0BAQEFAAOCAQ8AMIIBCgKCAQEA[g-z\d+/].{340}[AQgw]IDAQAB$/, start: 24 },
  { pattern: /^MIICIjANBgkqhkiG9w0BAQEFAAOCAg8AMIICCgKCAgEA[g-z\d+/].{681}[AEIMQUYcgkosw048]CAwEAAQ==$/, start: 24 },
];

/** By the text of the record, so DNS still decides which key is current. Parsing a key costs more than using it. */
const parsedKeys = new BoundedCache<PublicKey>({ entries: 1000, bytes: 1024 * 1024 });

/** The key for SHA-256 among the TXT records of a selector. Rejects with mailauth's error codes. */
export async function keyIn(records: readonly string[][]): Promise<PublicKey> {
  const texts = records.map((strings) => strings.join(""));
  // A wildcard or a site's verification token may stand beside the key.
  const record = texts.find((text) => HAS_KEY.test(text)) ?? texts[0] ?? "";
  const cached = parsedKeys.get(record);
  if (cached) return cached;
  const key = usualKey(record) ?? (await anyKey(record));
  parsedKeys.set(record, key, record.length);
  return key;
}

/** OpenSSL 3.0 reads a key in 11 µs as PKCS #1, and in 260 µs as it is published. */
function usualKey(record: string): PublicKey | undefined {
  const tags = record.replace(/\s+/g, "");
  const data = USUAL_RECORD.exec(tags)?.[1] ?? "";
  const start = USUAL_KEYS.find(({ pattern }) => pattern.test(data))?.start;
  if (!start) return undefined;
  const flag = LAST_FLAG.exec(tags)?.[1];
  const key = Buffer.from(data, "base64").subarray(start);
  return {
    publicKey: createPublicKey({ key, format: "der", type: "pkcs1" }),
    keyType: "rsa",
    flags: flag ? [flag] : [],
  };
}

async function anyKey(record: string): Promise<PublicKey> {
  const key = await getPublicKey("DKIM", "", MIN_RSA_BITS, async () => [[record]], { hashAlgo: "sha256" });
  return { publicKey: createPublicKey(key.publicKey), keyType: key.keyType, flags: key.flags };
}
