import type { Config } from "../config/schema.js";
import { startListService } from "../lists/service.js";
import type { Settings } from "../pipeline/route.js";
import { serveJobs } from "../smtpd/serve-jobs.js";
import { openServices } from "./services.js";

serveJobs(async (settings: Settings & Config) => {
  const services = openServices(settings);
  const lists = await startListService(settings, services);
  return {
    phases: [],
    handle: async () => ({}),
    async close() {
      await lists.close();
      await services.store.close();
    },
  };
});
