import * as z from "zod";
import { domainName, filePath, listOf, namedSections, text } from "../../config/fields.js";
import { reasonOf } from "../../util/reason.js";
import { isDnsName, SELECTOR_EXPECTED } from "./names.js";
import { DEFAULT_SIGN_HEADERS, parseSignedHeaders } from "./signed-headers.js";

const selector = text
  .trim()
  .refine(isDnsName, { error: `expected ${SELECTOR_EXPECTED}` })
  .describe("The name of the key's DNS record, under _domainkey.");
const path = filePath.describe("The file of the private key.");

const domainKeys = z
  .strictObject({
    selector: selector.optional(),
    path: path.optional(),
    selectors: listOf(z.strictObject({ selector, path })).optional().describe("Several keys. Each adds a signature."),
  })
  .superRefine(({ selector, path, selectors = [] }, context) => {
    const names = [selector, ...selectors.map((key) => key.selector)].flatMap((name) => name?.toLowerCase() ?? []);
    if (names.length === 0 || (selector === undefined) !== (path === undefined)) {
      context.addIssue('needs both selector and path, such as selector = "s1"; path = "/etc/mail/dkim/s1.key";');
    } else if (new Set(names).size < names.length) {
      context.addIssue("names one selector twice. Give each key its own.");
    }
  });

const headerList = text.superRefine((list, context) => {
  try {
    parseSignedHeaders(list);
  } catch (error) {
    context.addIssue(reasonOf(error));
  }
});

export const dkimSigningSchema = z
  .strictObject({
    domain: namedSections(domainName, domainKeys).describe("The keys of each domain. They serve its subdomains too."),
    sign_headers: headerList
      .default(DEFAULT_SIGN_HEADERS)
      .describe(
        "The header fields to sign, separated by colons. (o) before a name also keeps anyone from adding that field later; (x) does so only if the message has it.",
      ),
  })
  .prefault({});

export type DkimSigningConfig = z.output<typeof dkimSigningSchema>;
