// Which held mail a summary names, and in which order.
import { MALWARE_RULES } from "../scan/rules/malware.js";
import type { HeldMessage } from "../state/held.js";
import { memoize } from "../util/memoize.js";
import type { Site } from "./site.js";
import { userOf } from "./users.js";

/** Most spam cannot prove its author, and most wanted mail can. */
const POINTS_FOR_PROOF = 5;
/** For junk that was not forwarded, if the history no longer has its score. */
const UNKNOWN_SCORE = 10;

/** Why only the operator may release it. The filter looks for malware again when a user releases a message. */
export function whyLocked({ symbols, isOrdered }: HeldMessage): "malware" | "blocked" | undefined {
  if (symbols.some(({ name }) => MALWARE_RULES.includes(name))) return "malware";
  return isOrdered || symbols.some(({ name }) => name === "POSTERN_BLOCK") ? "blocked" : undefined;
}

export function likeliestMistakesFirst(messages: readonly HeldMessage[]): HeldMessage[] {
  const points = ({ score = UNKNOWN_SCORE, authenticated }: HeldMessage): number =>
    score - (authenticated ? POINTS_FOR_PROOF : 0);
  const ranked = messages.toSorted((a, b) => points(a) - points(b));
  return [...ranked.filter((each) => !whyLocked(each)), ...ranked.filter(whyLocked)];
}

/** By user, the held messages that they have not had yet. */
export async function heldByUser(site: Site): Promise<Map<string, HeldMessage[]>> {
  const known = new Map<string, { user: string | undefined }>();
  const usersOf = (recipients: readonly string[]) =>
    new Set(recipients.flatMap((each) => memoize(known, each, () => ({ user: userOf(site, each) })).user ?? []));
  const byUser = new Map<string, HeldMessage[]>();
  for (const message of await site.held.list()) {
    const served = usersOf(message.released);
    for (const user of usersOf(message.recipients)) {
      if (!served.has(user)) memoize(byUser, user, (): HeldMessage[] => []).push(message);
    }
  }
  return byUser;
}
