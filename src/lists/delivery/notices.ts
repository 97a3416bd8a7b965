// Composes and sends the list manager's own mail: welcomes, confirmations, answers and probes.

import { randomUUID } from "node:crypto";
import { encodePhrase, encodeText, field } from "../../mail/compose.js";
import { formatDate } from "../../mail/date.js";
import { prepend } from "../../mail/edit.js";
import { messagePart, multipart, textPart } from "../../mail/new-parts.js";
import { commandAddress, findTarget, listsBehindAlias } from "../addresses.js";
import { listId } from "../edit/headers.js";
import type { List } from "../list.js";
import type { Notice } from "../tables.js";
import { secretOf } from "../tokens.js";
import { type DeliveryContext, dispatch, letterOf } from "./send-copy.js";

/** Throws if it must be tried again. */
export async function sendNotice(
  context: DeliveryContext,
  list: List,
  notice: Notice,
  attached?: Buffer,
): Promise<void> {
  const { to, replyTo, isAnswer, isProbe } = notice;
  // Another list can be a member or an author, and would pass the notice on as a post.
  if (findTarget(context.lists, to, "")) return;
  // Its alias likewise. But an owner such as board@ is meant to be reached in that way.
  if (listsBehindAlias(context.lists, to, "").length > 0 && !list.admins.includes(to)) return;
  const isRobot = list === context.lists.robot;
  const text = textPart(notice.text);
  const draft = prepend(attached ? multipart([text, messagePart([attached])]) : text, [
    field("From", `${encodePhrase(list.name)} <${isRobot ? list.address : commandAddress(list, "request")}>`),
    field("To", to),
    // A person who answers a notice means to reach a person.
    field("Reply-To", replyTo ?? commandAddress(list, isAnswer || list.moderators.includes(to) ? "request" : "owner")),
    field("Subject", encodeText(notice.subject)),
    field("Date", formatDate(context.now())),
    field("Message-ID", `<${randomUUID()}@${list.domain}>`),
    field("Auto-Submitted", isAnswer ? "auto-replied" : "auto-generated"),
    field("X-Auto-Response-Suppress", "OOF, AutoReply"),
    listId(list),
    field("MIME-Version", "1.0"),
  ]);
  const letter = letterOf(context, {
    ...{ list, draft, kind: isProbe ? "probe" : "notice", isProven: true },
    signingDomain: context.signer.domainFor(list.domain),
    secret: await secretOf(context.store),
  });
  const deferral = await dispatch(context, letter, to);
  if (deferral) throw new Error(`smtpd has deferred a notice to ${to}: ${deferral}`);
}
