// The keys that say which mail is ours, and what is scanned under which settings.
import * as z from "zod";
import {
  addressPattern,
  domainName,
  flag,
  listOf,
  namedSections,
  network,
  seconds,
  text,
  threshold,
} from "../config/fields.js";
import { DEFAULT_PORTS } from "../smtpd/local-ports.js";
import { refusalThreshold, score } from "./engine/schema.js";

const listener = text.trim().regex(/^(.+:)?\d+$/, { error: 'expected a port, or a listener such as "192.0.2.1:25"' });

const IN_PLACE = "Replaces the threshold of the same name under actions, for this mail.";
const port = z.int().min(1).max(65_535);

const ownThreshold = threshold.describe(IN_PLACE);
const ownRefusalThreshold = refusalThreshold.describe(IN_PLACE);

const settingsBlock = z.strictObject({
  priority: z
    .number()
    .default(0)
    .describe("If several blocks match, the one with the highest priority applies. On a tie, the first does."),
  rcpt: listOf(addressPattern).optional().describe('The block applies to mail for these addresses, or for "@domain".'),
  from: listOf(addressPattern)
    .optional()
    .describe("The block applies to mail with this envelope sender. Anyone can forge that."),
  ip: listOf(network).optional().describe("The block applies to mail from these IP addresses or networks."),
  user: listOf(text).optional().describe("The block applies to mail from these logins. Their mail is then scanned."),
  listener: listOf(listener)
    .optional()
    .describe('The block applies to mail that arrives at these ports, or at "address:port" as in smtpd.conf.'),
  want_spam: flag.default(false).describe("Run no rules on this mail, so that spam is delivered too."),
  apply: z
    .object({
      actions: z
        .strictObject({
          greylist: ownThreshold,
          add_header: ownThreshold,
          rewrite_subject: ownThreshold,
          soft_reject: ownRefusalThreshold,
          reject: ownRefusalThreshold,
        })
        .partial()
        .optional(),
      symbols_disabled: listOf(text).optional().describe("Rules that do not run on this mail."),
      groups_disabled: listOf(text).optional().describe("Groups of rules that do not run on this mail."),
    })
    .catchall(score)
    .prefault({})
    .describe("What changes for this mail. To change a rule's score, use its name as a key, as in RDNS_NONE = 3."),
});

export const siteShape = {
  domains: listOf(domainName).default([]).describe("The domains that you receive and send mail for."),
  trusted_networks: listOf(network)
    .default([])
    .describe("Networks whose mail is treated like your users' own: it is signed, and not scanned."),
  observe_only: flag
    .default(false)
    .describe("Deliver spam as junk instead of refusing it, as while you try Postern out."),
  task_timeout: seconds
    .pipe(z.number().positive())
    .default(8)
    .describe("How long all the checks of one message may take. Checks that are not done by then are skipped."),
  outbound: z
    .strictObject({
      scan: flag
        .default(false)
        .describe("Also scan the mail of users who have logged in, as a guard against stolen accounts."),
      reject: score
        .positive({ error: "that would refuse clean mail. Give a score above 0, or set scan = false" })
        .default(10)
        .describe("The score from which a logged-in user's mail is refused, if it is scanned."),
      bind_logins: flag
        .default(false)
        .describe("Refuse a logged-in user's mail unless From is one of that user's own addresses."),
      senders: namedSections(z.string().toLowerCase(), listOf(addressPattern)).describe(
        'For each login, further addresses or "@domain" that it may use in From under bind_logins.',
      ),
      program_port: port
        .default(DEFAULT_PORTS.program_port)
        .describe("The port of smtpd's listener on 127.0.0.1 for programs on this host, whose mail is signed."),
      forward_port: port
        .default(DEFAULT_PORTS.forward_port)
        .describe("The port of smtpd's listener on 127.0.0.1 through which forwarded mail passes to be sealed."),
    })
    .refine(({ program_port, forward_port }) => program_port !== forward_port, {
      path: ["forward_port"],
      error: "program_port and forward_port must differ. Give each listener a port of its own",
    })
    .prefault({}),
  settings: namedSections(z.string(), settingsBlock),
};

export type SiteConfig = z.output<z.ZodObject<typeof siteShape>>;
