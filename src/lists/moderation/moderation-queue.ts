// The moderation queue: posts and requests to join that wait for the owner.
import { dayOf } from "../../util/day.js";
import { commandAddress } from "../addresses.js";
import { queueNotice, queueTask, TASK_SECONDS, tellModerators } from "../delivery/task-queue.js";
import type { List } from "../list.js";
import { join, type NewMember } from "../members/members.js";
import { type Findings, type Held, heldOf, type ListContext, messagesIn } from "../tables.js";
import { isOwnTemplate, render, type Values } from "../templates/render.js";
import { ID_LENGTH, idOf, secretOf, tokenFor } from "../tokens.js";
import { explained } from "./hold-reasons.js";

/** For each list and kind. Further posts are deferred during SMTP. */
const MAX_HELD = 100;
const MAX_HELD_BYTES = 100 * 2 ** 20;

export interface PostToHold {
  readonly address: string;
  readonly subject: string;
  readonly reason: string;
  readonly findings: Findings;
  readonly message: Buffer;
}

export const isProven = ({ proof }: Pick<Findings, "proof">): boolean => proof === "login" || proof === "domain";

/** `times` multiplies the limits. */
export async function isQueueFull({ store }: ListContext, list: List, kind: Held["kind"], times = 1): Promise<boolean> {
  let [count, bytes] = [0, 0];
  for await (const [, held] of heldOf(store, list).entries()) {
    if (held.kind !== kind) continue;
    count++;
    if (held.kind === "post") bytes += held.size;
  }
  return count >= times * MAX_HELD || bytes >= times * MAX_HELD_BYTES;
}

export async function holdPost(context: ListContext, list: List, { message, ...post }: PostToHold): Promise<string> {
  const id = idOf(list.address, post.findings.id);
  await messagesIn(context.store).put(id, { value: message, ttlSeconds: list.hold_time });
  const held: Held = { kind: "post", ...post, size: message.length, ...listAndExpiry(context, list) };
  await heldOf(context.store, list).put(id, held, list.hold_time);
  const { address, subject, reason } = post;
  await askModerators(context, list, id, held, { subject, reason: explained(list, reason) });
  // To any other author it might be backscatter.
  if (isProven(post.findings) && !list.moderators.includes(address)) {
    await queueNotice(context, list, "held", { subject }, { to: address, isAnswer: true });
  }
  return id;
}

/** The owner hears of an address once, however often it asks. False if the queue is full. */
export async function holdSubscription(context: ListContext, list: List, newMember: NewMember): Promise<boolean> {
  const { address, name, writeOnly = false } = newMember;
  const id = idOf(list.address, address);
  if (await heldOf(context.store, list).get(id)) return true;
  if (await isQueueFull(context, list, "subscription")) return false;
  const held: Held = { kind: "subscription", address, name, writeOnly, ...listAndExpiry(context, list) };
  await heldOf(context.store, list).put(id, held, list.hold_time);
  await askModerators(context, list, id, held);
  return true;
}

function listAndExpiry({ now }: ListContext, list: List): Pick<Held, "list" | "time" | "expires"> {
  const time = now().getTime();
  return { list: list.address, time, expires: time + list.hold_time * 1000 };
}

async function askModerators(context: ListContext, list: List, id: string, held: Held, more: Values = {}) {
  const code = await moderationCode(context, list, id, held);
  const values = {
    ...more,
    address: held.address,
    approve: commandAddress(list, "approve", code),
    reject: commandAddress(list, "reject", code),
    expires: dayOf(held.expires),
  };
  const replyTo = commandAddress(list, "moderate", code);
  if (held.kind === "post") await tellModerators(context, list, "owner_post", values, { replyTo, attach: id });
  else await tellModerators(context, list, "owner_request", values, { replyTo });
}

/** Only moderators are sent it. It covers the time, so it is not valid for a later request of the same address. */
export async function moderationCode({ store }: ListContext, list: List, id: string, held: Held): Promise<string> {
  return tokenFor(await secretOf(store), "moderate", list, id, `${held.time}`);
}

export async function findHeld(context: ListContext, id: string): Promise<{ list: List; held: Held } | undefined> {
  if (id.length !== ID_LENGTH) return undefined;
  for (const list of context.lists.managed) {
    const held = await heldOf(context.store, list).get(id);
    if (held) return { list, held };
  }
  return undefined;
}

/** False if it is gone or was decided the other way. After a crash the item is still held, so it can be repeated. */
export async function decide(
  context: ListContext,
  id: string,
  decision: "approve" | "reject",
  reason = "",
): Promise<boolean> {
  const found = await findHeld(context, id);
  if (!found) return false;
  const { list, held } = found;
  const table = heldOf(context.store, list);
  const isDecided = await table.update(id, (old) =>
    old && (old.decision ?? decision) === decision
      ? { value: { ...old, decision }, ttlSeconds: list.hold_time }
      : undefined,
  );
  if (!isDecided) return false;
  if (decision === "approve") await approve(context, list, id, held);
  else await reject(context, list, id, held, reason);
  await table.delete(id);
  return true;
}

async function approve(context: ListContext, list: List, id: string, held: Held): Promise<void> {
  if (held.kind === "subscription") {
    const { address, name, writeOnly } = held;
    await join(context, list, { address, name, writeOnly: writeOnly || undefined }, "member");
    return;
  }
  await messagesIn(context.store).update(id, (value) => value && { value, ttlSeconds: TASK_SECONDS });
  await queueTask(context, list, { kind: "release", message: id, findings: held.findings });
}

async function reject(context: ListContext, list: List, id: string, held: Held, reason: string): Promise<void> {
  if (held.kind === "post") await messagesIn(context.store).delete(id);
  if (held.kind === "post" && !isProven(held.findings)) return;
  const isBare = isOwnTemplate(list, "rejected");
  const wish = isBare ? `subscribe ${list.address}` : render(list, "wish_subscribe");
  const values = {
    subject: held.kind === "post" ? held.subject : wish,
    reason: isBare || !reason ? reason : render(list, "reason_given", { reason }),
  };
  await queueNotice(context, list, "rejected", values, { to: held.address });
}
