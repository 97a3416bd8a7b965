// Why a message cannot be shown or released, as far as the history tells.
import type { Store } from "../store/store.js";
import { printable } from "../util/printable.js";
import { keptSeconds, openHeld } from "./held.js";
import { type HistoryEntry, openHistory } from "./history.js";
import { outcomeOf } from "./outcome.js";
import type { StateConfig } from "./schema.js";

const MAX_ID = 40;
/** One id covers a message and the first recipient that was refused before it. */
const ENTRIES_OF_ONE_ID = 5;
const SEND_AGAIN = "Ask the sender to send it again";

/** The id of the held message that this entry is the release of. */
const releasedIn = ({ action, why }: HistoryEntry): string | undefined =>
  action === "released" ? /held as (\w+)/.exec(why ?? "")?.[1] : undefined;

const isStoppedForward = ({ summary }: HistoryEntry): boolean => summary.startsWith("forward: junk");

const isForwardOf = (entry: HistoryEntry, { id }: HistoryEntry): boolean =>
  isStoppedForward(entry) && entry.why?.includes(`arrived as ${id}`) === true;

export async function whyNotHeld(typed: string, config: StateConfig, store: Store): Promise<string> {
  const id = printable(typed, MAX_ID);
  const history = openHistory(config, store);
  const entries = typed ? await history.search({ id: typed, limit: ENTRIES_OF_ONE_ID }) : [];
  const entry = entries.find(({ size }) => size !== undefined) ?? entries[0];
  if (!entry) {
    return `No message ${id} is held, and the history does not know that id. It may be mistyped, or too old. "postern held list" shows what is held.`;
  }
  if (entry.action === "released") return `${id} is itself the release of ${releasedIn(entry)}, and was delivered.`;
  const later = (action: string) => history.search({ action, since: new Date(entry.time), limit: Infinity });
  const stopped = outcomeOf(entry) === "junk" && (await later("reject")).find((each) => isForwardOf(each, entry));
  if (stopped) return `${id} is junk that was not forwarded. To forward it after all, release ${stopped.id}.`;
  const reason = whyNeverHeld(entry, config, store);
  if (reason) return `${id} was never held: ${reason}.`;
  const releases = await later("released");
  const released = releases.filter((each) => releasedIn(each) === entry.id).flatMap(({ recipients }) => recipients);
  if (released.length > 0) return `${id} has been released already, to ${released.join(", ")}, and is no longer held.`;
  if (!config.held.enabled) return `${id} was refused, but is not held: held.enabled is false. ${SEND_AGAIN}.`;
  const hasExpired = Date.now() - Date.parse(entry.time) >= keptSeconds(config) * 1000;
  const cause = hasExpired
    ? "it has expired (held.expire)"
    : "newer mail has taken its room (held.max_size), or it came through the controller, which holds nothing";
  return `${id} was refused, but is no longer held: ${cause}. ${SEND_AGAIN}.`;
}

function whyNeverHeld(entry: HistoryEntry, config: StateConfig, store: Store): string | undefined {
  const { direction, summary, size, recipients } = entry;
  if (isStoppedForward(entry)) return undefined;
  const outcome = outcomeOf(entry);
  if (outcome === "sent") return "it was sent";
  if (outcome === "deferred") return "it was deferred, so the sender still has it and should try again";
  if (outcome !== "refused" && /\blist \w+:/.test(summary)) {
    return `it went to a list (${summary}). Posts that wait for a moderator are under "postern list"`;
  }
  if (outcome === "delivered") return "it was delivered";
  if (outcome === "junk") return "it was delivered as junk. Look in the recipient's Junk folder";
  if (summary.endsWith("refused by smtpd")) return "smtpd refused it after Postern had passed it. See smtpd's log";
  if (size === undefined) return `it was refused before its text was sent (${summary}). ${SEND_AGAIN}`;
  if (direction === "outbound") return "it was outgoing mail, and its author has been told of the refusal";
  if (!summary.startsWith("inbound: ")) return `only mail to people is held, and this was not (${summary})`;
  const misfit = openHeld(config, store).misfit(size, recipients);
  return misfit && `it was refused, and ${misfit}. ${SEND_AGAIN}`;
}
