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
import { signOutbound } from "./outbound.js";
import { conclude, type Outcome } from "./outcome.js";
import { postOutcome } from "./post.js";
import { createScanner, type ScanConfig } from "./scanner.js";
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
  text: "A mailing list needs a transaction of its own: send to this recipient separately",
};

export function createPipeline(settings: Settings, { resolver, log, now }: Services): Handler {
  const scanner = createScanner(settings, resolver);
  const signer = createSigner(settings.signing);
  const lists = createLists(settings);
  const trusted = networkSet(settings.trusted_networks);

  // Loopback alone earns nothing: a content scanner or a web form hands outside mail in over it.
  const isOutbound = ({ login, viaSocket, ip }: Session): boolean =>
    login !== undefined || viaSocket || (ip !== undefined && trusted.has(ip));

  // One verdict and one text cover all recipients of a transaction.
  function checkRecipient({ session: { id, recipients, serverName }, recipient = "" }: EnvelopeJob): Answer {
    const [first] = recipients;
    if (first === undefined || lists.find(first, serverName) === lists.find(recipient, serverName)) return {};
    log.info({ id, to: `<${recipient}>`, beside: `<${first}>` }, "recipient deferred: a list must be the only one");
    return { refusal: ONE_AT_A_TIME };
  }

  async function processMessage(job: MessageJob): Promise<Outcome> {
    const { session } = job;
    const signing = { signer, hostname: session.serverName, now: now() };
    const list = lists.find(session.recipients[0] ?? "", session.serverName);
    if (!list && isOutbound(session)) return outboundOutcome(signOutbound(job, signing));

    const message = parseMessage(job.message);
    if (!list) return inboundOutcome(job, await scanner(message, session, signing.now), settings);
    const scan = isOutbound(session) ? undefined : await scanner(message, session, signing.now);
    return postOutcome({ job, list, message, scan, signing }, settings, resolver);
  }

  return {
    phases: lists.all.length > 0 ? ["rcpt-to"] : [],
    handle: async (job) =>
      job.phase === "message" ? conclude(job, await processMessage(job), log) : checkRecipient(job),
  };
}
