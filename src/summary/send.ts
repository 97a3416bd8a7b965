// Hands our own mail to smtpd. It travels as a release does, with a pass, so it needs no listener of its own.
import { randomUUID } from "node:crypto";
import { domainOf } from "../mail/addresses.js";
import { encodeText, field } from "../mail/compose.js";
import { formatDate } from "../mail/date.js";
import { type Draft, piecesOf, prepend } from "../mail/edit.js";
import { textPart } from "../mail/new-parts.js";
import { sendWithPass } from "../state/release.js";
import type { Site } from "./site.js";
import type { Letter } from "./wording.js";

interface Heading {
  readonly to: string;
  readonly replyTo?: string | undefined;
  /** The left side of the Message-ID. */
  readonly id?: string | undefined;
}

/** smtpd has answered, and has not taken the mail. */
export class NotTaken extends Error {
  /** As for a system error, the log then leaves out the stack. */
  readonly code = "ESMTP";

  constructor(
    message: string,
    readonly isFinal: boolean,
  ) {
    super(message);
  }
}

export function compose({ config, now }: Site, { subject, text }: Letter, { to, replyTo, id }: Heading): Draft {
  const from = config.from ?? `postmaster@${domainOf(to)}`;
  return prepend(textPart(text), [
    field("From", `"Mail filter" <${from}>`),
    field("To", to),
    ...(replyTo ? [field("Reply-To", replyTo)] : []),
    field("Subject", encodeText(subject)),
    field("Date", formatDate(now())),
    field("Message-ID", `<${id ?? randomUUID()}@${domainOf(from)}>`),
    field("Auto-Submitted", "auto-generated"),
    field("X-Auto-Response-Suppress", "All"),
    field("MIME-Version", "1.0"),
  ]);
}

/** From the null sender, so that neither a bounce nor a vacation reply carries it to anyone else. */
export async function send(site: Site, letter: Letter, heading: Heading): Promise<void> {
  const { smtp } = site.settings.held;
  const message = Buffer.concat(piecesOf(compose(site, letter, heading)));
  const pass = { recipient: heading.to, text: message.toString("latin1") };
  const problem = await sendWithPass(site.held, smtp, pass, { sender: "", message });
  if (!problem) return;
  throw new NotTaken(`smtpd did not take the mail for ${heading.to}: ${problem.text}`, (problem.code ?? 0) >= 500);
}
