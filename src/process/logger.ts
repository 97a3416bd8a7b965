import { type Logger, pino } from "pino";
import { batchPerTick } from "../util/batch-per-tick.js";
import { printable } from "../util/printable.js";
import { logOutlet } from "./log-outlet.js";
import type { LoggingConfig } from "./schema.js";

const MAX_VALUE = 2000;
const MAX_EVIDENCE = 60;
/** Printable ASCII without a space, a quote or a backslash. */
const BARE_WORD = /^[!#-[\]-~]+$/;
const PREFIXES: Readonly<Record<string, string>> = { error: "error: ", warn: "warning: ", debug: "debug: " };

/** smtpd puts each line of stderr in the mail log, after the time and the filter's name. */
export function createLogger({ level, json }: Pick<LoggingConfig, "level" | "json">): Logger {
  const write = logOutlet() ?? standardError();
  return pino(
    {
      level: level === "warning" ? "warn" : level,
      base: undefined,
      timestamp: false,
      formatters: { level: (label) => ({ level: label }) },
      hooks: json ? {} : { logMethod: (args, _, level) => write(textLine(pino.levels.labels[level], ...args)) },
    },
    { write: (line) => write(line.trimEnd()) },
  );
}

function standardError(): (line: string) => void {
  const stderr = pino.destination({ fd: 2, sync: true });
  const lines = batchPerTick<string>((all) => stderr.write(`${all.join("\n")}\n`));
  process.on("exit", lines.flush);
  return lines.add;
}

type LoggedSymbol = { readonly name: string; readonly score: number; readonly options: readonly string[] };

function formatSymbols(symbols: readonly LoggedSymbol[]): string {
  let text = "";
  for (const { name, score, options } of symbols) {
    text += `${text && ","}${name}(${score})${options[0] ? `{${printable(options[0], MAX_EVIDENCE)}}` : ""}`;
  }
  return text;
}

/** Takes pino's arguments as they come: by way of JSON, a line costs twice as much. */
function textLine(level: string | undefined, first: unknown, second?: unknown, ..._: unknown[]): string {
  const details = (typeof first === "object" ? first : {}) as Record<string, unknown>;
  const id = details.id ? `${details.id} ` : "";
  let line = `${PREFIXES[level ?? ""] ?? ""}${id}${printable(String(second ?? first), MAX_VALUE)}`;
  for (const key in details) {
    const value = details[key];
    if (value === undefined || key === "id") continue;
    line += ` ${key}=${quoted(key === "symbols" ? formatSymbols(value as LoggedSymbol[]) : value)}`;
  }
  return line;
}

function quoted(value: unknown): string {
  if (typeof value === "number") return `${value}`;
  if (typeof value === "string" && value.length <= MAX_VALUE && BARE_WORD.test(value)) return value;
  const text = printable(typeof value === "object" ? JSON.stringify(value) : String(value), MAX_VALUE);
  return /^[^\s"\\]+$/.test(text) ? text : JSON.stringify(text);
}
