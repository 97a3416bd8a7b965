import { createSigner } from "../auth/signing/signer.js";
import { parseMessage } from "../mail/message.js";
import { networkSet } from "../net/networks.js";
import type { Answer, EnvelopeJob, Handler, MessageJob, Refusal, Session } from "../smtpd/jobs.js";
import { reasonOf } from "../text/reason.js";
import { inboundOutcome } from "./inbound.js";
import { outboundRefusal, signOutbound } from "./outbound.js";
import { conclude, type Outcome } from "./outcome.js";
import { createListRoute } from "./post.js";
import type { Route, Services, Settings } from "./route.js";
import { Scanner } from "./scanner.js";
import { outboundOutcome } from "./signing.js";
import { createTrainingRoute } from "./training.js";

const ONE_AT_A_TIME: Refusal = {
  code: 452,
  status: "4.5.3",
  text: "This recipient needs a transaction of its own: send to it separately",
};

export async function createPipeline(settings: Settings, services: Services): Promise<Handler> {
  const { resolver, store, log, now } = services;
  // The configuration was found sound when it was loaded. If a file has changed since, mail must still flow.
  const complaints = { error: (_: unknown, problem: string) => log.error(`left out: ${problem}`), warning: () => {} };
  const checkAll = settings.check_all_filters;
  const scanner = await Scanner.create(settings, { resolver, store, log, complaints, offline: false, checkAll });
  const signer = createSigner(settings.signing);
  const routes = [createListRoute, createTrainingRoute].flatMap((create) => create(settings, services) ?? []);
  const trusted = networkSet(settings.trusted_networks);

  // Loopback alone earns nothing: a content scanner or a web form hands outside mail in over it.
  const isOutbound = ({ login, viaSocket, ip }: Session): boolean =>
    login !== undefined || viaSocket || (ip !== undefined && trusted.has(ip));
  const routeOf = (recipient: string, session: Session): Route | undefined =>
    routes.find((route) => route.treatmentOf(recipient, session) !== undefined);

  /** One verdict and one text cover all recipients of a transaction. */
  function conflictOf(session: Session, first: string, next: string): string | undefined {
    if (routes.some((route) => route.treatmentOf(first, session) !== route.treatmentOf(next, session))) {
      return "it needs another treatment";
    }
    const sameSettings =
      isOutbound(session) || scanner.profileFor(session, first) === scanner.profileFor(session, next);
    return sameSettings ? undefined : "it has other settings";
  }

  async function checkRecipient(job: EnvelopeJob): Promise<Answer> {
    const { session, recipient = "" } = job;
    const refusal = await routeOf(recipient, session)?.checkRecipient?.(job, isOutbound(session));
    if (refusal) {
      log.info({ id: session.id, to: `<${recipient}>` }, `recipient refused: ${refusal.text}`);
      return { refusal };
    }
    const [first] = session.recipients;
    const conflict = first !== undefined && conflictOf(session, first, recipient);
    if (!conflict) return {};
    log.info({ id: session.id, to: `<${recipient}>`, beside: `<${first}>` }, `recipient deferred: ${conflict}`);
    return { refusal: ONE_AT_A_TIME };
  }

  async function processMessage(job: MessageJob): Promise<Outcome> {
    const { session } = job;
    const signing = { signer, hostname: session.serverName, now: now() };
    const mail = { job, message: parseMessage(job.message), isOutbound: isOutbound(session), signing };
    for (const { recognise } of routes) {
      const own = await recognise?.(mail);
      if (own) return own;
    }
    const route = routeOf(session.recipients[0] ?? "", session);
    if (!mail.isOutbound) {
      const scan = await scanner.scan(mail.message, session, signing.now);
      if (route) return route.take(mail, scan);
      for (const { observe } of routes) observe?.(mail, scan).catch((error) => log.warn(reasonOf(error)));
      return inboundOutcome(job, scan, settings);
    }
    if (scanner.profileFor(session)?.namesLogins) {
      const refused = outboundRefusal(await scanner.scan(mail.message, session, signing.now), settings);
      if (refused) return refused;
    }
    return route ? route.take(mail, undefined) : outboundOutcome(signOutbound(job, signing));
  }

  const splitsRecipients = routes.length > 0 || scanner.profiles.some(({ namesRecipients }) => namesRecipients);
  return {
    phases: splitsRecipients ? ["rcpt-to"] : [],
    handle: async (job) =>
      job.phase === "message" ? conclude(job, await processMessage(job), log) : checkRecipient(job),
    close: () => store.close(),
  };
}
