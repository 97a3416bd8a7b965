// Tells those who run a list that its mail does not arrive.

import type { Logger } from "pino";
import { domainOf } from "../../mail/addresses.js";
import { dayOf } from "../../util/day.js";
import { DAY } from "../defaults.js";
import { queueNotice, tellModerators } from "../delivery/task-queue.js";
import type { List } from "../list.js";
import { incrementCounter } from "../rate-counters.js";
import { type ListContext, unreachableOf } from "../tables.js";

/** Longer than smtpd tries a notice, so that an alert which bounces starts no other. */
const QUIET_SECONDS = 7 * DAY;
/** A listing in a public block list makes many providers refuse at once. */
const MAX_BLOCKS_EACH_DAY = 5;
const SHOWN_SECONDS = 30 * DAY;

export async function alertToBlock(context: ListContext, list: List, address: string, reason: string): Promise<void> {
  const provider = domainOf(address);
  if ((await incrementCounter(context, ["block", list.address, provider], QUIET_SECONDS)) > 1) return;
  if ((await incrementCounter(context, ["blocks", list.address], DAY)) > MAX_BLOCKS_EACH_DAY) return;
  await tellModerators(context, list, "owner_blocked", { address, provider, reason });
}

export interface AlertContext extends ListContext {
  readonly log: Logger;
  /** The domains whose mail lives here. */
  readonly domains: readonly string[];
}

/** The other admins hear of it, or else the postmaster. The address itself is tried again the next day. */
export async function alertToLostNotice(context: AlertContext, list: List, address: string, reason: string) {
  const [who, setting] = address === list.owner ? ["the owner", "owner"] : ["an admin", "admins"];
  context.log.warn(
    { list: list.address, to: `<${address}>`, reason },
    `list notice: mail to ${who} has bounced. Mend the mailbox ${address}, or change the list's "${setting}" setting`,
  );
  const time = context.now().getTime();
  const unreachable = unreachableOf(context.store, list);
  await unreachable.put(address, { time, reason }, SHOWN_SECONDS);
  if ((await incrementCounter(context, ["lost notice", list.address, address], QUIET_SECONDS)) > 1) return;

  const admins = [...new Set(list.admins)];
  const failures = await unreachable.getMany(admins);
  const others = admins.filter((_, index) => time - (failures[index]?.time ?? 0) > QUIET_SECONDS * 1000);
  const values = { address, reason, date: dayOf(time) };
  for (const to of others.length > 0 ? others : [`postmaster@${context.domains[0] ?? list.domain}`]) {
    if (to !== address) await queueNotice(context, list, "owner_unreachable", values, { to });
  }
  await queueNotice(context, list, "owner_missed", values, { to: address, notBefore: time + DAY * 1000 });
}
