// What is decided before the message is seen.
import { Deadline } from "../auth/deadline.js";
import { checkSpf } from "../auth/spf.js";
import { isLoopback } from "../net/prefix.js";
import { earlyRefusers, refuseEarly } from "../scan/engine/envelope-rules.js";
import { BLOCK_RULE } from "../scan/rules/allow-block.js";
import type { Scanner } from "../scan/scanner.js";
import type { Answer, EnvelopeJob, EnvelopePhase, Interests, Refusal, Session } from "../smtpd/jobs.js";
import { localRoleOf } from "../smtpd/local-ports.js";
import { explainPassedOver } from "../state/passed-over.js";
import { createRateLimiter, type Exceeded } from "../state/ratelimit.js";
import { refusalOf } from "../transaction/inbound.js";
import type { Services, Settings } from "../transaction/transaction.js";
import { replyOf } from "../transaction/verdict.js";
import type { Recipients } from "./recipients.js";
import type { EnvelopeCause, Records } from "./records.js";

const SPF_TIMEOUT_MS = 4000;
const ONE_AT_A_TIME: Refusal = {
  code: 452,
  status: "4.5.3",
  text: "This recipient needs a transaction of its own: send to it separately",
};

interface Parts {
  readonly scanner: Scanner;
  readonly recipients: Recipients;
  readonly records: Records;
}

type Objection = Omit<EnvelopeCause, "isOutbound"> & { readonly refusal: Refusal };

function tooMany({ maxRecipients }: Exceeded): Refusal {
  const advice = maxRecipients ? `send to at most ${maxRecipients} at a time` : "try again later";
  return { code: 451, status: "4.7.1", text: `Rate limit exceeded, ${advice}` };
}

export function createEnvelopeChecks(settings: Settings, services: Services, { scanner, recipients, records }: Parts) {
  const { log, store, resolver, now } = services;
  const limiter = createRateLimiter(settings, store);
  // Which `settings` block applies may depend on the recipient.
  const earlyPhases = scanner.profiles.length > 0 ? [] : earlyRefusers(scanner.policy().rules);
  const phases = new Set<EnvelopePhase>([...earlyPhases.flatMap(({ early }) => early?.phase ?? []), "rcpt-to"]);
  const { level, debug_ip, debug_modules } = settings.logging;
  const isLogged = level === "debug" || debug_ip.length > 0 || debug_modules.includes("smtp");
  const onlyBlocksRefuse =
    scanner.profiles.length === 0 &&
    earlyPhases.every(({ name }) => name === BLOCK_RULE) &&
    !limiter &&
    !recipients.hasSpecial &&
    !isLogged;

  async function byRules({ phase, session, recipient }: EnvelopeJob): Promise<Objection | undefined> {
    const { rules } = scanner.policyUnder(scanner.profileFor(session, recipient));
    const early = await refuseEarly(rules, phase, { session, recipient });
    if (!early) return undefined;
    const { action = "reject", name } = early.rule;
    const summary = `${phase}: ${action} by ${name}{${early.symbol.options.join(",")}}`;
    return { summary, early, refusal: refusalOf({ action, forcedBy: early.rule }) };
  }

  /** One verdict and one text cover all recipients of a transaction. */
  function conflictOf(session: Session, next: string, isOutbound: boolean): string | undefined {
    const [first] = session.recipients;
    if (first === undefined) return undefined;
    if (!recipients.canShare(session, first, next)) {
      return `it needs another treatment than <${first}>`;
    }
    const sameSettings = isOutbound || scanner.profileFor(session, first) === scanner.profileFor(session, next);
    return sameSettings ? undefined : `it has other settings than <${first}>`;
  }

  async function passesSpf({ ip = "", helo = "", sender = "", serverName: hostname }: Session): Promise<boolean> {
    const deadline = new Deadline(resolver, SPF_TIMEOUT_MS);
    const { result } = await checkSpf({ ip, helo, sender, hostname }, deadline).finally(() => deadline.release());
    return result.status === "pass";
  }

  async function byRate(job: EnvelopeJob, isOutbound: boolean): Promise<Objection | undefined> {
    const { session } = job;
    // With the store away, no limit applies. It logs that itself.
    const exceeded = await limiter?.(job, now()).catch(() => undefined);
    if (!exceeded) return undefined;
    if (!isOutbound && (await scanner.gathered.access.allowsEnvelope(session, () => passesSpf(session))))
      return undefined;
    const summary = `rate limit ${exceeded.what} exceeded`;
    const passedOver = isOutbound ? undefined : scanner.gathered.access.passedOver(session);
    if (!settings.observe_only) return { summary, refusal: tooMany(exceeded), passedOver };
    log.info({ id: session.id }, `${summary} (observing; would defer)`);
    return undefined;
  }

  async function byRecipient(session: Session, recipient: string): Promise<Objection | undefined> {
    const refusal = await recipients.refusalOf(recipient, session);
    return refusal && { summary: "recipient refused", refusal };
  }

  async function check(job: EnvelopeJob, isOutbound: boolean): Promise<Answer> {
    const { session, recipient } = job;
    const { id, ip, login, sender } = session;
    // Forwarded mail has been through these checks on arrival.
    if (localRoleOf(session, settings.outbound) === "forward") return {};
    // Released mail and list copies come over loopback, and only their text shows it.
    const mayRefuse = !isOutbound && !settings.observe_only && !isLoopback(ip);
    let objection = mayRefuse ? await byRules(job) : undefined;
    if (!objection && recipient !== undefined) {
      const conflict = conflictOf(session, recipient, isOutbound);
      if (conflict) {
        log.info({ id, to: `<${recipient}>` }, `recipient deferred: ${conflict}`);
        return { refusal: ONE_AT_A_TIME };
      }
      objection = (await byRecipient(session, recipient)) ?? (await byRate(job, isOutbound));
    }
    if (job.phase === "data") objection ??= await byRate(job, isOutbound);
    if (!objection) return onlyBlocksRefuse ? { openForMs: scanner.gathered.access.blocksNothingForMs() } : {};
    const { refusal, summary, passedOver } = objection;
    const allow = passedOver && explainPassedOver(passedOver);
    const [from, to] = [sender, recipient].map((address) => (address === undefined ? undefined : `<${address}>`));
    log.info({ id, ip, login, from, to, reply: replyOf(refusal), allow }, summary);
    await records.envelope(job, refusal, { ...objection, isOutbound });
    return { refusal };
  }

  const phasesForOurs: EnvelopePhase[] = [];
  if (limiter || recipients.hasSpecial) phasesForOurs.push("rcpt-to");
  if (limiter) phasesForOurs.push("data");
  // A plugin's early check is promised the whole session.
  const allRecipients = Object.keys(settings.plugins).length > 0;
  const interests: Interests = { phases: [...phases], phasesForOurs, allRecipients };
  return { interests, check };
}
