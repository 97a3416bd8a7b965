// What the world sees of our domains. Every question goes to the configured resolver.

import { createPublicKey } from "node:crypto";
import { networkInterfaces } from "node:os";
import { Deadline } from "../../auth/deadline.js";
import { lookupDmarcPolicy } from "../../auth/dmarc.js";
import { keyIn } from "../../auth/public-keys.js";
import type { SigningKey } from "../../auth/signing/settings.js";
import { checkSpf } from "../../auth/spf.js";
import { type DnsRecords, isNoRecord, type Resolver } from "../../net/dns.js";
import { isPublicAddress } from "../../net/networks.js";
import { bytesOf, reversedLabels } from "../../net/prefix.js";
import type { ReportsConfig } from "../../reports/schema.js";
import { reasonOf } from "../../util/reason.js";
import { type Finding, findingsOf } from "./finding.js";
import { dmarcEntry, isPublicName, mailHost, mxEntry, spfEntry, tlsRptEntry } from "./records.js";

export interface Site extends ReportsConfig {
  readonly keys: readonly SigningKey[];
  readonly serverName: string;
  /** Outgoing mail leaves from another's address. */
  readonly hasRelayHost: boolean;
}

type Report = ReturnType<typeof findingsOf>;

/** From a range for documentation, so that no sound SPF record lists it. */
const STRANGER = "203.0.113.254";
const SPKI = { type: "spki", format: "der" } as const;
const RESOLVER_FIX =
  'Check the resolver (/etc/resolv.conf, or nameserver under "dns") and the name servers of the domain.';

export class DnsChecks {
  readonly #site: Site;
  readonly #resolver: Resolver;

  constructor(site: Site, resolver: Resolver) {
    this.#site = site;
    this.#resolver = resolver;
  }

  async all(): Promise<Finding[]> {
    const { domains, keys } = this.#site;
    const each = (check: string, run: (domain: string, report: Report) => Promise<Finding>) =>
      domains.map((domain) => attempt(check, (report) => run.call(this, domain, report)));
    const findings = await Promise.all([
      ...each("mx", this.#mx),
      ...each("spf", this.#spf),
      ...keys.map((key) => attempt("dkim", (report) => this.#dkim(key, report))),
      ...each("dmarc", this.#dmarc),
      attempt("reverse-dns", (report) => this.#reverse(report)),
      ...each("mta-sts", this.#mtaSts),
      ...each("tls-rpt", this.#tlsRpt),
    ]);
    return findings.flat();
  }

  async #mx(domain: string, { ok, advice, fault }: Report): Promise<Finding> {
    const { serverName } = this.#site;
    const publish = `Publish: ${mxEntry(domain, mailHost(serverName, domain))}`;
    const hosts = await this.#exchanges(domain);
    if (hosts.length === 0) return fault(`${domain} has no MX record that names a host`, publish);
    const addresses = await Promise.all(hosts.map((host) => this.#addresses(host)));
    const dead = hosts.filter((_, index) => addresses[index]?.length === 0);
    if (dead.length > 0) {
      const text = `${dead.join(", ")}, the MX of ${domain}, has no public address`;
      return (dead.length < hosts.length ? advice : fault)(
        text,
        "Publish an A or AAAA record for it, or correct the MX record.",
      );
    }
    const ours = [...localAddresses(), ...(isPublicName(serverName) ? await this.#addresses(serverName) : [])];
    const text = `mail for ${domain} goes to ${hosts.join(", ")}`;
    if (addresses.flat().some((address) => ours.includes(address))) return ok(text);
    return advice(
      `${text}, which does not seem to be this host`,
      `That is right behind a proxy or NAT. If not: ${publish}`,
    );
  }

  async #spf(domain: string, { ok, advice, fault }: Report): Promise<Finding> {
    const { serverName: helo, hasRelayHost } = this.#site;
    const ask = async (ip: string) => {
      const question = { ip, helo, hostname: helo, sender: `postmaster@${domain}` };
      return { ip, ...(await checkSpf(question, new Deadline(this.#resolver))).result };
    };
    const { status, reason } = await ask(STRANGER);
    if (status === "none") {
      return fault(
        reason,
        `Publish: ${spfEntry(domain)}${hasRelayHost ? ', with the "include:" of your relay host' : ""}`,
      );
    }
    if (status === "temperror") return fault(reason, RESOLVER_FIX);
    if (status === "permerror")
      return fault(reason, 'Correct it. A domain has one "v=spf1" record, with at most 10 look-ups.');
    if (status === "pass") return fault(`the SPF record of ${domain} permits everyone`, "End it with ~all or -all.");
    if (hasRelayHost)
      return ok(`the SPF record of ${domain} is well formed; whether it lists the relay host was not checked`);
    const results = await Promise.all((await this.#sendingAddresses()).map(ask));
    if (results.length === 0)
      return advice(
        `the SPF record of ${domain} was not tried, as this host's address is not known`,
        "Mend the MX record first.",
      );
    const refused = results.find((result) => result.status !== "pass");
    if (!refused) return ok(`${domain} permits ${results.map(({ ip }) => ip).join(" and ")}`);
    return fault(refused.reason, `Add to its SPF record: ${refused.ip.includes(":") ? "ip6" : "ip4"}:${refused.ip}`);
  }

  async #dkim({ domain, selector, pem, path }: SigningKey, { ok, fault }: Report): Promise<Finding> {
    const name = `${selector}._domainkey.${domain}`;
    const fix = 'Publish what "postern dkim record" prints, as the only TXT record of that name.';
    const records = await this.#texts(name, /(^|;)\s*p\s*=/);
    if (records.length === 0) return fault(`${name} has no DKIM record, so our signatures fail`, fix);
    if (records.length > 1) return fault(`${name} has several DKIM records, of which a receiver may take any`, fix);
    try {
      const { publicKey } = await keyIn([records]);
      const isOurs = createPublicKey(pem).export(SPKI).equals(publicKey.export(SPKI));
      return isOurs ? ok(`${name} matches our key`) : fault(`${name} holds another key than ${path}`, fix);
    } catch (error) {
      return fault(`the record at ${name} cannot be used: ${reasonOf(error)}`, fix);
    }
  }

  async #dmarc(domain: string, { ok, advice, fault }: Report): Promise<Finding> {
    const found = await lookupDmarcPolicy(domain, this.#resolver);
    if (found.status === "found") return ok(`the policy of ${domain} is "${found.published}"`);
    if (found.status === "temperror")
      return fault(`the DMARC policy of ${domain} could not be looked up`, RESOLVER_FIX);
    const isBroken = (await this.#texts(`_dmarc.${domain}`, /dmarc/i)).length > 0;
    return isBroken
      ? fault(
          `the DMARC record of ${domain} is faulty, or there are several`,
          `Publish just one, such as: ${dmarcEntry(domain, this.#site)}`,
        )
      : advice(
          `${domain} has no DMARC policy, which big receivers ask for`,
          `Publish: ${dmarcEntry(domain, this.#site)}`,
        );
  }

  async #reverse({ ok, advice, fault }: Report): Promise<Finding[]> {
    const { serverName, hasRelayHost } = this.#site;
    if (hasRelayHost) return [ok("it is not needed, as mail leaves through a relay host")];
    const rename = 'write its name into the file "mailname" beside smtpd.conf';
    const addresses = await this.#sendingAddresses();
    if (addresses.length === 0) {
      return [
        advice(
          `DNS has no public address for ${serverName}, smtpd's name`,
          `Publish this host's address, and ${rename}.`,
        ),
      ];
    }
    return Promise.all(
      addresses.map(async (ip) => {
        const zone = bytesOf(ip).length === 4 ? "in-addr.arpa" : "ip6.arpa";
        const names = (await this.#find(`${reversedLabels(ip)}.${zone}`, "PTR")).map((name) => name.toLowerCase());
        const forward = await Promise.all(names.map((name) => this.#addresses(name)));
        const confirmed = names.filter((_, index) => forward[index]?.includes(ip));
        const fix = `Have the provider of ${ip} set its PTR record to this host's name`;
        if (confirmed.includes(serverName)) return ok(`${ip} and ${serverName} point at each other`);
        if (confirmed.length > 0)
          return advice(
            `${ip} is called ${confirmed[0]}, but smtpd may greet as ${serverName}`,
            `${fix}, and ${rename}.`,
          );
        const problem = names.length > 0 ? `is called ${names[0]}, which does not point back` : "has no reverse DNS";
        return fault(`${ip} ${problem}, so big receivers refuse its mail`, `${fix}.`);
      }),
    );
  }

  async #mtaSts(domain: string, { ok, advice }: Report): Promise<Finding> {
    const host = `mta-sts.${domain}`;
    const fix = `Serve a policy at https://${host}/.well-known/mta-sts.txt, and publish: _${host}. IN TXT "v=STSv1; id=1"`;
    const flaw = flawIn(await this.#texts(`_${host}`, /^v=STS/i), /^v=STSv1\s*;(.*;)?\s*id=[A-Za-z\d]{1,32}\s*(;|$)/);
    if (flaw) return advice(`${domain} has ${flaw} MTA-STS record, with which senders would insist on TLS`, fix);
    const isServed = (await this.#addresses(host)).length > 0;
    return isServed
      ? ok(`${domain} announces a policy`)
      : advice(`${domain} announces a policy, but ${host} has no address`, fix);
  }

  async #tlsRpt(domain: string, { ok, advice }: Report): Promise<Finding> {
    const name = `_smtp._tls.${domain}`;
    const flaw = flawIn(await this.#texts(name, /^v=TLSRPT/i), /^v=TLSRPTv1\s*;(.*;)?\s*rua=(mailto:|https:\/\/)\S/);
    if (!flaw) return ok(`${domain} asks for reports`);
    const fix = `Publish: ${tlsRptEntry(domain, this.#site)}`;
    return advice(`${domain} has ${flaw} TLS-RPT record, with which senders would report failures of TLS`, fix);
  }

  /** Those of smtpd's name, or else of the first MX. */
  async #sendingAddresses(): Promise<string[]> {
    const { serverName, domains } = this.#site;
    const named = isPublicName(serverName) ? await this.#addresses(serverName) : [];
    if (named.length > 0 || !domains[0]) return named;
    const [host] = await this.#exchanges(domains[0]);
    return host ? this.#addresses(host) : [];
  }

  async #exchanges(domain: string): Promise<string[]> {
    const records = (await this.#find(domain, "MX")).sort((a, b) => a.priority - b.priority);
    return records.map(({ exchange }) => exchange.toLowerCase().replace(/\.$/, "")).filter(Boolean);
  }

  async #addresses(host: string): Promise<string[]> {
    return (await Promise.all([this.#find(host, "A"), this.#find(host, "AAAA")])).flat().filter(isPublicAddress);
  }

  async #texts(name: string, wanted: RegExp): Promise<string[]> {
    return (await this.#find(name, "TXT")).map((strings) => strings.join("")).filter((text) => wanted.test(text));
  }

  #find<Type extends keyof DnsRecords>(name: string, type: Type): Promise<DnsRecords[Type]> {
    return this.#resolver.resolve(name, type).catch((error) => (isNoRecord(error) ? [] : Promise.reject(error)));
  }
}

function attempt(check: string, run: (report: Report) => Promise<Finding | Finding[]>): Promise<Finding | Finding[]> {
  const report = findingsOf(check);
  const complain = ["mta-sts", "tls-rpt"].includes(check) ? report.advice : report.fault;
  return run(report).catch((error) => complain(`DNS gave no answer: ${reasonOf(error)}`, RESOLVER_FIX));
}

function flawIn([record, second]: readonly string[], form: RegExp): string | undefined {
  if (record === undefined) return "no";
  if (second !== undefined) return "more than one";
  return form.test(record) ? undefined : "a faulty";
}

function localAddresses(): string[] {
  return Object.values(networkInterfaces()).flatMap((all) => all?.map(({ address }) => address) ?? []);
}
