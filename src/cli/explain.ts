// Symbols and rule statistics as lines for a terminal.
import type { ScoredSymbol } from "../scan/engine/rule.js";
import type { RuleStats } from "../state/counts.js";

/** Each symbol with its score, what it means and what was seen. */
export function explainSymbols(symbols: readonly ScoredSymbol[]): string[] {
  const width = Math.max(...symbols.map(({ name }) => name.length));
  return symbols.flatMap(({ name, score, description, options }) => [
    `${score.toFixed(2).padStart(8)}  ${name.padEnd(width)}  ${description}`,
    ...options.map((evidence) => `${" ".repeat(width + 12)}> ${evidence}`),
  ]);
}

/** To follow a score: "; junk from 6, refused from 15". */
export function explainThresholds(junk: number | null | undefined, refused: number | null | undefined): string {
  const set = Object.entries({ junk: junk === refused ? null : junk, refused }).filter(
    ([, from]) => typeof from === "number",
  );
  return set.map(([outcome, from], index) => `${index === 0 ? ";" : ","} ${outcome} from ${from}`).join("");
}

/** The slowest rule first. */
export function explainRuleStats(stats: RuleStats): string[] {
  const row = (name: string, ...cells: (string | number)[]): string =>
    `${cells.map((cell) => String(cell).padStart(9)).join("")}  ${name}`;
  const rows = [...stats]
    .filter(([, { runs }]) => runs > 0)
    .sort(([, a], [, b]) => b.milliseconds - a.milliseconds)
    .map(([name, { runs, hits, failures, milliseconds }]) =>
      row(name, runs, hits, failures, (milliseconds / runs).toFixed(3)),
    );
  return [row("rule", "runs", "hits", "skipped", "ms a run"), ...rows];
}
