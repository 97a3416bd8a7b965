import { Command } from "commander";

export function passwordCommand(): Command {
  return new Command("password");
}
