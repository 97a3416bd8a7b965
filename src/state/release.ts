import { hostname } from "node:os";
import { SmtpClient } from "../net/smtp-client.js";
import { reasonOf } from "../util/reason.js";
import { type Held, noSuchHeld, PASS_FIELD, type Pass } from "./held.js";

export interface Release {
  readonly recipient: string;
  /** Undefined if smtpd took the message. */
  readonly problem: string | undefined;
}

/** Hands a held message to smtpd for each original recipient who has not had it, or for all of them `again`. */
export async function release(held: Held, id: string, smtp: string, again = false): Promise<Release[]> {
  const found = await held.get(id);
  if (!found) throw noSuchHeld(id);
  const { sender = "", recipients, released } = found.held;
  const due = [...new Set(recipients)].filter((recipient) => again || !released.includes(recipient));
  if (due.length === 0) throw new Error(`${id} has been released already. Add --again to send it once more.`);

  const results: Release[] = [];
  for (const recipient of due) {
    const problem = await sendWithPass(
      held,
      smtp,
      { id: found.held.id, recipient },
      { sender, message: found.message },
    );
    if (!problem) await held.markReleased(found.held.id, recipient);
    results.push({ recipient, problem: problem?.text });
  }
  return results;
}

/** Undefined once smtpd has the message. A problem has a code if smtpd answered. */
export async function sendWithPass(
  held: Held,
  smtp: string,
  pass: Pass,
  { sender, message }: { readonly sender: string; readonly message: Buffer },
): Promise<{ readonly text: string; readonly code: number | undefined } | undefined> {
  const pieces = [Buffer.from(`${PASS_FIELD}: ${await held.issuePass(pass)}\r\n`), message];
  const client = new SmtpClient(smtp, { helo: hostname() });
  const problem = await client
    .send(sender, pass.recipient, pieces)
    .catch((error) => ({ message: reasonOf(error), code: undefined }));
  client.close();
  return problem && { text: `${problem.message} (held.smtp is ${smtp})`, code: problem.code };
}
