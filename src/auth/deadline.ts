import {
  type Answer,
  type Ask,
  askerOf,
  type RecordType,
  type Resolver,
  resolverOn,
  withoutRecords,
} from "../net/dns.js";

const TOO_LATE = withoutRecords("ETIMEOUT");

/**
 * The time that one message's checks have together, and their way to DNS. Each question is asked once. Every query that
 * is open or new fails once the time is up, so that each check ends by itself.
 */
export class Deadline {
  readonly #ask: Ask;
  readonly #end: number;
  readonly #timer: NodeJS.Timeout | undefined;
  readonly #answers = new Map<string, Promise<Answer>>();
  readonly #takers: ((answer: Answer<never>) => void)[] = [];
  #hasFired = false;

  /** Without a time, only the resolver's own applies, and there is nothing to release. */
  constructor(resolver: Resolver, timeoutMs = Infinity) {
    this.#ask = askerOf(resolver);
    this.#end = performance.now() + timeoutMs;
    this.#timer = timeoutMs === Infinity ? undefined : setTimeout(() => this.#fire(), timeoutMs);
  }

  /** Never rejects. */
  lookUp<Type extends RecordType>(name: string, type: Type): Promise<Answer<Type>> {
    const key = `${type} ${name}`;
    const known = this.#answers.get(key);
    if (known) return known as Promise<Answer<Type>>;
    const answer = new Promise<Answer<Type>>((take) => {
      if (this.#hasFired) return take(TOO_LATE);
      this.#takers.push(take);
      this.#ask(name, type, take);
    });
    this.#answers.set(key, answer);
    return answer;
  }

  asResolver(): Resolver {
    return resolverOn((name, type, take) => void this.lookUp(name, type).then(take));
  }

  hasPassed(): boolean {
    return this.#hasFired || performance.now() >= this.#end;
  }

  release(): void {
    clearTimeout(this.#timer);
  }

  #fire(): void {
    this.#hasFired = true;
    for (const take of this.#takers) take(TOO_LATE);
  }
}
