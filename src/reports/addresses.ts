// Where reports come to, and whose reports are believed.
import { isOurDomain } from "../mail/domains.js";
import type { ReportsConfig } from "./schema.js";

/**
 * Anyone can write a report. These are senders that no customer of a provider can pose as. Whole domains would take in
 * their bounces and notices, which carry what a stranger has attached.
 */
const PROVIDERS = [
  "noreply-dmarc-support@google.com",
  "noreply-smtp-tls-reporting@google.com",
  "dmarcreport@microsoft.com",
  "tlsrpt-noreply@microsoft.com",
  "noreply@dmarc.yahoo.com",
  "postmaster@amazonses.com",
  "reports@fastmaildmarc.com",
  "dmarc-support@alerts.comcast.net",
  "dmarc_support@corp.mail.ru",
];

/** `sender` is an author whom SPF or DKIM has proved. */
export function isTrustedReporter(sender: string | undefined, { reports }: ReportsConfig): boolean {
  if (sender === undefined) return false;
  const domain = sender.slice(sender.lastIndexOf("@"));
  return [...PROVIDERS, ...reports.trusted].some((pattern) => pattern === sender || pattern === domain);
}

/** `address` is in lower case. A "+tag" makes no difference. */
export function isReportAddress(address: string, config: ReportsConfig): boolean {
  const at = address.lastIndexOf("@");
  const [local, domain] = [address.slice(0, at), address.slice(at + 1)];
  const { address: wanted } = config.reports;
  return [local, local.split("+", 1)[0] ?? ""].some(
    (name) => wanted.includes(`${name}@${domain}`) || (wanted.includes(name) && isOurDomain(domain, config)),
  );
}

/** The address to publish. One in another domain would need that domain's consent in DNS (RFC 7489, section 7.1). */
export function reportAddressOf(domain: string, { reports }: Pick<ReportsConfig, "reports">): string {
  const addresses = reports.address.map((name) => (name.includes("@") ? name : `${name}@${domain}`));
  return addresses.find((address) => address.endsWith(`@${domain}`)) ?? addresses[0] ?? `postmaster@${domain}`;
}
