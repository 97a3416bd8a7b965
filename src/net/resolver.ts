import { BoundedCache } from "../util/bounded-cache.js";
import {
  type Answer,
  type Ask,
  IMPOSSIBLE_NAME,
  type RecordType,
  type Resolver,
  resolverOn,
  withoutRecords,
} from "./dns.js";
import { Query, Waiting } from "./dns-query.js";
import { NameServers, type ResolverOptions } from "./name-servers.js";

type Take = (answer: Answer) => void;

/** A query that is under way does not expire, so that others join it. */
interface Cached {
  answer: Answer | Take[];
  expires: number;
}

const CACHE_LIMITS = { entries: 10_000, bytes: 4 * 1024 * 1024 };
const MAX_NAME_LENGTH = 253;
/** Labels of printable ASCII. A backslash would start an escape. */
const VALID_NAME = /^[!-\-/-[\]-~]{1,63}(?:\.[!-\-/-[\]-~]{1,63})*$/;

export const offlineResolver: Resolver = resolverOn((_name, _type, take) => take(withoutRecords("EOFFLINE")));

/** A caching resolver. `now` is a clock in milliseconds. */
export function createResolver(options: ResolverOptions, now: () => number = () => performance.now()): Resolver {
  const servers = new NameServers(options, now);
  const cache = new BoundedCache<Cached>(CACHE_LIMITS);
  const waiting = new Waiting();

  function ask(written: string, type: RecordType, take: Take): void {
    const name = written.endsWith(".") ? written.slice(0, -1) : written;
    if (name.length > MAX_NAME_LENGTH || !VALID_NAME.test(name)) take(IMPOSSIBLE_NAME);
    else find(name.toLowerCase(), type, take);
  }

  function find(name: string, type: RecordType, take: Take): void {
    const key = `${type} ${name}`;
    const known = cache.get(key);
    if (!known || known.expires <= now()) query(key, name, type, [take]);
    else if (Array.isArray(known.answer)) known.answer.push(take);
    else take(known.answer);
  }

  function query(key: string, name: string, type: RecordType, takers: Take[]): void {
    const cached: Cached = { answer: takers, expires: Infinity };
    cache.set(key, cached, 0);
    new Query(servers, waiting, name, type, (answer) => {
      cached.answer = answer;
      cached.expires = now() + answer.seconds * 1000;
      if (!answer.code) cache.set(key, cached, JSON.stringify(answer.records).length);
      for (const take of takers) take(answer);
    }).tryNext();
  }
  return resolverOn(ask as Ask);
}
