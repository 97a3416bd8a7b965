// How the mail of a network or an authenticated domain has scored lately.

import { provenAuthor, siteOf } from "../../auth/author.js";
import { isPublicAddress } from "../../net/networks.js";
import { networkAround } from "../../net/prefix.js";
import { Batch } from "../../state/batch.js";
import type { StateConfig } from "../../state/schema.js";
import { jsonTable } from "../../store/json.js";
import type { Store } from "../../store/store.js";
import { memoize } from "../../util/memoize.js";
import type { GroupLimits, Hit, Mail, Rule } from "../engine/rule.js";
import type { ScanResult } from "../engine/tally.js";
import { isFreemail } from "./known/freemail.js";

const group = "reputation";
export const REPUTATION_LIMITS: Readonly<Record<string, GroupLimits>> = {
  [group]: { max_score: 3, min_score: -1.5 },
  trust: { min_score: -7 },
};

const MAX_SOURCES = 100_000;
/** Fewer messages say nothing. A little under five, as five have decayed by the time they are read. */
const MIN_MESSAGES = 4.5;
/** With this many messages, a one-sided record earns half its weight. */
const HALF_WEIGHT_MESSAGES = 10;
/** A mixed record earns nothing. */
const MIN_LEAN = 0.6;
const CLEAN_BELOW = 2;
const HALF_LIVES_KEPT = 6;

type Tally = readonly [spam: number, ham: number];
type Standing = readonly [...Tally, atMs: number];
type Source = Pick<Mail, "message" | "session" | "auth">;

const tableOf = (store: Store) =>
  jsonTable<Standing>(store.table("reputation", { maxEntries: MAX_SOURCES, isSynced: false }));

/** A domain that can be held to account is judged by itself, not by the network that it shares with others. */
function sourceOf(mail: Source): string | undefined {
  const author = provenAuthor(mail);
  if (author) return isFreemail(siteOf(author)) ? undefined : siteOf(author);
  const { ip, relay } = mail.session;
  // A forwarder is not to answer for what it passes on.
  if (relay && relay.client !== "named") return undefined;
  return ip !== undefined && isPublicAddress(ip) ? networkAround(ip, 24, 48) : undefined;
}

function decayed([spam, ham, atMs]: Standing, nowMs: number, halfLife: number): Tally {
  const share = 0.5 ** (Math.max(nowMs - atMs, 0) / 1000 / halfLife);
  return [spam * share, ham * share];
}

export function reputationRecorder({ reputation }: StateConfig, store: Store, now: () => Date) {
  const standings = tableOf(store);
  const batch = new Batch<Tally>((source, [spam, ham]) =>
    standings.update(source, (old) => {
      const nowMs = now().getTime();
      const [oldSpam, oldHam] = old ? decayed(old, nowMs, reputation.half_life) : [0, 0];
      return { value: [oldSpam + spam, oldHam + ham, nowMs], ttlSeconds: reputation.half_life * HALF_LIVES_KEPT };
    }),
  );
  return {
    record(mail: Source, { symbols, score, required, forcedBy }: ScanResult): void {
      if (!reputation.enabled || required === null || forcedBy) return;
      // Without its own share, or a bad name would keep itself alive.
      const earned = symbols.reduce((sum, symbol) => sum - (symbol.group === group ? symbol.score : 0), score);
      const isSpam = earned >= required;
      const source = isSpam || earned < CLEAN_BELOW ? sourceOf(mail) : undefined;
      if (!source) return;
      batch.change(source, ([spam, ham] = [0, 0]) => (isSpam ? [spam + 1, ham] : [spam, ham + 1]));
    },
    flush: () => batch.flush(),
  };
}

export function reputationRules({ reputation }: StateConfig, store: Store): Rule[] {
  if (!reputation.enabled) return [];
  const standings = tableOf(store);

  function hitOf(source: string, standing: Standing | undefined, sign: number): Hit | undefined {
    const [spam, ham] = standing ? decayed(standing, Date.now(), reputation.half_life) : [0, 0];
    const [count, lead] = [spam + ham, sign * (spam - ham)];
    if (count < MIN_MESSAGES || lead < MIN_LEAN * count) return undefined;
    const evidence = `${source}: ${Math.round(spam)} spam, ${Math.round(ham)} clean`;
    return { evidence, weight: lead / (count + HALF_WEIGHT_MESSAGES) };
  }

  function rule(name: string, score: number, description: string): Rule {
    const check: Rule["check"] = (mail) => {
      const source = memoize(mail.variables, sourceOf, () => sourceOf(mail)) as string | undefined;
      if (!source || source.includes("/") !== name.startsWith("IP_")) return false;
      const standing = memoize(mail.variables, standings, () => standings.get(source)) as Promise<Standing | undefined>;
      return standing.then((found) => hitOf(source, found, Math.sign(score)));
    };
    return { name, group, score, description, junkAtMost: true, check };
  }

  return [
    rule("IP_REPUTATION_SPAM", 2.5, "Most recent mail to you from the sending server's network was spam."),
    rule("IP_REPUTATION_HAM", -1, "Most recent mail to you from the sending server's network was clean."),
    rule("DOMAIN_REPUTATION_SPAM", 3, "Most recent mail to you from the sender's domain was spam."),
    rule("DOMAIN_REPUTATION_HAM", -1.5, "Most recent mail to you from the sender's domain was clean."),
  ];
}
