// The page's route for DMARC and TLS reports.
import type { Totals } from "../../reports/summary.js";
import type { Context } from "../context.js";
import { get, type Request, type Routes } from "./request.js";

const MAX_SOURCES = 200;
const MAX_PROBLEMS = 20;

export const REPORT_ROUTES = { "/api/reports": get(reports) } satisfies Routes;

async function reports(_: Request, { settings, store, resolver, now }: Context) {
  const { summariseReports } = await import("../../reports/summary.js");
  const all = await summariseReports({ config: settings, keys: settings.signing.keys, store, resolver, now: now() });
  const domains = all.map((summary) => ({
    ...busiest(summary),
    problems: summary.problems.slice(0, MAX_PROBLEMS),
    untrusted: busiest(summary.untrusted),
  }));
  return { domains };
}

function busiest<Some extends Totals>(totals: Some) {
  return { ...totals, sources: totals.sources.slice(0, MAX_SOURCES), source_count: totals.sources.length };
}
