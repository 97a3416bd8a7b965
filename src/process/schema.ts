import * as z from "zod";
import { filePath, flag, listOf, network, oneOf } from "../config/fields.js";

export const loggingSchema = z
  .strictObject({
    level: oneOf(["error", "warning", "info", "debug"])
      .default("info")
      .describe('How much is logged: "error", "warning", "info" (a line for each message) or "debug".'),
    json: flag.default(false).describe("Write JSON lines in place of text."),
    filename: filePath.optional().describe("Log to this file instead of the mail log. A reload or SIGUSR1 reopens it."),
    debug_ip: listOf(network).default([]).describe("Clients whose mail is logged in full detail."),
    debug_modules: listOf(oneOf(["smtp", "auth", "rules"]))
      .default([])
      .describe('Topics to log in detail for all mail: "smtp", "auth" or "rules".'),
  })
  .prefault({});

export type LoggingConfig = z.output<typeof loggingSchema>;
