import { Command } from "commander";
import { asciiHost } from "../../mail/domains.js";
import { createResolver } from "../../net/resolver.js";
import { selectorsOf } from "../../reports/sources.js";
import { summariseReports } from "../../reports/summary.js";
import { type ConfigOptions, configCommand, examples } from "../options.js";
import { withStore } from "../with-store.js";
import { addSaved } from "./add.js";
import { formatSummary } from "./format.js";

interface ShowOptions extends ConfigOptions {
  readonly json?: boolean;
  readonly all?: boolean;
  readonly offline?: boolean;
}

const NO_DOMAINS = 'The configuration names no domains, so no report is about us. Add: domains = ["example.org"];';

export function reportsCommand(): Command {
  return new Command("reports")
    .description("see from DMARC and TLS reports who sends in our name, and when to tighten DMARC")
    .addHelpText("after", examples("reports", "reports --json", "reports add ~/Downloads/*.xml.gz"))
    .addCommand(showCommand(), { isDefault: true })
    .addCommand(addCommand());
}

function showCommand(): Command {
  return configCommand("show", "reports show example.org --all")
    .description("show each source of our mail, whether it passes, and which policy is safe")
    .argument("[domain]", "only this one of our domains")
    .option("--all", "list every source, and not just the busiest")
    .option("--json", "print a line of JSON for each domain")
    .option("--offline", "do not ask DNS for our records and for the names of sources")
    .action(show);
}

function show(named: string | undefined, options: ShowOptions): Promise<void> {
  return withStore(options, "read", async (store, config) => {
    if (config.domains.length === 0) throw new Error(NO_DOMAINS);
    const wanted = named === undefined ? undefined : asciiHost(named.trim());
    if (wanted !== undefined && !config.domains.includes(wanted)) {
      const ours = config.domains.join(", ");
      throw new Error(
        `${JSON.stringify(named)} is not one of our domains (${ours}). To read a file, use "postern reports add".`,
      );
    }
    const resolver = options.offline ? undefined : createResolver(config.dns);
    const all = await summariseReports({
      config,
      keys: selectorsOf(config.dkim_signing),
      store,
      resolver,
      now: new Date(),
    });
    const shown = all.filter(({ domain }) => domain === (wanted ?? domain));
    if (options.json) for (const summary of shown) console.log(JSON.stringify(summary));
    else console.log(shown.map((summary) => formatSummary(summary, options.all)).join("\n\n\n"));
  });
}

function addCommand(): Command {
  return configCommand("add", "reports add report.xml.gz report.zip", "reports add ~/Maildir/.Reports")
    .description("read saved reports: XML, JSON, gzip, zip, messages, mboxes and folders")
    .argument("<file...>", 'files and folders, or "-" for standard input')
    .action((paths: string[], options: ConfigOptions) =>
      withStore(options, "command", async (store, config) => {
        if (config.domains.length === 0) throw new Error(NO_DOMAINS);
        await addSaved(paths, config, store);
      }),
    );
}
