import { Command } from "commander";
import { configOption } from "../options.js";
import { evaluate } from "./evaluate.js";
import { type TeachOptions, teach } from "./teach.js";

const VERBS = {
  spam: "learn messages as spam, and catch their near copies",
  ham: "learn messages as wanted mail",
  forget: "take back what was learned from messages",
} as const;

export function learnCommand(): Command {
  const learn = new Command("learn").description("teach the filter from your own mail").addHelpText(
    "after",
    `
Examples:
  postern learn evaluate --spam ~/Maildir/.Junk --ham ~/Maildir/cur
  postern learn spam ~/Maildir/.Junk
  postern learn ham ~/Maildir/cur archive.mbox`,
  );
  for (const verb of ["spam", "ham", "forget"] as const) {
    learn
      .command(verb)
      .description(VERBS[verb])
      .argument("[path...]", 'files, folders, Maildirs or mbox files; "-" or none for standard input')
      .addOption(configOption())
      .option("--user <address>", "whose mail it is; counts only with classifier.per_user")
      .option("--json", "print the outcome as JSON")
      .addHelpText("after", `\nExamples:\n  postern learn ${verb} FOLDER\n  postern learn ${verb} < message.eml`)
      .action((paths: string[], options: TeachOptions) => teach(verb, paths, options));
  }
  learn
    .command("evaluate")
    .description("show what each threshold would catch and lose after learning these folders; changes nothing")
    .requiredOption("--spam <path...>", "files, folders, Maildirs or mbox files of spam")
    .requiredOption("--ham <path...>", "the same, of wanted mail")
    .addOption(configOption())
    .option("--json", "print the outcome as JSON")
    .addHelpText("after", "\nExample:\n  postern learn evaluate --spam ~/Maildir/.Junk --ham ~/Maildir/cur")
    .action(evaluate);
  return learn;
}
