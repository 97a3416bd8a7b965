import type { Logger } from "pino";
import type { SigningSettings } from "../auth/signing/keys.js";
import { createSigner } from "../auth/signing/signer.js";
import { createLists } from "../lists/list.js";
import type { ListsConfig } from "../lists/schema.js";
import { parseMessage } from "../mail/message.js";
import type { Resolver } from "../net/dns.js";
import { networkSet } from "../net/networks.js";
import type { Answer, EnvelopeJob, Handler, MessageJob, Refusal, Session } from "../smtpd/jobs.js";
import { inboundOutcome } from "./inbound.js";
import { outboundRefusal, signOutbound } from "./outbound.js";
import { conclude, type Outcome } from "./outcome.js";
import { postOutcome } from "./post.js";
import { type ScanConfig, Scanner } from "./scanner.js";
import { outboundOutcome } from "./signing.js";

/** Plain data: the front keeps it and hands it to each worker. */
export type Settings = ScanConfig & ListsConfig & { readonly signing: SigningSettings };

export interface Services {
  readonly resolver: Resolver;
  readonly log: Logger;
  now(): Date;
}

const ONE_AT_A_TIME: Refusal = {
  code: 452,
  status: "4.5.3",
  text: "This recipient needs a transaction of its own: send to it separately",
};

export async function createPipeline(settings: Settings, { resolver, log, now }: Services): Promise<Handler> {
  // The configuration was found sound when it was loaded. If a file has changed since, mail must still flow.
  const complaints = { error: (_: unknown, problem: string) => log.error(`left out: ${problem}`), warning: () => {} };
  const checkAll = settings.check_all_filters;
  const scanner = await Scanner.create(settings, { resolver, log, complaints, offline: false, checkAll });
  const signer = createSigner(settings.signing);
  const lists = createLists(settings);
  const trusted = networkSet(settings.trusted_networks);

  // Loopback alone earns nothing: a content scanner or a web form hands outside mail in over it.
  const isOutbound = ({ login, viaSocket, ip }: Session): boolean =>
    login !== undefined || viaSocket || (ip !== undefined && trusted.has(ip));

  /** One verdict and one text cover all recipients of a transaction. */
  function conflictOf(session: Session, first: string, next: string): string | undefined {
    const { serverName } = session;
    if (lists.find(first, serverName) !== lists.find(next, serverName)) return "a list must be the only one";
    const sameSettings =
      isOutbound(session) || scanner.profileFor(session, first) === scanner.profileFor(session, next);
    return sameSettings ? undefined : "it has other settings";
  }

  function checkRecipient({ session, recipient = "" }: EnvelopeJob): Answer {
    const [first] = session.recipients;
    const conflict = first !== undefined && conflictOf(session, first, recipient);
    if (!conflict) return {};
    log.info({ id: session.id, to: `<${recipient}>`, beside: `<${first}>` }, `recipient deferred: ${conflict}`);
    return { refusal: ONE_AT_A_TIME };
  }

  async function processMessage(job: MessageJob): Promise<Outcome> {
    const { session } = job;
    const signing = { signer, hostname: session.serverName, now: now() };
    const list = lists.find(session.recipients[0] ?? "", session.serverName);
    const message = parseMessage(job.message);
    if (!isOutbound(session)) {
      const scan = await scanner.scan(message, session, signing.now);
      if (!list) return inboundOutcome(job, scan, settings);
      return postOutcome({ job, list, message, scan, signing }, settings, resolver);
    }
    if (scanner.profileFor(session)?.namesLogins) {
      const refused = outboundRefusal(await scanner.scan(message, session, signing.now), settings);
      if (refused) return refused;
    }
    if (!list) return outboundOutcome(signOutbound(job, signing));
    return postOutcome({ job, list, message, scan: undefined, signing }, settings, resolver);
  }

  const splitsRecipients = lists.all.length > 0 || scanner.profiles.some(({ namesRecipients }) => namesRecipients);
  return {
    phases: splitsRecipients ? ["rcpt-to"] : [],
    handle: async (job) =>
      job.phase === "message" ? conclude(job, await processMessage(job), log) : checkRecipient(job),
  };
}
