// The moderation queue of one list.
import { parseMessage } from "../../mail/message.js";
import { type Content, html } from "../../util/html.js";
import { printable } from "../../util/printable.js";
import { decide } from "../moderation/moderation-queue.js";
import { type Held, heldOf, messagesIn } from "../tables.js";
import { ID_LENGTH } from "../tokens.js";
import { form, hidden, pathTo } from "./layout.js";
import { attachmentIn, postBody, subjectOf } from "./post-view.js";
import { type Download, fieldOf, type Page, type Redirect, Refusal, type SignedIn } from "./visit.js";

const MAX_REASON = 500;

/** Only in this list's queue: its owner has no rights at another. */
async function heldHere({ context, list }: SignedIn, id: string): Promise<Held | undefined> {
  return id.length === ID_LENGTH ? heldOf(context.store, list).get(id) : undefined;
}

export async function showQueue(visit: SignedIn): Promise<Page> {
  const { context, list, say } = visit;
  const all: (readonly [string, Held])[] = [];
  for await (const entry of heldOf(context.store, list).entries()) all.push(entry);
  const cards = all
    .sort(([, a], [, b]) => a.time - b.time)
    .map(([id, held]) => {
      const title =
        held.kind === "post"
          ? html`<a href="${pathTo(visit, "held", { id })}">${subjectOf(visit, held.subject)}</a>`
          : say("wants_to_join", { name: held.name || held.address });
      return html`<article><h2>${title}</h2>${facts(visit, held)}${decision(visit, id, held)}</article>`;
    });
  return { title: say("queue"), body: cards.length > 0 ? cards : html`<section>${say("queue_empty")}</section>` };
}

function facts({ say, time, day }: SignedIn, held: Held): Content {
  return html`<p class="faint">${held.address}<br>${time(held.time)}<br>
    ${held.kind === "post" && html`${say("held_because", { reason: held.reason })}<br>`}
    ${say("dropped_on", { day: day(held.expires) })}</p>`;
}

/** Two forms, so that Enter in the reason's field does not approve. */
function decision(visit: SignedIn, id: string, { kind }: Held): Content {
  const { say } = visit;
  const fields = (decision: string): Content => [hidden("id", id), hidden("decision", decision)];
  const declining = html`<label>${say("reason")}<input name="reason" maxlength="${MAX_REASON}"></label>
    <button class="plain bad">${say("reject")}</button>`;
  return html`${form(visit, "queue", [fields("approve"), html`<button>${say(`approve_${kind}`)}</button>`])}
    <details><summary>${say("reject")}…</summary>${form(visit, "queue", [fields("reject"), declining])}</details>`;
}

async function heldPost(visit: SignedIn) {
  const id = visit.query.get("id") ?? "";
  const held = await heldHere(visit, id);
  const raw = held && (await messagesIn(visit.context.store).get(id));
  if (!raw) throw new Refusal(404, "said_decided_already");
  return { id, held, message: parseMessage(raw) };
}

export async function showHeldPost(visit: SignedIn): Promise<Page> {
  const { id, held, message } = await heldPost(visit);
  const text = postBody(visit, message, (part) => pathTo(visit, "held-attachment", { id, part }));
  const body = html`<article>${facts(visit, held)}${text}</article><section>${decision(visit, id, held)}</section>`;
  return { title: subjectOf(visit, message.subject), body };
}

export async function downloadHeldAttachment(visit: SignedIn): Promise<Download> {
  return attachmentIn(visit, (await heldPost(visit)).message);
}

export async function decideHeld(visit: SignedIn): Promise<Redirect> {
  const { context, list, visitor } = visit;
  const [id, decision] = [fieldOf(visit, "id"), fieldOf(visit, "decision")];
  if (decision !== "approve" && decision !== "reject") throw new Refusal(400, "stale_form");
  const reason = printable(fieldOf(visit, "reason"), MAX_REASON);
  if (!(await heldHere(visit, id)) || !(await decide(context, id, decision, reason)))
    return { to: "queue", said: "said_decided_already" };
  context.log.info({ list: list.address, by: `<${visitor.address}>`, id }, `list page: ${decision}`);
  return { to: "queue", said: `said_${decision}` };
}
