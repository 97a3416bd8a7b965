import { type Draft, prepend } from "../mail/edit.js";
import { signAsAuthor } from "./signing.js";
import { isSmtpdTrace } from "./spam-headers.js";
import type { Transaction } from "./transaction.js";
import type { Accepted } from "./verdict.js";

/** A mail that Postern wrote to one of our users, signed, in place of the text that came in. */
export function ownMailVerdict({ message, signing }: Transaction, own: Draft, summary: string): Accepted {
  const { draft, signed } = signAsAuthor(own, signing);
  const trace = message.headers.fields.slice(0, 1).filter(isSmtpdTrace);
  return { kind: "deliver", summary, action: "summary", details: { dkim: signed }, draft: prepend(draft, trace) };
}
