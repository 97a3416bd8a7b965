import type { Problem } from "../../reports/problems.js";
import { sumOf } from "../../reports/report.js";
import type { Source, SourceKind } from "../../reports/sources.js";
import type { DomainSummary, Totals } from "../../reports/summary.js";
import type { TlsSummary } from "../../reports/tls-summary.js";
import { counted } from "../../util/counted.js";

const MAX_SOURCES = 20;
const MAX_PROBLEMS = 10;
const MAX_NAMES = 5;
const KINDS: Readonly<Record<SourceKind, string>> = {
  own: "own server",
  service: "service",
  forwarder: "forwarder",
  unknown: "unknown",
  forger: "likely forger",
};

const number = (value: number): string => value.toLocaleString("en");

export function formatSummary(summary: DomainSummary, isWhole = false): string {
  const { domain, policy, advice, problems, untrusted } = summary;
  const shown = isWhole ? problems : problems.slice(0, MAX_PROBLEMS);
  return [
    `${domain}: ${policy ? `p=${policy}` : "no DMARC policy is known"}`,
    ...formatTotals(summary, isWhole),
    advice.record ? `${advice.text} Publish:\n${advice.record}` : advice.text,
    ...shown.map(formatProblem),
    shown.length < problems.length && `--all shows ${problems.length - shown.length} more.`,
    ...(untrusted.reports + untrusted.tls.reports > 0
      ? [untrustedLead(untrusted.senders), ...formatTotals(untrusted, isWhole)]
      : []),
  ]
    .filter(Boolean)
    .join("\n\n");
}

function someOf(names: readonly string[]): string {
  return (
    names.slice(0, MAX_NAMES).join(", ") + (names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : "")
  );
}

function untrustedLead(senders: readonly string[]): string {
  const lead = "Anyone could have written the reports below, so they are left out of the advice.";
  return senders.length > 0 ? `${lead}\nTo count a sender's, add it to reports.trusted: ${someOf(senders)}` : lead;
}

function formatTotals(totals: Totals, isWhole: boolean): string[] {
  const { reports, reporters, first_day, last_day, messages, passed, sources, tls } = totals;
  const unlisted = messages - sumOf(sources, (source) => source.messages);
  const lead =
    `${counted(reports, "DMARC report")} of ${first_day} to ${last_day}, from ${someOf(reporters)}.\n` +
    `${number(passed)} of ${counted(messages, "message")} passed.` +
    (unlisted > 0 ? ` There was no room to keep the sources of ${number(unlisted)}.` : "");
  return [reports > 0 ? lead : "", sources.length > 0 ? table(sources, isWhole) : "", formatTls(tls)];
}

function table(sources: readonly Source[], isWhole: boolean): string {
  const shown = isWhole ? sources : sources.slice(0, MAX_SOURCES);
  const rest = sources.slice(shown.length);
  const rows = [
    ["Messages", "Pass", "Fail", "DKIM", "SPF", "Kind", "Source"],
    ...shown.map((source) => [
      ...[source.messages, source.passed, source.failed, source.dkim, source.spf].map(number),
      KINDS[source.kind],
      nameOf(source),
    ]),
  ];
  const widths = [0, 1, 2, 3, 4, 5].map((column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  const pad = (cell: string, column: number): string =>
    column < 5 ? cell.padStart(widths[column] ?? 0) : cell.padEnd(widths[column] ?? 0);
  const lines = rows.map((row) => row.map(pad).join("  "));
  const messages = sumOf(rest, (source) => source.messages);
  if (rest.length > 0)
    lines.push(`--all shows ${counted(rest.length, "more source")}, with ${counted(messages, "message")}.`);
  return lines.join("\n");
}

function nameOf({ name, host, ips }: Source): string {
  const detail = host ?? (ips.includes(name) ? "" : ips.slice(0, 3).join(", ") + (ips.length > 3 ? ", ..." : ""));
  return detail ? `${name} (${detail})` : name;
}

function formatProblem({ blocks, text, fix }: Problem, index: number): string {
  return `${!blocks ? "Note" : index === 0 ? "Mend first" : "Then"}: ${text}\n  ${fix}`;
}

function formatTls({ reports, successful, failed, failures }: TlsSummary): string {
  if (reports === 0) return "";
  return [
    `${counted(reports, "TLS report")}: ${counted(successful, "session")} to us succeeded, and ${number(failed)} failed.`,
    ...failures.map(({ count, type, host, fix }) => `  ${number(count)} ${type}${host && ` at ${host}`}. ${fix}`),
  ].join("\n");
}
