// A footer goes into the text that readers see, in that text's own charset. Where it cannot, it becomes a part.
import { isAscii, isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { field, rawField } from "../../mail/compose.js";
import { type Draft, draftOf, piecesOf, prepend, rawValue, without } from "../../mail/edit.js";
import { parseMessage } from "../../mail/message.js";
import { encodeQuotedPrintable, exceedsLineLimit, multipart, textPart, toCrlf } from "../../mail/new-parts.js";
import type { HeaderField, Part } from "../../mail/types.js";
import { escapeHtml } from "../../util/html.js";
import type { List } from "../list.js";
import { fill, listValues } from "../templates/render.js";

/** Mail programs decrypt or unpack these only when they are the whole message. */
const ENCRYPTED = /^(multipart\/encrypted|application\/(x-)?pkcs7-mime)$/;
const SHOWS_FIRST_PART = ["multipart/mixed", "multipart/related"];
const ENCODINGS = ["7bit", "8bit", "quoted-printable", "base64"];
/** These do not spell ASCII as ASCII. */
const UNLIKE_ASCII = /^(utf-?(7|16|32)|ucs|unicode|hz)/;
const ASCII_LABEL = /^(us-?)?ascii$/;
const BASE64_LINE = /.{1,76}/g;

interface Footer {
  readonly text: string;
  readonly html: string;
}

export function withFooter(post: Draft, list: List): Draft {
  if (!list.footer?.trim()) return post;
  const values = listValues(list);
  const text = fill(list.footer, values).trimEnd();
  const html = list.footer_html ? fill(list.footer_html, values, escapeHtml) : `<pre>${escapeHtml(text)}</pre>`;
  return withTextBelow(post, text, html);
}

export function withTextBelow(post: Draft, text: string, html: string): Draft {
  const message = parseMessage(Buffer.concat(piecesOf({ ...post, hasSeparator: true })));
  const [root] = message.parts;
  if (!root || ENCRYPTED.test(root.type)) return post;

  const shown = message.defects.length === 0 ? shownTexts(root, message.parts) : [];
  const edited = shown.flatMap((part) => appended(message.raw, part, { text, html }) ?? []);
  if (shown.length === 0 || edited.length < shown.length) return withFooterPart(post, text);
  const pieces = shown.flatMap((part, index) => [
    message.raw.subarray(shown[index - 1]?.end ?? 0, part.start),
    ...piecesOf(edited[index] as Draft),
  ]);
  return draftOf(Buffer.concat([...pieces, message.raw.subarray(shown.at(-1)?.end)]));
}

/** The text parts that a reader sees, one for each alternative. Signed and attached parts are left alone. */
function shownTexts(part: Part, all: readonly Part[]): Part[] {
  if (part.disposition === "attachment" || (part.isLeaf && part.filename)) return [];
  if (part.type === "text/plain" || part.type === "text/html") return [part];
  const children = all.filter(({ parent }) => parent === part);
  if (part.type === "multipart/alternative") return children.flatMap((child) => shownTexts(child, all));
  return children[0] && SHOWS_FIRST_PART.includes(part.type) ? shownTexts(children[0], all) : [];
}

function appended(raw: Buffer, part: Part, footer: Footer): Draft | undefined {
  const declared = part.parameters.get("charset")?.toLowerCase() ?? "us-ascii";
  const content = part.content();
  const isUsable = ENCODINGS.includes(part.encoding) && !UNLIKE_ASCII.test(declared) && !content.includes(0);
  if (!isUsable || content.includes("-----BEGIN PGP ")) return undefined;
  const draft = draftOf(raw.subarray(part.start, part.end));
  if (part.type === "text/html") return withContent(draft, part, insertedInHtml(content, footer.html));

  const text = toCrlf(`${content.at(-1) === 0x0a ? "" : "\n"}\n${footer.text}\n`);
  const own = encoded(text, declared, content);
  if (own) return withContent(draft, part, Buffer.concat([content, own]));
  // ASCII text is UTF-8 already, unless its charset shifts with escapes.
  if (!isAscii(content) || content.includes(0x1b)) return undefined;
  return withContent(inUtf8(draft, part), part, Buffer.concat([content, Buffer.from(text)]));
}

function encoded(text: string, charset: string, content: Buffer): Buffer | undefined {
  const utf8 = Buffer.from(text);
  if (isAscii(utf8)) return utf8;
  const isMislabelled = !isAscii(content) && isUtf8(content) !== /^utf-?8$/.test(charset);
  if (isMislabelled || ASCII_LABEL.test(charset) || !iconv.encodingExists(charset)) return undefined;
  const bytes = iconv.encode(text, charset);
  return iconv.decode(bytes, charset) === text ? bytes : undefined;
}

/** Character references read the same in every charset. */
function insertedInHtml(content: Buffer, footer: string): Buffer {
  const ascii = toCrlf(`\n${footer}\n`).replace(/[^\0-\x7f]/gu, (character) => `&#${character.codePointAt(0)};`);
  const source = content.toString("latin1").toLowerCase();
  const end = [source.lastIndexOf("</body"), source.lastIndexOf("</html"), source.length].find((at) => at >= 0);
  return Buffer.concat([content.subarray(0, end), Buffer.from(ascii), content.subarray(end)]);
}

function inUtf8(draft: Draft, part: Part): Draft {
  const old = draft.fields.find(({ name }) => name === "content-type");
  const others = old ? rawValue(old).replace(/;\s*charset\s*=\s*("[^"]*"|[^;\s]*)|;$/gi, "") : "text/plain";
  return withMimeField(draft, part, rawField("Content-Type", `${others};\r\n charset=utf-8`));
}

function withContent(draft: Draft, part: Part, content: Buffer): Draft {
  const having = (head: Draft, body: Buffer): Draft => ({ ...head, hasSeparator: true, body: [body] });
  if (part.encoding === "base64") {
    return having(draft, Buffer.from(`${content.toString("base64").match(BASE64_LINE)?.join("\r\n")}\r\n`));
  }
  const fits = part.encoding === "8bit" || (part.encoding === "7bit" && isAscii(content));
  if (fits && !exceedsLineLimit(content)) return having(draft, content);
  const encoding = field("Content-Transfer-Encoding", "quoted-printable");
  const head = part.encoding === "quoted-printable" ? draft : withMimeField(draft, part, encoding);
  return having(head, encodeQuotedPrintable(content));
}

function withMimeField(draft: Draft, part: Part, declaration: HeaderField): Draft {
  const { fields } = without(part.parent ? draft : asMime(draft), ({ name }) => name === declaration.name);
  return { ...draft, fields: [...fields, declaration] };
}

function asMime(post: Draft): Draft {
  return post.fields.some(({ name }) => name === "mime-version") ? post : prepend(post, [field("MIME-Version", "1.0")]);
}

/** The post's content becomes the first part, byte for byte. */
function withFooterPart(post: Draft, text: string): Draft {
  const isContent = ({ name }: HeaderField): boolean => name.startsWith("content-");
  const footer = prepend(textPart(text), [field("Content-Disposition", "inline")]);
  const content = multipart([{ fields: post.fields.filter(isContent), hasSeparator: true, body: post.body }, footer]);
  return { ...content, fields: [...without(asMime(post), isContent).fields, ...content.fields] };
}
