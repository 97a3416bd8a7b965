import { loadConfig } from "../../dist/config/load.js";
import { openScanner } from "../../dist/settings/check.js";
import { configSchema } from "../../dist/settings/schema.js";
import { KEYS } from "./keys.js";

const NOTICE = "<!-- Written by `npm run docs` from the source. Do not edit. -->";
const cell = (text) => String(text).replace(/[|<*]/g, "\\$&");
const code = (text) => (text === undefined ? "" : `\`${text.replaceAll("|", "\\|")}\``);
const row = (...cells) => `| ${cells.join(" | ")} |`;
const limitInWords = ([key, limit]) =>
  `${key === "max_score" ? "add" : "take off"} at most ${Math.abs(limit)} points (${code(key)})`;

export async function rulesPage() {
  const scanner = await openScanner(loadConfig("/dev/null", configSchema), { offline: true });
  await scanner.close();
  const { rules, composites, groups } = scanner.policy();
  const all = [...rules, ...composites].sort((a, b) => b.score - a.score || (a.name < b.name ? -1 : 1));
  const sections = [...new Set(all.map(({ group }) => group))].sort().flatMap((group) => {
    const limits = Object.entries(groups.get(group) ?? {}).filter(([, limit]) => limit !== undefined);
    return [
      `## ${group}\n`,
      ...(limits.length > 0 ? [`Together these rules ${limits.map(limitInWords).join(", and ")}.\n`] : []),
      row("Symbol", "Score", "Meaning"),
      "|---|--:|---|",
      ...all
        .filter((entry) => entry.group === group)
        .map(({ name, score, description }) => row(code(name), score, cell(description))),
      "",
    ];
  });
  const intro = `A rule's score is the most points that it adds to a message. A negative score speaks for the message, and a rule with a
score of 0 only informs, or cancels other rules. \`postern rules NAME\` shows examples of what a rule hits, and
[scoring.md](scoring.md#weights) shows how to change a score or turn a rule off.

The "bounce address" is the envelope sender, which a server gives in \`MAIL FROM\`. It can differ from the From field that
the reader sees. A "free mail account" is one at a provider such as Gmail.`;
  return ["# Built-in rules\n", `${NOTICE}\n`, `${intro}\n`, ...sections].join("\n");
}

export function configurationPage() {
  const intro = `This page lists every key of postern.conf. A key such as \`dns.timeout\` is written \`dns { timeout = 2s; }\`, and you
choose each NAME yourself. Times are in seconds and sizes in bytes, unless they have a suffix such as \`7d\` or \`35mb\`.
[ucl.md](ucl.md) explains the syntax. After a change, run \`postern check\` and then \`postern reload\`.
\`postern check --print\` shows the settings with their defaults filled in.`;
  const rows = KEYS.map(({ key, fallback, description }) => row(code(key), code(fallback), cell(description)));
  return [
    "# Configuration keys\n",
    `${NOTICE}\n`,
    `${intro}\n`,
    row("Key", "Default", "Meaning"),
    "|---|---|---|",
    ...rows,
    "",
  ].join("\n");
}
