import { parseArgs } from "node:util";
import { loadConfig } from "../config/load.js";
import { needsController } from "../control/needed.js";
import { needsListService } from "../lists/service.js";
import { sendLoaded } from "../process/send-loaded.js";
import { filterSettings, touchesRules } from "../settings/filter-settings.js";
import { configSchema } from "../settings/schema.js";
import { prepareStateDir } from "../store/owner.js";
import { reasonOf } from "../util/reason.js";

function configFile(args: string[]): string | undefined {
  try {
    return parseArgs({ args, options: { config: { type: "string", short: "c" } } }).values.config;
  } catch (error) {
    throw new Error(`${reasonOf(error)}\nusage: filter-postern [-c FILE]`);
  }
}

void sendLoaded(async (args) => {
  const config = loadConfig(configFile(args), configSchema);
  const ruleFaults = touchesRules(config) ? await (await import("../settings/check.js")).ruleFaultsOf(config) : [];
  const { settings, leftOut } = filterSettings(config, ruleFaults);
  prepareStateDir(config.values.state_dir);
  const { workers, worker_timeout, max_message } = config.values;
  return {
    pool: { workers, timeoutMs: worker_timeout * 1000, maxMessage: max_message },
    settings,
    leftOut,
    logging: config.values.logging,
    file: config.file,
    stateDir: config.values.state_dir,
    needsService: needsListService(settings) || settings.summary !== undefined || needsController(config.values),
  };
});
