import * as z from "zod";
import { flag, namedSections, oneOf, text, threshold } from "../../config/fields.js";
import { ACTIONS } from "./actions.js";

export const score = z.number({ error: "expected a number" });
/** Clean mail scores about 0, and 0 is also how people write "off". */
export const refusalThreshold = threshold.refine((from) => from === null || from > 0, {
  error: "that would refuse clean mail. Give a score above 0, or null to turn the action off",
});

export const symbolName = z.string().regex(/^[A-Za-z_]\w{0,99}$/, { error: "use letters, digits and underscores" });

const symbols = namedSections(
  symbolName,
  z.strictObject({
    weight: score.optional().describe("Replaces the rule's score."),
    score: score.optional().describe("Another name for weight."),
    one_shot: flag.optional().describe("True counts the rule once. False counts each of its hits, up to 100."),
    action: oneOf(ACTIONS)
      .optional()
      .describe('When the rule hits, the message gets at least this action, such as "add header" or "reject".'),
    enabled: flag.optional().describe("False turns it off."),
  }),
);

export const engineShape = {
  actions: z
    .strictObject({
      greylist: threshold
        .default(4)
        .describe("From this score up to the junk threshold, a new sender is told to try again later."),
      add_header: threshold.default(6).describe("From this score, mail is marked as junk."),
      rewrite_subject: threshold.default(null).describe("From this score, the subject is marked as well."),
      soft_reject: refusalThreshold.default(null).describe("From this score, mail is deferred with 451."),
      reject: refusalThreshold.default(15).describe("From this score, mail is refused with 550."),
      cautious: flag
        .default(false)
        .describe("Let wording and what was learned count only towards junk, never towards a refusal."),
      subject: text
        .default("*** SPAM *** %s")
        .describe("The subject that rewrite_subject writes. %s stands for the old one."),
      grow_factor: score
        .min(1)
        .max(2)
        .default(1)
        .describe(
          "Makes many signs of spam weigh more: the second strongest is multiplied by this, the third by its square, and so on.",
        ),
    })
    .prefault({}),
  check_all_filters: flag.default(false).describe("Run every rule even when the action is already certain."),
  symbols,
  group: namedSections(
    z.string(),
    z.strictObject({
      max_score: score
        .min(0)
        .nullable()
        .optional()
        .describe("The most points that the group's rules can add together."),
      min_score: score
        .max(0)
        .nullable()
        .optional()
        .describe("The most points that the group's rules can take off together, as a negative number."),
      enabled: flag.optional().describe("False turns it off."),
      symbols,
    }),
  ),
  composites: namedSections(
    symbolName,
    z.strictObject({
      expression: text.describe('The symbols that must occur together, such as "A & (B | g+:links)".'),
      score: score.default(0).describe("The points that it adds when the expression is true."),
      policy: oneOf(["default", "remove_all", "remove_symbol", "remove_weight", "leave"])
        .default("default")
        .describe(
          'What happens to the symbols that it matched: "remove_all", "remove_symbol", "remove_weight" or "leave".',
        ),
      group: text.default("composite").describe("The group of its symbol."),
      description: text.optional().describe("What a hit means."),
    }),
  ),
};

export type EngineConfig = z.output<z.ZodObject<typeof engineShape>>;
