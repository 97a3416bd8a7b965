import { Command } from "commander";
import { parseMessage } from "../mail/message.js";
import { openHeld } from "../state/held.js";
import { whyNotHeld } from "../state/not-held.js";
import { printable } from "../util/printable.js";
import { reasonOf } from "../util/reason.js";
import { entryJson, entryLine, explainEntry } from "./history-format.js";
import { type ConfigOptions, configCommand, examples } from "./options.js";
import { withStore } from "./with-store.js";

const MAX_LINE = 1000;
const MAX_PREVIEW_LINES = 200;

export function heldCommand(): Command {
  return new Command("held")
    .description("look at refused mail, and deliver it after all")
    .addHelpText("after", examples("held list", "held show 5f3a09c1", "held release 5f3a09c1"))
    .addCommand(listCommand(), { isDefault: true })
    .addCommand(showCommand())
    .addCommand(releaseCommand());
}

function listCommand(): Command {
  return configCommand("list", "held list | grep example.net")
    .description("list the messages that are held, newest first")
    .option("--json", "print a line of JSON for each")
    .action((options: ConfigOptions & { json?: boolean }) =>
      withStore(options, "read", async (store, config) => {
        const all = await openHeld(config, store).list();
        for (const held of all) console.log(options.json ? entryJson(held) : entryLine(held));
        if (all.length === 0 && !options.json) console.error("No mail is held.");
      }),
    );
}

function showCommand(): Command {
  return configCommand("show", "held show 5f3a09c1", "held show --raw 5f3a09c1 | postern learn ham")
    .description("show why a message was refused, and its text")
    .argument("<id>")
    .option("--raw", "print only the message, byte for byte")
    .action((id: string, options: ConfigOptions & { raw?: boolean }) =>
      withStore(options, "read", async (store, config) => {
        const found = await openHeld(config, store).get(id);
        if (!found) return complain(await whyNotHeld(id, config, store));
        if (options.raw) process.stdout.write(found.message);
        else console.log(`${explainEntry(found.held)}\n\n${preview(found.message)}`);
      }),
    );
}

/** Spam must not be able to drive the terminal. */
function preview(raw: Buffer): string {
  const { texts, attachments } = parseMessage(raw);
  const lines = texts[0]?.text.split("\n", MAX_PREVIEW_LINES) ?? [];
  const files = attachments.map(({ filename, type }) => `[attachment: ${filename ?? "no name"}, ${type}]`);
  return [...lines, ...files].map((line) => printable(line, MAX_LINE)).join("\n");
}

function releaseCommand(): Command {
  return configCommand("release", "held release 5f3a09c1")
    .description("deliver messages to their original recipients, through smtpd")
    .argument("<id...>")
    .option("--again", "also to those who have had it")
    .action(async (ids: string[], options: ConfigOptions & { again?: boolean }) => {
      const { release } = await import("../state/release.js");
      await withStore(options, "command", async (store, config) => {
        const held = openHeld(config, store);
        for (const id of ids) {
          try {
            if (!(await held.get(id))) throw new Error(await whyNotHeld(id, config, store));
            for (const { recipient, problem } of await release(held, id, config.held.smtp, options.again)) {
              if (problem) complain(`${id} was not released to ${recipient}: ${problem}`);
              else console.log(printable(`${id} is released to ${recipient}.`, MAX_LINE));
            }
          } catch (error) {
            complain(reasonOf(error));
          }
        }
      });
    });
}

function complain(line: string): void {
  console.error(printable(line, MAX_LINE));
  process.exitCode = 1;
}
