// smtpd expands aliases and ~/.forward files after the filter, and never says to what. So smtpd.conf sends what comes out
// of them through the filter a second time, where the recipients are the outside ones and the first verdict is in the header.
import { withArcSeal } from "../auth/signing/arc-seal.js";
import { domainOf } from "../mail/addresses.js";
import { isWithin } from "../mail/domains.js";
import { type Draft, piecesOf, rawValue, without } from "../mail/edit.js";
import { hopsOf } from "../mail/handover.js";
import { originalSender } from "../mail/relay-notes.js";
import type { HeaderField } from "../mail/types.js";
import type { Refusal, Session } from "../smtpd/jobs.js";
import { openHeld } from "../state/held.js";
import { type HistoryEntry, openHistory } from "../state/history.js";
import { jsonTable } from "../store/json.js";
import { CANNOT_CHECK, ourNames } from "../transaction/inbound.js";
import { isOurResults, isSpamField } from "../transaction/spam-headers.js";
import type { Services, Settings, Transaction } from "../transaction/transaction.js";
import { type Details, draftFor, type Refused, refused, type Verdict, withNotes } from "../transaction/verdict.js";
import { reasonOf } from "../util/reason.js";
import { messageEntry } from "./records.js";

const SUMMARY = "forward: junk refused";
const NOT_FORWARDED: Refusal = { code: 550, status: "5.7.1", text: "Not forwarded: the message was taken for spam" };
/** smtpd quotes the reply in its bounce, which is how `backscatter` knows that bounce. */
const keptAs = (id: string): Refusal => ({ ...NOT_FORWARDED, text: `Junk is not forwarded, but kept as ${id}` });
const KEPT_AS = /: 550 5\.7\.1 Junk is not forwarded, but kept as (\w+)/;
const BOUNCE_BYTES_READ = 8192;
const NO_BOUNCE: Refusal = { code: 550, status: "5.7.1", text: "No bounce goes to a sender who may be forged" };
/** The second pass follows at once, unless smtpd is stopped in between. */
const NOTE_SECONDS = 86_400;
const MAX_NOTES = 1000;

export type Forwarding = ReturnType<typeof createForwarding>;

export function createForwarding(settings: Settings, { store, now }: Services) {
  const held = openHeld(settings, store);
  const history = openHistory(settings, store);
  const noted = jsonTable<readonly string[]>(
    store.table("junk-recipients", { maxEntries: MAX_NOTES, isSynced: false }),
  );

  async function seal(mail: Transaction, draft: Draft, results: HeaderField): Promise<Verdict> {
    const above = draft.fields.slice(0, draft.fields.indexOf(results));
    // Only we write above our results. A list's post is signed, and sealed if the list asks for that.
    if (above.some(({ name }) => name === "dkim-signature")) return forwarded(draft, "its list has signed it");
    const candidates = [domainOf(mail.job.session.sender ?? "").toLowerCase(), ...settings.domains];
    const domain = candidates.map((name) => mail.signing.signer.domainFor(name)).find(Boolean);
    const chain = /;\s*arc=pass\b/.test(results.raw) ? "pass" : "fail";
    // Mail is better forwarded without a seal than not at all.
    const sealed = await withArcSeal(draft, { results, chain }, settings.signing, domain).catch(reasonOf);
    if (typeof sealed === "string") return forwarded(draft, sealed);
    if (sealed !== draft) return { ...forwarded(sealed), summary: "forward: sealed", details: { arc: domain } };
    const hasKey = settings.signing.keys.some((key) => key.domain === domain && key.type === "rsa");
    return forwarded(draft, hasKey ? "the ARC chain that it came with is not valid" : "dkim_signing has no RSA key");
  }

  /** What is known of the message's arrival. The history may be off, or may not have it yet. */
  async function arrivalOf({ job, message }: Transaction): Promise<Partial<HistoryEntry>> {
    const [, hop] = hopsOf(message.headers);
    if (hop?.id === undefined) return {};
    const { id, recipient } = hop;
    const [[entry], several] = await Promise.all([history.search({ id, limit: 1 }), noted.get(id)]);
    const { sender = "" } = job.session;
    const only = entry?.recipients.length === 1 ? entry.recipients[0] : recipient;
    const recipients = several ?? (only === undefined ? undefined : [only]);
    return { id, sender: originalSender(sender) ?? sender, ...entry, recipients };
  }

  /** A filter cannot drop a message. It refuses it, and smtpd writes a bounce. */
  async function stopJunk(mail: Transaction, draft: Draft, results: HeaderField): Promise<Refused> {
    const { id } = mail.job.session;
    const { id: firstId = "junk", recipients, ...arrival } = await arrivalOf(mail);
    const message = Buffer.concat(piecesOf(without(draft, (field, index) => index === 0 || isSpamField(field))));
    const unknown = recipients ? held.misfit(message.length, recipients) : "its first recipients are not known";
    const obstacle = settings.held.enabled ? unknown : "held.enabled is off";
    const why = `it arrived as ${firstId}, and was marked as junk`;
    if (obstacle || !recipients) return refused(SUMMARY, NOT_FORWARDED, { why, held: `no: ${obstacle}` });

    const isTold = isSenderProved(results, arrival.sender ?? "");
    const details: Details = { why, held: "yes", bounce: isTold ? "yes" : "no" };
    const verdict = refused(SUMMARY, isTold ? NOT_FORWARDED : keptAs(id), details);
    const own = messageEntry({ mail, scan: undefined, verdict }, now());
    const { action, summary, reply } = own;
    // Held for the addresses that it was sent to, so that a release takes the way that the message took.
    await held.keep({ ...own, ...arrival, direction: "inbound", recipients, action, summary, reply, why }, message);
    return verdict;
  }

  return {
    /** For junk on its first pass. smtpd's Received field names a recipient only if there is just one. */
    async noteRecipients({ id, recipients }: Session): Promise<void> {
      // The store logs its own trouble.
      if (!held.misfit(0, recipients)) await noted.put(id, recipients, NOTE_SECONDS).catch(() => {});
    },

    async verdictOn(mail: Transaction): Promise<Verdict> {
      const draft = draftFor(mail.job);
      const results = draft.fields.find((field) => isOurResults(field, ourNames(mail.job)));
      if (!results) return forwarded(draft, "it was not checked on arrival");
      const isJunk = draft.fields.some((field) => field.name === "x-spam" && /^yes/i.test(rawValue(field)));
      if (!isJunk) return seal(mail, draft, results);
      if (settings.observe_only)
        return withNotes(await seal(mail, draft, results), { kind: "junk", spared: "hold it as junk" });
      return stopJunk(mail, draft, results).catch((error) =>
        refused("forward: soft reject", CANNOT_CHECK, { why: `junk could not be held: ${reasonOf(error)}` }),
      );
    },

    /** Refuses smtpd's bounce of junk that we hold, if its sender was not proved. smtpd then drops the bounce. */
    async backscatter({ job: { session, message } }: Transaction): Promise<Refused | undefined> {
      if (!session.viaSocket || session.sender !== "") return undefined;
      const [, id] = KEPT_AS.exec(message.toString("latin1", 0, BOUNCE_BYTES_READ)) ?? [];
      const found = id === undefined ? undefined : await held.get(id).catch(() => undefined);
      if (found?.held.summary !== SUMMARY) return undefined;
      return refused("bounce: dropped", NO_BOUNCE, { why: `the junk is held as ${id}, and its sender may be forged` });
    },
  };
}

/** With an action of its own, it is not recorded as mail that we wrote. */
function forwarded(draft: Draft, why?: string) {
  return { kind: "deliver", summary: "forward: not sealed", action: "no action", details: { why }, draft } as const;
}

/** Whether SPF or DKIM showed that the envelope sender's domain sent the message. */
function isSenderProved(results: HeaderField, sender: string): boolean {
  const passes = results.raw.matchAll(/;\s*(?:spf|dkim)=pass\b[^;]*?\s(?:smtp\.mailfrom|header\.d)=([\w.-]+)/g);
  return [...passes].some(([, domain = ""]) => isWithin(domainOf(sender).toLowerCase(), domain));
}
