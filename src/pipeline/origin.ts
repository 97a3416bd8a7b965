// Who sent a message.
import type { ListIntake } from "../lists/accept/accept.js";
import type { OwnCopy } from "../lists/accept/own-copy.js";
import { draftOf, prepend, rawValue } from "../mail/edit.js";
import { hasCrossedInternet } from "../mail/handover.js";
import type { Message } from "../mail/types.js";
import { networkSet } from "../net/networks.js";
import { isLoopback } from "../net/prefix.js";
import { isFetched } from "../scan/relays.js";
import type { Session } from "../smtpd/jobs.js";
import { localRoleOf } from "../smtpd/local-ports.js";
import { openHeld, PASS_FIELD } from "../state/held.js";
import { ownMailVerdict } from "../transaction/own-mail.js";
import { isSmtpdTrace } from "../transaction/spam-headers.js";
import type { Services, Settings, Transaction } from "../transaction/transaction.js";
import { type Accepted, type Refused, refused, type Verdict } from "../transaction/verdict.js";
import type { Forwarding } from "./forwarding.js";

export type Origin = NewOrigin | SettledOrigin;

/** Mail that has yet to be judged. */
export interface NewOrigin {
  readonly kind: "inbound" | "login" | "local";
}

/** `Refused` is for mail that poses as a release or a list copy, and cannot show it, and for backscatter. */
export type SettledOrigin =
  Release | { readonly kind: "summary" | "forward"; readonly verdict: Verdict } | OwnCopy | Refused;

export interface Release {
  readonly kind: "release";
  readonly verdict: Accepted;
  readonly held: Buffer;
  /** Set if a user asked for it, not the operator. */
  readonly user?: string;
}

export function isNew(origin: Origin): origin is NewOrigin {
  return origin.kind === "inbound" || origin.kind === "login" || origin.kind === "local";
}

export type Origins = ReturnType<typeof createOrigins>;

const NO_PASS = refused(
  "release: refused",
  { code: 451, status: "4.7.1", text: "This release is not valid" },
  { why: "its pass is used up, is for another recipient, or is not in this filter's store" },
);

export function createOrigins(
  settings: Settings,
  services: Services,
  lists: ListIntake | undefined,
  forwarding: Forwarding,
) {
  const held = openHeld(settings, services.store);
  const roleOf = (session: Session) => localRoleOf(session, settings.outbound);
  const trusted = networkSet(settings.trusted_networks);

  /** A message from `postern held release` is neither judged nor signed, and goes only where it was going. */
  async function release(mail: Transaction, token: string): Promise<Origin | undefined> {
    const { job, message, isOutbound } = mail;
    const { recipients, ip } = job.session;
    const pass = await held.usePass(token).catch(() => undefined);
    const isValid = pass && recipients.length === 1 && recipients[0] === pass.recipient;
    if (isValid && "text" in pass) {
      const own = draftOf(Buffer.from(pass.text, "latin1"));
      return { kind: "summary", verdict: ownMailVerdict(mail, own, "summary: passed") };
    }
    const found = isValid && "id" in pass && (await held.get(pass.id));
    // A stranger's forgery is judged like any mail. A failed release of ours must not go on to be signed.
    if (!found) return isOutbound || isLoopback(ip) ? NO_PASS : undefined;
    // The copy in the store is the one delivered, so that a pass vouches for no other text.
    const draft = prepend(draftOf(found.message), message.headers.fields.slice(0, 1).filter(isSmtpdTrace));
    const details = { why: `it was held as ${pass.id}${pass.user ? `, and ${pass.user} asked for it` : ""}` };
    return {
      kind: "release",
      held: found.message,
      user: pass.user,
      verdict: { kind: "deliver", summary: "inbound: released", action: "released", details, draft },
    };
  }

  // Loopback alone earns nothing: a content scanner or a web form hands outside mail in over it.
  const isTrusted = ({ login, viaSocket, ip }: Session): boolean =>
    login !== undefined || viaSocket || (ip !== undefined && trusted.has(ip));

  return {
    isOutbound: (session: Session): boolean => isTrusted(session) || roleOf(session) !== undefined,

    /** What fetchmail or getmail brings is from outside, even through `sendmail` or from `trusted_networks`. */
    isOurs(session: Session, message: Message): boolean {
      const role = roleOf(session);
      if (session.login !== undefined || role === "forward") return true;
      if (role === "program") return !hasCrossedInternet(message.headers);
      return isTrusted(session) && !isFetched(session, message);
    },

    async of(mail: Transaction): Promise<Origin> {
      if (roleOf(mail.job.session) === "forward") return { kind: "forward", verdict: await forwarding.verdictOn(mail) };
      const backscatter = mail.isOutbound && (await forwarding.backscatter(mail));
      if (backscatter) return backscatter;
      const pass = mail.message.headers.fields.slice(0, 3).find(({ name }) => name === PASS_FIELD.toLowerCase());
      const own = (pass && (await release(mail, rawValue(pass)))) ?? (await lists?.ownCopy(mail));
      return own ?? { kind: mail.job.session.login !== undefined ? "login" : mail.isOutbound ? "local" : "inbound" };
    },
  };
}
