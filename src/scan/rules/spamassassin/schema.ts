import * as z from "zod";
import { filePath, listOf } from "../../../config/fields.js";

export const spamassassinShape = {
  spamassassin: z
    .strictObject({
      ruleset: listOf(filePath).default([]).describe("SpamAssassin .cf files, folders of them, or patterns with *."),
    })
    .prefault({}),
};

export type SpamassassinConfig = z.output<z.ZodObject<typeof spamassassinShape>>;
