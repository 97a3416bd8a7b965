import { reasonWithStack } from "../../util/reason.js";
import type { Mail } from "./rule.js";

export type Facts = Pick<Mail, "message" | "session" | "auth" | "arrival" | "isOurs">;

const NO_LONGER_AWAITED = new Error("the message has been judged");

/** The `Mail` that rules are given. It lives for one scan. */
export class RuleContext implements Mail {
  readonly message: Mail["message"];
  readonly session: Mail["session"];
  readonly auth: Mail["auth"];
  readonly arrival: Mail["arrival"];
  readonly isOurs: Mail["isOurs"];
  readonly symbols: Mail["symbols"];
  readonly hasHit: Mail["hasHit"];
  readonly variables = new Map<unknown, unknown>();
  #abortController: AbortController | undefined;
  /** Undefined once the scan has finished. */
  #cleanUps: (() => unknown)[] | undefined = [];

  constructor({ message, session, auth, arrival, isOurs }: Facts, symbols: Mail["symbols"], hasHit: Mail["hasHit"]) {
    this.message = message;
    this.session = session;
    this.auth = auth;
    this.arrival = arrival;
    this.isOurs = isOurs;
    this.symbols = symbols;
    this.hasHit = hasHit;
  }

  // Made on demand: it costs as much as dozens of rules, and few ask for it.
  get signal(): AbortSignal {
    this.#abortController ??= new AbortController();
    if (!this.#cleanUps) this.#abortController.abort(NO_LONGER_AWAITED);
    return this.#abortController.signal;
  }

  readonly onDone = (cleanUp: () => unknown): void => {
    if (this.#cleanUps) this.#cleanUps.push(cleanUp);
    else runCleanUp(cleanUp);
  };

  finish(): void {
    const cleanUps = this.#cleanUps;
    this.#cleanUps = undefined;
    this.#abortController?.abort(NO_LONGER_AWAITED);
    cleanUps?.forEach(runCleanUp);
  }
}

function runCleanUp(cleanUp: () => unknown): void {
  Promise.resolve()
    .then(cleanUp)
    .catch((error) => console.error(`warning: a rule's clean-up failed: ${reasonWithStack(error)}`));
}
