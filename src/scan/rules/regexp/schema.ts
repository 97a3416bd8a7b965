import * as z from "zod";
import { flag, namedSections, text } from "../../../config/fields.js";
import { score, symbolName } from "../../engine/schema.js";

const rule = z.strictObject({
  re: text.describe("The expression, such as 'Subject=/cheap/i & !/unsubscribe/iP'."),
  score: score.optional().describe("The points that a hit adds. The default is 0."),
  description: text.optional().describe("Shown beside the symbol. The default is the expression."),
  group: text.optional().describe('The rule\'s group, for group limits and composites. The default is "regexp".'),
  one_shot: flag.optional().describe("False counts the score for each match."),
});

export const regexpShape = {
  regexp: namedSections(symbolName, z.union([rule, text])),
};

export type RegexpConfig = z.output<z.ZodObject<typeof regexpShape>>;
