// History entries for a person to read.
import type { Releases } from "../state/held.js";
import type { HistoryEntry } from "../state/history.js";
import { inBothWords, outcomeOf, plainSummary } from "../state/outcome.js";
import { explainPassedOver } from "../state/passed-over.js";
import { printable } from "../util/printable.js";
import { explainSymbols, explainThresholds } from "./explain.js";

const MAX_LINE = 2000;
const OUTCOME_WIDTH = inBothWords({ action: "rewrite subject" }).length;

type Entry = HistoryEntry & Releases;

function localTime(time: string): string {
  const date = new Date(time);
  const shifted = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, 19).replace("T", " ");
}

/** The basis of the score is for `postern adjust` alone, and its form is not promised. */
export function entryJson(entry: Entry): string {
  return JSON.stringify({ ...entry, outcome: outcomeOf(entry), basis: undefined });
}

export function entryLine(entry: Entry): string {
  const { id, time, score, from, sender, recipients, subject } = entry;
  const [first = "-", ...others] = recipients;
  const to = others.length > 0 ? `${first} +${others.length}` : first;
  const outcome = inBothWords(entry, entry.released?.length ? "released" : undefined);
  const remark = entry.allow_passed_over ? "  [allow entry passed over]" : "";
  const columns = [localTime(time), id, outcome.padEnd(OUTCOME_WIDTH), (score?.toFixed(1) ?? "").padStart(5)];
  return (
    printable([...columns, `${from || sender || "<>"} > ${to}`, subject ?? ""].join("  "), MAX_LINE).trimEnd() + remark
  );
}

export function explainEntry(entry: Entry): string {
  const { score, required_score, reject_score, symbols, skipped = [] } = entry;
  const facts = {
    Id: entry.id,
    Time: localTime(entry.time),
    Client: entry.ip ?? "the local socket",
    Via: entry.via,
    Login: entry.login,
    Sender: entry.sender === undefined ? undefined : `<${entry.sender}>`,
    Recipients: entry.recipients.join(", "),
    From: entry.from && `${entry.from}${entry.authenticated === false ? " (not authenticated)" : ""}`,
    Subject: entry.subject,
    "Message-ID": entry.message_id,
    Outcome: plainSummary(entry.summary),
    Released: entry.released?.length && `to ${entry.released.join(", ")}`,
    Why: entry.why,
    Allow: entry.allow_passed_over && explainPassedOver(entry.allow_passed_over),
    Reply: entry.reply,
    Score: score !== undefined && `${score.toFixed(2)}${explainThresholds(required_score, reject_score)}`,
  };
  return [
    ...Object.entries(facts).flatMap(([name, value]) => (value ? `${`${name}:`.padEnd(12)}${value}` : [])),
    ...explainSymbols(symbols),
    ...skipped.map(({ rule, reason }) => ` skipped  ${rule}: ${reason}`),
  ]
    .map((line) => printable(line, MAX_LINE))
    .join("\n");
}
