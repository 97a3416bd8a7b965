// Builds a worker's parts, and hands each job to envelope.ts or message.ts.
import { keepModelFitted } from "../learn/model/refit-schedule.js";
import { createListIntake } from "../lists/accept/accept.js";
import type { ListsConfig } from "../lists/schema.js";
import type { ReportsConfig } from "../reports/schema.js";
import { Scanner } from "../scan/scanner.js";
import type { Answer, EnvelopeJob, Handler, MessageJob } from "../smtpd/jobs.js";
import { createSummaryIntake } from "../summary/intake.js";
import type { SummaryConfig } from "../summary/schema.js";
import type { Services, Settings } from "../transaction/transaction.js";
import { createAutolearning } from "./autolearn.js";
import { createDebugLog } from "./debug.js";
import { createEnvelopeChecks } from "./envelope.js";
import { createForwarding } from "./forwarding.js";
import { createMessageHandler } from "./message.js";
import { createOrigins } from "./origin.js";
import { createRecipients } from "./recipients.js";
import { createRecords } from "./records.js";
import { createReportReader } from "./reports.js";
import { createTraining } from "./training.js";

export type FilterSettings = Settings & ListsConfig & SummaryConfig & ReportsConfig;

export interface Pipeline extends Handler {
  /** Writes the history and the counts now, and not within a moment. */
  flush(): Promise<unknown>;
}

export async function createPipeline(settings: FilterSettings, services: Services): Promise<Pipeline> {
  const { resolver, store, log } = services;
  // A part that cannot be built is left out. The front has logged those that the loader found.
  const diagnostics = {
    error: (_: unknown, problem: string) => log.warn(`a worker runs without: ${problem}`),
    warning: () => {},
  };
  const checkAll = settings.check_all_filters;
  const scanner = await Scanner.create(settings, {
    resolver,
    store,
    log,
    diagnostics,
    offline: false,
    isFilter: true,
    checkAll,
  });
  const { maps } = scanner.gathered;
  const fitter = keepModelFitted(settings, services);
  const lists = createListIntake(settings, services);
  const training = createTraining(settings, services);
  const autolearning = createAutolearning(settings, services);
  const forwarding = createForwarding(settings, services);
  const origins = createOrigins(settings, services, lists, forwarding);
  const recipients = createRecipients(lists, training, createSummaryIntake(settings, services));
  const records = createRecords(settings, services, scanner.stats);
  const debug = createDebugLog(settings.logging, log);
  const envelope = createEnvelopeChecks(settings, services, { scanner, recipients, records });
  const handleMessage = createMessageHandler(settings, services, {
    scanner,
    origins,
    forwarding,
    recipients,
    autolearning,
    records,
    debug,
    readReports: createReportReader(settings, services),
  });

  function judge(job: EnvelopeJob | MessageJob): Promise<Answer> {
    debug.job(job);
    if (job.phase !== "message") return envelope.check(job, origins.isOutbound(job.session));
    fitter.checkSoon();
    return handleMessage(job);
  }

  return {
    ...envelope.interests,
    outcomes: true,
    flush: records.flush,
    handle(job) {
      if (job.phase === "outcome") return records.outcome(job, origins.isOutbound(job.session)).then(() => ({}));
      return maps.refreshFiles()?.then(() => judge(job)) ?? judge(job);
    },
    close() {
      fitter.stop();
      maps.close();
      return Promise.all([records.flush(), autolearning.flush()]).then(() => store.close());
    },
  };
}
