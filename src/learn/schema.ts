import * as z from "zod";
import { filePath, flag, listOf, mailAddress, seconds, threshold } from "../config/fields.js";

const YEAR_SECONDS = 365 * 86_400;

const autolearn = z
  .strictObject({
    spam_traps: listOf(mailAddress)
      .default([])
      .describe("Addresses that get nothing but spam. All their mail is learned as spam."),
    replies: flag.default(true).describe("Learn clean, authenticated mail from people we wrote to as ham."),
    released: flag.default(true).describe("Learn held mail as ham when it is released."),
    condemned: flag
      .default(true)
      .describe("Learn mail as spam if it scores twice the junk threshold, on two kinds of evidence."),
    spam_threshold: threshold
      .default(null)
      .describe("Learn mail as spam if it scores at least this without the classifier's points."),
    ham_threshold: threshold
      .default(null)
      .describe("Learn mail as wanted if it scores at most this without the classifier's points."),
  })
  .refine(({ spam_threshold: spam, ham_threshold: ham }) => spam === null || ham === null || ham < spam, {
    path: ["ham_threshold"],
    error: "expected less than spam_threshold",
  });

export const learnShape = {
  classifier: z
    .strictObject({
      window: z
        .int()
        .min(1)
        .max(5)
        .default(2)
        .describe(
          "The classifier also learns pairs of words. 2 pairs each word with the next, 3 with the next two, and 1 learns no pairs.",
        ),
      min_learns: z
        .int()
        .min(5)
        .default(10)
        .describe(
          "The classifier gives no points until it has learned this many spam messages, and as many wanted ones.",
        ),
      max_learns: z
        .int()
        .min(10)
        .max(15_000)
        .default(5000)
        .describe("How many of the newest lessons are kept, of spam and of wanted mail each."),
      half_life: seconds
        .pipe(z.number().min(86_400))
        .default(YEAR_SECONDS)
        .describe("Old lessons fade: one that is this much older than the newest of its kind counts half."),
      per_user: flag.default(false).describe("Also learn what each recipient wants."),
      per_language: flag.default(false).describe("Also learn each language apart."),
      spam_address: mailAddress
        .optional()
        .describe("An address to which logged-in users can forward spam, as an attachment, to teach it."),
      ham_address: mailAddress
        .optional()
        .describe("An address to which logged-in users can forward wanted mail, as an attachment, to teach it."),
      learn_socket: filePath
        .optional()
        .describe("A socket through which Dovecot teaches. The group of its folder may teach, and do nothing else."),
      autolearn: autolearn.prefault({}),
    })
    .refine(({ min_learns, max_learns }) => min_learns <= max_learns, {
      path: ["max_learns"],
      error: "expected at least min_learns",
    })
    .refine(({ spam_address, ham_address }) => !spam_address || spam_address !== ham_address, {
      path: ["ham_address"],
      error: "expected another address than spam_address",
    })
    .prefault({}),
};

export type LearnConfig = z.output<z.ZodObject<typeof learnShape>> & {
  readonly actions: { readonly subject: string; readonly cautious?: boolean };
};

export type ClassifierConfig = LearnConfig["classifier"];
