import { Command } from "commander";
import { configOption, examples } from "../options.js";
import { type TeachOptions, teach } from "./teach.js";

const VERBS = {
  spam: "learn messages as spam, and catch their near copies",
  ham: "learn messages as wanted mail",
  forget: "take back what was learned from messages",
} as const;

const EVALUATE_EXAMPLE = "learn evaluate --spam ~/Maildir/.Junk --ham ~/Maildir";

export function learnCommand(): Command {
  const learn = new Command("learn")
    .description("teach the filter from your own mail")
    .addHelpText("after", examples(EVALUATE_EXAMPLE, "learn spam ~/Maildir/.Junk", "learn ham ~/Maildir archive.mbox"));
  for (const verb of ["spam", "ham", "forget"] as const) {
    learn
      .command(verb)
      .description(VERBS[verb])
      .argument("[path...]", 'files, folders, Maildirs or mbox files; "-" or none for standard input')
      .addOption(configOption())
      .option("--user <address>", "whose mail it is; counts only with classifier.per_user")
      .option("--json", "print the outcome as JSON")
      .addHelpText("after", examples(`learn ${verb} FOLDER`, `learn ${verb} < message.eml`))
      .action((paths: string[], options: TeachOptions) => teach(verb, paths, options));
  }
  learn
    .command("evaluate")
    .description("show what each threshold would catch and lose after learning these folders; changes nothing")
    .requiredOption("--spam <path...>", "files, folders, Maildirs or mbox files of spam")
    .requiredOption("--ham <path...>", "the same, of wanted mail")
    .addOption(configOption())
    .option("--json", "print the outcome as JSON")
    .addHelpText("after", examples(EVALUATE_EXAMPLE))
    .action(async (options) => (await import("./evaluate.js")).evaluate(options));
  return learn;
}
