// Mails a link to an address that somebody has typed. Nothing here looks at the members, so neither the answer
// nor its time can tell who is one.

import { setTimeout as sleep } from "node:timers/promises";
import { networkAround } from "../../net/prefix.js";
import { dayOf } from "../../util/day.js";
import { html } from "../../util/html.js";
import { plainAddress } from "../addresses.js";
import { DAY, HOUR } from "../defaults.js";
import { queueNotice } from "../delivery/task-queue.js";
import { withoutTag } from "../list.js";
import { incrementCounter } from "../rate-counters.js";
import { pagesUrl } from "./address.js";
import { createLink, type Link } from "./sessions.js";
import { fieldOf, type Page, Refusal, type Visit } from "./visit.js";

/** Over all lists. A club's evening may bring many members to one network. */
const MAX_LINKS = { mailboxEachHour: 3, mailboxEachDay: 10, clientEachHour: 60, allEachHour: 300 };
/** What a provider commonly gives one customer. */
const IPV6_BITS = 56;
/** Hides whether a mail was queued, which would show that somebody else has asked for this address lately. */
const ANSWER_MS = 250;

export function typedAddress(visit: Visit): string {
  const address = plainAddress(fieldOf(visit, "address"));
  if (!address) throw new Refusal(400, "bad_address");
  return address;
}

export async function mailLink(visit: Visit, link: Link): Promise<Page> {
  const { context, list, client, say } = visit;
  const exceeds = async (limit: number, seconds: number, ...what: string[]): Promise<boolean> =>
    (await incrementCounter(context, ["web links", ...what], seconds)) > limit;
  // The client comes first, so that one cannot use up the allowance of all.
  if (
    (client && (await exceeds(MAX_LINKS.clientEachHour, HOUR, "client", networkAround(client, 32, IPV6_BITS) ?? ""))) ||
    (await exceeds(MAX_LINKS.allEachHour, HOUR, "all"))
  ) {
    throw new Refusal(429, "too_many");
  }
  const answerTime = sleep(ANSWER_MS);
  const mailbox = mailboxOf(link.address);
  const isFlood =
    (await exceeds(MAX_LINKS.mailboxEachHour, HOUR, "hour", mailbox)) ||
    (await exceeds(MAX_LINKS.mailboxEachDay, DAY, "day", mailbox));
  if (!isFlood) await queueLink(visit, link);
  const outcome = isFlood ? "not sent, as too many were asked for" : "sent";
  context.log.info({ list: list.address, to: `<${link.address}>`, client }, `list page: a link is ${outcome}`);
  await answerTime;
  const limits = { hour: MAX_LINKS.mailboxEachHour, day: MAX_LINKS.mailboxEachDay };
  return {
    title: say("sent_title"),
    body: html`<section><p>${say("sent", { address: link.address })}</p>
      <p class="faint">${say("sent_hint", limits)}</p></section>`,
  };
}

async function queueLink({ context, list }: Visit, link: Link): Promise<void> {
  const { address, purpose } = link;
  const { token, expires } = await createLink(context, list, link, purpose === "join" ? list.confirm_time : HOUR);
  const values = { address, link: `${pagesUrl(list)}link?token=${token}`, expires: dayOf(expires) };
  await queueNotice(context, list, `web_${purpose}`, values, { to: address });
}

/** One name for the spellings that may reach one person. Some providers pass over dots. */
function mailboxOf(address: string): string {
  return withoutTag(address)
    .replace(/\.(?=.*@)/g, "")
    .replace(/@googlemail\.com$/, "@gmail.com");
}
