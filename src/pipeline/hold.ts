// A refusal is final only if it can be undone.
import { takePassword } from "../lists/edit/passwords.js";
import { piecesOf } from "../mail/edit.js";
import type { Scan } from "../scan/scanner.js";
import { openHeld } from "../state/held.js";
import { CANNOT_CHECK, cleanDraft } from "../transaction/inbound.js";
import type { Services, Settings, Transaction } from "../transaction/transaction.js";
import { type Decision, type Refused, refused } from "../transaction/verdict.js";
import { reasonOf } from "../util/reason.js";
import { messageEntry } from "./records.js";

/** Holds refused mail for `postern held release`. What cannot be held now is deferred, and what never can is junk. */
export function createHolder(settings: Settings, { store, now }: Services) {
  const held = openHeld(settings, store);

  return async (mail: Transaction, scan: Scan, verdict: Refused, isForList: boolean): Promise<Decision> => {
    if (!settings.held.enabled) return verdict;
    const { recipients } = mail.job.session;
    const draft = cleanDraft(mail.job, scan);
    // A release gives this very text to the people beside the list.
    const message = Buffer.concat(piecesOf(isForList ? takePassword(draft).draft : draft));
    const misfit = held.misfit(message.length, recipients);
    // A block entry, malware or a rule's own action is no guess. GTUBE stands for ordinary spam.
    const isOrdered = scan.verdict.forcedBy !== undefined && scan.verdict.forcedBy.group !== "test";
    if (misfit) {
      if (isOrdered) return { ...verdict, details: { held: `no: ${misfit}`, ...verdict.details } };
      return { kind: "junk", details: { why: `not refused, as it could not be held: ${misfit}` } };
    }
    try {
      await held.keep(
        { ...messageEntry({ mail, scan, verdict }, now()), recipients, ...(isOrdered && { isOrdered }) },
        message,
      );
      return { ...verdict, details: { held: "yes", ...verdict.details } };
    } catch (error) {
      const why = `not refused, as it could not be held: ${reasonOf(error)}`;
      return refused("inbound: soft reject", CANNOT_CHECK, { ...verdict.details, why });
    }
  };
}
