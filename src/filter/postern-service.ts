import { needsController } from "../control/needed.js";
import { keepModelFitted } from "../learn/model/refit-schedule.js";
import { startListService } from "../lists/service.js";
import type { FilterSettings } from "../pipeline/pipeline.js";
import { serveJobs } from "../process/serve-jobs.js";
import type { Config } from "../settings/schema.js";
import { openServices } from "./services.js";

serveJobs(async (settings: FilterSettings & Config) => {
  const services = openServices(settings);
  const lists = await startListService(settings, services);
  const control = needsController(settings) ? await import("../control/controller.js") : undefined;
  const fitter = control && keepModelFitted(settings, services);
  const controller = await control?.startController(settings, { ...services, onLesson: fitter?.checkSoon });
  const summaries =
    settings.summary && (await (await import("../summary/service.js")).startSummaries(settings, services));
  return {
    phases: [],
    handle: async () => ({}),
    async close() {
      fitter?.stop();
      await Promise.all([lists.close(), controller?.close(), summaries?.close()]);
      await services.store.close();
    },
  };
});
