// Whether a stricter DMARC policy is safe.

import type { DmarcPolicy } from "../auth/results.js";
import { counted } from "../util/counted.js";
import type { Problem } from "./problems.js";
import { dmarcZoneLine, policyIn, type Tags, withPolicy } from "./record.js";
import { DAY_SECONDS, type DmarcReport, dateOf, dayOf, passes, sumOf } from "./report.js";

/** What a step needs: days from the first report to the last, days with a report, and messages that passed. */
const NEEDED = {
  quarantine: { span: 14, days: 7, passed: 50 },
  reject: { span: 21, days: 7, passed: 50 },
};
const STALE_DAYS = 7;

export interface Advice {
  /**
   * "wait": there is too little data. "mend": our own mail fails. "tighten": `record` is safe to publish.
   * "done": the policy is reject.
   */
  readonly state: "wait" | "mend" | "tighten" | "done";
  /** Whether the reports show that each is safe. */
  readonly safe: { readonly quarantine: boolean; readonly reject: boolean };
  readonly text: string;
  /** A line for the zone file. */
  readonly record?: string;
}

interface Evidence {
  readonly domain: string;
  /** Of the record in force. */
  readonly tags: Tags;
  /** The trusted ones about the domain itself. */
  readonly reports: readonly DmarcReport[];
  readonly problems: readonly Problem[];
  readonly now: Date;
}

export function adviceOn({ domain, tags, reports, problems, now }: Evidence): Advice {
  const policy = policyIn(tags);
  const enforced = reports.filter((report) => policyIn(report.tags) !== "none");
  const lacks = { quarantine: lackOfData(reports, "quarantine", now), reject: lackOfData(enforced, "reject", now) };
  const isBlocked = (step: DmarcPolicy): boolean => problems.some(({ blocks }) => blocks === step);
  const quarantine = !lacks.quarantine && !isBlocked("quarantine");
  const safe = { quarantine, reject: quarantine && !lacks.reject && !isBlocked("reject") };
  const advice = (state: Advice["state"], text: string): Advice => ({ state, safe, text });

  if (policy !== "none" && isBlocked("quarantine")) {
    const fate = policy === "reject" ? "refused" : "filed as junk";
    return advice("mend", `Mail that may be ours fails DMARC, and under p=${policy} it is ${fate} now.`);
  }
  if (policy === "reject") return advice("done", "The policy is p=reject, which is the strictest.");
  const next = policy === "none" ? "quarantine" : "reject";
  if (isBlocked(next)) return advice("mend", `p=${next} is not safe yet: it would hit mail that may be ours.`);
  const lack = lacks[next] ?? lacks.quarantine;
  if (lack) return advice("wait", `It is too early to tell whether to publish p=${next}: ${lack}.`);
  const later =
    next === "quarantine" ? ` p=reject can follow after ${NEEDED.reject.span} days of reports under it.` : "";
  return { ...advice("tighten", `p=${next} is safe.${later}`), record: dmarcZoneLine(domain, withPolicy(tags, next)) };
}

/** A record of the domain's own would take the place of its parent's, and at first be the milder. */
export function adviceOnInherited(policy: DmarcPolicy): Advice {
  return {
    state: policy === "reject" ? "done" : "wait",
    safe: { quarantine: false, reject: false },
    text: "It follows the DMARC record of a parent domain, whose reports cover its mail.",
  };
}

function lackOfData(reports: readonly DmarcReport[], step: keyof typeof NEEDED, now: Date): string | undefined {
  const needed = NEEDED[step];
  const under = step === "reject" ? " under p=quarantine" : "";
  // A report of a day without mail shows nothing.
  const telling = reports.filter(({ rows }) => rows.length > 0);
  if (telling.length === 0) return `no trusted report has shown any mail${under}`;
  const newest = Math.max(...telling.map(({ end }) => end));
  if (now.getTime() / 1000 - newest > STALE_DAYS * DAY_SECONDS) return `the newest report is from ${dateOf(newest)}`;
  const days = [...new Set(telling.map(dayOf))];
  const span = Math.max(...days) - Math.min(...days) + 1;
  if (span < needed.span) return `the reports${under} cover ${counted(span, "day")}, and ${needed.span} are needed`;
  if (days.length < needed.days)
    return `there are reports of ${counted(days.length, "day")}, and ${needed.days} are needed`;
  const passed = sumOf(telling, ({ rows }) => sumOf(rows, (row) => (passes(row) ? row.count : 0)));
  return passed < needed.passed ? `${counted(passed, "message")} passed, and ${needed.passed} are needed` : undefined;
}
