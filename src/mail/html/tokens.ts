import { Tokenizer } from "htmlparser2";

const ATTRIBUTE_NAMES = [
  "action",
  "background",
  "bgcolor",
  "class",
  "color",
  "content",
  "data",
  "formaction",
  "height",
  "hidden",
  "href",
  "http-equiv",
  "id",
  "link",
  "media",
  "size",
  "src",
  "style",
  "text",
  "type",
  "width",
] as const;

type AttributeName = (typeof ATTRIBUTE_NAMES)[number];
/** The attributes that the reader uses. Of two with one name the first counts, as in a browser. */
export type Attributes = Readonly<Partial<Record<AttributeName, string>>>;

export interface TokenHandler {
  open(name: string, attributes: Attributes): void;
  close(name: string): void;
  text(text: string): void;
}

const WANTED: ReadonlyMap<string, AttributeName> = new Map(ATTRIBUTE_NAMES.map((name) => [name, name]));
/** Browsers ignore "/>" on these too, but mail programs that clean HTML do not, and show what follows. */
const RAW_TEXT = new Set(["script", "style", "title", "iframe", "noembed", "noframes"]);

/** Tags and decoded text in order. htmlparser2's Parser would add nesting, at a cost quadratic in the depth. */
export function tokenise(source: string, handler: TokenHandler): void {
  // A browser ends this at the first ">", the tokenizer only at "]]>".
  const html = source.replaceAll("<![CDATA[", "<![cdata[");
  let tag = "";
  let attributes: Partial<Record<AttributeName, string>> = {};
  let attribute: AttributeName | undefined;
  let value = "";
  const ignore = (): void => {};

  const tokenizer = new Tokenizer(
    { recognizeSelfClosing: true },
    {
      onopentagname(start, end) {
        tag = html.slice(start, end).toLowerCase();
        attributes = {};
      },
      onattribname(start, end) {
        attribute = WANTED.get(html.slice(start, end).toLowerCase());
        value = "";
      },
      onattribdata(start, end) {
        if (attribute) value += html.slice(start, end);
      },
      onattribentity(codePoint) {
        if (attribute) value += String.fromCodePoint(codePoint);
      },
      onattribend() {
        if (attribute) attributes[attribute] ??= value;
      },
      onopentagend: () => handler.open(tag, attributes),
      onselfclosingtag() {
        handler.open(tag, attributes);
        if (RAW_TEXT.has(tag)) handler.close(tag);
      },
      onclosetag: (start, end) => handler.close(html.slice(start, end).toLowerCase()),
      // After an unfinished tag at the very end, the tokenizer reports text that starts at -1.
      ontext: (start, end) => start >= 0 && handler.text(html.slice(start, end)),
      ontextentity: (codePoint) => handler.text(String.fromCodePoint(codePoint)),
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
}

/** Whether an element's content is a program or the like, which is neither shown nor hidden text. */
export function holdsRawText(name: string): boolean {
  return RAW_TEXT.has(name);
}
