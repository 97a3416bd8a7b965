import * as z from "zod";
import { addressPattern, listOf, readWith, seconds, text } from "../config/fields.js";
import { readAccessEntry } from "../state/access-entry.js";

const DAY = 86_400;

const recipient = text
  .trim()
  .toLowerCase()
  .regex(/^[\w.+-]+(@[\w-]+(\.[\w-]+)+)?$/, { error: 'expected an address, or a name such as "postmaster"' });

const source = readWith("a domain, an IP address or a network", (written) => {
  try {
    return written.includes("@") ? undefined : readAccessEntry(written);
  } catch {
    return undefined;
  }
});

export const reportsShape = {
  reports: z
    .strictObject({
      address: listOf(recipient)
        .default(["postmaster", "dmarc", "dmarc-reports", "tlsrpt"])
        .describe("DMARC and TLS reports to these addresses are read. A bare name holds in each of our domains."),
      trusted: listOf(addressPattern)
        .default([])
        .describe('Senders, or "@domain", whose reports count for the advice, beside the big mailbox providers.'),
      not_ours: listOf(source)
        .default([])
        .describe("Domains and networks that have no right to send in our name. Their failures hold no policy back."),
      expire: seconds
        .pipe(z.number().min(31 * DAY, { error: "expected 31d or more, as the advice looks at 30 days" }))
        .default(90 * DAY)
        .describe("How long a report is kept."),
    })
    .prefault({}),
};

export type ReportsConfig = z.output<z.ZodObject<typeof reportsShape>> & { readonly domains: readonly string[] };
