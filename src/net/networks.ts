import { isIPv4, isIPv6 } from "node:net";
import ipaddr from "ipaddr.js";

export interface NetworkSet {
  /** False for text that is no IP address. */
  has(ip: string): boolean;
}

/** IPv4, mapped or not, is a number and IPv6 a bigint. */
type Address = number | bigint;

interface SortedList {
  readonly length: number;
  at(index: number): Address | undefined;
}

const IPV4_BITS = 32;
const IPV6_BITS = 128;
const MAPPED_PREFIX = 0xffffn;

/**
 * Takes addresses and CIDR networks, and throws on anything else. They are kept as two sorted lists, of first and of
 * last addresses: 8 bytes for an IPv4 entry, 32 for IPv6. (net.BlockList tries its rules one by one.)
 */
export function networkSet(cidrs: Iterable<string>): NetworkSet {
  const ipv4 = { firsts: [] as number[], lasts: [] as number[] };
  const ipv6 = { firsts: [] as bigint[], lasts: [] as bigint[] };
  for (const cidr of cidrs) {
    const { address, hostBits } = readNetwork(cidr);
    if (typeof address === "number") {
      const size = 2 ** hostBits;
      const first = address - (address % size);
      ipv4.firsts.push(first);
      ipv4.lasts.push(first + size - 1);
    } else {
      const hostMask = (1n << BigInt(hostBits)) - 1n;
      ipv6.firsts.push(address & ~hostMask);
      ipv6.lasts.push(address | hostMask);
    }
  }
  return searchable(
    [Uint32Array.from(ipv4.firsts).sort(), Uint32Array.from(ipv4.lasts).sort()],
    [sortAndPack(ipv6.firsts), sortAndPack(ipv6.lasts)],
  );
}

const NOT_PUBLIC_IPV4 = networkSet([
  ...["0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "169.254.0.0/16", "172.16.0.0/12"],
  ...["192.168.0.0/16", "224.0.0.0/3"],
]);
/** Made on first use: Node's pattern for IPv6 takes 8 ms to compile. */
let notPublicIpv6: NetworkSet | undefined;

/** Whether a client at this address is out on the Internet. The ranges for documentation count as such. */
export function isPublicAddress(ip: string): boolean {
  const address = readAddress(ip);
  if (typeof address !== "bigint") return address !== undefined && !NOT_PUBLIC_IPV4.has(ip);
  notPublicIpv6 ??= networkSet(["::/127", "fc00::/7", "fe80::/10", "fec0::/10", "ff00::/8"]);
  return !notPublicIpv6.has(ip);
}

function searchable(ipv4: [SortedList, SortedList], ipv6: [SortedList, SortedList]): NetworkSet {
  function has(ip: string): boolean {
    const address = readAddress(ip);
    if (address === undefined) return false;
    const [firsts, lasts] = typeof address === "number" ? ipv4 : ipv6;
    // Of the networks that start at or before the address, one holds it unless as many have ended before it.
    const started = countUpTo(firsts, address);
    return started > 0 && (lasts.at(started - 1) as Address) >= address;
  }
  return { has };
}

function countUpTo(list: SortedList, address: Address): number {
  let low = 0;
  let high = list.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((list.at(middle) as Address) <= address) low = middle + 1;
    else high = middle;
  }
  return low;
}

function sortAndPack(addresses: bigint[]): SortedList {
  addresses.sort((a, b) => Number(a > b) - Number(a < b));
  return joinHalves(
    BigUint64Array.from(addresses, (address) => address >> 64n),
    BigUint64Array.from(addresses),
  );
}

function joinHalves(upper: BigUint64Array, lower: BigUint64Array): SortedList {
  return { length: upper.length, at: (index) => ((upper[index] as bigint) << 64n) | (lower[index] as bigint) };
}

/** Throws on what is no address or CIDR network. */
export function readNetwork(cidr: string): { address: Address; hostBits: number } {
  const [, ip = "", prefixLength] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(cidr.trim()) ?? [];
  const address = readAddress(ip);
  const writtenBits = ip.includes(":") ? IPV6_BITS : IPV4_BITS;
  const hostBits = writtenBits - Number(prefixLength ?? writtenBits);
  if (address === undefined || hostBits < 0) {
    throw new Error(`${JSON.stringify(cidr)} is not an IP address or a network such as 192.0.2.0/24`);
  }
  const outgrowsIpv4 = typeof address === "number" && hostBits > IPV4_BITS;
  return { address: outgrowsIpv4 ? (MAPPED_PREFIX << 32n) | BigInt(address) : address, hostBits };
}

export function readAddress(ip: string): Address | undefined {
  if (isIPv4(ip)) return readIpv4(ip);
  if (familyOf(ip) !== 6) return undefined;
  const { parts } = ipaddr.IPv6.parse(ip.replace(/%.*/, ""));
  const address = parts.reduce((sum, part) => (sum << 16n) | BigInt(part), 0n);
  return address >> 32n === MAPPED_PREFIX ? Number(address & 0xffffffffn) : address;
}

function readIpv4(ip: string): number {
  let address = 0;
  let octet = 0;
  for (let index = 0; index < ip.length; index++) {
    const digit = ip.charCodeAt(index) - 0x30;
    if (digit < 0) address = (address + octet) * 256;
    octet = digit < 0 ? 0 : octet * 10 + digit;
  }
  return address + octet;
}

/** 4, 6 or 0, as `net.isIP`, whose pattern for IPv6 takes long to turn a host name down. */
export function familyOf(text: string): number {
  if (text.includes(":")) return isIPv6(text) ? 6 : 0;
  return isIPv4(text) ? 4 : 0;
}

/** As CIDR; a single address stands alone. */
export function formatNetwork(first: Address, hostBits: number): string {
  const bits = typeof first === "number" ? IPV4_BITS : IPV6_BITS;
  const bytes = Buffer.from(first.toString(16).padStart(bits / 4, "0"), "hex");
  return `${ipaddr.fromByteArray([...bytes])}${hostBits === 0 ? "" : `/${bits - hostBits}`}`;
}
