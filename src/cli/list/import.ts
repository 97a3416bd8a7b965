import type { Command } from "commander";

/** The subcommands of `postern import` for other list managers. */
export function listImportCommands(): Command[] {
  return [];
}
