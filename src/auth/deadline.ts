import { type DnsRecords, dnsError, type Resolver } from "../net/dns.js";

/** The time that one message's checks have together. */
export interface Deadline {
  /** Fails every query that is open or new once the time is up, so that each check ends by itself. */
  readonly resolver: Resolver;
  hasPassed(): boolean;
  release(): void;
}

export function startDeadline(resolver: Resolver, timeoutMs: number): Deadline {
  const end = performance.now() + timeoutMs;
  const answers = new Map<string, Promise<unknown>>();
  const giveUps: (() => void)[] = [];
  let hasFired = false;
  const timer = setTimeout(() => {
    hasFired = true;
    for (const giveUp of giveUps) giveUp();
  }, timeoutMs);

  function resolve<Type extends keyof DnsRecords>(name: string, type: Type): Promise<DnsRecords[Type]> {
    const key = `${type} ${name}`;
    const answer =
      answers.get(key) ??
      new Promise((settle, fail) => {
        const giveUp = (): void => fail(dnsError("ETIMEOUT", name));
        if (hasFired) return giveUp();
        giveUps.push(giveUp);
        resolver.resolve(name, type).then(settle, fail);
      });
    answers.set(key, answer);
    return answer as Promise<DnsRecords[Type]>;
  }

  return {
    resolver: { resolve },
    hasPassed: () => hasFired || performance.now() >= end,
    release: () => clearTimeout(timer),
  };
}
