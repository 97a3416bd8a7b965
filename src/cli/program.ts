import { readFileSync } from "node:fs";
import { Command } from "commander";
import { allowCommand, blockCommand } from "./access.js";
import { checkCommand } from "./check.js";
import { dkimCommand } from "./dkim.js";
import { doctorCommand } from "./doctor/command.js";
import { heldCommand } from "./held.js";
import { historyCommand } from "./history.js";
import { importCommand } from "./import.js";
import { initCommand } from "./init/command.js";
import { learnCommand } from "./learn/command.js";
import { listCommand } from "./list/command.js";
import { examples } from "./options.js";
import { passwordCommand } from "./password.js";
import { reloadCommand } from "./reload.js";
import { rulesCommand } from "./rules.js";
import { scanCommand } from "./scan.js";
import { serveCommand } from "./serve.js";
import { statsCommand } from "./stats.js";
import { storeCommand } from "./store.js";
import { tryCommand } from "./try/command.js";

const { version, description } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));

export const program = new Command("postern")
  .description(description)
  .version(version)
  .addHelpText("after", examples("init example.org", "history --action reject", "help learn"));
const commands = [
  initCommand,
  doctorCommand,
  tryCommand,
  scanCommand,
  checkCommand,
  rulesCommand,
  dkimCommand,
  historyCommand,
  allowCommand,
  blockCommand,
  heldCommand,
  statsCommand,
  learnCommand,
  listCommand,
  storeCommand,
  importCommand,
  serveCommand,
  passwordCommand,
  reloadCommand,
];
for (const command of commands) program.addCommand(command());

export function withSubcommands(command: Command): Command[] {
  return [command, ...command.commands.flatMap(withSubcommands)];
}
