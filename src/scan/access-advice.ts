// What to tell the operator about an allow or block entry that may not do what was meant.
import { getPublicSuffix } from "tldts";
import { isOurDomain, isWithin } from "../mail/domains.js";
import type { AccessEntry } from "../state/access.js";
import { setOf } from "./rules/facts.js";
import { isFreemail } from "./rules/known/freemail.js";
import { isClickTracker, isFreeHosting } from "./rules/known/sites.js";

/** Their customers send under these names. The lists of link hosts have the other such services. */
const SHARED_SENDERS = setOf(`
  amazonses.com onmicrosoft.com googlegroups.com groups.io mcsv.net mcdlv.net rsgsv.net mailchimpapp.net mailchimp.com
  mailjet.com mtasv.net sendinblue.com brevosend.com zendesk.com freshdesk.com salesforce.com myshopify.com duck.com
  fastmail.com posteo.de posteo.net mailbox.org hey.com comcast.net att.net verizon.net btinternet.com
`);
/** A bigger network than these holds many unrelated senders. */
const WIDEST_PREFIX = { ipv4: 16, ipv6: 32 };

type Entry = Pick<AccessEntry, "entry" | "kind" | "unauthenticated">;

export function accessWarning(
  { entry, kind, unauthenticated }: Entry,
  site: { readonly domains: readonly string[] },
): string | undefined {
  const isAddress = entry.includes("@");
  const domain = entry.slice(entry.lastIndexOf("@") + 1);
  const ours = isOurDomain(domain, site) ? domain : site.domains.find((own) => !isAddress && isWithin(own, domain));
  if (ours && kind === "block") {
    return `${ours} is your own domain. This also refuses genuine mail in that name that comes from outside: a web form's, and your users' own posts when a list sends them back. Forgeries are better stopped by SPF and DMARC.`;
  }
  if (ours && unauthenticated) {
    return `${ours} is your own domain, which spammers often forge. Their mail now gets in unchecked. Allow the sending server's IP address instead.`;
  }
  const crowd = isAddress || isOurDomain(domain, site) ? undefined : whyShared(entry);
  if (!crowd) return undefined;
  const effect =
    kind === "allow" ? "Spam from there now gets in unchecked" : "Wanted mail from there is now refused too";
  return `${entry} ${crowd}. ${effect}. It is safer to ${kind} single addresses.`;
}

function whyShared(entry: string): string | undefined {
  const [ip = "", bits] = entry.split("/");
  if (bits) {
    const isWide = Number(bits) < WIDEST_PREFIX[ip.includes(":") ? "ipv6" : "ipv4"];
    return isWide ? "is a very big network" : undefined;
  }
  if (getPublicSuffix(`name.${entry}`, { allowPrivateDomains: true }) === entry) {
    return "is a public suffix, so the entry covers every domain under it";
  }
  // A name under a provider's domain is one customer's, as in shop.onmicrosoft.com.
  const parent = entry.slice(entry.indexOf(".") + 1);
  const isProviders = (isListed: (host: string) => boolean): boolean => isListed(entry) && !isListed(parent);
  if (isFreemail(entry) && parent === getPublicSuffix(entry)) return "is a provider where anyone can get an address";
  const isShared = SHARED_SENDERS.has(entry) || isProviders(isClickTracker) || isProviders(isFreeHosting);
  return isShared ? "is shared by many unrelated senders" : undefined;
}
