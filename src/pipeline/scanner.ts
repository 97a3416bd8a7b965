import type { Authentication } from "../auth/results.js";
import { authenticate } from "../auth/verify.js";
import { createEngine, type Verdict } from "../engine/engine.js";
import type { EngineConfig } from "../engine/schema.js";
import type { Message } from "../mail/types.js";
import { isWithin } from "../mail/within.js";
import type { Resolver } from "../net/dns.js";
import { builtInRules } from "../rules/index.js";
import type { RulesConfig } from "../rules/schema.js";
import type { Session } from "../smtpd/jobs.js";
import type { PipelineConfig } from "./schema.js";

export type ScanConfig = PipelineConfig & EngineConfig & RulesConfig;

export interface Scan {
  readonly auth: Authentication;
  readonly verdict: Verdict;
}

export type Scanner = (message: Message, session: Session, arrival: Date | undefined) => Promise<Scan>;

/** Authenticates and scores, for the filter and for `postern scan` alike. It changes nothing. */
export function createScanner(config: ScanConfig, resolver: Resolver): Scanner {
  const engine = createEngine(builtInRules(config), config);
  const isOurs = (domain: string): boolean => config.domains.some((ours) => isWithin(domain, ours));
  return async (message, session, arrival) => {
    const auth = await authenticate({
      raw: message.raw,
      fields: message.headers.fields,
      authors: message.headers.addresses("from"),
      ip: session.ip,
      helo: session.helo,
      sender: session.sender,
      hostname: session.serverName,
      resolver,
      timeoutMs: config.task_timeout * 1000,
    });
    return { auth, verdict: await engine.judge({ message, session, auth, isOurs, arrival }) };
  };
}
