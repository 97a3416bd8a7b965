import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { reasonWithStack } from "../util/reason.js";
import { examples } from "./options.js";

const [FAILURE, BAD_USAGE] = [1, 2];

/** In the order of the help. Loading them all takes longer than most of them run. */
const COMMANDS: Readonly<Record<string, () => Promise<Command>>> = {
  init: async () => (await import("./init/command.js")).initCommand(),
  doctor: async () => (await import("./doctor/command.js")).doctorCommand(),
  try: async () => (await import("./try/command.js")).tryCommand(),
  scan: async () => (await import("./scan.js")).scanCommand(),
  check: async () => (await import("./check.js")).checkCommand(),
  rules: async () => (await import("./rules.js")).rulesCommand(),
  adjust: async () => (await import("./adjust.js")).adjustCommand(),
  dkim: async () => (await import("./dkim/command.js")).dkimCommand(),
  history: async () => (await import("./history.js")).historyCommand(),
  allow: async () => (await import("./access.js")).allowCommand(),
  block: async () => (await import("./access.js")).blockCommand(),
  held: async () => (await import("./held.js")).heldCommand(),
  summary: async () => (await import("./summary.js")).summaryCommand(),
  reports: async () => (await import("./reports/command.js")).reportsCommand(),
  stats: async () => (await import("./stats.js")).statsCommand(),
  learn: async () => (await import("./learn/command.js")).learnCommand(),
  list: async () => (await import("./list/command.js")).listCommand(),
  backup: async () => (await import("./backup/save.js")).backupCommand(),
  restore: async () => (await import("./backup/restore.js")).restoreCommand(),
  store: async () => (await import("./store.js")).storeCommand(),
  import: async () => (await import("./import.js")).importCommand(),
  serve: async () => (await import("./serve.js")).serveCommand(),
  password: async () => (await import("./password.js")).passwordCommand(),
  reload: async () => (await import("./reload.js")).reloadCommand(),
};

/** Runs `postern` with these arguments. A failure is printed, and sets `process.exitCode`. */
export async function runCommandLine(args: readonly string[]): Promise<void> {
  const program = await loadProgram(args[0]);
  for (const command of withSubcommands(program)) command.exitOverride();
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) {
      // Commander has printed the help, the version or its complaint.
      process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE;
    } else {
      console.error(reasonWithStack(error));
      process.exitCode = FAILURE;
    }
  }
}

/** With only the command `wanted` if there is such a one, and else with all. */
export async function loadProgram(wanted?: string): Promise<Command> {
  const { version, description } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const program = new Command("postern").description(description).version(version);
  const all = Object.entries(COMMANDS);
  const named = all.filter(([name]) => name === wanted);
  const needsAll = named.length === 0 && wanted !== "--version" && wanted !== "-V";
  for (const [, load] of needsAll ? all : named) program.addCommand(await load());
  return program.addHelpText("after", examples("init example.org", "history --action refused", "help learn"));
}

export function withSubcommands(command: Command): Command[] {
  return [command, ...command.commands.flatMap(withSubcommands)];
}
