import type { ScoredSymbol } from "../engine/rule.js";

/** Each symbol with its score, what it means and what was seen. */
export function explainSymbols(symbols: readonly ScoredSymbol[]): string[] {
  const width = Math.max(...symbols.map(({ name }) => name.length));
  return symbols.flatMap(({ name, score, description, options }) => [
    `${score.toFixed(2).padStart(8)}  ${name.padEnd(width)}  ${description}`,
    ...options.map((evidence) => `${" ".repeat(width + 12)}> ${evidence}`),
  ]);
}
