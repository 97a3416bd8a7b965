import { isIPv4, isIPv6 } from "node:net";

const MAX_PORT = 65_535;
const DNS_PORT = 53;

/** Reads "192.0.2.1", "fe80::1%em0", "192.0.2.1:5353" or "[::1]:5353". */
export function readServerAddress(written: string): { host: string; port: number } | undefined {
  const [, ipv6, ipv4, digits = DNS_PORT] = /^(?:\[(.+)\]|([\d.]+))(?::(\d+))?$/.exec(written) ?? [];
  const host = ipv4 ?? ipv6 ?? written;
  const port = Number(digits);
  return (ipv4 ? isIPv4(host) : isIPv6(host)) && port >= 1 && port <= MAX_PORT ? { host, port } : undefined;
}

export const isServerAddress = (written: string): boolean => readServerAddress(written) !== undefined;
