// Small computations on one IP address. Sets of networks are in networks.ts.
import { isIP, isIPv4 } from "node:net";
import ipaddr from "ipaddr.js";

/** The network of that size around an address, in one spelling: "192.0.2.0/24". Undefined if `ip` is none. */
export function networkAround(ip: string, ipv4Bits: number, ipv6Bits: number): string | undefined {
  if (!isIP(ip)) return undefined;
  const whole = bytesOf(ip);
  const bits = whole.length === 4 ? ipv4Bits : ipv6Bits;
  const bytes = whole.map((byte, index) => byte & (0xff00 >> Math.min(Math.max(bits - 8 * index, 0), 8)));
  return `${bytes.length === 4 ? bytes.join(".") : ipaddr.fromByteArray(bytes)}/${bits}`;
}

/** Of a valid address: four for IPv4, mapped or not. */
export function bytesOf(ip: string): number[] {
  return isIPv4(ip) ? ip.split(".").map(Number) : ipaddr.process(ip.replace(/%.*/, "")).toByteArray();
}

export function isLoopback(ip: string | undefined): boolean {
  return ip !== undefined && /^(?:(?:::ffff:)?127\.|::1$)/i.test(ip);
}

/** An address as it is looked up in reverse DNS or a DNS list: "7.2.0.192". */
export function reversedLabels(ip: string): string {
  if (!ip.includes(":")) return ip.split(".").reverse().join(".");
  const bytes = bytesOf(ip);
  return (bytes.length === 4 ? bytes : [...Buffer.from(bytes).toString("hex")]).reverse().join(".");
}
