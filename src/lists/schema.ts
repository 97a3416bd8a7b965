import { z } from "zod";
import { domainName, listOf, mailAddress, namedSections, oneOf, text } from "../config/fields.js";

const post = oneOf(["anyone"]).describe("Who may post.");
const dmarc = oneOf(["wrap", "munge", "none"]).describe("What to do to a post that would fail DMARC.");
const alwaysMitigate = listOf(domainName).describe("Domains that are treated as strict whatever they publish.");

export const listsShape = {
  lists: z
    .strictObject({
      post: post.default("anyone"),
      dmarc: dmarc.default("wrap"),
      // Gmail is known to enforce on its own domains more than they publish.
      always_mitigate: alwaysMitigate.default(["gmail.com", "googlemail.com"]),
    })
    .prefault({}),
  list: namedSections(
    mailAddress,
    z.strictObject({
      owner: mailAddress.describe("Who answers for the list."),
      description: text.optional().describe("A few words for List-Id."),
      post: post.optional(),
      dmarc: dmarc.optional(),
      always_mitigate: alwaysMitigate.optional(),
    }),
  ),
};

export type ListsConfig = z.output<z.ZodObject<typeof listsShape>>;
