import { mergeFailures } from "./read/tls.js";
import { sumOf, type TlsFailure, type TlsReport } from "./report.js";

const MAX_FAILURES = 20;

/** By the result types of RFC 8460, section 4.3. */
const FIXES: readonly (readonly [RegExp, string])[] = [
  [/^starttls-/, 'Add "tls" and a "pki" to the listener on port 25.'],
  [/^certificate-expired$/, "Renew the certificate, and restart smtpd."],
  [/^certificate-host-/, "Get a certificate for the name in the MX record."],
  [/^certificate-not-/, "Use a certificate from a public authority, and give smtpd its full chain."],
  [/^(tlsa|dnssec|dane)-/, "Check the TLSA records of the MX, and DNSSEC for its zone."],
  [/^sts-/, "Check the MTA-STS policy, and the certificate of the web server that serves it."],
];

export interface TlsSummary {
  readonly reports: number;
  /** Sessions. */
  readonly successful: number;
  readonly failed: number;
  readonly failures: readonly (TlsFailure & { readonly fix: string })[];
}

export function summariseTls(reports: readonly TlsReport[]): TlsSummary {
  const failures = mergeFailures(reports.flatMap(({ rows }) => rows)).slice(0, MAX_FAILURES);
  const fixFor = (type: string): string =>
    FIXES.find(([types]) => types.test(type))?.[1] ?? "Look for TLS errors in smtpd's log.";
  return {
    reports: reports.length,
    successful: sumOf(reports, ({ successful }) => successful),
    failed: sumOf(reports, ({ failed }) => failed),
    failures: failures.map((failure) => ({ ...failure, fix: fixFor(failure.type) })),
  };
}
