// The normal forms of names that people type. Each reader gives undefined for what is no such name.
import { isIP, isIPv4 } from "node:net";
import { domainToASCII } from "node:url";

const MAX_DOMAIN_LENGTH = 253;
const DOMAIN_LABEL = /^(?!-)[a-z\d_-]{1,63}(?<!-)$/;
const LOCAL_PART = /^[^\s\p{Cc}@<>()[\]\\,;:"]+$/u;

export function readDomain(written: string): string | undefined {
  // domainToASCII reads a URL's host: it would cut at a slash, decode "%41" and take "1.2" for an address.
  if (/[^\w.\-\P{ASCII}]/u.test(written)) return undefined;
  const name = domainToASCII(written).replace(/\.$/, "");
  const isValid = name.length <= MAX_DOMAIN_LENGTH && name.split(".").every((label) => DOMAIN_LABEL.test(label));
  return isValid && !isIPv4(name) ? name : undefined;
}

export function readAddress(written: string): string | undefined {
  const at = written.lastIndexOf("@");
  const localPart = written.slice(0, Math.max(at, 0));
  const domain = readDomain(written.slice(at + 1));
  return domain && LOCAL_PART.test(localPart) ? `${localPart.toLowerCase()}@${domain}` : undefined;
}

export function readNetwork(written: string): string | undefined {
  const network = written.toLowerCase().replace(/^\[([^\]]*)\]/, "$1");
  const [, address = "", prefixLength = "0"] = /^([^/%]+)(?:\/(0|[1-9]\d*))?$/.exec(network) ?? [];
  const family = isIP(address);
  return family && Number(prefixLength) <= (family === 4 ? 32 : 128) ? network : undefined;
}
