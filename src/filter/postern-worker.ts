import type { Config } from "../config/schema.js";
import { createResolver } from "../net/resolver.js";
import { createLogger } from "../pipeline/log.js";
import { createPipeline, type Settings } from "../pipeline/pipeline.js";
import { serveJobs } from "../smtpd/serve-jobs.js";

serveJobs((settings: Settings & Config) =>
  createPipeline(settings, {
    resolver: createResolver(settings.dns),
    log: createLogger(settings.logging),
    now: () => new Date(),
  }),
);
