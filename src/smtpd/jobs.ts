// The types that the front and the workers exchange.

/** What is known of a connection and its transaction when a check runs. */
export interface Session {
  /** smtpd's id of the message, or of the connection before there is one. Log lines and refusals carry it. */
  readonly id: string;
  /** The client's address. Undefined on the local socket. */
  readonly ip: string | undefined;
  /** Whether the client is `sendmail` or smtpd itself, on the local socket. */
  readonly viaSocket: boolean;
  /** The name that the client's address resolves to, in lower case. */
  readonly rdns: string | undefined;
  /** Whether that name resolves back to the address. "error" means that it is not known. */
  readonly fcrdns: "pass" | "fail" | "error";
  /** The listener as smtpd.conf has it, such as "0.0.0.0:25". */
  readonly listener: string;
  /** The name with which the listener greets. */
  readonly serverName: string;
  readonly helo: string | undefined;
  readonly tls: boolean;
  /** Set only after a login that succeeded. */
  readonly login: string | undefined;
  /** The envelope sender as typed; "" is the null sender. */
  readonly sender: string | undefined;
  /** Those that smtpd has accepted, as typed. */
  readonly recipients: readonly string[];
  /** Set once the message is there, if a trusted relay brought it. */
  readonly relay?: Relay;
}

/** What stands between the client and us. */
export interface Relay {
  /** One of `trusted_forwarders`, fetchmail or getmail, or a content filter on this host. */
  readonly kind: "forwarder" | "fetch" | "filter";
  readonly ip: string | undefined;
  /**
   * "named": the session's client and sender are those that the relay saw. Otherwise they are the relay's, because it
   * sent the mail "itself" or because the client is "unknown".
   */
  readonly client: "named" | "itself" | "unknown";
  /** Whether it noted that DMARC passed for the domain in From. */
  readonly sawDmarcPass: boolean;
}

export type EnvelopePhase = "connect" | "helo" | "mail-from" | "rcpt-to" | "data";

export interface EnvelopeJob {
  readonly phase: EnvelopePhase;
  readonly session: Session;
  /** At rcpt-to, the address that is asked for. */
  readonly recipient: string | undefined;
  /** How many recipients smtpd has accepted so far. */
  readonly accepted: number;
}

export interface MessageJob {
  readonly phase: "message";
  readonly session: Session;
  /** Without dot-stuffing, with CRLF line ends. */
  readonly message: Buffer;
  /** The longest line that this smtpd takes back whole. */
  readonly maxLine: number;
  /** smtpd's `admd` setting: the name for Authentication-Results. */
  readonly admd: string | undefined;
}

/** How a transaction ended, where a worker cannot know it. It is for the history, and its answer is empty. */
export interface OutcomeJob {
  readonly phase: "outcome";
  readonly session: Session;
  /** The `record` of the answer with which a worker passed the message. */
  readonly record?: string;
  /** Whether smtpd refused the message after the filter had passed it. */
  readonly isRolledBack?: boolean;
  /** The front's own refusal. */
  readonly refusal?: Refusal;
  /** Why the front answered by itself. */
  readonly why?: string;
}

export type Job = EnvelopeJob | MessageJob | OutcomeJob;

export type Refusal =
  | { readonly code: 450 | 451 | 452; readonly status: `4.${number}.${number}`; readonly text: string }
  | { readonly code: 550 | 552 | 554; readonly status: `5.${number}.${number}`; readonly text: string };

/** An empty answer lets the request proceed unchanged. */
export interface Answer {
  readonly refusal?: Refusal;
  /** The message to hand back, in pieces. */
  readonly message?: readonly Buffer[];
  /** The front keeps it until smtpd has queued the message or not, and then returns it in an `OutcomeJob`. */
  readonly record?: string;
  /** For so long, no recipient of any session can be refused, and the front need not ask. */
  readonly openForMs?: number;
}

/** The phases before the message that a worker has work in. The front answers the others itself. */
export interface Interests {
  readonly phases: readonly EnvelopePhase[];
  /** The same for a login or the local socket, if it differs. */
  readonly phasesForOurs?: readonly EnvelopePhase[];
  /** Whether RCPT TO needs all earlier recipients. Their cost grows with the square, so else it gets only the first. */
  readonly allRecipients?: boolean;
  readonly outcomes?: boolean;
}

/** What a worker runs. */
export interface Handler extends Interests {
  handle(job: Job): Promise<Answer>;
  /** Runs before the process ends. It has two seconds. */
  close?(): Promise<void>;
}

/**
 * A piece of an answer's message: so many of the bytes that come with the answer, or an unchanged range of the job's
 * message. The front still holds those bytes, so they are not sent back.
 */
export type Piece = number | { readonly start: number; readonly end: number };

/** Over Node's channel, which carries any settings. */
export type Start = { readonly kind: "start"; readonly settings: unknown };
export type Started =
  | { readonly kind: "ready"; readonly interests: Interests }
  | { readonly kind: "cannot-start"; readonly reason: string };

/** Over a `Channel`. A job's message travels as the item's bytes. */
export type ToWorker =
  | { readonly kind: "job"; readonly number: number; readonly job: Job | Omit<MessageJob, "message"> }
  | { readonly kind: "ping" };

export type FromWorker =
  | { readonly kind: "answer"; readonly number: number; readonly answer: Answer; readonly pieces?: readonly Piece[] }
  | { readonly kind: "failure"; readonly number: number; readonly reason: string }
  | { readonly kind: "log"; readonly line: string }
  | { readonly kind: "pong" };
