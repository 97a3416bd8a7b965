import type { Authentication } from "../../auth/results.js";
import type { Message } from "../../mail/types.js";
import type { EnvelopePhase, Session } from "../../smtpd/jobs.js";
import type { ScoredSymbol } from "../../util/scored-symbol.js";
import type { Action } from "./actions.js";

export type { ScoredSymbol };

/** What a rule looks at. */
export interface Mail {
  readonly message: Message;
  readonly session: Session;
  readonly auth: Authentication;
  /** When the message came in. A saved message may not say. */
  readonly arrival: Date | undefined;
  /** Aborts when the answer is no longer awaited: at the deadline, or once the verdict is settled. */
  readonly signal: AbortSignal;
  /** Whether the domain is one of `domains`, or under one. */
  isOurs(domain: string): boolean;
  /** The symbols found so far. To be sure of one, name its rule in `after` or be a post-filter. */
  symbols(): readonly ScoredSymbol[];
  /** @internal Whether that rule has hit so far. It costs far less than `symbols`, and knows nothing of composites. */
  hasHit(name: string): boolean;
  /** For rules to share what they compute. It lives for one scan. */
  readonly variables: Map<unknown, unknown>;
  /** Runs `cleanUp` when the scan has finished, even if the rule failed or timed out. */
  onDone(cleanUp: () => unknown): void;
}

/** What is known before the message. */
export interface Envelope {
  readonly session: Session;
  /** At RCPT TO, the address that is asked for. It is not yet among the session's. */
  readonly recipient: string | undefined;
}

export interface Hit {
  /** What was seen, for a person to read. */
  readonly evidence?: string;
  /** The share of the rule's score that this hit earns, from 0 to 1. The default is 1. */
  readonly weight?: number;
}

/** A string is a hit with that evidence. Nothing, false, "" and an empty list are a miss. */
export type Finding = Hit | string | boolean | undefined | null | readonly (Hit | string)[];

/** How a sample differs from an ordinary, clean message. */
export interface Example {
  /** Null leaves a field out. */
  readonly headers?: Readonly<Record<string, string | readonly string[] | null>>;
  readonly text?: string;
  readonly html?: string;
  /** The body as it is sent, in place of `text` and `html`. */
  readonly body?: string;
  readonly attachments?: readonly { readonly name: string; readonly type?: string; readonly content?: string }[];
  readonly session?: Partial<Session>;
  readonly auth?: {
    readonly spf?: Partial<NonNullable<Authentication["spf"]>>;
    readonly dkim?: readonly Partial<Authentication["dkim"][number]>[];
    readonly dmarc?: Partial<Authentication["dmarc"]>;
    readonly arc?: Partial<Authentication["arc"]>;
    readonly limitsHit?: readonly string[];
  };
}

export interface Rule {
  /** The symbol that it yields, such as "MISSING_DATE". */
  readonly name: string;
  readonly group: string;
  /** Positive for a sign of spam, negative for a sign of wanted mail. */
  readonly score: number;
  readonly description: string;
  /** Pre-filters run first and post-filters last. The default is "filter". */
  readonly stage?: "prefilter" | "filter" | "postfilter";
  /** A hit brings at least this action, whatever the score. A pre-filter's hit settles the verdict at it. */
  readonly action?: Action;
  /** Symbols that must be decided before it runs. */
  readonly after?: readonly string[];
  /** It asks the network: such rules run side by side after the others, and not at all offline. */
  readonly network?: boolean;
  /** It runs a user's patterns or code, so it goes after the built-in rules and is watched for runaways. */
  readonly untrusted?: boolean;
  /** Its score can make a message junk, but does not count towards refusing it. */
  readonly junkAtMost?: boolean;
  /** How many hits add to the score. The default is 1. */
  readonly shots?: number;
  /**
   * For a pre-filter with an action that the envelope alone can decide. From `phase` on, a hit refuses the request
   * at once, unless an accepting pre-filter hits or may still hit.
   */
  readonly early?: { readonly phase: EnvelopePhase; check(envelope: Envelope): Finding | Promise<Finding> };
  /**
   * @internal What a message must have for `check` to hit, such as a link. It only saves time: `check` does not rely
   * on it. Neighbours that name the same function share one call of it.
   */
  readonly onlyIf?: (mail: Mail) => unknown;
  check(mail: Mail): Finding | Promise<Finding>;
  readonly examples?: { readonly hits: readonly Example[]; readonly misses: readonly Example[] };
}

/** A symbol that follows from others. */
export interface Composite extends Pick<Rule, "name" | "group" | "score" | "description" | "examples"> {
  /** Such as "-MAILLIST & (SPOOF_REPLYTO | g+:client)". */
  readonly expression: string;
  /** What becomes of the parts that bear no prefix. The default is "remove_all". */
  readonly policy?: "remove_all" | "remove_symbol" | "remove_weight" | "leave";
}

/** Bounds on what the symbols of a group add up to, for evidence that overlaps. */
export interface GroupLimits {
  readonly max_score?: number;
  readonly min_score?: number;
}
