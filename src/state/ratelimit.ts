import { envelopeAddress } from "../mail/envelope.js";
import { networkSet } from "../net/networks.js";
import { networkAround } from "../net/prefix.js";
import type { Session } from "../smtpd/jobs.js";
import { jsonTable } from "../store/json.js";
import type { Store } from "../store/store.js";
import { keyOf } from "./keys.js";
import type { StateConfig } from "./schema.js";

const MAX_BUCKETS = 200_000;

type Selector = StateConfig["ratelimit"]["rates"][string]["selector"];

// A single IPv6 host has a whole /64 to choose from.
const SUBJECTS: Readonly<Record<Selector, (session: Session, recipient: string) => string | undefined>> = {
  ip: ({ ip }) => ip && networkAround(ip, 32, 64),
  network: ({ ip }) => ip && networkAround(ip, 24, 48),
  from: ({ sender, serverName }) => sender && envelopeAddress(sender, serverName).untagged,
  user: ({ login }) => login?.toLowerCase(),
  to: ({ serverName }, recipient) => envelopeAddress(recipient, serverName).untagged,
};

interface Limit {
  readonly name: string;
  readonly selector: Selector;
  readonly burst: number;
  readonly perSecond: number;
}

/** How many tokens were missing, and when. A full bucket needs no entry. */
type Bucket = readonly [used: number, atMs: number];

/** Takes a token from each bucket that applies. If one is empty, it takes none and names that one. */
export type RateLimiter = (session: Session, recipient: string, now: Date) => Promise<string | undefined>;

/** Undefined when no limit is configured. */
export function createRateLimiter({ ratelimit: config }: StateConfig, store: Store): RateLimiter | undefined {
  const limits = Object.entries(config.rates).map(([name, { selector, rate, burst }]): Limit => {
    const [count = 1, period = 1] = rate.split("/").map(Number.parseFloat);
    return { name, selector, burst: burst ?? count, perSecond: count / period };
  });
  if (limits.length === 0) return undefined;
  const buckets = jsonTable<Bucket>(store.table("ratelimit", { maxEntries: MAX_BUCKETS }));
  const spared = networkSet(config.whitelisted_ip);

  function isSpared({ ip, login, serverName }: Session, recipient: string): boolean {
    if (login !== undefined) return config.whitelisted_user.includes(login.toLowerCase());
    const { untagged } = envelopeAddress(recipient, serverName);
    const isAlwaysReached = [untagged, untagged.split("@")[0]].some((form) =>
      config.whitelisted_rcpts.includes(`${form}`),
    );
    // `sendmail` does not try again.
    return ip === undefined || spared.has(ip) || isAlwaysReached;
  }

  async function take({ burst, perSecond }: Limit, key: string, tokens: number, nowMs: number): Promise<boolean> {
    let fits = true;
    await buckets.update(key, ([before, atMs] = [0, nowMs]) => {
      // Time never runs backwards for a bucket, though the clocks of two hosts differ.
      const used = Math.max(before - (Math.max(nowMs - atMs, 0) / 1000) * perSecond, 0) + tokens;
      fits = tokens < 0 || used <= burst;
      if (!fits) return undefined;
      return used > 0 ? { value: [used, Math.max(nowMs, atMs)], ttlSeconds: Math.ceil(used / perSecond) } : null;
    });
    return fits;
  }

  return async (session, recipient, now) => {
    if (isSpared(session, recipient)) return undefined;
    const taken: [Limit, string][] = [];
    for (const limit of limits) {
      const subject = SUBJECTS[limit.selector](session, recipient);
      if (!subject) continue;
      // Apart, or a stranger could empty a user's bucket by forging their address.
      const key = keyOf(limit.name, subject, session.login === undefined ? "" : "login");
      if (!(await take(limit, key, 1, now.getTime()))) {
        await Promise.all(taken.map((bucket) => take(...bucket, -1, now.getTime())));
        return `${limit.name} for ${subject}`;
      }
      taken.push([limit, key]);
    }
    return undefined;
  };
}
