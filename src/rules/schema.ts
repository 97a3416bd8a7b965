import { z } from "zod";
import { flag } from "../config/fields.js";

export const rulesShape = {
  dmarc: z
    .strictObject({
      enforce: flag.default(false).describe("Do as a failing domain asks, without further evidence."),
    })
    .prefault({}),
};

export type RulesConfig = z.output<z.ZodObject<typeof rulesShape>>;
