import { domainToASCII } from "node:url";
import { getDomain } from "tldts";

/** The longest name in DNS. Converting to punycode takes quadratic time, so nothing longer is converted. */
export const MAX_HOST_LENGTH = 255;

const NON_ASCII = /[^\0-\x7f]/;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
/** Whether or not such a name is a public suffix, it stands for itself. */
const TWO_LABELS = /^[a-z\d-]+\.[a-z]+$/;
const LOOKUP = { allowPrivateDomains: true, extractHostname: false };
const MAX_REMEMBERED = 1000;

/** Dozens of rules ask about the same few hosts. */
const recent = new Map<string, string>();

/** The domain that its owner registered, counting private suffixes such as github.io; else the host itself. */
export function registeredDomain(host: string): string {
  if (TWO_LABELS.test(host)) return host;
  return recent.get(host) ?? (host.length > MAX_HOST_LENGTH ? lookUp(host) : lookUpAndRemember(host));
}

function lookUpAndRemember(host: string): string {
  // A slice of a message would keep all of it alive.
  const copy = ` ${host}`.slice(1);
  const domain = lookUp(copy);
  if (recent.size >= MAX_REMEMBERED) recent.clear();
  recent.set(copy, domain);
  return domain;
}

function lookUp(host: string): string {
  const name = asciiHost(host);
  return getDomain(name, LOOKUP) ?? name;
}

/** In lower case and punycode, without a final dot. What is no valid name only has its case lowered. */
export function asciiHost(host: string): string {
  const name = NON_ASCII.test(host) ? toPunycode(host) : host.toLowerCase();
  return name.endsWith(".") ? name.slice(0, -1) : name;
}

/** Whether `domain` is `parent` or lies under it. Both are in lower case. */
export function isWithin(domain: string, parent: string): boolean {
  return domain === parent || (domain.endsWith(parent) && domain[domain.length - parent.length - 1] === ".");
}

/** Whether the domain is one of those whose mail lives here, or under one. */
export function isOurDomain(domain: string, { domains }: { readonly domains: readonly string[] }): boolean {
  return domains.some((ours) => isWithin(domain, ours));
}

/** Without the characters that IDNA ignores, which can pad a name to any length. */
export function withoutInvisible(host: string): string {
  return host.replace(INVISIBLE, "");
}

function toPunycode(host: string): string {
  // domainToASCII parses a URL's host: it would cut the name at these characters, or unescape it.
  const convertible = !/[/\\?#%]/.test(host) && withoutInvisible(host).length <= MAX_HOST_LENGTH;
  return (convertible && domainToASCII(host)) || host.toLowerCase();
}
