import { Command, Option } from "commander";
import { configOption, examples } from "../options.js";
import { type TeachOptions, teach } from "./teach.js";

const VERBS = {
  spam: "learn messages as spam, and catch their near copies",
  ham: "learn messages as wanted mail",
  forget: "take back what was learned from messages",
} as const;

const EVALUATE_EXAMPLE = "learn evaluate --spam ~/Maildir/.Junk --ham ~/Maildir";
const IMAP_FOLDER = "imaps://kim@example.org@mail.example.org/Junk";

function withImapOptions(command: Command): Command {
  return command
    .option(
      "--password-file <file>",
      "holds the IMAP password (default: POSTERN_IMAP_PASSWORD, a prompt or standard input)",
    )
    .option("--ca-file <file>", "trust this certificate or authority for the IMAP server")
    .addOption(new Option("-p, --password [password]").hideHelp());
}

export function learnCommand(): Command {
  const learn = new Command("learn")
    .description("teach the filter from your own mail")
    .addHelpText(
      "after",
      examples(
        EVALUATE_EXAMPLE,
        "learn spam ~/Maildir/.Junk",
        "learn ham ~/Maildir archive.mbox",
        `learn spam ${IMAP_FOLDER}`,
      ),
    );
  for (const verb of ["spam", "ham", "forget"] as const) {
    const command = learn
      .command(verb)
      .description(VERBS[verb])
      .argument("[path...]", 'files, folders, Maildirs, mbox files or IMAP URLs; "-" or none for standard input')
      .addOption(configOption())
      .option("--user <address>", "whose mail it is; counts only with classifier.per_user")
      .option("--json", "print the outcome as JSON")
      .addHelpText(
        "after",
        examples(`learn ${verb} FOLDER`, `learn ${verb} < message.eml`, `learn ${verb} imaps://USER@HOST/FOLDER`),
      )
      .action((paths: string[], options: TeachOptions) => teach(verb, paths, options));
    withImapOptions(command);
    if (verb !== "forget") command.option("--all", "read IMAP folders from the start, and not only what is new");
  }
  const evaluate = learn
    .command("evaluate")
    .description("show what each threshold would catch and lose after learning these folders; changes nothing")
    .requiredOption("--spam <path...>", "files, folders, Maildirs, mbox files or IMAP URLs of spam")
    .requiredOption("--ham <path...>", "the same, of wanted mail")
    .addOption(configOption())
    .option("--json", "print the outcome as JSON")
    .addHelpText("after", examples(EVALUATE_EXAMPLE))
    .action(async (options) => (await import("./evaluate.js")).evaluate(options));
  withImapOptions(evaluate);
  return learn;
}
