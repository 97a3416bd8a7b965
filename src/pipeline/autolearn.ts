// Learning from ordinary mail, by evidence that the learners had no part in. Else they would confirm their own mistakes.
import { setTimeout as sleep } from "node:timers/promises";
import { type Kind, Teacher, type TeachOptions } from "../learn/lessons/teacher.js";
import type { ClassifierConfig } from "../learn/schema.js";
import { isOurDomain } from "../mail/domains.js";
import { parseMessage } from "../mail/message.js";
import type { Message } from "../mail/types.js";
import { evidenceIn, isConfirmed, isFromCorrespondent } from "../scan/engine/refusal.js";
import { totalOf } from "../scan/engine/scoring.js";
import type { ScanResult } from "../scan/engine/tally.js";
import { unlearnedSymbols } from "../scan/rules/learned.js";
import type { Session } from "../smtpd/jobs.js";
import { correspondenceIn, personKey } from "../state/correspondents.js";
import { StoreUnavailable } from "../store/store.js";
import type { Services, Settings, Transaction } from "../transaction/transaction.js";
import { reasonOf, stackOf } from "../util/reason.js";

/** Mail is condemned at this many times the score that makes it junk. */
const CONDEMNED_FACTOR = 2;
/** For each worker and kind of evidence, so that a flood neither keeps the model fitting nor replaces its lessons. */
const MOST_A_DAY = 200;
const DAY_MS = 86_400_000;
/** Lets the answer to smtpd go first. */
const DELAY_MS = 20;

export interface Inference {
  readonly kind: Kind;
  readonly by: "correspondent" | "condemned" | "threshold";
}

export type Autolearning = ReturnType<typeof createAutolearning>;

export function inferenceFrom(verdict: ScanResult, autolearn: ClassifierConfig["autolearn"]): Inference | undefined {
  const { forcedBy, required, failures } = verdict;
  if (forcedBy || required === null || failures.length > 0) return undefined;
  const symbols = unlearnedSymbols(verdict);
  const score = totalOf(symbols);
  const trust = symbols.filter(({ group }) => group === "trust");
  if (isFromCorrespondent(symbols)) {
    // A correspondent's account can be broken into, so the trust itself must not be what makes the message clean.
    if (score - totalOf(trust) >= required) return undefined;
    if (autolearn.replies) return { kind: "ham", by: "correspondent" };
  }
  if (score >= (autolearn.spam_threshold ?? Infinity)) return { kind: "spam", by: "threshold" };
  if (score <= (autolearn.ham_threshold ?? -Infinity)) return { kind: "ham", by: "threshold" };
  // A bad reputation follows from earlier verdicts, in which the learners had a part.
  const firsthand = totalOf(symbols.filter(({ group, score }) => group !== "reputation" || score < 0));
  const isCondemned = firsthand >= CONDEMNED_FACTOR * required && isConfirmed(evidenceIn(symbols));
  return autolearn.condemned && isCondemned && trust.length === 0 ? { kind: "spam", by: "condemned" } : undefined;
}

export function createAutolearning(settings: Settings, services: Services) {
  const { autolearn } = settings.classifier;
  const { store, log, now } = services;
  // A sync would hold up the next message, and nobody was promised these lessons.
  const teacher = new Teacher(settings, services, { isSynced: false });
  const { correspondents } = correspondenceIn(store);
  const pending = new Set<Promise<void>>();
  let today = { day: 0, correspondent: 0, condemned: 0 };

  function takeFromAllowance(by: Inference["by"]): boolean {
    const day = Math.floor(now().getTime() / DAY_MS);
    if (day !== today.day) today = { day, correspondent: 0, condemned: 0 };
    return by === "threshold" || today[by]++ < MOST_A_DAY;
  }

  /** A forgery bears its victim's name, and a bounce may quote wanted mail. */
  async function wouldBlameOthers({ job, message }: Transaction): Promise<boolean> {
    const { from } = message;
    if (job.session.sender === "" || (from?.domain && isOurDomain(from.domain, settings))) return true;
    return from !== undefined && (await correspondents.get(personKey(from.address))) !== undefined;
  }

  /** Never rejects, and nobody waits for it. */
  function later(work: () => Promise<void>): void {
    const done = sleep(DELAY_MS)
      .then(work)
      .catch((error) => {
        // The store has said so itself.
        if (!(error instanceof StoreUnavailable)) log.warn({ stack: stackOf(error) }, reasonOf(error));
      })
      .finally(() => pending.delete(done));
    pending.add(done);
  }

  async function learn(kind: Kind, message: Message, { id }: Session, options: TeachOptions): Promise<void> {
    if (!(await teacher.learn(kind, message, options))) return;
    log.info({ id }, `training: learned as ${kind} ${options.automatic ? "by itself" : "as it was released"}`);
  }

  return {
    fromInbound(mail: Transaction, verdict: ScanResult): void {
      const inference = inferenceFrom(verdict, autolearn);
      if (!inference || !takeFromAllowance(inference.by)) return;
      later(async () => {
        if (inference.by === "condemned" && (await wouldBlameOthers(mail))) return;
        await learn(inference.kind, mail.message, mail.job.session, { automatic: "inference" });
      });
    },

    /** A person has asked for it, so it overrules what the filter taught itself when it refused the message. */
    fromRelease(held: Buffer, session: Session, user?: string): void {
      if (autolearn.released) later(() => learn("ham", parseMessage(held), session, { user }));
    },

    flush: () => Promise.all(pending),
  };
}
