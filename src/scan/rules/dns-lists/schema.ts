import * as z from "zod";
import { domainName, flag, listOf, namedSections, oneOf, text } from "../../../config/fields.js";
import { score, symbolName } from "../../engine/schema.js";

const MAX_REQUESTS = 100;
const CHECKS = ["from", "helo", "rdns", "dkim", "emails", "replyto", "urls", "received"] as const;
const label = text.trim().regex(/^[\w-]{1,63}$/, { error: "use letters, digits, hyphens and underscores" });
const testPoint = text.trim().regex(/^[\w.:-]{1,100}$/, { error: "expected an IP address or a domain name" });

// Nothing here has a default, as what is left out is taken from the built-in list of the same name.
const list = z.strictObject({
  enabled: flag.optional().describe("False turns this list off."),
  rbl: domainName.optional().meta({ secret: true }).describe("The zone, such as bl.example.net."),
  key: label.optional().meta({ secret: true }).describe("An account key, which goes in front of the zone."),
  checks: listOf(oneOf(CHECKS)).optional().describe('What is looked up. The default is "from", the client\'s address.'),
  symbol: symbolName.optional().describe("The symbol of a list without return codes. The default is its name."),
  score: score.optional().describe("The score of each of its symbols that has no built-in one. The default is 0."),
  description: text.optional().describe("What a listing means."),
  returncodes: z
    .record(symbolName, listOf(text))
    .optional()
    .describe("For each symbol, the DNS answers that produce it."),
  returnbits: z
    .record(symbolName, z.int().min(1).max(255))
    .optional()
    .describe("For each symbol, the bit in the last number of the DNS answer that produces it."),
  returncodes_matcher: oneOf(["equality", "radix", "glob", "luapattern", "regexp"])
    .optional()
    .describe('Set this to "regexp" if the returncodes are regular expressions. Other forms are detected.'),
  is_whitelist: flag.optional().describe("It is an allow list, so only what cannot be forged is looked up."),
  ipv4: flag.optional().describe("False leaves out IPv4 clients."),
  ipv6: flag.optional().describe("False leaves out IPv6 clients."),
  no_ip: flag.optional().describe("True leaves out links to bare IP addresses."),
  exclude_users: flag.optional().describe("False also checks mail from logins, where that is scanned."),
  exclude_local: flag.optional().describe("False also asks about private addresses and reserved domains."),
  requests_limit: z
    .int()
    .min(1)
    .max(MAX_REQUESTS)
    .optional()
    .describe("The most names that it is asked about for one message. The default is 12, or 18 for DBL and SURBL."),
  test_point: testPoint
    .optional()
    .describe("An address or domain that the list always lists. Postern asks for it to see that the list works."),
  monitored_address: testPoint
    .optional()
    .describe("An address or domain that the list never lists. If it does, its answers are ignored."),
  disable_monitoring: flag.optional().describe("True stops Postern from testing whether the list works."),
});

export const dnsListsShape = {
  rbl: z
    .strictObject({
      enabled: flag.default(true).describe("False turns every DNS list off."),
      default_lists: flag
        .default(true)
        .describe("False turns the built-in lists off, except those that you name under rbls."),
      exclude_domains: listOf(domainName).default([]).describe("Domains that no list is asked about."),
      rbls: namedSections(label, list),
    })
    .prefault({}),
};

export type DnsListsConfig = z.output<z.ZodObject<typeof dnsListsShape>>;
export type ListSettings = z.output<typeof list>;
export type Check = (typeof CHECKS)[number];
