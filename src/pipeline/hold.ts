// A refusal is final only if it can be undone.
import { setTimeout as sleep } from "node:timers/promises";
import { takePassword } from "../lists/edit/passwords.js";
import { piecesOf } from "../mail/edit.js";
import type { Scan } from "../scan/scanner.js";
import { openHeld } from "../state/held.js";
import { CANNOT_CHECK, cleanDraft } from "../transaction/inbound.js";
import type { Services, Settings, Transaction } from "../transaction/transaction.js";
import { type Decision, type Refused, refused } from "../transaction/verdict.js";
import { reasonOf } from "../util/reason.js";
import { messageEntry } from "./records.js";

/** While refusals overlap, each waits up to this long for others to share its sync. */
const GATHER_MS = 25;
/** A refusal waits for nothing if none have overlapped for this long. */
const OVERLAP_MS = 250;

/** Holds refused mail for `postern held release`. What cannot be held now is deferred, and what never can is junk. */
export function createHolder(settings: Settings, { store, now }: Services) {
  const held = openHeld(settings, store);
  let inHand = 0;
  let overlappedAt = -Infinity;
  let gathering: Promise<void> | undefined;

  async function sharingSync(write: () => Promise<void>): Promise<void> {
    if (inHand++ > 0) overlappedAt = performance.now();
    try {
      if (performance.now() - overlappedAt < OVERLAP_MS) {
        gathering ??= sleep(GATHER_MS).then(() => {
          gathering = undefined;
        });
        await gathering;
      }
      await write();
    } finally {
      inHand--;
    }
  }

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
      const entry = messageEntry({ mail, scan, verdict }, now());
      const record = JSON.stringify(entry);
      const isSame = !isOrdered && entry.recipients.length === recipients.length;
      await sharingSync(() =>
        isSame
          ? held.keep(entry, message, record)
          : held.keep({ ...entry, recipients, ...(isOrdered && { isOrdered }) }, message),
      );
      return { ...verdict, details: { held: "yes", ...verdict.details }, record };
    } catch (error) {
      const why = `not refused, as it could not be held: ${reasonOf(error)}`;
      return refused("inbound: soft reject", CANNOT_CHECK, { ...verdict.details, why });
    }
  };
}
