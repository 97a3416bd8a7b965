import * as z from "zod";
import { listOf, seconds, text } from "../config/fields.js";
import { isServerAddress } from "./server-address.js";

const MAX_TIMEOUT_SECONDS = 60;
const MAX_RETRANSMITS = 10;

const serverAddress = text.trim().refine(isServerAddress, {
  error: 'expected an IP address with an optional port, such as "127.0.0.1:53" or "[::1]:53"',
});

export const dnsSchema = z
  .strictObject({
    nameserver: listOf(serverAddress)
      .default([])
      .describe(
        "The DNS servers to ask, each an IP address with an optional port. By default, those in /etc/resolv.conf.",
      ),
    timeout: seconds
      .refine((value) => value > 0 && value <= MAX_TIMEOUT_SECONDS, {
        error: `expected a time above 0s and up to ${MAX_TIMEOUT_SECONDS}s`,
      })
      .default(5)
      .describe("How long one query may take, retransmissions included."),
    retransmits: z
      .int()
      .min(0)
      .max(MAX_RETRANSMITS)
      .default(2)
      .describe("How often an unanswered query is sent again within the timeout. Every server is tried at least once."),
  })
  .prefault({});
