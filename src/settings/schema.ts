import * as z from "zod";
import { dkimSigningSchema } from "../auth/signing/schema.js";
import { bytes, oneOf, seconds } from "../config/fields.js";
import { controllerShape } from "../control/schema.js";
import { learnShape } from "../learn/schema.js";
import { listsShape } from "../lists/schema.js";
import { dnsSchema } from "../net/schema.js";
import { loggingSchema } from "../process/schema.js";
import { reportsShape } from "../reports/schema.js";
import { engineShape } from "../scan/engine/schema.js";
import { mapsShape } from "../scan/maps/schema.js";
import { pluginsShape } from "../scan/plugins/schema.js";
import { antivirusShape } from "../scan/rules/antivirus/schema.js";
import { dnsListsShape } from "../scan/rules/dns-lists/schema.js";
import { multimapShape } from "../scan/rules/multimap/schema.js";
import { regexpShape } from "../scan/rules/regexp/schema.js";
import { rulesShape } from "../scan/rules/schema.js";
import { spamassassinShape } from "../scan/rules/spamassassin/schema.js";
import { siteShape } from "../scan/schema.js";
import { stateShape } from "../state/schema.js";
import { storeShape } from "../store/schema.js";
import { summaryShape } from "../summary/schema.js";

const MAX_WORKERS = 64;
/** Every server must take this much (RFC 5321). Less is a number that lacks its unit. */
const MIN_MESSAGE = 64 * 1024;
/** A message travels to a worker as one buffer. */
const MAX_MESSAGE = 2 ** 30;
/** A client waits ten minutes for the answer to its message (RFC 5321), and smtpd drops it after five. */
const MAX_WORKER_SECONDS = 240;

export const configSchema = z
  .strictObject({
    ...siteShape,
    logging: loggingSchema,
    ...storeShape,
    workers: z.int().min(1).max(MAX_WORKERS).default(1).describe("How many processes check mail."),
    worker_timeout: seconds
      .pipe(z.number().max(MAX_WORKER_SECONDS))
      .default(20)
      .describe(
        "How long a worker process may take over one request before it counts as stuck. Each megabyte adds 0.25 s.",
      ),
    on_error: oneOf(["defer", "accept"])
      .default("defer")
      .describe(
        'What happens to inbound mail when its worker fails: "defer" answers 451, and "accept" delivers it unchecked.',
      ),
    max_message: bytes
      .pipe(
        z
          .number()
          .min(MIN_MESSAGE, { error: "expected at least 64kb. A bare number counts bytes: add a unit, as in 35mb" })
          .max(MAX_MESSAGE),
      )
      .default(100 * 2 ** 20)
      .describe("A bigger message is refused with 552. At least 64kb."),
    dns: dnsSchema,
    ...engineShape,
    ...rulesShape,
    ...regexpShape,
    ...spamassassinShape,
    ...mapsShape,
    ...multimapShape,
    ...dnsListsShape,
    ...learnShape,
    ...stateShape,
    ...reportsShape,
    ...antivirusShape,
    ...pluginsShape,
    dkim_signing: dkimSigningSchema,
    ...listsShape,
    ...summaryShape,
    ...controllerShape,
  })
  .superRefine((config, context) => {
    if (config.task_timeout < config.worker_timeout) return;
    context.addIssue({
      code: "custom",
      path: [config.task_timeout > 8 ? "task_timeout" : "worker_timeout"],
      message: `task_timeout (${config.task_timeout}s) must be less than worker_timeout (${config.worker_timeout}s)`,
    });
  });

export type Config = z.output<typeof configSchema>;
