// What the subcommands of `postern list` have in common.
import type { Command } from "commander";
import { ListAdmin } from "../../lists/admin.js";
import { type ConfigOptions, configOption, examples } from "../options.js";
import { withStore } from "../with-store.js";

export interface JsonOptions extends ConfigOptions {
  readonly json?: boolean;
}

export function subcommand(parent: Command, usage: string, description: string, ...samples: string[]): Command {
  return parent
    .command(usage)
    .description(description)
    .addOption(configOption())
    .addHelpText("after", examples(...samples));
}

export function withAdmin<Result>(
  options: ConfigOptions,
  mode: "command" | "read",
  work: (admin: ListAdmin) => Promise<Result>,
): Promise<Result> {
  return withStore(options, mode, (store, config) => work(new ListAdmin(config, store)));
}
