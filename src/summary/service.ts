// Starts the summaries' schedule and links in the service process.
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { askDoctor } from "../process/ask-doctor.js";
import { serveLinks } from "./links.js";
import { keepSending } from "./schedule.js";
import { type Site, type SummarySettings, siteOf } from "./site.js";

/** For the summary in hand to be noted, within the two seconds that the service has to end. */
const GRACE_MS = 1500;

/** The configuration must have a `summary` section. */
export async function startSummaries(
  settings: SummarySettings,
  services: Pick<Site, "store" | "now"> & { log: Logger },
) {
  const site = siteOf(settings, services) as Site;
  const links = site.config.url ? await serveLinks(site, services.log) : undefined;
  const stop = keepSending(site, () => askDoctor(settings), services.log);
  return {
    async close(): Promise<void> {
      links?.close();
      await Promise.race([stop(), sleep(GRACE_MS, undefined, { ref: false })]);
    },
  };
}
