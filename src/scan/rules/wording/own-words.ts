import { isInAttachedMessage } from "../../../mail/reports.js";
import type { Message, TextPart } from "../../../mail/types.js";
import { claimsThread, isBelieved, isThreaded } from "../conversation.js";

/** Spam makes its pitch at the start. */
const MAX_BODY_LENGTH = 6000;
/** How far into a part we look for text that is not quoted. */
const MAX_PART_LENGTH = 30_000;
const MAX_PARTS = 10;
const MAX_FIELD_LENGTH = 300;
/** HTML with less text than this may be a picture, with the pitch in the plain part. */
const MIN_HTML_LENGTH = 200;

const ANSWER_PREFIX = /^(?:\[[^\]]{1,40}\] ?)?(?:re|fwd?|aw|wg|sv|tr|rv|enc|回复|转发) ?:/i;
const QUOTED_LINE = /^[ \t]{0,4}>.*\n?/gm;
const QUOTATION_MARKS = /^[ \t>]+/gm;
const COPIED_HEADER = /^(?:Return-Path: <|Received: from )/m;
const EARLIER_MESSAGE = new RegExp(
  [
    String.raw`^ ?-{2,20} ?(?:original|forwarded|ursprüngliche|weitergeleitete|message|mensaje|mensagem|messaggio)\b`,
    "^begin forwarded message",
    String.raw`^\*?(?:from|von|de|da|van|от) ?:.{1,200}\n\*?(?:sent|date|to|gesendet|envoyé|enviad[oa]|inviato|verzonden)`,
  ].join("|"),
  "im",
);
const ATTRIBUTION = /(?:wrote|schrieb.{0,100}|a écrit ?|escribió|escreveu|ha scritto|schreef.{0,100}):$/m;

/** The sender's text without quotations, so that mail which discusses, reports or returns spam does not match. */
export interface OwnWords {
  readonly name: string;
  readonly subject: string;
  readonly body: string;
}

export function ownWordsOf(message: Message): OwnWords {
  const subject = message.subject.slice(0, MAX_FIELD_LENGTH);
  const isAnswer = claimsThread(message) || ANSWER_PREFIX.test(subject);
  let body = "";
  for (const part of partsToRead(message, isAnswer && isBelieved(message))) {
    if (body.length >= MAX_BODY_LENGTH) break;
    body += `${withoutQuotes(part, isAnswer)}\n`;
  }
  return {
    name: message.from?.name.slice(0, MAX_FIELD_LENGTH) ?? "",
    subject: isThreaded(message) && ANSWER_PREFIX.test(subject) ? "" : subject,
    body: body.slice(0, MAX_BODY_LENGTH),
  };
}

/** All that is shown, without the marks of quotation, if that is more than the sender's own words. */
export function wholeTextOf(message: Message, own: OwnWords): OwnWords | undefined {
  const parts = [...partsToRead(message, false), ...message.texts.filter(({ part }) => isInAttachedMessage(part))];
  const text = parts
    .slice(0, MAX_PARTS)
    .map(({ text }) => `${text.slice(0, MAX_BODY_LENGTH)}\n`)
    .join("");
  if (text.slice(0, MAX_BODY_LENGTH) === own.body) return undefined;
  return { ...own, body: text.slice(0, MAX_BODY_LENGTH).replace(QUOTATION_MARKS, "") };
}

/** Whether the sender adds next to nothing to what is quoted, which is then the message. */
export function isAllQuoted({ body }: OwnWords): boolean {
  const lines = body.split("\n").filter((line) => !line.trimEnd().endsWith(":"));
  return !/(?:\p{L}\P{L}*){10}/u.test(lines.join(""));
}

/** HTML is what most readers see, but only plain text marks what an answer quotes. */
function partsToRead({ texts }: Message, isAnswer: boolean): TextPart[] {
  const own = texts.filter(({ part }) => !isInAttachedMessage(part));
  const isAlternative = ({ part }: TextPart): boolean => part.parent?.type === "multipart/alternative";
  if (isAnswer && own.some((text) => !text.html && isAlternative(text))) return own.filter(({ html }) => !html);
  const hasFullHtml = own.some(({ html, text }) => html && text.length >= MIN_HTML_LENGTH);
  return hasFullHtml ? own.filter((text) => text.html || !isAlternative(text)) : own;
}

function withoutQuotes({ text, html }: TextPart, isAnswer: boolean): string {
  const start = text.slice(0, MAX_PART_LENGTH);
  const unquoted = (start.includes(">") ? start.replace(QUOTED_LINE, "") : start).slice(0, MAX_BODY_LENGTH);
  const own = before(COPIED_HEADER, unquoted);
  if (!isAnswer) return own;
  return before(EARLIER_MESSAGE, html ? before(ATTRIBUTION, own) : own);
}

function before(marker: RegExp, text: string): string {
  const index = text.search(marker);
  return index < 0 ? text : text.slice(0, index);
}
