import { z } from "zod";
import { namedSections, text } from "../config/fields.js";

const score = z.number({ error: "expected a number" });
const threshold = z.number({ error: "expected a score, or null to turn the action off" }).nullable();

export const engineShape = {
  actions: z
    .strictObject({
      greylist: threshold.default(null).describe("Accepted for rspamd's sake; greylisting is not built."),
      add_header: threshold.default(6).describe("From this score, mail is marked as junk."),
      rewrite_subject: threshold.default(null).describe("From this score, the subject is marked as well."),
      soft_reject: threshold.default(null).describe("From this score, mail is deferred with 451."),
      reject: threshold.default(15).describe("From this score, mail is refused with 550."),
      subject: text.default("*** SPAM *** %s").describe("The new subject; %s is the old one."),
    })
    .prefault({}),
  symbols: namedSections(z.string(), z.strictObject({ weight: score.optional() })).describe("Other weights."),
};

export type EngineConfig = z.output<z.ZodObject<typeof engineShape>>;
