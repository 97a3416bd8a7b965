import { reasonOf, reasonWithStack } from "../util/reason.js";
import { IncomingMessage, type MemoryUse } from "./incoming.js";
import type {
  Answer,
  EnvelopeJob,
  EnvelopePhase,
  Interests,
  Job,
  MessageJob,
  OutcomeJob,
  Refusal,
  Session,
} from "./jobs.js";
import type { Output } from "./output.js";
import { dataLinePrefix, proceedLine, type Request, refusalLine, type SessionEvent } from "./protocol.js";
import { applyReport, newSession, SESSION_REPORTS } from "./session.js";

/** Runs the jobs of one configuration. In the filter, it is the pool of workers. */
export interface Backend {
  readonly interests: Interests;
  readonly maxMessage: number;
  /** Settles within a deadline. */
  run(job: Job): Promise<Answer>;
  /** The answer to a job that has failed, if it may go on unchecked. */
  unchecked?(job: EnvelopeJob | MessageJob): Answer | undefined;
}

/** What the connections of one filter share. */
export interface FrontContext {
  readonly output: Output;
  readonly memory: MemoryUse;
  /** The outcomes on their way to the history. */
  readonly recording: Set<Promise<unknown>>;
  /** Whether smtpd asks at DATA. */
  readonly hasDataPhase: boolean;
  /** Until when, by `performance.now()`, each backend would refuse no recipient. */
  readonly openUntil: WeakMap<Backend, number>;
  readonly maxLine: number;
  readonly admd: string | undefined;
  readonly hostname: string;
  backend(): Backend;
  log(line: string): void;
}

const ENVELOPE_PHASES = new Map<string, EnvelopePhase>([
  ["connect", "connect"],
  ["helo", "helo"],
  ["ehlo", "helo"],
  ["mail-from", "mail-from"],
  ["rcpt-to", "rcpt-to"],
  ["data", "data"],
]);

export const REPORTS = [...SESSION_REPORTS, "tx-commit", "tx-rollback", "link-disconnect"];

/**
 * Each phase costs a round trip for every message, so only those with work are registered. smtpd takes no more later:
 * the work that a reload adds is done at RCPT TO, or for DATA at the end of data.
 */
export function phasesFor({ phases, phasesForOurs = [] }: Interests): string[] {
  const wanted = [...ENVELOPE_PHASES].filter(([, phase]) => phases.includes(phase) || phasesForOurs.includes(phase));
  return [...wanted.map(([name]) => name), "data-line", "commit"];
}

const TEMPFAIL: Refusal = { code: 451, status: "4.3.0", text: "Temporary local problem, try again later" };

const ENDS = ["tx-commit", "tx-rollback", "tx-reset", "link-disconnect"];

const isOurs = ({ login, viaSocket }: Session): boolean => login !== undefined || viaSocket;

/** One SMTP connection. Its events are taken strictly in order, and each request gets exactly one answer. */
export class Connection {
  readonly #context: FrontContext;
  /** It changes in place, so a job gets a copy. */
  readonly #session: Session;
  #incoming: IncomingMessage | undefined;
  /** The answer that waits for commit. Until a whole message has been handed back, nothing may be accepted. */
  #atCommit: Refusal | undefined = TEMPFAIL;
  /** For the history, while smtpd has not said whether it has queued a message that the filter passed. */
  #passed: Pick<OutcomeJob, "record" | "why"> | undefined;
  /** After an exception of the front's own, lines or recipients may be missing. Nothing more is then accepted. */
  #fault: string | undefined;
  #backlog: SessionEvent[] = [];
  #work: Promise<void> | undefined;

  constructor(id: string, context: FrontContext) {
    this.#context = context;
    this.#session = newSession(id, context.hostname);
  }

  get isBusy(): boolean {
    return this.#work !== undefined;
  }

  receive(event: SessionEvent): void {
    try {
      if (this.#work) {
        this.#backlog.push(event.kind === "lines" ? { ...event, bytes: Buffer.from(event.bytes) } : event);
        return;
      }
      this.#work = this.#take(event)?.then(this.#goOn, (error) => {
        try {
          this.#recover(event, error);
        } finally {
          this.#goOn();
        }
      });
    } catch (error) {
      this.#recover(event, error);
    }
  }

  readonly #goOn = (): void => {
    this.#work = undefined;
    if (this.#backlog.length > 0) for (const next of this.#backlog.splice(0)) this.receive(next);
  };

  /** From here on, this connection gets 451. Its client sends the mail again in a new one. */
  fail(error: unknown): void {
    if (this.#fault !== undefined) return;
    this.#fault = reasonOf(error);
    this.#context.log(`error: ${this.#session.id} deferred with 451: ${reasonWithStack(error)}`);
    this.#recordOutcome({ refusal: TEMPFAIL, why: this.#fault });
  }

  async idle(): Promise<void> {
    while (this.#work) await this.#work;
  }

  #take(event: SessionEvent): Promise<void> | undefined {
    if (event.kind === "report") {
      if (ENDS.includes(event.event)) this.#endTransaction(event.event);
      applyReport(this.#session, event);
    } else if (event.kind === "lines") {
      this.#message().add(event.bytes);
    } else if (event.phase === "data-line") {
      return this.#finishMessage(event, this.#message());
    } else if (event.phase === "commit") {
      this.#reply(event, this.#atCommit);
      this.#dropMessage();
    } else {
      const phase = ENVELOPE_PHASES.get(event.phase);
      if (phase === "helo") Object.assign(this.#session, { helo: event.parameter });
      if (phase && this.#isOfInterest(phase)) return this.#checkEnvelope(event, phase);
      this.#reply(event, undefined);
    }
    return undefined;
  }

  #message(): IncomingMessage {
    const { memory, backend } = this.#context;
    this.#incoming ??= new IncomingMessage(memory, backend().maxMessage, isOurs(this.#session));
    return this.#incoming;
  }

  #isOfInterest(phase: EnvelopePhase): boolean {
    const backend = this.#context.backend();
    if (phase === "rcpt-to" && performance.now() < (this.#context.openUntil.get(backend) ?? 0)) return false;
    const { phases, phasesForOurs = phases } = backend.interests;
    return (isOurs(this.#session) ? phasesForOurs : phases).includes(phase);
  }

  async #checkEnvelope(request: Request, phase: EnvelopePhase): Promise<void> {
    const backend = this.#context.backend();
    const session = { ...this.#session };
    const accepted = session.recipients.length;
    const recipient = phase === "rcpt-to" ? request.parameter : undefined;
    if (phase === "mail-from") session.sender = request.parameter;
    if (recipient !== undefined && !backend.interests.allRecipients)
      session.recipients = session.recipients.slice(0, 1);
    const askedAt = performance.now();
    const { refusal, openForMs } = await this.#ask({ phase, session, recipient, accepted });
    if (openForMs) this.#context.openUntil.set(backend, askedAt + openForMs);
    this.#reply(request, refusal);
  }

  async #finishMessage(request: Request, incoming: IncomingMessage): Promise<void> {
    const { output, maxLine, admd, log, hasDataPhase } = this.#context;
    const session = { ...this.#session };
    const message = incoming.take();
    let refusal = this.#fault === undefined ? incoming.refusal : TEMPFAIL;
    if (incoming.refusal) {
      log(`${session.id} refused with ${incoming.refusal.code}: ${incoming.refusal.text}`);
      this.#recordOutcome({ refusal, why: incoming.cause });
    }
    if (!refusal && !hasDataPhase && this.#isOfInterest("data")) {
      const accepted = session.recipients.length;
      ({ refusal } = await this.#ask({ phase: "data", session, recipient: undefined, accepted }));
    }
    const answer = refusal ? { refusal } : await this.#ask({ phase: "message", session, message, maxLine, admd });
    // A refused message goes back too: if another filter of a chain bypasses our commit, it must not arrive empty.
    await output.writeMessage(dataLinePrefix(request), answer.message ?? [message], maxLine);
    this.#dropMessage();
    this.#atCommit = answer.refusal;
    if (answer.record) this.#passed = { record: answer.record };
  }

  /** After an exception, such as for lack of memory. smtpd still waits for its answer, or for the final dot. */
  #recover(event: SessionEvent, error: unknown): void {
    this.fail(error);
    if (event.kind !== "request") return;
    if (event.phase !== "data-line") this.#reply(event, TEMPFAIL);
    else this.#context.output.write(`${dataLinePrefix(event)}.\n`);
  }

  async #ask(job: EnvelopeJob | MessageJob): Promise<Answer> {
    const backend = this.#context.backend();
    try {
      return await backend.run(job);
    } catch (error) {
      const unchecked = backend.unchecked?.(job);
      const outcome = unchecked ? "accepted unchecked" : "deferred with 451";
      this.#context.log(`error: ${job.session.id} ${job.phase} ${outcome}: ${reasonWithStack(error)}`);
      if (!unchecked) this.#recordOutcome({ refusal: TEMPFAIL, why: reasonOf(error) }, job.session);
      else if (job.phase === "message") this.#passed = { why: reasonOf(error) };
      return unchecked ?? { refusal: TEMPFAIL };
    }
  }

  #reply(request: Request, given: Refusal | undefined): void {
    const refusal = this.#fault === undefined ? given : TEMPFAIL;
    this.#context.output.write(refusal ? refusalLine(request, refusal, this.#session.id) : proceedLine(request));
  }

  /** No client waits for it, and it may fail: the log has the same. */
  #recordOutcome(outcome: Omit<OutcomeJob, "phase" | "session">, session = { ...this.#session }): void {
    const { recording, backend } = this.#context;
    if (!backend().interests.outcomes) return;
    const done = (): void => void recording.delete(recorded);
    const recorded = backend()
      .run({ phase: "outcome", session, ...outcome })
      .then(done, done);
    recording.add(recorded);
  }

  /** When its queue fails, smtpd resets the transaction without a rollback. */
  #endTransaction(report: string): void {
    const isRolledBack = report === "tx-rollback" || report === "tx-reset";
    const passed = this.#passed;
    this.#passed = undefined;
    this.#dropMessage();
    if (passed && this.#fault === undefined) this.#recordOutcome({ ...passed, isRolledBack });
  }

  #dropMessage(): void {
    this.#incoming?.release();
    this.#incoming = undefined;
    this.#atCommit = TEMPFAIL;
  }
}
