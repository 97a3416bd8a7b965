import * as z from "zod";
import { flag, listOf, namedSections, oneOf, text } from "../../../config/fields.js";
import { ACTIONS } from "../../engine/actions.js";
import { score, symbolName } from "../../engine/schema.js";

const TYPES = ["ip", "hostname", "helo", "user", "from", "rcpt", "header", "url", "filename", "content"] as const;

const rule = z.strictObject({
  type: oneOf(TYPES).describe(
    'What is looked up in the map, such as "ip", "from", "rcpt", "header", "url" or "content".',
  ),
  map: z
    .union([text.trim().min(1), z.array(text)], { error: "expected a file, a URL or a list of entries" })
    .meta({ secret: true })
    .describe("A file or URL, or a list of files, URLs and entries."),
  header: listOf(text).optional().describe('For the type "header", the names of the fields.'),
  filter: text.optional().describe('The part of the field that is looked up, such as "email:domain".'),
  extract_from: oneOf(["default", "smtp", "mime", "both"])
    .default("default")
    .describe('Whether "from" and "rcpt" read the envelope or the header.'),
  regexp: flag.default(false).describe("The entries are regular expressions."),
  glob: flag.default(false).describe("The entries are patterns with * and ?."),
  phrases: flag.default(false).describe("The entries are phrases, found anywhere in the field."),
  multi: flag.default(false).describe("Every entry that matches counts, not only the first."),
  symbol: symbolName.optional().describe("The name under which a hit is shown. The default is the rule's name."),
  symbols: listOf(symbolName).default([]).describe("Further symbols that an entry of the map may name as its value."),
  score: score.default(0).describe("What a hit adds, times the entry's weight."),
  one_shot: flag.default(true).describe("False counts the score for each hit."),
  description: text.optional().describe("What a hit means."),
  group: text.default("multimap").describe("The group of its symbols."),
  action: oneOf(["accept", ...ACTIONS])
    .optional()
    .describe('A hit decides the verdict, whatever the score: "accept", "add header", "reject" or another action.'),
  prefilter: flag.default(false).describe("Run this rule before the others. A rule with an action always does."),
  message: text.optional().describe("What a refused sender is told."),
  require_symbols: text.optional().describe('It hits only if this expression is true, such as "!R_DKIM_ALLOW".'),
  require_auth: flag
    .optional()
    .describe('A sender counts only if SPF or DKIM vouches for its domain. The default is true for "accept".'),
  skip_archives: flag.default(false).describe('For the type "filename", leave out the names inside zip files.'),
  enabled: flag.default(true).describe("False turns the rule off."),
});

export const multimapShape = {
  multimap: namedSections(text.regex(/^[\w.-]{1,100}$/, { error: "use letters, digits and underscores" }), rule),
};

export type MultimapConfig = z.output<z.ZodObject<typeof multimapShape>>;
export type MultimapRule = z.output<typeof rule>;
