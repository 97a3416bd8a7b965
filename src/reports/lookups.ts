// What DNS adds to the reports. They can be read without it, so no failure here is an error.
import { isIP } from "node:net";
import { lookupDmarcPolicy } from "../auth/dmarc.js";
import type { DmarcPolicy } from "../auth/results.js";
import { isNoRecord, type Resolver } from "../net/dns.js";
import { bytesOf, reversedLabels } from "../net/prefix.js";
import { domainOf } from "./read/values.js";
import { type Tags, tagsOf } from "./record.js";

const none = (): never[] => [];

/** The domain's own DMARC record. Null if it has none or several, and undefined if DNS did not say. */
export async function publishedTags(domain: string, resolver: Resolver): Promise<Tags | null | undefined> {
  try {
    const texts = (await resolver.resolve(`_dmarc.${domain}`, "TXT")).map((strings) => strings.join(""));
    const [record, second] = texts.filter((text) => /^v\s*=\s*DMARC1\s*(;|$)/.test(text));
    return record && !second ? tagsOf(record) : null;
  } catch (error) {
    return isNoRecord(error) ? null : undefined;
  }
}

/** For a domain without a record of its own. */
export async function inheritedPolicy(domain: string, resolver: Resolver): Promise<DmarcPolicy | undefined> {
  const found = await lookupDmarcPolicy(domain, resolver);
  return found.status === "found" ? found.published : undefined;
}

async function addressesOf(host: string, resolver: Resolver): Promise<string[]> {
  const answers = [resolver.resolve(host, "A"), resolver.resolve(host, "AAAA")];
  return (await Promise.all(answers.map((answer) => answer.catch(none)))).flat();
}

export async function mxAddresses(domain: string, resolver: Resolver): Promise<string[]> {
  const hosts = (await resolver.resolve(domain, "MX").catch(none)).filter(({ exchange }) => domainOf(exchange));
  return (await Promise.all(hosts.map(({ exchange }) => addressesOf(exchange, resolver)))).flat();
}

/** Only a name that points back: whoever holds an address can call it anything. */
export async function confirmedName(ip: string, resolver: Resolver): Promise<string | undefined> {
  if (!isIP(ip)) return undefined;
  const zone = isIP(ip) === 4 ? "in-addr.arpa" : "ip6.arpa";
  const name = domainOf((await resolver.resolve(`${reversedLabels(ip)}.${zone}`, "PTR").catch(none))[0]);
  const addresses = name ? await addressesOf(name, resolver) : [];
  return addresses.some((address) => String(bytesOf(address)) === String(bytesOf(ip))) ? name : undefined;
}
