import type { Config } from "../config/schema.js";
import { createPipeline } from "../pipeline/pipeline.js";
import type { Settings } from "../pipeline/route.js";
import { serveJobs } from "../smtpd/serve-jobs.js";
import { openServices } from "./services.js";

serveJobs((settings: Settings & Config) => createPipeline(settings, openServices(settings)));
