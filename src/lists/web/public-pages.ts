// The pages for anyone: what a list is, joining, and signing in.

import { type Content, html } from "../../util/html.js";
import { printable } from "../../util/printable.js";
import { commandAddress } from "../addresses.js";
import type { List } from "../list.js";
import { findMember } from "../members/find-member.js";
import { join, whyNoMember } from "../members/members.js";
import { holdSubscription } from "../moderation/moderation-queue.js";
import { membersOf } from "../tables.js";
import { fill, listValues } from "../templates/render.js";
import { pagesUrl } from "./address.js";
import { addressField, form, hidden } from "./layout.js";
import { mailLink, typedAddress } from "./mail-link.js";
import { moveMember } from "./member-pages.js";
import { linked } from "./post-view.js";
import { hasArchive } from "./rights.js";
import { endSession, findLink, startSession, useLink } from "./sessions.js";
import { fieldOf, type Page, type Redirect, Refusal, type SignedIn, type Visit } from "./visit.js";
import type { Words } from "./words/words.js";

const MAX_NAME = 100;

export function showLists({ say }: Words, lists: readonly List[]): Page {
  const rows = lists.map(
    (list) =>
      html`<li><a href="${pagesUrl(list)}"><b>${list.address}</b><span class="faint">${list.description}</span></a></li>`,
  );
  return { title: say("lists"), body: html`<ul class="rows">${rows}</ul>` };
}

export function showHome(visit: Visit): Page {
  const { list, say } = visit;
  const mailto = (address: string): Content => html`<a href="mailto:${address}">${address}</a>`;
  const body = html`<section>
    ${list.info && html`<p class="text">${linked(fill(list.info, listValues(list)).trim())}</p>`}
    <p>${say(`post_${list.post}`)} ${list.post !== "announce" && mailto(list.address)}</p>
    ${hasArchive(list) && html`<p>${say(`archive_${list.archive_access ?? "members"}`)}</p>`}
    <p>${say("contact")} ${mailto(commandAddress(list, "owner"))}</p>
    </section>${joining(visit)}`;
  return { title: list.description || list.name, body };
}

function joining(visit: Visit): Content {
  const { list, visitor, say } = visit;
  if (visitor?.member) return undefined;
  const terms = html`<p class="faint">${say(`membership_${list.membership}`)}</p>`;
  if (visitor) {
    return html`<section><h2>${say("join")}</h2><p>${say("no_member", { address: visitor.address })}</p>
      ${form(visit, "join", [nameField(visit), html`<button>${say("join")}</button>`])}${terms}</section>`;
  }
  const buttons = html`<p class="buttons"><button name="purpose" value="join">${say("join")}</button>
    <button class="plain" name="purpose" value="sign_in">${say("sign_in")}</button></p>`;
  return html`<section><h2>${say("join_or_sign_in")}</h2><p>${say("no_password")}</p>
    ${form(visit, "ask", [addressField(say("your_address")), buttons])}${terms}</section>`;
}

function nameField({ say }: Visit): Content {
  return html`<label>${say("your_name")}<input name="name" autocomplete="name" maxlength="${MAX_NAME}"></label>`;
}

/** Stands in for a page that needs a session. */
export function showSignIn(visit: Visit): Page {
  const { say } = visit;
  const fields = [addressField(say("your_address")), html`<button>${say("send_link")}</button>`];
  const body = html`<section><p>${say("no_password")}</p>${form(visit, "ask", fields)}</section>`;
  return { status: 403, title: say("sign_in_first"), body };
}

export function askForLink(visit: Visit): Promise<Page> {
  const purpose = fieldOf(visit, "purpose") === "join" ? "join" : "sign_in";
  return mailLink(visit, { purpose, address: typedAddress(visit) });
}

/** Scanners and previews fetch every link in a mail, so this only shows the button. */
export async function showLink(visit: Visit): Promise<Page> {
  const { context, list, query, say } = visit;
  const token = query.get("token") ?? "";
  const link = await findLink(context, list, token);
  if (!link) throw new Refusal(410, "dead_link");
  const { purpose, address } = link;
  const fields = [
    hidden("token", token),
    purpose === "join" && nameField(visit),
    html`<button>${say(purpose)}</button>`,
  ];
  const body = html`<section><p>${say(`confirm_${purpose}`, { address })}</p>${form(visit, "link", fields)}</section>`;
  return { title: say(purpose), body };
}

export async function followLink(visit: Visit): Promise<Redirect> {
  const { context, list, client } = visit;
  const link = await useLink(context, list, fieldOf(visit, "token"));
  if (!link) throw new Refusal(410, "dead_link");
  const { address } = link;
  const of = link.purpose === "sign_in" ? await holderOf(visit, address) : undefined;
  const next =
    link.purpose === "move"
      ? await moveMember(visit, link)
      : link.purpose === "join"
        ? await admit(visit, address)
        : await firstPage(visit, address, of);
  context.log.info({ list: list.address, by: `<${address}>`, client }, "list page: signed in");
  return { ...next, session: await startSession(context, list, address, of) };
}

/** The member who has this very address as a further one. Another spelling may be somebody else's mailbox. */
async function holderOf({ context, list }: Visit, address: string): Promise<string | undefined> {
  const member = list.admins.includes(address) ? undefined : await findMember(context, list, address);
  return member?.otherAddresses?.includes(address) ? member.address : undefined;
}

async function firstPage({ context, list }: Visit, address: string, of: string | undefined): Promise<Redirect> {
  if (list.admins.includes(address)) return { to: "queue" };
  return { to: (await membersOf(context.store, list).get(of ?? address)) ? "settings" : "" };
}

export function joinList(visit: SignedIn): Promise<Redirect> {
  return admit(visit, visit.visitor.address);
}

/** The address is proved. */
async function admit(visit: Visit, address: string): Promise<Redirect> {
  const { context, list } = visit;
  if (await membersOf(context.store, list).get(address)) return { to: "settings", said: "said_member_already" };
  if (whyNoMember(context.lists, list, address)) throw new Refusal(403, "cannot_join");
  const newMember = { address, name: printable(fieldOf(visit, "name"), MAX_NAME) || undefined };
  if (list.membership === "open" || list.admins.includes(address)) {
    await join(context, list, newMember, "all");
    return { to: "settings", said: "said_joined" };
  }
  if (!(await holdSubscription(context, list, newMember))) throw new Refusal(403, "cannot_join");
  return { to: "", said: "said_asked" };
}

export async function signOut({ context, list, visitor }: SignedIn): Promise<Redirect> {
  await endSession(context, list, visitor.session);
  return { to: "", said: "said_signed_out", session: "" };
}
