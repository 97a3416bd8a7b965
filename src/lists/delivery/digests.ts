// Gathers posts for the members who want them daily or weekly, and sends them as a MIME digest (RFC 2046, 5.1.5).

import { encodePhrase, encodeText, field } from "../../mail/compose.js";
import { formatDate } from "../../mail/date.js";
import { type Draft, draftOf, piecesOf, prepend, without } from "../../mail/edit.js";
import { readHeaders } from "../../mail/headers.js";
import { messagePart, multipart, textPart } from "../../mail/new-parts.js";
import { dayOf } from "../../util/day.js";
import { printable } from "../../util/printable.js";
import { DAY, HOUR } from "../defaults.js";
import { withFooter } from "../edit/footer.js";
import { withListFields, withReplyTo, withSubjectTag } from "../edit/headers.js";
import type { List } from "../list.js";
import { getsPosts } from "../members/members.js";
import { incrementCounter } from "../rate-counters.js";
import {
  type Digest,
  type Findings,
  type Gathered,
  gatheredOf,
  type ListContext,
  type Member,
  membersOf,
  messagesIn,
  tasksIn,
} from "../tables.js";
import { renderMail } from "../templates/render.js";
import { dayNumber, idOf, randomId, secretOf } from "../tokens.js";
import { sendCopies } from "./copies.js";
import { type DeliveryContext, letterOf } from "./send-copy.js";
import { queueTask } from "./task-queue.js";

/** A week's wait, and as long again twice over for an outage. */
const GATHERED_SECONDS = 21 * DAY;
/** More makes a further digest. */
const MAX_DIGEST = { posts: 100, bytes: 5 * 2 ** 20 };
const MAX_SHOWN = 100;
const KEPT_FIELD = /^(from|to|cc|reply-to|subject|date|message-id|in-reply-to|references|mime-version|content-.*)$/;
/** 1 January 1970 was a Thursday. */
const DAYS_PAST_MONDAY = 3;

/** Gives a function that adds the post to a member's next digest. The post is stored once, when first needed. */
export function digestGatherer({ store, now }: DeliveryContext, list: List, original: Draft, { id }: Findings) {
  let stored: Promise<Gathered> | undefined;
  async function storePost(): Promise<Gathered> {
    const plain = without(original, ({ name }) => !KEPT_FIELD.test(name));
    const value = Buffer.concat(piecesOf(withReplyTo(withSubjectTag(plain, list), list, original, undefined)));
    const message = idOf("digest", list.address, id);
    await messagesIn(store).put(message, { value, ttlSeconds: GATHERED_SECONDS });
    return { message, time: now().getTime(), size: value.length };
  }
  return async (address: string): Promise<void> => {
    stored ??= storePost();
    const post = await stored;
    await gatheredOf(store, list).update(address, (old = []) =>
      old.some(({ message }) => message === post.message) ? undefined : { value: [...old, post] },
    );
  };
}

/** For a member whose address changes. */
export async function moveGathered({ store }: ListContext, list: List, from: string, to: string): Promise<void> {
  const table = gatheredOf(store, list);
  const posts = await table.get(from);
  if (!posts) return;
  await table.put(to, posts);
  await table.delete(from);
}

/** Makes a task of each digest that is due. Members who are to get the same posts share one. */
export async function queueDigests(context: DeliveryContext, list: List): Promise<void> {
  const { store } = context;
  const now = context.now();
  if ((await gatheredOf(store, list).count()) === 0) return;
  // Of the hosts that share the store, one does it.
  const hour = `${Math.floor(now.getTime() / 1000 / HOUR)}`;
  if ((await incrementCounter(context, ["digests", list.address, hour], HOUR)) > 1) return;

  // A task strikes its posts off only when it is done.
  const busy = new Set<string>();
  for await (const [, task] of tasksIn(store).entries()) {
    if (task.kind === "digest" && task.list === list.address) for (const address of task.to) busy.add(address);
  }
  const readersOf = new Map<string, string[]>();
  for await (const [address, posts] of gatheredOf(store, list).entries()) {
    if (busy.has(address)) continue;
    const member = await membersOf(store, list).get(address);
    if (!getsPosts(member)) {
      await gatheredOf(store, list).delete(address);
      continue;
    }
    const due = posts.filter(({ time }) => time < periodStart(member, now));
    for (const part of split(due, Math.min(member.maxSize ?? Infinity, MAX_DIGEST.bytes))) {
      const key = part.join(" ");
      if (!readersOf.has(key)) readersOf.set(key, []);
      readersOf.get(key)?.push(address);
    }
  }
  for (const [key, to] of readersOf) {
    await queueTask(context, list, { kind: "digest", id: randomId(), posts: key.split(" "), to });
  }
}

/** Whoever has turned digests off gets the rest without waiting. */
function periodStart({ digest }: Member, now: Date): number {
  if (!digest) return Infinity;
  const day = dayNumber(now);
  return (digest === "daily" ? day : day - ((day + DAYS_PAST_MONDAY) % 7)) * DAY * 1000;
}

function split(posts: readonly Gathered[], maxBytes: number): string[][] {
  const parts: string[][] = [];
  let bytes = 0;
  for (const { message, size } of posts) {
    const last = parts.at(-1);
    bytes += size;
    if (last && last.length < MAX_DIGEST.posts && bytes <= maxBytes) last.push(message);
    else {
      parts.push([message]);
      bytes = size;
    }
  }
  return parts;
}

/** Throws if it must be tried again. */
export async function sendDigest(context: DeliveryContext, list: List, { id, posts, to }: Digest): Promise<void> {
  const { store, log } = context;
  const messages = (await messagesIn(store).getMany(posts)).filter((message) => message !== undefined);
  if (messages.length < posts.length) {
    log.warn({ list: list.address, posts: posts.length - messages.length }, "list digest: posts have waited too long");
  }
  if (messages.length > 0) {
    const letter = letterOf(context, {
      ...{ list, kind: "copy", isProven: true, draft: composeDigest(list, id, messages, context.now()) },
      signingDomain: context.signer.domainFor(list.domain),
      secret: await secretOf(store),
    });
    const copies = await sendCopies(context, `digest ${id}`, letter, {
      count: to.length,
      addresses: (after) => to.slice(after === undefined ? 0 : to.indexOf(after) + 1),
      takesCopy: async (address) => getsPosts(await membersOf(store, list).get(address)),
    });
    log.info({ list: list.address, posts: messages.length, copies }, "list digest: distributed");
  }
  for (const address of to) {
    await gatheredOf(store, list).update(address, (old = []) => {
      const rest = old.filter(({ message }) => !posts.includes(message));
      return rest.length > 0 ? { value: rest } : null;
    });
  }
}

function composeDigest(list: List, id: string, messages: readonly Buffer[], now: Date): Draft {
  const contents = messages.map((message, index) => {
    const headers = readHeaders(draftOf(message).fields);
    const [author] = headers.addresses("from");
    const [subject, name] = [headers.get("subject") ?? "", author?.name || author?.address || ""];
    return `${index + 1}. ${printable(subject, MAX_SHOWN)} (${printable(name, MAX_SHOWN)})`;
  });
  const values = { date: dayOf(now.getTime()), count: `${messages.length}`, contents: contents.join("\n") };
  const { subject, text } = renderMail(list, "digest", values);
  const posts = multipart(
    messages.map((message) => messagePart([message])),
    "digest",
  );
  const digest = prepend(multipart([withFooter(textPart(text), list), posts]), [
    field("From", `${encodePhrase(list.name)} <${list.address}>`),
    field("To", list.address),
    field("Subject", encodeText(subject)),
    field("Date", formatDate(now)),
    field("Message-ID", `<digest.${id}@${list.domain}>`),
    field("MIME-Version", "1.0"),
  ]);
  return withListFields(withSubjectTag(digest, list), list);
}
