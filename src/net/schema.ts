import { isIP, isIPv4, isIPv6 } from "node:net";
import { z } from "zod";
import { listOf, seconds, text } from "../config/fields.js";

const MAX_PORT = 65_535;
const MAX_TIMEOUT_SECONDS = 60;
const MAX_RETRANSMITS = 10;

function isServerAddress(written: string): boolean {
  if (isIP(written)) return true;
  const [, ipv6 = "", ipv4 = "", port = "53"] = /^(?:\[(.+)\]|([\d.]+))(?::(\d+))?$/.exec(written) ?? [];
  return (isIPv6(ipv6) || isIPv4(ipv4)) && Number(port) >= 1 && Number(port) <= MAX_PORT;
}

const serverAddress = text.trim().refine(isServerAddress, {
  error: 'expected an IP address with an optional port, such as "127.0.0.1:53" or "[::1]:53"',
});

export const dnsSchema = z
  .strictObject({
    nameserver: listOf(serverAddress)
      .default([])
      .describe("The DNS servers to ask, each an IP address with an optional port. By default, the system's."),
    timeout: seconds
      .refine((value) => value > 0 && value <= MAX_TIMEOUT_SECONDS, {
        error: `expected a time above 0s and up to ${MAX_TIMEOUT_SECONDS}s`,
      })
      .default(2)
      .describe("How long one query may take, retransmissions included."),
    retransmits: z
      .int()
      .min(0)
      .max(MAX_RETRANSMITS)
      .default(2)
      .describe("How often an unanswered query is sent again within the timeout. Every server is tried at least once."),
  })
  .prefault({});
