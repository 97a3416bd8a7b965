// A scan ends once the refusal is certain, so held mail may hold malware that nobody has looked for.
import { parseMessage } from "../mail/message.js";
import { MALWARE_RULES } from "../scan/rules/malware.js";
import type { Scanner } from "../scan/scanner.js";
import type { Session } from "../smtpd/jobs.js";
import { MALWARE_STATUS } from "../state/held.js";
import { CANNOT_CHECK } from "../transaction/inbound.js";
import { type Refused, refused } from "../transaction/verdict.js";

const MALWARE = {
  code: 550,
  status: MALWARE_STATUS,
  text: "Only the operator can release what may be malware",
} as const;

/** Why a user may not have this held message, if they may not. */
export async function malwareRefusal(scanner: Scanner, held: Buffer, session: Session): Promise<Refused | undefined> {
  const { symbols, failures } = await scanner.scanWith(MALWARE_RULES, parseMessage(held), session);
  if (symbols.length > 0) return refused("release: refused", MALWARE, { symbols });
  const [failure] = failures;
  return failure && refused("release: deferred", CANNOT_CHECK, { why: `${failure.rule}: ${failure.reason}` });
}
