// The reports that are kept. Strangers' have a table of their own, so that a flood of them pushes out no others.
import { isOurDomain } from "../mail/domains.js";
import { keyOf } from "../state/keys.js";
import { jsonTable, toJson } from "../store/json.js";
import type { Store } from "../store/store.js";
import { isTrustedReporter } from "./addresses.js";
import { STRANGER, TRUSTED } from "./limits.js";
import { DAY_SECONDS, type DmarcRow, passes, type Report, sumOf } from "./report.js";
import type { ReportsConfig } from "./schema.js";

/** How a report reached us. */
export interface Provenance {
  /** The author of its message, if that is proved. */
  readonly sender?: string;
  /** The operator has added it, and so vouches for it. */
  readonly isVouchedFor?: boolean;
}

type Stored = Report & Provenance;
export type Kept<Kind extends Report = Report> = Kind & Provenance & { readonly isTrusted: boolean };

export const isTrusted = ({ sender, isVouchedFor = false }: Provenance, config: ReportsConfig): boolean =>
  isVouchedFor || isTrustedReporter(sender, config);

/** Why a report is of no use here, if it is not. */
export function objectionTo({ domain, begin }: Report, config: ReportsConfig, now: Date): string | undefined {
  if (!isOurDomain(domain, config)) return `it is about ${domain}, which is not among our "domains"`;
  return begin > now.getTime() / 1000 + DAY_SECONDS ? "it is dated in the future" : undefined;
}

export function openReports(config: ReportsConfig, store: Store) {
  const trusted = jsonTable<Stored>(store.table("reports", { maxEntries: TRUSTED.storedReports }));
  const others = jsonTable<Stored>(store.table("reports-others", { maxEntries: STRANGER.storedReports }));

  return {
    /** False if it was known. A stranger's copy never stands in the way of a trusted one. */
    async add(report: Report, provenance: Provenance): Promise<boolean> {
      const key = identityOf(report);
      const [table, limits] = isTrusted(provenance, config) ? [trusted, TRUSTED] : [others, STRANGER];
      if (table === others && (await trusted.get(key))) return false;
      const value = { ...cutDown(report, limits.storedBytes, config), ...provenance };
      const isNew = await table.update(key, (old) => (old ? undefined : { value, ttlSeconds: config.reports.expire }));
      if (isNew && table === trusted) await others.delete(key);
      return isNew;
    },

    /** Trust is as the configuration has it now. */
    async *all(): AsyncIterable<Kept> {
      for (const table of [trusted, others]) {
        for await (const [, report] of table.entries()) yield { ...report, isTrusted: isTrusted(report, config) };
      }
    },
  };
}

/** Some reporters use one id for every day or domain, and some give none. */
function identityOf({ kind, domain, reporter, id, begin, rows }: Report): string {
  return keyOf(kind, domain, reporter.toLowerCase(), String(begin), id || JSON.stringify(rows));
}

function cutDown(report: Report, maxBytes: number, config: ReportsConfig): Report {
  if (report.kind === "tls") return { ...report, rows: report.rows.slice(0, fitting(report.rows, maxBytes)) };
  // A botnet's forgeries are many rows without any proof, and go first. What may need mending goes last.
  const worth = (row: DmarcRow): number => (passes(row) ? 1 : row.envelope || row.signatures.length > 0 ? 2 : 0);
  const rows = report.rows
    .filter(({ from }) => isOurDomain(from, config))
    .sort((a, b) => worth(b) - worth(a) || b.count - a.count);
  const rest = rows.splice(fitting(rows, maxBytes));
  if (rest.length === 0) return { ...report, rows };
  const passed = sumOf(rest, (row) => (passes(row) ? row.count : 0));
  return { ...report, rows, omitted: { passed, failed: sumOf(rest, ({ count }) => count) - passed } };
}

function fitting(rows: readonly object[], maxBytes: number): number {
  let bytes = 0;
  for (const [index, row] of rows.entries()) {
    bytes += toJson(row).length + 1;
    if (bytes > maxBytes) return index;
  }
  return rows.length;
}
