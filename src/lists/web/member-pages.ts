// What a member can change: how the posts arrive, the address, and the membership itself.

import { html } from "../../util/html.js";
import { moveGathered } from "../delivery/digests.js";
import { queueNotice, tellModerators } from "../delivery/task-queue.js";
import { isBlocked } from "../list.js";
import { changeMember, changesFor, join, leave, whyNoMember } from "../members/members.js";
import { type Member, membersOf } from "../tables.js";
import { addressField, choice, form } from "./layout.js";
import { mailLink, typedAddress } from "./mail-link.js";
import type { Link } from "./sessions.js";
import { fieldOf, type Page, type Redirect, Refusal, type SignedIn, type Visit } from "./visit.js";

const DELIVERIES = ["each", "daily", "weekly", "paused"] as const;

/** On a mandatory list, only an admin decides who gets the posts. */
const mayOptOut = ({ list, visitor }: SignedIn): boolean => list.membership !== "mandatory" || visitor.isAdmin;

function requireOptOut(visit: SignedIn): void {
  if (!mayOptOut(visit)) throw new Refusal(403, "membership_mandatory");
}

export function showSettings(visit: SignedIn): Page {
  const { base, say } = visit;
  const { suspended, digest, noOwnPosts, writeOnly } = visit.visitor.member as Member;
  const current = suspended ? "paused" : (digest ?? "each");
  const offered = DELIVERIES.filter((each) => each !== "paused" || suspended || mayOptOut(visit));
  const fields = html`<fieldset><legend>${say("delivery")}</legend>
    ${offered.map((each) => choice("radio", "delivery", each, say(`delivery_${each}`), each === current))}</fieldset>
    ${choice("checkbox", "own", "yes", say("own_posts"), !noOwnPosts)}
    <p class="buttons"><button>${say("save")}</button></p>`;
  const moving = [addressField(say("new_address")), html`<button class="plain">${say("send_link")}</button>`];
  const optingOut = html`<section><h2>${say("move")}</h2><p class="faint">${say("move_hint")}</p>
    ${form(visit, "move", moving)}</section>
    <p><a class="button plain bad" href="${base}leave">${say("leave")}</a></p>`;
  const body = html`${suspended === "bounces" && html`<p class="notice">${say("you_bounced")}</p>`}
    <section>${writeOnly ? html`<p>${say("you_only_write")}</p>` : form(visit, "settings", fields)}</section>
    ${mayOptOut(visit) ? optingOut : html`<p class="faint">${say("membership_mandatory")}</p>`}`;
  return { title: say("settings"), body };
}

export async function saveSettings(visit: SignedIn): Promise<Redirect> {
  const { context, list, visitor } = visit;
  const delivery = DELIVERIES.find((each) => each === fieldOf(visit, "delivery"));
  if (!delivery) throw new Refusal(400, "stale_form");
  if (delivery === "paused" && !visitor.member?.suspended) requireOptOut(visit);
  const noOwnPosts = fieldOf(visit, "own") ? undefined : true;
  await changeMember(context, list, visitor.address, ({ suspended }) => {
    if (delivery === "paused") return { noOwnPosts, ...(!suspended && changesFor("suspend")) };
    return { noOwnPosts, ...(suspended && changesFor("resume")), digest: delivery === "each" ? undefined : delivery };
  });
  return { to: "settings", said: "said_saved" };
}

export function askToMove(visit: SignedIn): Promise<Page> {
  requireOptOut(visit);
  const { address: old, member } = visit.visitor;
  return mailLink(visit, { purpose: "move", address: typedAddress(visit), old, since: (member as Member).since });
}

/** The old address has asked, and the new one has confirmed. */
export async function moveMember({ context, list }: Visit, link: Link & { purpose: "move" }): Promise<Redirect> {
  const { address, old, since } = link;
  const member = await membersOf(context.store, list).get(old);
  if (member?.since !== since) throw new Refusal(410, "dead_link");
  // A new address must not lift a block.
  if (isBlocked(list, old) || whyNoMember(context.lists, list, address)) throw new Refusal(403, "cannot_join");
  const suspended = member.suspended === "request" ? "request" : undefined;
  const others = member.otherAddresses?.filter((each) => each !== address);
  const moved: Member = {
    ...member,
    ...changesFor("resume"),
    suspended,
    otherAddresses: others?.length ? others : undefined,
  };
  // In this order, a crash leaves two memberships rather than none.
  if (!(await join(context, list, { ...moved, address }, "nobody")))
    return { to: "settings", said: "said_member_already" };
  await moveGathered(context, list, old, address);
  await leave(context, list, old, "nobody");
  await queueNotice(context, list, "web_moved", { address, old }, { to: old });
  if (list.notify_owner) await tellModerators(context, list, "web_moved", { address, old });
  return { to: "settings", said: "said_moved" };
}

export function showLeaving(visit: SignedIn): Page {
  requireOptOut(visit);
  const { base, visitor, say } = visit;
  const buttons = html`<p class="buttons"><button>${say("leave")}</button>
    <a class="button plain" href="${base}settings">${say("cancel")}</a></p>`;
  const body = html`<section><p>${say("confirm_leave", { address: visitor.address })}</p>${form(visit, "leave", buttons)}</section>`;
  return { title: say("leave"), body };
}

export async function leaveList(visit: SignedIn): Promise<Redirect> {
  requireOptOut(visit);
  await leave(visit.context, visit.list, visit.visitor.address, "all");
  return { to: "", said: "said_left" };
}
