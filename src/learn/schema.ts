import { z } from "zod";
import { filePath, flag, listOf, mailAddress, seconds, threshold } from "../config/fields.js";

const YEAR_SECONDS = 365 * 86_400;

const autolearn = z
  .strictObject({
    spam_traps: listOf(mailAddress).default([]).describe("Addresses that only spam reaches. Their mail is learned."),
    replies: flag.default(true).describe("Learn clean, authenticated mail from people we wrote to as ham."),
    released: flag.default(true).describe("Learn held mail as ham when it is released."),
    condemned: flag
      .default(true)
      .describe("Learn as spam what two kinds of evidence score at twice the junk threshold."),
    spam_threshold: threshold.default(null).describe("Learn as spam what the rules alone score at least this."),
    ham_threshold: threshold.default(null).describe("Learn as ham what the rules alone score at most this."),
  })
  .refine(({ spam_threshold: spam, ham_threshold: ham }) => spam === null || ham === null || ham < spam, {
    path: ["ham_threshold"],
    error: "expected less than spam_threshold",
  });

export const learnShape = {
  classifier: z
    .strictObject({
      window: z.int().min(1).max(5).default(2).describe("Words within this many of each other form pairs; 1 for none."),
      min_learns: z.int().min(5).default(10).describe("How many lessons of each kind it takes to have a say."),
      max_learns: z.int().min(10).max(15_000).default(5000).describe("Of each kind, so many of the newest are kept."),
      half_life: seconds
        .pipe(z.number().min(86_400))
        .default(YEAR_SECONDS)
        .describe("A lesson this much older than the newest of its kind counts half."),
      per_user: flag.default(false).describe("Also learn what each recipient wants."),
      per_language: flag.default(false).describe("Also learn each language apart."),
      spam_address: mailAddress.optional().describe("Logins forward spam here, as an attachment."),
      ham_address: mailAddress.optional().describe("Logins forward wanted mail here, as an attachment."),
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
