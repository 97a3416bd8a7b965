// A user releases one message, to themselves alone.
import type { Logger } from "pino";
import { MALWARE_STATUS } from "../state/held.js";
import { sendWithPass } from "../state/release.js";
import { whyLocked } from "./refused.js";
import { alone, type Grant, type Site } from "./site.js";
import { userOf } from "./users.js";
import type { Outcome, Result } from "./wording.js";

/** What stands in the way, or else the message and the recipient to send it to. It changes nothing. */
export async function lookUp(site: Site, { address, ids }: Grant, number: number) {
  const id = ids[number - 1];
  if (id === undefined) return { outcome: "unknown" } as const;
  const found = await site.held.get(id);
  const isTheirs = (recipient: string): boolean => userOf(site, recipient) === address;
  const recipients = found?.held.recipients.filter(isTheirs) ?? [];
  if (!found || recipients.length === 0) return { outcome: "gone" } as const;
  const { held: message, message: bytes } = found;
  const outcome: Outcome | undefined = message.released.some(isTheirs) ? "had it" : whyLocked(message);
  return outcome ? { outcome, message } : { message, bytes, recipients };
}

export async function releaseForUser(site: Site, grant: Grant, number: number, log: Logger): Promise<Result> {
  const { held, settings } = site;
  const user = grant.address;
  const result = await alone(site, `release ${grant.ids[number - 1]} ${user}`, async () => {
    const found = await lookUp(site, grant, number);
    if (found.outcome) return { outcome: found.outcome, message: found.message };
    const { message, bytes, recipients } = found;
    const { id, sender = "" } = message;
    // One copy serves kim@ and kim+shop@.
    const pass = { id, recipient: recipients[0] as string, user };
    const problem = await sendWithPass(held, settings.held.smtp, pass, { sender, message: bytes });
    if (problem) {
      log.warn({ id, to: `<${user}>`, because: problem.text }, "summary: a user's release failed");
      const isMalware = problem.text.includes(`550 ${MALWARE_STATUS} `);
      return { outcome: isMalware ? "malware" : (problem.code ?? 0) >= 500 ? "failed" : "later", message } as const;
    }
    await held.markReleased(id, ...recipients);
    return { outcome: "released", message } as const;
  });
  return result === "busy" ? { number, outcome: "busy" } : { number, ...result };
}
