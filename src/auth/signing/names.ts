import { domainToASCII } from "node:url";

export const MAX_NAME_LENGTH = 253;
export const SELECTOR_EXPECTED = "a selector of letters, digits, hyphens and dots, such as s1";

const LABEL = /^(?!-)[\w-]{1,63}(?<!-)$/;

/** Whether `name` may stand in d= or s=. */
export function isDnsName(name: string): boolean {
  return name.length <= MAX_NAME_LENGTH && name.split(".").every((label) => LABEL.test(label));
}

/** A domain that a person typed, in lower case and in ASCII. Throws if it is none. */
export function readDomain(written: string): string {
  const trimmed = written.trim().replace(/\.$/, "");
  // domainToASCII reads the host of a URL: it would cut at a slash and decode "%41".
  const domain = /[^\w.\-\P{ASCII}]/u.test(trimmed) ? "" : domainToASCII(trimmed);
  if (isDnsName(domain)) return domain;
  throw new Error(`${JSON.stringify(written)} is not a domain name such as example.org`);
}

export function readSelector(written: string): string {
  if (isDnsName(written)) return written;
  throw new Error(`${JSON.stringify(written)} is not ${SELECTOR_EXPECTED}`);
}
