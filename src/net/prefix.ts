import { isIP } from "node:net";
import ipaddr from "ipaddr.js";

/** The network of that size around an address, in one spelling: "192.0.2.0/24". Undefined if `ip` is none. */
export function networkAround(ip: string, ipv4Bits: number, ipv6Bits: number): string | undefined {
  if (!isIP(ip)) return undefined;
  const address = ipaddr.process(ip.replace(/%.*/, ""));
  const bits = address.kind() === "ipv4" ? ipv4Bits : ipv6Bits;
  const bytes = address
    .toByteArray()
    .map((byte, index) => byte & (0xff00 >> Math.min(Math.max(bits - 8 * index, 0), 8)));
  return `${ipaddr.fromByteArray(bytes)}/${bits}`;
}

export function isLoopback(ip: string | undefined): boolean {
  return ip !== undefined && /^(?:(?:::ffff:)?127\.|::1$)/i.test(ip);
}
