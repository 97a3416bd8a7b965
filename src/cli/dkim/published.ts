// What DNS says of a key of ours.
import { createPublicKey } from "node:crypto";
import { Resolver as NodeResolver } from "node:dns/promises";
import { isIPv6 } from "node:net";
import { keyIn } from "../../auth/public-keys.js";
import { isNoRecord, type Resolver } from "../../net/dns.js";
import type { ResolverOptions } from "../../net/name-servers.js";
import { reasonOf } from "../../util/reason.js";

const SPKI = { type: "spki", format: "der" } as const;
const MAX_NAME_SERVERS = 13;

/** The records at `name` that hold a key. One with an empty `p=` has been revoked. Throws if DNS is away. */
export async function keyRecordsAt(name: string, resolver: Resolver): Promise<string[]> {
  const texts = await resolver.resolve(name, "TXT").catch((error) => {
    if (isNoRecord(error)) return [];
    throw new Error(`DNS gave no answer for ${name} (${error.code}). Run this again later.`);
  });
  return texts.map((strings) => strings.join("")).filter((text) => /(?:^|[;"])\s*p\s*=\s*[^\s;]/.test(text));
}

/** Why receivers could not verify with these records, or undefined if they can. */
export async function faultOf(records: readonly string[], pem: string): Promise<string | undefined> {
  const [record = ""] = records;
  if (records.length > 1) return "there are several records, and a receiver may take any";
  if (/["\\]/.test(record)) return "the record has quotes or backslashes in its value";
  if (/(?:^|;)\s*v\s*=/.test(record) && !/^\s*v\s*=\s*DKIM1\s*;/.test(record))
    return "the record does not start with v=DKIM1;";
  try {
    const { publicKey } = await keyIn([[record]]);
    const isOurs = createPublicKey(pem).export(SPKI).equals(publicKey.export(SPKI));
    if (!isOurs) return "the record holds another key";
    // Without k= a key is RSA to receivers, whatever its length.
    const type = /(?:^|;)\s*k\s*=\s*(\w+)/.exec(record)?.[1] ?? "rsa";
    return type === createPublicKey(pem).asymmetricKeyType ? undefined : "the record names the wrong kind of key in k=";
  } catch (error) {
    return `the record is cut short or malformed (${reasonOf(error)})`;
  }
}

/**
 * The domain's own name servers that deny `name`, as a secondary does until it has the new zone. One that cannot be
 * reached does not count: many hosts may ask only their resolver. Our DNS client has no NS queries, so this is Node's.
 */
export async function serversLacking(name: string, options: ResolverOptions, port = 53): Promise<string[]> {
  const asking = (servers: readonly string[]): NodeResolver => {
    const resolver = new NodeResolver({ timeout: Math.ceil(options.timeout * 1000), tries: 1 });
    if (servers.length > 0) resolver.setServers(servers);
    return resolver;
  };
  const resolver = asking(options.nameserver);
  const lacks = async (host: string): Promise<boolean> => {
    const [address] = await resolver.resolve4(host).catch(() => resolver.resolve6(host));
    const server = asking([isIPv6(address ?? "") ? `[${address}]:${port}` : `${address}:${port}`]);
    return server.resolveTxt(name).then(
      () => false,
      (error) => error.code === "ENOTFOUND",
    );
  };
  for (let labels = name.split(".").slice(1); labels.length > 1; labels = labels.slice(1)) {
    const hosts = (await resolver.resolveNs(labels.join(".")).catch(() => [])).slice(0, MAX_NAME_SERVERS);
    const answers = await Promise.all(hosts.map((host) => lacks(host).catch(() => false)));
    if (hosts.length > 0) return hosts.filter((_, index) => answers[index]);
  }
  return [];
}
