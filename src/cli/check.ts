import type { Command } from "commander";
import { ConfigError } from "../config/error.js";
import { loadConfig } from "../config/load.js";
import { printConfig } from "../config/print.js";
import { adjustmentWarnings, explainAdjustments, storedAdjustments, withAdjustments } from "../settings/adjustments.js";
import { checkedSettings } from "../settings/check.js";
import { rspamdLeftovers } from "../settings/rspamd-leftovers.js";
import { configSchema } from "../settings/schema.js";
import { type ConfigOptions, configCommand } from "./options.js";

export function checkCommand(): Command {
  return configCommand("check", "check", "check -c new.conf --print")
    .description("validate the configuration and the keys, maps and rules that it names")
    .option("-p, --print", "print the values in force, each with its origin")
    .action(async (options: ConfigOptions & { print?: boolean }) => {
      const config = loadConfig(options.config, configSchema);
      const faults = rspamdLeftovers(config).filter(({ works }) => !works);
      if (faults.length > 0) throw new ConfigError(faults);
      await checkedSettings(config);
      // A store that is away is no fault of the configuration, so it is only noted.
      const adjustments = await storedAdjustments(config.values, options.print ? console.error : console.log);
      for (const warning of adjustmentWarnings(config, adjustments)) console.error(`warning: ${warning}`);
      if (options.print) return void process.stdout.write(printConfig(withAdjustments(config, adjustments)));
      console.log(config.file ? `${config.file}: OK` : "No configuration file: the defaults are in force.");
      for (const line of explainAdjustments(config, adjustments)) console.log(line);
    });
}
