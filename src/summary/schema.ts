import * as z from "zod";
import { listOf, mailAddress, oneOf, readWith, text } from "../config/fields.js";
import { readAddress, readDomain } from "../config/names.js";

const PUBLIC_URL = /^(https:\/\/[\w.-]{1,255}|http:\/\/(127\.0\.0\.1|localhost))(:\d{1,5})?(\/[\w./~-]{0,200})?$/;

const addressOrDomain = readWith('an address, or "@example.org" for a whole domain', (written) => {
  if (written.lastIndexOf("@") > 0) return readAddress(written);
  const domain = readDomain(written.replace(/^@/, ""));
  return domain?.includes(".") ? `@${domain}` : undefined;
});

const socket = readWith('an address and port such as "127.0.0.1:11336"', (written) => {
  const port = Number(/^(?:[\d.]+|\[[\da-f:]+\]):(\d+)$/i.exec(written)?.[1]);
  return port >= 1 && port <= 65_535 ? written : undefined;
});

export const summaryShape = {
  summary: z
    .strictObject({
      daily: listOf(addressOrDomain).default([]).describe('The addresses, or "@domain", that get a summary each day.'),
      weekly: listOf(addressOrDomain).default([]).describe("Those that get a summary each Monday."),
      never: listOf(addressOrDomain).default([]).describe("Those that get no summary, and cannot ask for one."),
      hour: z.int().min(0).max(23).default(7).describe("The hour at which summaries are sent, in the host's time."),
      operator: mailAddress.optional().describe("The address on this host that gets the operator's summary."),
      operator_every: oneOf(["day", "week"]).default("day").describe("How often the operator's summary is sent."),
      from: mailAddress.optional().describe("The author of summaries. The default is postmaster in the user's domain."),
      delimiter: text
        .regex(/^[+_.=-]$/, { error: 'expected one of "+", "-", "_", "." and "="' })
        .default("+")
        .describe("What stands before an address's tag. It must be the sub-addr-delim of smtpd.conf."),
      url: text
        .trim()
        .regex(PUBLIC_URL, { error: "expected an https:// address" })
        .optional()
        .describe("The public HTTPS address that leads to socket. It adds a release link to each message."),
      socket: socket.default("127.0.0.1:11336").describe("Where the release links are served, in plain HTTP."),
    })
    .optional()
    .describe("Mail that tells users what was refused for them, and lets them release it. Off without this section."),
};

export type SummaryConfig = z.output<z.ZodObject<typeof summaryShape>>;
export type SummarySection = NonNullable<SummaryConfig["summary"]>;
