import type { Command } from "commander";
import { storedRuleStats } from "../state/counts.js";
import { inBothWords } from "../state/outcome.js";
import { type Overview, overviewForJson, overviewOf } from "../state/overview.js";
import type { StoreStatus } from "../store/store.js";
import { explainRuleStats } from "./explain.js";
import { type ConfigOptions, configCommand } from "./options.js";
import { withStore } from "./with-store.js";

export function statsCommand(): Command {
  return configCommand("stats", "stats", "stats --rules | head")
    .description("show how much mail there was, and the state of the store and of learning")
    .option("--rules", "show each rule's hits and time instead")
    .option("--json", "print JSON")
    .action((options: ConfigOptions & { rules?: boolean; json?: boolean }) =>
      withStore(options, "read", async (store, config) => {
        if (options.rules) {
          const stats = await storedRuleStats(store);
          console.log(options.json ? JSON.stringify(Object.fromEntries(stats)) : explainRuleStats(stats).join("\n"));
          return;
        }
        const overview = await overviewOf(config, store, new Date());
        console.log(options.json ? JSON.stringify(overviewForJson(overview)) : explain(overview).join("\n"));
        if (overview.store.trouble) process.exitCode = 1;
      }),
    );
}

function explain({ store, messages, learned, held, allowed, blocked }: Overview): string[] {
  if (!messages || !learned) return explainStore(store);
  const row = (name: string, ...cells: (string | number)[]): string =>
    `${name.padEnd(34)}${cells.map((cell) => String(cell).padStart(10)).join("")}`;
  const { day, week, total } = messages;
  const names = Object.keys(total).sort();
  return [
    row("Messages", "24 hours", "7 days", "ever"),
    ...names.map((name) => row(`  ${labelOf(name)}`, day[name] ?? 0, week[name] ?? 0, total[name] ?? 0)),
    ...(names.length > 0 ? [] : ["  none yet"]),
    "",
    `Learned: ${learned.spam} spam, ${learned.ham} ham, ${learned.fuzzy} fuzzy hashes. ${learned.missing ?? ""}`.trim(),
    learned.mayRefuse
      ? "The classifiers count towards a refusal, when other evidence bears them out."
      : `The classifiers count only towards junk: ${learned.refusalObstacle}.`,
    `Held: ${held}. Allowed: ${allowed}. Blocked: ${blocked}.`,
    ...explainStore(store),
  ];
}

/** A count's name is its direction and action, such as "inbound reject". */
function labelOf(name: string): string {
  const [direction, ...action] = name.split(" ");
  return `${direction} ${inBothWords({ direction, action: action.join(" ") })}`;
}

function explainStore({ kind, location, bytes, trouble, warning, note }: StoreStatus): string[] {
  const size = bytes === undefined ? "" : `, ${(bytes / 2 ** 20).toFixed(1)} MB`;
  return [
    `Store: ${kind} at ${location}${size}, ${trouble ? `unavailable: ${trouble}` : "working"}`,
    ...(trouble ? ["Mail flows meanwhile, without the checks that need the store."] : []),
    ...(warning ? [`Warning: ${warning}`] : []),
    ...(note ? [`Note: ${note}`] : []),
  ];
}
