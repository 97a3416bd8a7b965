import { readFileSync } from "node:fs";
import { Command } from "commander";
import { reasonOf } from "../text/reason.js";
import { checkCommand } from "./check.js";
import { dkimCommand } from "./dkim.js";
import { scanCommand } from "./scan.js";
import { tryCommand } from "./try/command.js";

const { version, description } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));

const program = new Command("postern").description(description).version(version);
for (const command of [tryCommand(), scanCommand(), checkCommand(), dkimCommand()]) program.addCommand(command);

// Whoever reads, such as `head`, has seen enough.
process.stdout.on("error", () => process.exit());

try {
  await program.parseAsync();
} catch (error) {
  console.error(reasonOf(error));
  process.exitCode = 1;
}
