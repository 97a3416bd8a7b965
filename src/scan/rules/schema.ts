import * as z from "zod";
import { domainName, flag, listOf, network } from "../../config/fields.js";

const networkOrHost = z.union([network, domainName], {
  error: "expected a network such as 192.0.2.0/24 or a host name such as mx.example.net",
});

export const rulesShape = {
  dmarc: z
    .strictObject({
      enforce: flag
        .default(false)
        .describe("Refuse mail that fails DMARC under p=reject, even if it shows no other sign of spam."),
    })
    .prefault({}),
  trusted_forwarders: listOf(networkOrHost)
    .default([])
    .describe(
      "Your backup MXs and forwarders, as networks or host names. Postern checks the server that sent the mail to them.",
    ),
  arc: z
    .strictObject({
      whitelisted_signers: listOf(domainName)
        .default([])
        .describe("Forwarders' domains that you believe when their ARC seal says that the message passed DMARC."),
    })
    .prefault({}),
};

export type RulesConfig = z.output<z.ZodObject<typeof rulesShape>>;
