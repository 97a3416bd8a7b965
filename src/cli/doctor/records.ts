// The DNS records that a domain needs, as lines of a zone file.
import { dnsRecord } from "../../auth/signing/keys.js";
import type { SigningKey } from "../../auth/signing/settings.js";
import { reportAddressOf } from "../../reports/addresses.js";
import { dmarcZoneLine, withAddress } from "../../reports/record.js";
import type { ReportsConfig } from "../../reports/schema.js";

/** One string of a TXT record holds 255 bytes. */
const TXT_STRING = /.{1,255}/g;

export const mxEntry = (domain: string, host: string): string => `${domain}. IN MX 10 ${host}.`;

export const spfEntry = (domain: string): string => `${domain}. IN TXT "v=spf1 mx ~all"`;

export const dmarcEntry = (domain: string, config: Pick<ReportsConfig, "reports">): string =>
  dmarcZoneLine(domain, withAddress({}, reportAddressOf(domain, config)));

export const tlsRptEntry = (domain: string, config: Pick<ReportsConfig, "reports">): string =>
  `_smtp._tls.${domain}. IN TXT "v=TLSRPTv1; rua=mailto:${reportAddressOf(domain, config)}"`;

export function dkimEntry({ domain, selector, pem }: Pick<SigningKey, "domain" | "selector" | "pem">): string {
  const strings = dnsRecord(pem).match(TXT_STRING) ?? [];
  return `${selector}._domainkey.${domain}. IN TXT ( ${strings.map((text) => `"${text}"`).join("\n\t")} )`;
}

/** The name under which other servers find this one. */
export function mailHost(serverName: string, domain: string): string {
  return isPublicName(serverName) ? serverName : `mail.${domain}`;
}

export function isPublicName(name: string): boolean {
  return (
    /^[\w-]+(\.[\w-]+)+$/.test(name) && !/\.(local|localdomain|localhost|lan|internal|home|arpa|my\.domain)$/.test(name)
  );
}
