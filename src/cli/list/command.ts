import { text } from "node:stream/consumers";
import { Command } from "commander";
import type { Signer } from "../../auth/signing/signer.js";
import { quote } from "../../config/error.js";
import { nearest } from "../../config/suggest.js";
import { ListAdmin, whyNoOneClick } from "../../lists/admin.js";
import { createLists } from "../../lists/list.js";
import { hashPassword } from "../../lists/password.js";
import { BUILT_IN } from "../../lists/templates/render.js";
import { isWithin } from "../../mail/domains.js";
import type { Config } from "../../settings/schema.js";
import { snakeKeys } from "../../util/snake-keys.js";
import { configOption, examples } from "../options.js";
import { withStore } from "../with-store.js";
import { addAddressesCommand } from "./addresses.js";
import type { CreateOptions } from "./create.js";
import { addSheetImport } from "./import-sheet.js";
import { addMemberCommands } from "./members.js";
import { addModerationCommands } from "./moderation.js";
import type { SmtpdOptions } from "./smtpd.js";
import { type JsonOptions, subcommand } from "./subcommand.js";

const SMTPD_CONF = ["--smtpd-conf <file>", "smtpd's configuration (default: where this system keeps it)"] as const;

export function listCommand(): Command {
  const list = new Command("list")
    .description("show mailing lists, and manage their members and held posts")
    .addHelpText("after", examples("list", "list add dev kim@example.org", "list import dev members.csv", "list held"));
  list
    .command("show", { isDefault: true })
    .description("show the lists; this is the default")
    .addOption(configOption())
    .option("--json", "a line of JSON for each")
    .addHelpText("after", examples("list", "list --json"))
    .allowExcessArguments()
    .action((options: JsonOptions, show: Command) => {
      // As the default, it also gets every word that is no subcommand.
      const [word] = show.args;
      return word === undefined ? showLists(options) : show.error(adviceOn(word, list));
    });
  subcommand(
    list,
    "create <address>",
    "start a managed list",
    "list create dev@lists.example.org --owner kim@example.org",
  )
    .requiredOption("--owner <address>", "who answers for the list")
    .option("--description <text>", "a few words on what it is for")
    .option(...SMTPD_CONF)
    .action(async (address: string, options: CreateOptions) =>
      (await import("./create.js")).createList(address, options),
    );
  addMemberCommands(list);
  addAddressesCommand(list);
  addSheetImport(list);
  addModerationCommands(list);

  subcommand(
    list,
    "smtpd",
    "write smtpd's tables of the managed lists, and print the lines for smtpd.conf",
    "list smtpd",
  )
    .option(...SMTPD_CONF)
    .action(async (options: SmtpdOptions) => (await import("./smtpd.js")).printSmtpdLines(options));
  subcommand(list, "password", "hash an admin password from standard input", "list password < secret.txt").action(
    printHash,
  );
  subcommand(
    list,
    "templates [language]",
    "print the built-in notices, to change and add to the configuration",
    "list templates de",
  ).action((language = "en") => printTemplates(language));
  return list;
}

function adviceOn(word: string, list: Command): string {
  const names = list.commands.map((command) => command.name());
  const meant = nearest(word, names);
  const guess = meant
    ? `Did you mean "postern list ${meant}"?`
    : `For a list's members, run "postern list members ${word}".`;
  return `error: ${quote(word)} is not a command of "postern list". ${guess}\nThe commands are ${names.join(", ")}.`;
}

function showLists(options: JsonOptions): Promise<void> {
  return withStore(options, "read", async (store, config) => {
    const summaries = await new ListAdmin(config, store).overview();
    const signer = signerOf(config);
    for (const [index, list] of createLists(config).all.entries()) {
      const summary = { ...summaries[index], whyNoOneClick: whyNoOneClick(list, signer) };
      const facts = [`owner ${list.owner}`, `post = ${list.post}`];
      if (list.route === "alias") facts.push("its members are in smtpd's table");
      else facts.push(`membership = ${list.membership}`, `members: ${summary.members}`, `held: ${summary.held}`);
      const oneClick = `one-click unsubscribe is ${summary.whyNoOneClick ? `off: ${summary.whyNoOneClick}` : "on"}`;
      console.log(
        options.json ? JSON.stringify(snakeKeys(summary)) : `${list.address}\n  ${facts.join("; ")}\n  ${oneClick}`,
      );
      for (const { address, time, reason } of options.json ? [] : (summary.unreachable ?? [])) {
        console.log(`  a notice to ${address} came back on ${time.split("T")[0]}: ${reason}`);
      }
    }
    if (summaries.length === 0 && !options.json) console.log("The configuration has no list.");
  });
}

/** Tells which domains have a key without reading the keys, which this user may not be allowed to. */
function signerOf({ dkim_signing }: Config): Pick<Signer, "domainFor"> {
  return { domainFor: (name) => Object.keys(dkim_signing.domain).find((domain) => isWithin(name, domain)) };
}

async function printHash(): Promise<void> {
  if (process.stdin.isTTY) console.error("Type the password, then Enter and Ctrl-D.");
  const password = (await text(process.stdin)).trim();
  // Mail programs quote, fold or encode all else in a header.
  if (!/^[\w!#$%&'*+/=?^|~.-]{8,64}$/.test(password)) {
    throw new Error(
      "A password needs 8 to 64 letters, digits or signs such as - _ + . and no spaces, quotes or brackets.",
    );
  }
  console.log(`password = "${await hashPassword(password)}";`);
}

function printTemplates(language: string): void {
  const templates = Object.hasOwn(BUILT_IN, language) ? BUILT_IN[language] : undefined;
  if (!templates) throw new Error(`The built-in languages are ${Object.keys(BUILT_IN).join(" and ")}.`);
  const entries = Object.entries(templates).map(([name, body]) => `${name} = <<EOD\n${body}\nEOD\n`);
  console.log(`lists { templates { ${language} {\n\n${entries.join("\n")}\n} } }`);
}
