// Mail whose origin settles its verdict, without a score: a release, a forward, a summary, a list's copy, or a forgery of one.
import type { OwnCopy } from "../lists/accept/own-copy.js";
import { parseMessage } from "../mail/message.js";
import { MALWARE_RULES } from "../scan/rules/malware.js";
import type { Scanner } from "../scan/scanner.js";
import type { Session } from "../smtpd/jobs.js";
import { MALWARE_STATUS } from "../state/held.js";
import { CANNOT_CHECK } from "../transaction/inbound.js";
import type { Transaction } from "../transaction/transaction.js";
import { draftFor, type Refused, refused, type Verdict } from "../transaction/verdict.js";
import type { Autolearning } from "./autolearn.js";
import type { Release, SettledOrigin } from "./origin.js";
import type { Recipient } from "./recipients.js";

const MALWARE = {
  code: 550,
  status: MALWARE_STATUS,
  text: "Only the operator can release what may be malware",
} as const;

export function createVerdictByOrigin(scanner: Scanner, autolearning: Autolearning) {
  async function release({ held, user, verdict }: Release, session: Session): Promise<Verdict> {
    const refusal = user ? await malwareRefusal(scanner, held, session) : undefined;
    if (refusal) return refusal;
    autolearning.fromRelease(held, session, user);
    return verdict;
  }

  return async (mail: Transaction, origin: SettledOrigin, recipient: Recipient): Promise<Verdict> => {
    switch (origin.kind) {
      case "release":
        return release(origin, mail.job.session);
      case "list copy":
        return passCopy(origin, recipient);
      case "forward":
      case "summary":
        return origin.verdict;
      default:
        return origin;
    }
  };
}

/** A list's copy passes as it is, without a scan or a signature, unless it is for another list. */
async function passCopy({ mail, stamp }: OwnCopy, to: Recipient): Promise<Verdict> {
  if ("lists" in to) return to.lists.accept(mail, undefined, stamp);
  const details = { list: stamp.list };
  return { kind: "deliver", summary: "list copy: passed", action: "list copy", details, draft: draftFor(mail.job) };
}

/** A scan ends once the refusal is certain, so held mail may hold malware that nobody has looked for. */
async function malwareRefusal(scanner: Scanner, held: Buffer, session: Session): Promise<Refused | undefined> {
  const { symbols, failures } = await scanner.scanWith(MALWARE_RULES, parseMessage(held), session);
  if (symbols.length > 0) return refused("release: refused", MALWARE, { symbols });
  const [failure] = failures;
  return failure && refused("release: deferred", CANNOT_CHECK, { why: `${failure.rule}: ${failure.reason}` });
}
