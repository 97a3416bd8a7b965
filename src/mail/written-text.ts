// The text in which commands are looked for, with the lines that its author wrote.
import { readHtml } from "./html/read-html.js";
import { parseMessage } from "./message.js";
import { isAuthorsPart } from "./part.js";

/** Commands stand at the start of a text. */
const MAX_READ_BYTES = 128 * 1024;
const QUOTE_TAG = /<(\/?)blockquote\b/gi;
/** Characters for private use, which carry the bounds of a quotation through the HTML reader. */
const [QUOTE_START, QUOTE_END] = ["\ue000", "\ue001"];
/** A mail program makes a link of an address, and that comes out as "kim@example.org [kim@example.org]". */
const LINK_TARGET = / ?[<[]mailto:[^\s<>[\]]*[>\]]| \[[^\s@[\]]*@[^\s@[\]]*\]/g;

export async function readableText(raw: Buffer): Promise<string> {
  const start = raw.subarray(0, MAX_READ_BYTES);
  const first = parseMessage(start).texts.find(({ part, text }) => isAuthorsPart(part) && text.trim() !== "");
  return (first?.html ? textOfHtml(first.source) : await plainText(start)).replace(LINK_TARGET, "");
}

/** mailparser joins format=flowed lines. But it wraps HTML at 80 columns, and half a command is another command. */
async function plainText(raw: Buffer): Promise<string> {
  const { simpleParser } = await import("mailparser");
  const options = { skipHtmlToText: true, skipTextToHtml: true, skipTextLinks: true, skipImageLinks: true };
  return (await simpleParser(raw, options).catch(() => undefined))?.text ?? "";
}

/** Quoted lines get a ">", as in plain text, so that they are not obeyed. */
function textOfHtml(source: string): string {
  const marked = source.replace(QUOTE_TAG, (tag, slash: string) => `<br>${slash ? QUOTE_END : QUOTE_START}<br>${tag}`);
  const lines: string[] = [];
  let depth = 0;
  for (const line of readHtml(marked, { limitsHit: new Set(), defects: new Set() }).text.split("\n")) {
    if (line === QUOTE_START) depth++;
    else if (line === QUOTE_END) depth = Math.max(depth - 1, 0);
    else lines.push(depth > 0 ? `> ${line}` : line);
  }
  return lines.join("\n");
}
