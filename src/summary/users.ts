// Whose mail a recipient's is, and who gets a summary. A user is an address without its tag: smtpd's aliases take the
// summary to the very people who would have had the mail.
import { findTarget, listsBehindAlias, plainAddress } from "../lists/addresses.js";
import { domainOf } from "../mail/addresses.js";
import { isOurDomain } from "../mail/domains.js";
import { envelopeAddress } from "../mail/envelope.js";
import type { SummarySection } from "./schema.js";
import type { Frequency, Site } from "./site.js";

/** The tag of the address that takes a user's requests. */
export const TAG = "postern";

export function splitTag({ delimiter }: SummarySection, recipient: string): { user: string; tag: string } {
  const { address, domain } = envelopeAddress(recipient, "");
  const [name, ...tag] = address.slice(0, address.lastIndexOf("@")).split(delimiter);
  return { user: `${name}@${domain}`, tag: tag.join(delimiter) };
}

export function requestAddress({ delimiter }: SummarySection, user: string, token?: string): string {
  return user.replace("@", `${delimiter}${TAG}${token ? `-${token}` : ""}@`);
}

/** Why this address can have no summary, if it cannot. */
export function whyNoUser({ settings, config, lists }: Pick<Site, "settings" | "config" | "lists">, address: string) {
  const { user } = splitTag(config, address);
  const domain = domainOf(user);
  const { spam_address, ham_address, autolearn } = settings.classifier;
  const forms = [envelopeAddress(address, "").address, user];
  const isAmong = (all: readonly (string | undefined)[]): boolean => forms.some((form) => all.includes(form));
  if (!plainAddress(user)) return "it is no address that smtpd takes";
  if (/^srs[01]=/i.test(address)) return "it is an SRS address, which leads to a stranger";
  if (!isOurDomain(domain, settings)) return `${domain} is not among "domains"`;
  if (isAmong(config.never) || config.never.includes(`@${domain}`)) return "it is in summary.never";
  if (forms.some((form) => findTarget(lists, form, "") || listsBehindAlias(lists, form, "").length > 0))
    return "it belongs to a mailing list";
  return isAmong([spam_address, ham_address, ...autolearn.spam_traps]) ? "it is a training address" : undefined;
}

export function userOf(site: Site, recipient: string): string | undefined {
  return whyNoUser(site, recipient) ? undefined : splitTag(site.config, recipient).user;
}

/** The user's own choice counts first, then their address in the configuration, then their domain. */
export function frequencyOf({ daily, weekly }: SummarySection, user: string, choice: Frequency | undefined): Frequency {
  const configured = (name: string) => (daily.includes(name) ? "daily" : weekly.includes(name) ? "weekly" : undefined);
  return choice ?? configured(user) ?? configured(`@${domainOf(user)}`) ?? "off";
}
