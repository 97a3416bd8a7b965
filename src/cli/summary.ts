import { resolve } from "node:path";
import { Command } from "commander";
import { readAddress } from "../config/names.js";
import { askDoctor } from "../process/ask-doctor.js";
import { currentOperatorSummary } from "../summary/operator-summary.js";
import { heldByUser } from "../summary/refused.js";
import { send } from "../summary/send.js";
import { choicesIn, type Site, siteOf } from "../summary/site.js";
import { previewSummary, sendSummaryNow } from "../summary/user-summary.js";
import { frequencyOf, splitTag, whyNoUser } from "../summary/users.js";
import { printable } from "../util/printable.js";
import { type ConfigOptions, configCommand, examples } from "./options.js";
import { withStore } from "./with-store.js";

const MAX_ADDRESS = 300;
const OFF =
  'Summaries are off. Add this to postern.conf, and run "postern reload":\n\nsummary { daily = "@example.org"; }';
const ADDRESS = ["[address]", "a user; without one, the operator's summary"] as const;

export function summaryCommand(): Command {
  return new Command("summary")
    .description("show or send the mail that tells users what was refused for them")
    .addHelpText("after", examples("summary list", "summary show kim@example.org", "summary send kim@example.org"))
    .addCommand(listCommand(), { isDefault: true })
    .addCommand(showCommand())
    .addCommand(sendCommand());
}

function listCommand(): Command {
  return configCommand("list", "summary list")
    .description("list who gets a summary, how often, and how much is held for them")
    .action((options: ConfigOptions) =>
      withSite(options, "read", async (site) => {
        const { config } = site;
        const held = await heldByUser(site);
        const choices = new Map();
        for await (const [user, choice] of choicesIn(site.store).entries()) choices.set(user, choice);
        const named = [...config.daily, ...config.weekly, ...choices.keys()];
        const rows = [...new Set([...named, ...held.keys()])].sort().map((name) => {
          const isDomain = name.startsWith("@");
          const frequency = !isDomain && whyNoUser(site, name) ? "off" : frequencyOf(config, name, choices.get(name));
          const count = isDomain ? "" : `, ${held.get(name)?.length ?? 0} held`;
          return `${frequency.padEnd(7)} ${name}${count}${choices.has(name) ? " (their own choice)" : ""}`;
        });
        if (config.operator)
          rows.push(`${config.operator_every === "day" ? "daily  " : "weekly "} ${config.operator} (the operator's)`);
        if (rows.length > 0) console.log(rows.join("\n"));
        else console.error("Nobody gets a summary yet.");
      }),
    );
}

function showCommand(): Command {
  return configCommand("show", "summary show kim@example.org", "summary show")
    .description("print a summary of all that is held now, and send nothing")
    .argument(...ADDRESS)
    .action(async (address: string | undefined, options: ConfigOptions) => {
      const findings = address === undefined ? await askDoctor({ configFile: absolute(options) }) : [];
      await withSite(options, "read", async (site) => {
        const user = address === undefined ? undefined : userNamed(site, address);
        const letter = await (user ? previewSummary(site, user) : currentOperatorSummary(site, async () => findings));
        if (letter) console.log(`Subject: ${letter.subject}\n\n${letter.text}`);
        else console.error(`No refused mail is held for ${user}.`);
      });
    });
}

function sendCommand(): Command {
  return configCommand("send", "summary send kim@example.org", "summary send")
    .description("send a summary of all that is held now, through smtpd")
    .argument(...ADDRESS)
    .action(async (address: string | undefined, options: ConfigOptions) => {
      const findings = address === undefined ? await askDoctor({ configFile: absolute(options) }) : [];
      await withSite(options, "command", async (site) => {
        if (address !== undefined) {
          const user = userNamed(site, address);
          const isSent = await sendSummaryNow(site, user);
          return console.log(isSent ? `Sent to ${user}.` : `Nothing was sent: no refused mail is held for ${user}.`);
        }
        const to = site.config.operator;
        if (!to)
          throw new Error("Name a user, or set summary.operator to the address that gets the operator's summary.");
        await send(site, await currentOperatorSummary(site, async () => findings), { to });
        console.log(`Sent to ${to}.`);
      });
    });
}

/** The doctor runs in another folder. It is asked before the store is opened, while root is still root. */
const absolute = ({ config }: ConfigOptions): string | undefined => config && resolve(config);

function withSite(options: ConfigOptions, mode: "command" | "read", work: (site: Site) => Promise<void>) {
  return withStore(options, mode, (store, config) => {
    const site = siteOf(config, { store, now: () => new Date() });
    if (!site) throw new Error(OFF);
    return work(site);
  });
}

function userNamed(site: Site, written: string): string {
  const address = readAddress(written.trim());
  const why = address ? whyNoUser(site, address) : "write a whole address, such as kim@example.org";
  if (!address || why) throw new Error(`${printable(written, MAX_ADDRESS)} can have no summary: ${why}.`);
  return splitTag(site.config, address).user;
}
