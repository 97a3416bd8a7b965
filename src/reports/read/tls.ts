// SMTP TLS reports (RFC 8460, section 4.4).
import { MAX_ROWS } from "../limits.js";
import { groupBy, sumOf, type TlsFailure, type TlsReport } from "../report.js";
import { countOf, domainOf, periodOf, textOf, tooManyRows, Unreadable } from "./values.js";

const MAX_BRACKETS = 2 * MAX_ROWS;

type Fields = Readonly<Record<string, unknown>>;

const fieldsOf = (value: unknown): Fields => (typeof value === "object" && value !== null ? (value as Fields) : {});

function listOf(value: unknown): Fields[] {
  const items = Array.isArray(value) ? value : value ? [value] : [];
  if (items.length > MAX_ROWS) throw tooManyRows();
  return items.map(fieldsOf);
}

/** One for each domain that it is about. None for other JSON. */
export function readTlsReports(json: string): TlsReport[] {
  const report = fieldsOf(parse(json));
  if (!("policies" in report)) return [];
  const range = fieldsOf(report["date-range"]);
  const heading = {
    kind: "tls",
    reporter: textOf(report["organization-name"]) || domainOf(report["contact-info"]) || "unnamed",
    id: textOf(report["report-id"]),
    ...periodOf(range["start-datetime"], range["end-datetime"]),
  } as const;
  const byDomain = groupBy(listOf(report.policies), ({ policy }) => domainOf(fieldsOf(policy)["policy-domain"]));
  byDomain.delete("");
  if (byDomain.size === 0) throw new Unreadable("it does not say which domain it is about");
  const failuresIn = (policy: Fields): Fields[] => listOf(policy["failure-details"]);
  if (sumOf([...byDomain.values()].flat(), (policy) => failuresIn(policy).length) > MAX_ROWS) throw tooManyRows();
  return [...byDomain].map(([domain, policies]) => {
    const total = (name: string): number => sumOf(policies, ({ summary }) => countOf(fieldsOf(summary)[name] ?? 0));
    return {
      ...heading,
      domain,
      successful: total("total-successful-session-count"),
      failed: total("total-failure-session-count"),
      rows: mergeFailures(policies.flatMap((policy) => failuresIn(policy).map(failureOf))),
    };
  });
}

function parse(json: string): unknown {
  // Each bracket becomes an object, which takes a hundred times the room.
  if (json.split(/[[{]/, MAX_BRACKETS + 1).length > MAX_BRACKETS) throw tooManyRows();
  try {
    return JSON.parse(json);
  } catch {
    throw new Unreadable("it is not valid JSON");
  }
}

function failureOf(details: Fields): TlsFailure {
  const type = textOf(details["result-type"]).toLowerCase();
  return {
    type: /^[\w-]+$/.test(type) ? type : "unknown",
    host: domainOf(details["receiving-mx-hostname"]),
    count: countOf(details["failed-session-count"] ?? 0),
  };
}

/** The most frequent first. */
export function mergeFailures(failures: readonly TlsFailure[]): TlsFailure[] {
  return [...groupBy(failures, ({ type, host }) => `${type} ${host}`).values()]
    .map((alike) => ({ ...(alike[0] as TlsFailure), count: sumOf(alike, ({ count }) => count) }))
    .sort((a, b) => b.count - a.count);
}
