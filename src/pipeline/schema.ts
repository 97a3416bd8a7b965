import { z } from "zod";
import { domainName, flag, listOf, network, oneOf, seconds } from "../config/fields.js";

export const pipelineShape = {
  domains: listOf(domainName).default([]).describe("The domains whose mail lives here."),
  trusted_networks: listOf(network).default([]).describe("Clients whose mail is signed and not scanned."),
  observe_only: flag.default(false).describe("Mark as junk what would be refused."),
  task_timeout: seconds
    .pipe(z.number().positive())
    .default(8)
    .describe("How long the checks of one message may take. Late ones are skipped."),
  logging: z
    .strictObject({
      level: oneOf(["error", "warning", "info"]).default("info").describe('"info" gives a line for each message.'),
      json: flag.default(false).describe("Write JSON lines in place of text."),
    })
    .prefault({}),
};

export type PipelineConfig = z.output<z.ZodObject<typeof pipelineShape>>;
