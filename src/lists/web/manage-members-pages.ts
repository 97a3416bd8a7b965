// The owner's view of the members.

import { type Content, html } from "../../util/html.js";
import { foldForSearch } from "../archive/search.js";
import { changeMember, changesFor, leave } from "../members/members.js";
import { type Member, membersOf } from "../tables.js";
import { choice, form, hidden, pager, pathTo, searchForm } from "./layout.js";
import { typedAddress } from "./mail-link.js";
import { fieldOf, numberIn, type Page, type Redirect, Refusal, type SignedIn } from "./visit.js";

const MEMBERS_A_PAGE = 50;
const MAX_ADDRESS = 254;
const POSTING = ["usual", "writer", "reader"] as const;
const CHANGES = [...POSTING, "suspend", "resume", "remove"] as const;

const hasBounced = ({ bounces, lastBounce, suspended }: Member): boolean =>
  Boolean(bounces || lastBounce || suspended === "bounces");

export async function showMembers(visit: SignedIn): Promise<Page> {
  const { context, list, base, query, say } = visit;
  const [q, bounced, start] = [query.get("q") ?? "", numberIn(visit, "bounced"), numberIn(visit, "start")];
  const wanted = foldForSearch(q.trim());
  const counts = { all: 0, bounced: 0, found: 0 };
  const rows: Content[] = [];
  for await (const [address, member] of membersOf(context.store, list).entries()) {
    counts.all++;
    if (hasBounced(member)) counts.bounced++;
    else if (bounced) continue;
    if (!foldForSearch(`${address} ${member.name ?? ""}`).includes(wanted)) continue;
    if (counts.found++ < start || rows.length >= MEMBERS_A_PAGE) continue;
    rows.push(html`<li><a href="${pathTo(visit, "member", { address })}"><b>${member.name ?? address}</b>
      <span class="faint">${member.name && address}</span>${stateOf(visit, member)}</a></li>`);
  }
  const filter = bounced
    ? html`<a href="${base}members">${say("show_all")}</a>`
    : counts.bounced > 0 &&
      html`<a href="${base}members?bounced=1">${say("show_bounced", { count: counts.bounced })}</a>`;
  const body = html`<p class="buttons"><a class="button" href="${base}add">${say("add_members")}</a>
    <a class="button plain" href="${base}export">${say("export")}</a></p>
    ${searchForm(visit, "members", "search_members")}${filter && html`<p>${filter}</p>`}
    ${rows.length > 0 ? html`<ul class="rows">${rows}</ul>` : html`<section>${say("none_found")}</section>`}
    ${pager(visit, start, MEMBERS_A_PAGE, counts.found, (start) => pathTo(visit, "members", { q, bounced, start }))}`;
  return { title: `${say("members")} (${counts.all})`, body };
}

function stateOf({ say, day }: SignedIn, member: Member): Content {
  const { suspended, digest, writeOnly, mode, bounces, lastBounce } = member;
  const flags = [
    suspended === "request" && say("paused"),
    digest && say(`delivery_${digest}`),
    writeOnly && say("only_writes"),
    mode && say(`mode_${mode}`),
  ].filter(Boolean);
  const trouble = [
    suspended === "bounces" && say("stopped_for_bounces"),
    bounces && say("bounce_days", { count: bounces.count }),
    lastBounce && `${say(`bounce_${lastBounce.kind}`)} (${day(lastBounce.time)})`,
  ].filter(Boolean);
  return html`<span class="faint">${flags.join(" · ")}</span> <span class="faint bad">${trouble.join(" · ")}</span>`;
}

export async function showMember(visit: SignedIn): Promise<Page> {
  const { context, list, query, say, day } = visit;
  const address = (query.get("address") ?? "").slice(0, MAX_ADDRESS);
  const member = address ? await membersOf(context.store, list).get(address) : undefined;
  if (!member) throw new Refusal(404, "not_found");
  const changing = (fields: Content): Content => form(visit, "member", [hidden("address", address), fields]);
  const pausing = member.suspended ? "resume" : "suspend";
  const modes = POSTING.map((each) =>
    choice("radio", "change", each, say(`mode_${each}`), each === (member.mode ?? "usual")),
  );
  const body = html`<section><p>${address}<br><span class="faint">${say("since", { day: day(member.since) })}</span></p>
    ${member.otherAddresses && html`<p>${say("also_writes_from", { addresses: member.otherAddresses.join(", ") })}</p>`}
    <p>${stateOf(visit, member)}</p>
    ${member.lastBounce && html`<blockquote>${member.lastBounce.reason}</blockquote>`}
    ${changing(html`<button class="plain" name="change" value="${pausing}">${say(pausing)}</button>`)}</section>
    <section>${changing(html`<fieldset><legend>${say("posting")}</legend>${modes}</fieldset><button>${say("save")}</button>`)}</section>
    <section><details><summary>${say("remove")}…</summary>
    ${changing(html`${choice("checkbox", "notify", "yes", say("send_goodbye"), true)}
      <button class="plain bad" name="change" value="remove">${say("remove")}</button>`)}</details></section>`;
  return { title: member.name ?? address, body };
}

export async function changeOneMember(visit: SignedIn): Promise<Redirect> {
  const { context, list, visitor } = visit;
  const address = typedAddress(visit);
  const change = CHANGES.find((each) => each === fieldOf(visit, "change"));
  if (!change) throw new Refusal(400, "stale_form");
  const isDone =
    change === "remove"
      ? await leave(context, list, address, fieldOf(visit, "notify") ? "member" : "nobody")
      : await changeMember(context, list, address, () => changesFor(change));
  if (!isDone) throw new Refusal(404, "not_found");
  context.log.info({ list: list.address, by: `<${visitor.address}>`, member: `<${address}>` }, `list page: ${change}`);
  if (change === "remove") return { to: "members", said: "said_removed" };
  return { to: `member?${new URLSearchParams({ address })}`, said: "said_saved" };
}
