// What the service does with a message that smtpd delivers.
import { draftOf, piecesOf } from "../../mail/edit.js";
import { readHeaders } from "../../mail/headers.js";
import { parseMessage } from "../../mail/message.js";
import { isProbe } from "../../mail/probe.js";
import type { Message } from "../../mail/types.js";
import { printable } from "../../util/printable.js";
import { seenKey } from "../accept/admission.js";
import { withoutPersonalEdits } from "../accept/ticketed.js";
import { plainAddress, type Target } from "../addresses.js";
import { takeBounce } from "../bounces/take.js";
import { answerCommands } from "../commands/answer.js";
import { DAY } from "../defaults.js";
import { bodyDigest, TICKET, type Ticket, unseal } from "../handoff-headers.js";
import type { List } from "../list.js";
import { findMember, mailboxOf } from "../members/find-member.js";
import { holdPost, isProven } from "../moderation/moderation-queue.js";
import { incrementCounter } from "../rate-counters.js";
import { progressIn, seenIn } from "../tables.js";
import { render, renderMail } from "../templates/render.js";
import { secretOf } from "../tokens.js";
import { PROGRESS_SECONDS } from "./copies.js";
import { distribute } from "./distribute.js";
import { sendNotice } from "./notices.js";
import type { DeliveryContext } from "./send-copy.js";
import { queueNotice } from "./task-queue.js";
import { admitUnticketed, type Delivered } from "./unticketed.js";

const SEEN_SECONDS = 7 * DAY;
const MAX_SHOWN = 200;
const ABOUT_OWN_MEMBERSHIP = ["unsubscribe", "suspend", "resume"];
/** For one author a day, so that replaying their signed message cannot flood them. */
const MAX_DECLINED_NOTICES = 10;

/** A permanent failure. After any other error, smtpd delivers the message again. */
export class Undeliverable extends Error {}

/** `once` runs a piece of work unless one of that name is running, and waits for whichever does. */
export async function receive(
  context: DeliveryContext,
  target: Target,
  delivered: Delivered,
  once: (name: string, work: () => Promise<void>) => Promise<void>,
): Promise<void> {
  const { list, address, purpose } = target;
  if (isProbe({ headers: readHeaders(draftOf(delivered.raw).fields) }))
    return context.log.info({ list: list.address }, "doctor's probe: reached the list");
  if (purpose === "bounces") return takeBounce(context, target, parseMessage(delivered.raw));
  const { ticket, message } = await admitted(context, target, delivered);
  // One message may be for the list and for its owner.
  const isSecond = purpose === "owner" && isFor(ticket, list.address);
  const key = `mail ${ticket.id} ${isSecond ? address : list.address}`;
  return once(key, async () => {
    if (await progressIn(context.store).get(key)) return;
    const command = ticket.commands?.[address];
    if (!Object.hasOwn(ticket.to, address)) await decline(context, target, message, ticket);
    else if (command) await takeCommands(context, { ...target, purpose: command }, message, ticket);
    else if (purpose === "post") await takePost(context, target, message, ticket);
    else if (purpose === "owner") await passToOwner(context, list, message, ticket);
    else await takeCommands(context, target, message, ticket);
    await progressIn(context.store).put(key, { isDone: true }, PROGRESS_SECONDS);
  });
}

function isFor({ to, declined = {} }: Ticket, address: string): boolean {
  return Object.hasOwn(to, address) || Object.hasOwn(declined, address);
}

async function admitted(
  context: DeliveryContext,
  target: Target,
  delivered: Delivered,
): Promise<{ ticket: Ticket; message: Message }> {
  const draft = draftOf(delivered.raw);
  const sealed = unseal(TICKET, await secretOf(context.store), draft, context.now());
  if (sealed && isFor(sealed.claims, target.address)) {
    const post = withoutPersonalEdits(sealed.draft, sealed.claims);
    return { ticket: sealed.claims, message: parseMessage(Buffer.concat(piecesOf(post))) };
  }
  // The filter removes the tickets of others, so no alias explains one that does not fit.
  const isForged = !sealed && draft.fields.some(({ name }) => name === TICKET.toLowerCase());
  if (!isForged && (target.purpose === "post" || target.purpose === "owner"))
    return admitUnticketed(context, target, delivered);
  throw new Undeliverable(`Postern's filter has not passed this message for ${target.address}`);
}

/** smtpd is told that all went well, since its bounce might go to a forged sender. */
async function decline(context: DeliveryContext, { list, address }: Target, message: Message, ticket: Ticket) {
  const { why = "", tellsAuthor } = ticket.declined?.[address] ?? {};
  const { address: author, subject } = authorAndSubject(message);
  const isTold =
    tellsAuthor === true &&
    plainAddress(author) !== undefined &&
    (await incrementCounter(context, ["declined", mailboxOf(author)], DAY)) <= MAX_DECLINED_NOTICES;
  if (isTold) await queueNotice(context, list, "not_posted", { subject, reason: why }, { to: author, isAnswer: true });
  context.log.info(
    { list: list.address, ticket: ticket.id, author, because: why, told: isTold },
    "list mail: declined",
  );
}

async function takeCommands(context: DeliveryContext, target: Target, message: Message, ticket: Ticket) {
  const given =
    ABOUT_OWN_MEMBERSHIP.includes(target.purpose) && (await asMember(context, target.list, message, ticket));
  const commands = await answerCommands(context, target, ...(given || [message, ticket]));
  context.log.info({ list: target.list.address, ticket: ticket.id, commands }, "list command: done");
}

/** From another of a member's addresses, the command is about the member, who is asked to confirm it. */
async function asMember(
  context: DeliveryContext,
  list: List,
  message: Message,
  ticket: Ticket,
): Promise<[Message, Ticket]> {
  const author = authorAndSubject(message).address;
  const member = await findMember(context, list, author);
  if (!member || member.address === author) return [message, ticket];
  const from = parseMessage(Buffer.from(`From: ${member.address}\r\n\r\n`));
  return [from, { ...ticket, proof: isProven(ticket) ? "domain" : "none", adminOf: [] }];
}

async function takePost(context: DeliveryContext, { list, address }: Target, message: Message, ticket: Ticket) {
  const { id, time, proof, arc } = ticket;
  const findings = { id, time, proof, arc };
  const details = { list: list.address, ticket: id };
  if (await isDuplicate(context, list, message, id))
    return context.log.info(details, "list post: dropped as a duplicate");
  const reason = ticket.to[address];
  if (!reason) return distribute(context, list, message.raw, findings);
  const held = await holdPost(context, list, { ...authorAndSubject(message), reason, findings, message: message.raw });
  context.log.info({ ...details, held, because: reason }, "list post: held");
}

/**
 * A post is remembered here and not in the filter, which cannot know whether smtpd has queued it. So two that arrive
 * together both pass the filter.
 */
async function isDuplicate({ store }: DeliveryContext, list: List, message: Message, id: string): Promise<boolean> {
  const key = seenKey(list, message.headers);
  const body = bodyDigest(draftOf(message.raw));
  let isSecond = false;
  if (!key) return false;
  await seenIn(store).update(key, (old) => {
    isSecond = old !== undefined && old.id !== id && old.body === body;
    return old ? undefined : { value: { id, body }, ttlSeconds: SEEN_SECONDS };
  });
  return isSecond;
}

function authorAndSubject({ from, subject }: Message): { address: string; subject: string } {
  const written = from?.address ?? "";
  return { address: plainAddress(written) ?? printable(written, MAX_SHOWN), subject: printable(subject, MAX_SHOWN) };
}

/** Attached, so that it passes DMARC wherever the owner's mailbox is. */
async function passToOwner(context: DeliveryContext, list: List, message: Message, ticket: Ticket): Promise<void> {
  const values = authorAndSubject(message);
  const { subject, text } = renderMail(list, "owner_message", values);
  const warning = isProven(ticket) ? "" : `\n\n${render(list, "unproved_author", values)}`;
  const replyTo = plainAddress(message.headers.addresses("reply-to")[0]?.address ?? values.address);
  await sendNotice(context, list, { subject, text: text + warning, to: list.owner, replyTo }, message.raw);
  context.log.info({ list: list.address, to: `<${list.owner}>` }, "list mail: passed to the owner");
}
