// Shows a post. Its HTML is reduced to text, so nothing of it reaches the browser as markup.
import type { Mailbox, Message, Part } from "../../mail/types.js";
import { type Content, html } from "../../util/html.js";
import { printable } from "../../util/printable.js";
import { readableTexts } from "../archive/post-text.js";
import { type Download, numberIn, Refusal, type Visit } from "./visit.js";

const MAX_LINE = 200;
const MAX_TEXT = 200_000;
const MAX_LINKS = 50;
/** A longer quotation is folded away. */
const OPEN_QUOTE_LINES = 6;
const WEB_ADDRESS = /(https?:\/\/[^\s<>"]{0,2000}[^\s<>".,;:!?)\]'])/;

export function linked(text: string): Content {
  return text.split(WEB_ADDRESS).map((piece, index) => {
    return index % 2 === 0 ? piece : html`<a href="${piece}" rel="nofollow noreferrer">${piece}</a>`;
  });
}

export function subjectOf({ say }: Visit, subject: string): string {
  return printable(subject, MAX_LINE) || say("no_subject");
}

/** The public sees no author's whole address, also where that stands in place of the name. */
export function authorOf({ visitor }: Visit, from: Omit<Mailbox, "domain"> | undefined, { isWhole = false } = {}) {
  const { name = "", address = "" } = from ?? {};
  const author = printable(name && isWhole ? `${name} <${address}>` : name || address, MAX_LINE);
  if (visitor?.member || visitor?.isAdmin) return author;
  return printable(name || address, MAX_LINE).replace(/@\S*/g, "@…");
}

export function postBody(visit: Visit, message: Message, attachmentPath: (part: number) => string): Content {
  const texts = readableTexts(message);
  const text = texts.map((each) => each.text.trim()).join("\n\n");
  const anchors = texts.some((each) => each.isHtml) ? message.links.filter(({ kind }) => kind === "anchor") : [];
  const links = anchors
    .slice(0, MAX_LINKS)
    .map(({ label, href }) => html`<li>${printable(label, MAX_LINE)} ${linked(href)}</li>`);
  const files = message.attachments.map((part, index) => {
    const size = visit.size(((part.end - part.bodyStart) * (part.encoding === "base64" ? 57 : 78)) / 78);
    return html`<li><a href="${attachmentPath(index + 1)}">${filenameOf(part)}</a> <span class="faint">${size}</span></li>`;
  });
  return [
    paragraphs(visit, text.slice(0, MAX_TEXT)),
    text.length > MAX_TEXT && html`<p class="faint">${visit.say("cut_short")}</p>`,
    links.length > 0 && html`<details><summary>${visit.say("links")}</summary><ul>${links}</ul></details>`,
    files.length > 0 && html`<p class="faint">${visit.say("attachments")}</p><ul>${files}</ul>`,
  ];
}

function paragraphs({ say }: Visit, text: string): Content {
  const blocks: { readonly isQuote: boolean; readonly lines: string[] }[] = [];
  for (const line of text.split("\n")) {
    const isQuote = line.startsWith(">");
    if (blocks.at(-1)?.isQuote !== isQuote) blocks.push({ isQuote, lines: [] });
    blocks.at(-1)?.lines.push(line.replace(/^> ?/, ""));
  }
  return blocks.map(({ isQuote, lines }) => {
    const content = linked(lines.join("\n").trim());
    if (!isQuote) return html`<p class="text" dir="auto">${content}</p>`;
    const quote = html`<blockquote class="text" dir="auto">${content}</blockquote>`;
    return lines.length > OPEN_QUOTE_LINES
      ? html`<details><summary>${say("quoted")}</summary>${quote}</details>`
      : quote;
  });
}

function filenameOf({ filename, type }: Part): string {
  return printable(filename || (type === "text/calendar" ? "event.ics" : type.replace("/", ".")), MAX_LINE);
}

/** The one that the query's `part` names. */
export function attachmentIn(visit: Visit, message: Message | undefined): Download {
  const part = message?.attachments[numberIn(visit, "part") - 1];
  if (!part) throw new Refusal(404, "not_found");
  // A copy, as a view would keep the whole message in memory.
  return { filename: filenameOf(part), content: Buffer.from(part.content()) };
}
