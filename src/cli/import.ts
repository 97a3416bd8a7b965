import { Command } from "commander";
import { listImportCommands } from "./list/import.js";

export function importCommand(): Command {
  const command = new Command("import").description("carry settings and members over from another program");
  for (const source of listImportCommands()) command.addCommand(source);
  return command;
}
