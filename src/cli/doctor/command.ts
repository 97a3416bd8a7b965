import type { Command } from "commander";
import { printable } from "../../util/printable.js";
import { isRoot } from "../../util/privileges.js";
import { configCommand } from "../options.js";
import type { Finding } from "./finding.js";
import type { DoctorOptions } from "./run-checks.js";

const MAX_LINE = 2000;
const LEVEL_WIDTH = 8;

export function doctorCommand(): Command {
  return configCommand("doctor", "doctor", "doctor --send", "doctor --offline --smtpd-conf smtpd.conf.new")
    .description("check smtpd, the filter and DNS, and name the fix for what is wrong")
    .option("--smtpd-conf <file>", "smtpd's configuration (default: where this system keeps it)")
    .option("--send", "also follow test messages through the running server; none leaves this host")
    .option("--offline", "leave out the checks that need the network")
    .option("--json", "print a line of JSON for each finding")
    .addHelpText(
      "after",
      "\nRun it as root, so that it can act as the filter's user. It exits with 1 if there is a fault.",
    )
    .action(async (options: DoctorOptions & { json?: boolean }) => {
      const { examine } = await import("./run-checks.js");
      const counts = { ok: 0, advice: 0, fault: 0 };
      for await (const finding of examine(options)) {
        counts[finding.level]++;
        console.log(options.json ? JSON.stringify(finding) : asText(finding));
      }
      if (!options.json) console.log(`\n${[summary(counts), ...leftOut(options)].join(" ")}`);
      if (counts.fault > 0) process.exitCode = 1;
    });
}

function asText({ level, check, text, fix }: Finding): string {
  const lines = [`${(level === "fault" ? "FAULT" : level).padEnd(LEVEL_WIDTH)}${check}: ${text}`];
  if (fix) lines.push(`${" ".repeat(LEVEL_WIDTH + 2)}${fix}`);
  return lines.map((line) => printable(line, MAX_LINE)).join("\n");
}

function summary({ advice, fault }: Record<Finding["level"], number>): string {
  if (fault > 0) return `${fault} ${fault === 1 ? "fault needs" : "faults need"} mending.`;
  return advice > 0 ? "No faults. The advice is optional." : "No faults.";
}

/** "No faults" must not seem to cover more than it does. */
function* leftOut({ offline, send }: DoctorOptions): Iterable<string> {
  if (offline) yield "DNS was not checked.";
  if (!isRoot()) yield "Only root can check smtpd's queue and Dovecot.";
  else if (!send) yield "To see whether mail arrives, add --send.";
}
