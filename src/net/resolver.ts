import { getServers } from "node:dns";
import { BoundedCache } from "./bounded-cache.js";
import { type DnsRecords, dnsError, type Resolver } from "./dns.js";
import { type Answer, askThoroughly, failure, isFailure, readAnswer } from "./dns-answer.js";
import { dnsServerAt, queryFor } from "./dns-socket.js";

export interface ResolverOptions {
  /** Empty for the system's. */
  readonly nameserver: readonly string[];
  /** In seconds, for the whole query. */
  readonly timeout: number;
  readonly retransmits: number;
}

type RecordType = keyof DnsRecords;

const CACHE_LIMITS = { entries: 10_000, bytes: 4 * 1024 * 1024 };
const MAX_NAME_LENGTH = 253;
/** Labels of printable ASCII. A backslash would start an escape. */
const VALID_NAME = /^(?:[!-\-/-[\]-~]{1,63}(?:\.|$))+$/;

export const offlineResolver: Resolver = {
  resolve: (name) => Promise.reject(dnsError("EOFFLINE", name)),
};

/** A caching resolver. `now` is a clock in milliseconds. */
export function createResolver(options: ResolverOptions, now: () => number = () => performance.now()): Resolver {
  const askServers = createAsker(options);
  const cache = new BoundedCache<{ answer: Answer; expires: number }>(CACHE_LIMITS);
  const underWay = new Map<string, Promise<Answer>>();

  async function askAndRemember(key: string, name: string, type: RecordType): Promise<Answer> {
    const answer = await askServers(name, type);
    cache.set(
      key,
      { answer, expires: now() + answer.seconds * 1000 },
      "code" in answer ? 0 : JSON.stringify(answer).length,
    );
    underWay.delete(key);
    return answer;
  }

  function find(name: string, type: RecordType): Answer | Promise<Answer> {
    const key = `${type} ${name}`;
    const cached = cache.get(key);
    if (cached && cached.expires > now()) return cached.answer;
    const answer = underWay.get(key) ?? askAndRemember(key, name, type);
    underWay.set(key, answer);
    return answer;
  }

  async function resolve<Type extends RecordType>(written: string, type: Type): Promise<DnsRecords[Type]> {
    const name = written.replace(/\.$/, "");
    if (name.length > MAX_NAME_LENGTH || !VALID_NAME.test(name) || name.endsWith(".")) {
      throw dnsError("ENOTFOUND", "a name that cannot exist");
    }
    const answer = await find(name.toLowerCase(), type);
    if ("code" in answer) throw dnsError(answer.code, name);
    return answer.records.slice() as DnsRecords[Type];
  }
  return { resolve };
}

/** A query is repeated, on the next server, while the earlier tries stay open. A server that fails is passed over. */
function createAsker(options: ResolverOptions): (name: string, type: RecordType) => Promise<Answer> {
  const addresses = options.nameserver.length > 0 ? options.nameserver : getServers();
  const servers = addresses.map(dnsServerAt);
  const timeoutMs = Math.ceil(options.timeout * 1000);
  const tries = Math.max(options.retransmits + 1, servers.length);
  let lastToAnswer = 0;

  return (name, type) =>
    new Promise((settle) => {
      const giveUps: (() => void)[] = [];
      const firstServer = lastToAnswer;
      let [tried, failed, isOver] = [0, 0, false];
      let timer: NodeJS.Timeout | undefined;

      function finish(answer: Answer): void {
        isOver = true;
        clearTimeout(timer);
        for (const giveUp of giveUps) giveUp();
        settle(answer);
      }

      function take(answer: Answer, server: number): void {
        if (isOver) return;
        if (isFailure(answer)) failed++;
        else lastToAnswer = server;
        if (!isFailure(answer) || (failed >= tried && tried >= servers.length)) finish(answer);
        else if (tried < servers.length) tryNext();
      }

      function receive(reply: Buffer | string, server: number): void {
        const answer = typeof reply === "string" ? failure(reply) : readAnswer(reply, type);
        if (answer) {
          take(answer, server);
          return;
        }
        const thorough = askThoroughly(addresses[server] as string, name, type, timeoutMs);
        giveUps.push(thorough.cancel);
        void thorough.answer.then((whole) => take(whole, server));
      }

      function tryNext(): void {
        const server = (firstServer + tried) % servers.length;
        const ask = servers[server];
        if (tried++ === tries || !ask) {
          finish(failure("ETIMEOUT"));
          return;
        }
        clearTimeout(timer);
        timer = setTimeout(tryNext, Math.ceil(timeoutMs / tries));
        giveUps.push(ask(queryFor(name, type), (reply) => receive(reply, server)));
      }
      tryNext();
    });
}
