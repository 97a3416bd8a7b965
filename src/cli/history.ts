import { type Command, InvalidArgumentError, Option } from "commander";
import { seconds } from "../config/fields.js";
import { ACTIONS } from "../scan/engine/actions.js";
import { openHeld } from "../state/held.js";
import { type HistoryQuery, openHistory } from "../state/history.js";
import { OUTCOMES } from "../state/outcome.js";
import { entryJson, entryLine, explainEntry } from "./history-format.js";
import { type ConfigOptions, configCommand } from "./options.js";
import { withStore } from "./with-store.js";

const RSPAMD_ACTIONS = [...ACTIONS, "greylist"];
const CHOICES = `${OUTCOMES.join(", ")}; or rspamd's ${RSPAMD_ACTIONS.join(", ")}`;

type HistoryOptions = ConfigOptions & HistoryQuery & { readonly json?: boolean };

export function historyCommand(): Command {
  return configCommand("history", "history --action refused --since 2d", "history sam@example.net", "history 5f3a09c1")
    .description("search the verdicts, newest first, or explain one")
    .argument("[text]", "an id to explain, or part of an address, subject or symbol")
    .option("--id <id>", "the id from the log or the SMTP reply")
    .option("--address <text>", "part of a sender, recipient, login or IP address")
    .option("--subject <text>", "part of the subject")
    .option("--action <action>", CHOICES, action)
    .option("--since <time>", "a date such as 2026-03-01 or 2026-03-01T14:00, or an age such as 2h", time)
    .option("--until <time>", "the same", time)
    .addOption(new Option("-n, --limit <count>", "how many to show").default(50).argParser(count))
    .option("--json", "print a line of JSON for each")
    .action((text: string | undefined, options: HistoryOptions) =>
      withStore(options, "read", async (store, config) => {
        const found = await openHistory(config, store).search({ ...options, text });
        const entries = await openHeld(config, store).withReleases(found);
        const id = (options.id ?? text)?.toLowerCase();
        for (const entry of entries) {
          console.log(options.json ? entryJson(entry) : entry.id === id ? explainEntry(entry) : entryLine(entry));
        }
        if (entries.length > 0) return;
        if (!options.json) console.error("Nothing in the history matches.");
        if (id) process.exitCode = 1;
      }),
    );
}

function action(typed: string): string {
  const word = typed.trim().toLowerCase().replace(/[_-]/g, " ").replace("greylisted", "greylist");
  const found = [...OUTCOMES, ...RSPAMD_ACTIONS].find((known) => known === word);
  if (!found) throw new InvalidArgumentError(`Give one of: ${CHOICES}.`);
  return found;
}

function count(typed: string): number {
  if (!/^[1-9]\d*$/.test(typed)) throw new InvalidArgumentError("Give a whole number above 0.");
  return Number(typed);
}

function time(typed: string): Date {
  // Without a time of day, Date would take it for UTC.
  const written = /^\d{4}-\d\d-\d\d$/.test(typed) ? `${typed}T00:00` : typed;
  const age = /[a-z]$/i.test(typed) ? seconds.safeParse(typed).data : undefined;
  const date = /^\d{4}-\d\d-\d\d[T ]/.test(written) ? new Date(written) : new Date(Date.now() - (age ?? NaN) * 1000);
  if (Number.isNaN(date.getTime()) || overrunsMonth(typed))
    throw new InvalidArgumentError("Give a date such as 2026-03-01, or an age such as 30min, 2h or 7d.");
  return date;
}

/** Date would take 31 February for a day in March. */
function overrunsMonth(typed: string): boolean {
  const [date, day] = /^\d{4}-\d\d-(\d\d)/.exec(typed) ?? [];
  return date !== undefined && new Date(date).getUTCDate() !== Number(day);
}
