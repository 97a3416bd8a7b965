// Whether a member's server would let a copy pass DMARC under its author's From.
import { domainProof } from "../../auth/author.js";
import { Deadline } from "../../auth/deadline.js";
import { checkDmarc } from "../../auth/dmarc.js";
import { tagOf } from "../../auth/signed-fields.js";
import { authenticate } from "../../auth/verify.js";
import { type Draft, piecesOf, without } from "../../mail/edit.js";
import { anticipateSmtpdEdits } from "../../mail/smtpd-edits.js";
import type { HeaderField, Mailbox } from "../../mail/types.js";
import type { Resolver } from "../../net/dns.js";

const TIMEOUT_MS = 4000;
/** A copy gains or changes these later. */
const ADDED_LATER =
  /^(received|dkim-signature|authentication-results|arc-.*|list-unsubscribe|delivered-to|return-path)$/;

/** The copy itself is verified, so that no edit can be overlooked. SPF cannot help, as the envelope is the list's. */
export async function keepsAuthorsSignature(copy: Draft, author: Mailbox, resolver: Resolver): Promise<boolean> {
  const kept = without(copy, (field) => field.name === "bcc" || field.name.startsWith("arc-") || isUnreliable(field));
  if (!kept.fields.some(({ name }) => name === "dkim-signature")) return false;
  const hostname = "localhost";
  const fields = anticipateSmtpdEdits(kept.fields, { hostname, now: new Date() });
  const auth = await authenticate({
    ...{ raw: Buffer.concat(piecesOf({ ...kept, fields })), fields, authors: [author] },
    ...{ ip: undefined, helo: undefined, sender: undefined, hostname, resolver, timeoutMs: TIMEOUT_MS },
  });
  // Without an envelope DMARC never quite fails, so where there is a policy, only its own pass counts.
  return auth.dmarc.status === "none" ? domainProof(auth, author.domain) === "domain" : auth.dmarc.status === "pass";
}

/** Whether the author's policy takes a signature of that domain for its own. */
export async function isAligned(domain: string, author: Mailbox, resolver: Resolver): Promise<boolean> {
  const deadline = new Deadline(resolver, TIMEOUT_MS);
  const claim = Promise.resolve({ method: "DKIM", domain, isProven: true } as const);
  return (await checkDmarc(author.domain, [claim], deadline).finally(() => deadline.release())).status === "pass";
}

/** Big providers verify no Ed25519. */
function isUnreliable(field: HeaderField): boolean {
  if (field.name !== "dkim-signature") return false;
  return (
    tagOf(field, "a") !== "rsa-sha256" || (tagOf(field, "h") ?? "").split(":").some((name) => ADDED_LATER.test(name))
  );
}
