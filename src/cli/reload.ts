import { Command } from "commander";

export function reloadCommand(): Command {
  return new Command("reload");
}
