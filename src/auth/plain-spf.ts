// SPF for the records that nearly all domains have: faultless, and without macros. mailauth takes several times as long
// for them, and judges all the others, so each error is found and worded there.
import { isIPv6 } from "node:net";
import { isFailure } from "../net/dns.js";
import { readAddress, readNetwork } from "../net/networks.js";
import type { Deadline } from "./deadline.js";
import type { SpfStatus } from "./results.js";

/** RFC 7208, 4.6.4. */
const MAX_LOOKUPS = 10;
const MAX_VOID_LOOKUPS = 2;
const MAX_NAME_LENGTH = 253;

const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
const PREFIX_4 = String.raw`(?:/(?:3[0-2]|[12]?\d))?`;
const PREFIX_6 = String.raw`(?:/(?:12[0-8]|1[01]\d|[1-9]?\d))?`;
const NAME = String.raw`(?:[\w-]{1,63}\.)+[a-zA-Z][a-zA-Z\d]{0,62}`;
const MECHANISM = String.raw`all|include:${NAME}|(?:a|mx)(?::${NAME})?${PREFIX_4}|ip4:(?:${OCTET}\.){3}${OCTET}${PREFIX_4}|ip6:[\da-fA-F:]+${PREFIX_6}`;
const PLAIN_RECORD = new RegExp(`^v=spf1(?: +[-+~?]?(?:${MECHANISM}))*(?: +redirect=${NAME})? *$`);
const PLAIN_HOST = new RegExp(`^${NAME}$`);
const PLAIN_SENDER_DOMAIN = /^(?:[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?\.)+[a-z][a-z\d]{0,62}$/i;
const IS_SPF = /^v=spf1(?: |$)/i;
const IPV6_NETWORKS = /(?<=[ +~?-]ip6:)[^ /]+/g;
const TERM = /^([-+~?]?)(\w+)[:=]?([^/]*)\/?(.*)/;

const STATUS_OF: Readonly<Record<string, SpfStatus>> = { "-": "fail", "~": "softfail", "?": "neutral" };

/** Undefined if anything on the way is not plain, is faulty, is over a limit or gets no answer. */
export function evaluatePlainSpf(
  domain: string,
  ip: string,
  dns: Deadline,
): Promise<SpfStatus | undefined> | undefined {
  const client = ip.includes(":") && ip.includes(".") ? undefined : readAddress(ip);
  if (client === undefined || domain.length > MAX_NAME_LENGTH || !PLAIN_SENDER_DOMAIN.test(domain)) return undefined;
  return new Evaluation(client, dns).statusOf(domain.toLowerCase());
}

class Evaluation {
  readonly #client: number | bigint;
  readonly #dns: Deadline;
  #lookups = 0;
  #voidLookups = 0;

  constructor(client: number | bigint, dns: Deadline) {
    this.#client = client;
    this.#dns = dns;
  }

  async statusOf(domain: string): Promise<SpfStatus | undefined> {
    const answer = await this.#dns.lookUp(domain, "TXT");
    const record = isFailure(answer) ? undefined : plainRecordIn(answer.records);
    if (!record) return record === "" ? "none" : undefined;

    const ownFamily = typeof this.#client === "number" ? "ip4" : "ip6";
    const terms = record.split(" ");
    for (let index = 1; index < terms.length; index++) {
      const term = TERM.exec(terms[index] as string);
      if (!term) continue;
      const [kind, target, prefix] = [term[2] as string, term[3] || domain, term[4] as string];
      let matches: boolean | undefined = kind === "all";
      if (kind === "ip4" || kind === "ip6") matches = kind === ownFamily && this.#isIn(target, prefix);
      else if (!matches) {
        if (++this.#lookups > MAX_LOOKUPS || target.length > MAX_NAME_LENGTH) return undefined;
        if (kind === "a" || kind === "mx") matches = await this.#isHostOf(target, kind, prefix);
        else {
          const status = await this.statusOf(target);
          if (status === undefined || status === "none") return undefined;
          if (kind === "redirect") return status;
          matches = status === "pass";
        }
      }
      if (matches !== false) return matches && (STATUS_OF[term[1] as string] ?? "pass");
    }
    return "neutral";
  }

  async #isHostOf(domain: string, kind: "a" | "mx", ipv4Prefix: string): Promise<boolean | undefined> {
    const hosts = kind === "a" ? [domain] : await this.#exchangesOf(domain);
    if (!hosts) return undefined;
    const isIpv4 = typeof this.#client === "number";
    for (const host of hosts) {
      const answer = await this.#dns.lookUp(host, isIpv4 ? "A" : "AAAA");
      if (isFailure(answer) || (answer.code && kind === "a" && ++this.#voidLookups > MAX_VOID_LOOKUPS))
        return undefined;
      if (answer.records.some((address) => this.#isIn(address, isIpv4 ? ipv4Prefix : ""))) return true;
    }
    return false;
  }

  async #exchangesOf(domain: string): Promise<string[] | undefined> {
    const answer = await this.#dns.lookUp(domain, "MX");
    if (isFailure(answer) || (answer.code && ++this.#voidLookups > MAX_VOID_LOOKUPS)) return undefined;
    const hosts = answer.records.toSorted((a, b) => a.priority - b.priority).map(({ exchange }) => exchange);
    return hosts.length <= MAX_LOOKUPS && hosts.every((host) => PLAIN_HOST.test(host)) ? hosts : undefined;
  }

  #isIn(network: string, prefix: string): boolean {
    const client = this.#client;
    if (typeof client === "number") {
      const differing = client ^ (readAddress(network) as number);
      return Math.clz32(differing) >= Number(prefix || 32);
    }
    const { address, hostBits } = readNetwork(`${network}/${prefix || 128}`);
    return typeof address === "bigint" && (client ^ address) >> BigInt(hostBits) === 0n;
  }
}

/** "" if there is no SPF record. */
function plainRecordIn(texts: readonly string[][]): string | undefined {
  let record = "";
  for (const strings of texts) {
    const text = strings.join("");
    if (!IS_SPF.test(text)) continue;
    if (record || !PLAIN_RECORD.test(text)) return undefined;
    record = text;
  }
  return record.includes("ip6:") && !record.match(IPV6_NETWORKS)?.every(isIPv6) ? undefined : record;
}
