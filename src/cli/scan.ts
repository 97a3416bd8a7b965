import { isIP } from "node:net";
import { type Command, InvalidArgumentError } from "commander";
import { loadConfig } from "../config/load.js";
import { parseMessage } from "../mail/message.js";
import { readMessages } from "../mail/sources.js";
import type { Scan } from "../scan/scanner.js";
import { openScanner } from "../settings/check.js";
import { configSchema } from "../settings/schema.js";
import { outcomeOf } from "../state/outcome.js";
import { explainPassedOver } from "../state/passed-over.js";
import { prepareStore } from "../store/open.js";
import { printable } from "../util/printable.js";
import { explainRuleStats, explainSymbols, explainThresholds } from "./explain.js";
import { type ConfigOptions, configCommand } from "./options.js";
import { type SessionFlags, savedSession } from "./scan-session.js";

const MAX_PATH = 4096;

interface ScanOptions extends ConfigOptions, SessionFlags {
  readonly json?: boolean;
  readonly offline?: boolean;
  readonly profile?: boolean;
}

export function scanCommand(): Command {
  return configCommand(
    "scan",
    "scan message.eml",
    "scan --json --offline ~/Maildir/.Junk",
    "scan --ip 192.0.2.7 --from sam@example.net < message.eml",
  )
    .description("score messages and say why; changes nothing")
    .argument("[path...]", 'files, folders, Maildirs or mbox files; "-" or none for standard input')
    .option("--json", "print a line of JSON for each message")
    .option("--offline", "use no network; what cannot be known scores nothing")
    .option("--ip <address>", "the client's address", ipAddress)
    .option("--hostname <name>", "the client's confirmed reverse DNS name")
    .option("--helo <name>", "the name that the client gave")
    .option("--from <address>", "the envelope sender")
    .option("--rcpt <address>", "an envelope recipient; may be repeated", (one, all: string[] = []) => [...all, one])
    .option("--profile", "at the end, print each rule's hits and time on standard error")
    .action(scan);
}

async function scan(paths: string[], options: ScanOptions): Promise<void> {
  if (paths.length === 0 && process.stdin.isTTY) throw new Error("Name a message to scan, or pipe one in.");
  const config = loadConfig(options.config, configSchema);
  const scanner = await openScanner(config, { offline: options.offline ?? false });
  await prepareStore(config.values, "read");
  for await (const item of readMessages(paths.length > 0 ? paths : ["-"])) {
    if ("error" in item) {
      console.error(printable(`${item.file}: ${item.error}`, MAX_PATH));
      process.exitCode = 1;
      continue;
    }
    const message = parseMessage(item.raw);
    const { session, arrival } = savedSession(message, options);
    const scanned = await scanner.scan(message, session, arrival);
    console.log(options.json ? asJson(item.file, scanned) : asText(item.file, scanned));
  }
  await scanner.close();
  if (options.profile) console.error(explainRuleStats(scanner.stats).join("\n"));
}

function ipAddress(value: string): string {
  if (!isIP(value)) throw new InvalidArgumentError("Give an IPv4 or IPv6 address, such as 192.0.2.7.");
  return value;
}

function asJson(file: string, { verdict, thresholds, passedOver }: Scan): string {
  const { score, required, action, forcedBy, why, symbols, failures } = verdict;
  return JSON.stringify({
    file,
    score,
    required_score: required,
    reject_score: thresholds.reject,
    action,
    outcome: outcomeOf(verdict),
    allow_passed_over: passedOver,
    forced_by: forcedBy?.name,
    why,
    symbols: Object.fromEntries(symbols.map((symbol) => [symbol.name, symbol])),
    skipped: failures.length > 0 ? failures : undefined,
  });
}

function asText(file: string, { verdict, thresholds, passedOver }: Scan): string {
  const { score, required, action, forcedBy, why, symbols, failures } = verdict;
  const cause = forcedBy ? `, set by ${forcedBy.name}` : "";
  const scale = explainThresholds(required, thresholds.reject);
  return [
    `${printable(file, MAX_PATH)}: ${outcomeOf(verdict)} (${action}${cause}; score ${score.toFixed(2)}${scale}${why ? `; ${why}` : ""})`,
    ...explainSymbols(symbols),
    ...failures.map(({ rule, reason }) => ` skipped  ${rule}: ${reason}`),
    ...(passedOver ? [`    note  ${explainPassedOver(passedOver)}`] : []),
    "",
  ].join("\n");
}
