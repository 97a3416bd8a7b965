import { Resolver as Channel } from "node:dns/promises";
import { BoundedCache } from "./bounded-cache.js";
import { type DnsRecords, dnsError, isNoRecord, type Resolver } from "./dns.js";

export interface ResolverOptions {
  /** Empty for the system's. */
  readonly nameserver: readonly string[];
  /** In seconds, for the whole query. */
  readonly timeout: number;
  readonly retransmits: number;
}

type RecordType = keyof DnsRecords;
type Answer = { records: DnsRecords[RecordType]; seconds: number } | { code: string; seconds: number };

const CACHE_LIMITS = { entries: 10_000, bytes: 4 * 1024 * 1024 };
const MAX_TTL_SECONDS = 3600;
/** node:dns tells the TTL of addresses only. */
const UNKNOWN_TTL_SECONDS = 300;
const NO_RECORD_SECONDS = 60;
/** Long enough to spare the next few messages the wait, and far shorter than any sender's retry. */
const FAILURE_SECONDS = 5;
/** They share a socket, whose buffer must hold all their answers. */
const MAX_QUERIES_PER_CHANNEL = 50;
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

interface SharedChannel {
  readonly channel: Channel;
  /** How many queries still want its answers. */
  users: number;
}

/**
 * A channel takes new queries only until its first answer. On one that lives longer, c-ares shortens its wait for a
 * server that has been quick so far, so that a slow answer is lost well within the timeout. One for each query would
 * cost three times as much.
 */
function createAsker(options: ResolverOptions): (name: string, type: RecordType) => Promise<Answer> {
  const servers = options.nameserver.length > 0 ? options.nameserver : new Channel().getServers();
  const timeoutMs = Math.ceil(options.timeout * 1000);
  const tries = Math.max(options.retransmits + 1, servers.length);
  const fresh = new Map<number, SharedChannel>();
  let lastToAnswer = 0;

  function channelTo(server: number): SharedChannel {
    const known = fresh.get(server);
    if (known && known.users < MAX_QUERIES_PER_CHANNEL) return known;
    const shared = { channel: new Channel({ timeout: timeoutMs, tries: 1 }), users: 0 };
    // c-ares moves on by itself from a server that refuses or fails.
    shared.channel.setServers([...servers.slice(server), ...servers.slice(0, server)]);
    fresh.set(server, shared);
    return shared;
  }

  function retire(shared: SharedChannel): void {
    for (const [server, known] of fresh) if (known === shared) fresh.delete(server);
  }

  return (name, type) =>
    new Promise((settle) => {
      const channels: SharedChannel[] = [];
      let isFinished = false;
      const firstServer = lastToAnswer;
      let timer: NodeJS.Timeout;

      function finish(answer: Answer): void {
        if (isFinished) return;
        isFinished = true;
        clearTimeout(timer);
        for (const shared of channels) {
          retire(shared);
          if (--shared.users === 0) shared.channel.cancel();
        }
        settle(answer);
      }

      async function tryNext(): Promise<void> {
        if (channels.length === tries) return finish({ code: "ETIMEOUT", seconds: FAILURE_SECONDS });
        const server = (firstServer + channels.length) % servers.length;
        const shared = channelTo(server);
        shared.users++;
        channels.push(shared);
        timer = setTimeout(tryAgain, timeoutMs / tries);
        const answer = await ask(shared.channel, name, type);
        if (isFinished) return;
        if ("code" in answer && (answer.code === "ETIMEOUT" || answer.code === "ECANCELLED")) return;
        lastToAnswer = server;
        finish(answer);
      }

      function tryAgain(): void {
        tryNext().catch((error) => finish({ code: error.code ?? "EUNKNOWN", seconds: FAILURE_SECONDS }));
      }
      tryAgain();
    });
}

async function ask(channel: Channel, name: string, type: RecordType): Promise<Answer> {
  try {
    const answer = await query(channel, name, type);
    // An alias whose target has no such record comes back as an empty list.
    return answer.records.length > 0 ? answer : { code: "ENODATA", seconds: NO_RECORD_SECONDS };
  } catch (error) {
    const code = (error as NodeJS.ErrnoException).code ?? "EUNKNOWN";
    if (code === "EBADNAME") return { code: "ENOTFOUND", seconds: NO_RECORD_SECONDS };
    return { code, seconds: isNoRecord(error) ? NO_RECORD_SECONDS : FAILURE_SECONDS };
  }
}

async function query(channel: Channel, name: string, type: RecordType): Promise<Extract<Answer, { records: unknown }>> {
  if (type !== "A" && type !== "AAAA") {
    return { records: (await channel.resolve(name, type)) as DnsRecords[typeof type], seconds: UNKNOWN_TTL_SECONDS };
  }
  const found = await (type === "A" ? channel.resolve4(name, { ttl: true }) : channel.resolve6(name, { ttl: true }));
  return {
    records: found.map(({ address }) => address),
    seconds: Math.min(MAX_TTL_SECONDS, ...found.map(({ ttl }) => ttl)),
  };
}
