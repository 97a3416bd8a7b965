// The header fields with which we tell the mailbox what we found, and the removal of their forgeries.
import { claimsAuthservId } from "../auth/results-header.js";
import { encodeText, field, rawField } from "../mail/compose.js";
import { type Draft, prepend, rawValue, without } from "../mail/edit.js";
import type { HeaderField } from "../mail/types.js";
import type { ScanResult } from "../scan/engine/tally.js";

export function isSpamField({ name }: HeaderField): boolean {
  return /^x-spam(-|$)/.test(name);
}

/** Fields that only our own processes may write to each other. */
export function isInternal({ name }: HeaderField): boolean {
  return name.startsWith("x-postern-");
}

export function isOurResults(field: HeaderField, ourNames: readonly string[]): boolean {
  return field.name === "authentication-results" && claimsAuthservId(field, ourNames);
}

export function isSmtpdTrace(field: HeaderField | undefined): boolean {
  return field?.name === "received" && field.raw.includes("(OpenSMTPD)");
}

export function withoutForgeries(draft: Draft, ourNames: readonly string[]): Draft {
  // Only smtpd can write above its own Received, as it does when another filter has said "junk".
  const hasSmtpdMark = draft.fields[0]?.raw === "X-Spam: Yes\r\n" && isSmtpdTrace(draft.fields[1]);
  return without(
    draft,
    (field, index) =>
      (isSpamField(field) && !(hasSmtpdMark && index === 0)) || isInternal(field) || isOurResults(field, ourNames),
  );
}

/** Clean mail gets none of these: Sieve scripts look for "yes" anywhere in them. */
export function markAsJunk(draft: Draft, { score, required, symbols }: ScanResult): Draft {
  const tests = symbols.map((symbol) => `${symbol.name}=${symbol.score}`).join(", ");
  return prepend(
    without(draft, ({ name }) => name === "x-spam"),
    [
      field("X-Spam", "yes"),
      field("X-Spam-Score", `${score}`),
      field("X-Spam-Status", `Yes, score=${score} required=${required ?? "none"} tests=[${tests}]`),
    ],
  );
}

/** The old subject keeps its bytes, whatever its encoding. */
export function rewriteSubject(draft: Draft, template: string): Draft {
  const [before = "", after] = template.split("%s", 2);
  const rewritten = (old: string): HeaderField =>
    rawField("Subject", [encodeApart(before), after === undefined ? "" : old, encodeApart(after ?? "")].join(""));
  if (!draft.fields.some(({ name }) => name === "subject")) return prepend(draft, [rewritten("")]);
  return { ...draft, fields: draft.fields.map((each) => (each.name === "subject" ? rewritten(rawValue(each)) : each)) };
}

// An encoded word counts only with white space around it.
function encodeApart(text: string): string {
  const encoded = encodeText(text);
  return encoded === text ? text : ` ${encoded} `;
}
