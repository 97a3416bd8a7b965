import { Command } from "commander";
import { rspamdImportCommand } from "./import-rspamd/command.js";
import { listImportCommands } from "./list/import.js";
import { examples } from "./options.js";

export function importCommand(): Command {
  const command = new Command("import")
    .description("carry settings and members over from another program")
    .addHelpText("after", examples("import rspamd /etc/rspamd"));
  for (const source of [rspamdImportCommand(), ...listImportCommands()]) command.addCommand(source);
  return command;
}
