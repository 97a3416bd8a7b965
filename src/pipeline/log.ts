import { type Logger, pino } from "pino";
import type { ScoredSymbol } from "../engine/rule.js";
import { gather } from "../smtpd/gather.js";
import { printable } from "../text/printable.js";
import type { PipelineConfig } from "./schema.js";

const MAX_VALUE = 2000;
const MAX_EVIDENCE = 60;
const PREFIXES: Readonly<Record<string, string>> = { error: "error: ", warn: "warning: ", debug: "debug: " };

/** smtpd puts each line of stderr in the mail log, after the time and the filter's name. */
export function createLogger({ level, json }: Pick<PipelineConfig["logging"], "level" | "json">): Logger {
  const stderr = pino.destination({ fd: 2, sync: true });
  const lines = gather<string>((all) => stderr.write(all.join("")));
  process.on("exit", lines.flush);
  return pino(
    {
      level: level === "warning" ? "warn" : level,
      base: undefined,
      timestamp: false,
      formatters: { level: (label) => ({ level: label }) },
      serializers: json ? {} : { symbols: briefly },
    },
    { write: (record: string) => lines.add(json ? record : readable(JSON.parse(record))) },
  );
}

function briefly(symbols: readonly ScoredSymbol[]): string {
  const evidence = (text: string | undefined): string => (text ? `{${printable(text, MAX_EVIDENCE)}}` : "");
  return symbols.map(({ name, score, options }) => `${name}(${score})${evidence(options[0])}`).join(",");
}

function readable({ level, id, msg, ...details }: Record<string, unknown>): string {
  const pairs = Object.entries(details).map(([key, value]) => ` ${key}=${quoted(value)}`);
  const text = printable(String(msg ?? ""), MAX_VALUE);
  return `${PREFIXES[String(level)] ?? ""}${id ? `${id} ` : ""}${text}${pairs.join("")}\n`;
}

function quoted(value: unknown): string {
  const text = printable(typeof value === "object" ? JSON.stringify(value) : String(value), MAX_VALUE);
  return /^[^\s"\\]+$/.test(text) ? text : JSON.stringify(text);
}
