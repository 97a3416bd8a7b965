import { readFileSync } from "node:fs";
import { Command } from "commander";
import { examples } from "./options.js";

/** In the order of the help. Loading them all takes longer than most of them run. */
const COMMANDS: Readonly<Record<string, () => Promise<Command>>> = {
  init: async () => (await import("./init/command.js")).initCommand(),
  doctor: async () => (await import("./doctor/command.js")).doctorCommand(),
  try: async () => (await import("./try/command.js")).tryCommand(),
  scan: async () => (await import("./scan.js")).scanCommand(),
  check: async () => (await import("./check.js")).checkCommand(),
  rules: async () => (await import("./rules.js")).rulesCommand(),
  dkim: async () => (await import("./dkim.js")).dkimCommand(),
  history: async () => (await import("./history.js")).historyCommand(),
  allow: async () => (await import("./access.js")).allowCommand(),
  block: async () => (await import("./access.js")).blockCommand(),
  held: async () => (await import("./held.js")).heldCommand(),
  stats: async () => (await import("./stats.js")).statsCommand(),
  learn: async () => (await import("./learn/command.js")).learnCommand(),
  list: async () => (await import("./list/command.js")).listCommand(),
  store: async () => (await import("./store.js")).storeCommand(),
  import: async () => (await import("./import.js")).importCommand(),
  serve: async () => (await import("./serve.js")).serveCommand(),
  password: async () => (await import("./password.js")).passwordCommand(),
  reload: async () => (await import("./reload.js")).reloadCommand(),
};

/** With only the command `wanted` if there is such a one, and else with all. */
export async function loadProgram(wanted?: string): Promise<Command> {
  const { version, description } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const program = new Command("postern").description(description).version(version);
  const all = Object.entries(COMMANDS);
  const named = all.filter(([name]) => name === wanted);
  for (const [, load] of named.length > 0 ? named : all) program.addCommand(await load());
  return program.addHelpText("after", examples("init example.org", "history --action reject", "help learn"));
}

export function withSubcommands(command: Command): Command[] {
  return [command, ...command.commands.flatMap(withSubcommands)];
}
