// Splits HTML into tags and text. htmlparser2's tokenizer, which the tests hold this to, calls back for each name and
// value, and took as long as all the rest of the reader. Here a string is made only for what is asked for.
import { decodeHTML, decodeHTMLAttribute } from "entities/decode";
import {
  ELEMENT_NAMES,
  type Element,
  HOLDS_NO_ENTITIES,
  HOLDS_NO_TAGS,
  HOLDS_RAW_TEXT,
  KNOWN_ELEMENTS,
} from "./elements.js";
import { NameTable } from "./name-table.js";

/** The attributes that the reader uses, each with its bit. */
export const ATTRIBUTE = {
  action: 1 << 0,
  background: 1 << 1,
  bgcolor: 1 << 2,
  class: 1 << 3,
  color: 1 << 4,
  content: 1 << 5,
  data: 1 << 6,
  formaction: 1 << 7,
  height: 1 << 8,
  hidden: 1 << 9,
  href: 1 << 10,
  "http-equiv": 1 << 11,
  id: 1 << 12,
  link: 1 << 13,
  media: 1 << 14,
  size: 1 << 15,
  src: 1 << 16,
  style: 1 << 17,
  text: 1 << 18,
  type: 1 << 19,
  width: 1 << 20,
} as const;

/** SVG has "xlink:href". */
const ATTRIBUTE_NAMES = new NameTable<number>(new Map(Object.entries({ ...ATTRIBUTE, "xlink:href": ATTRIBUTE.href })));

export const END = 0;
export const START_TAG = 1;
export const SELF_CLOSING_TAG = 2;
export const END_TAG = 3;
export const TEXT = 4;
/** Text that is nothing but the white space between two tags. */
export const BLANK = 5;
export type Token = 0 | 1 | 2 | 3 | 4 | 5;

const EXCLAMATION_MARK = 0x21;
const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const SLASH = 0x2f;
const LESS_THAN = 0x3c;
const EQUALS = 0x3d;
const GREATER_THAN = 0x3e;
const QUESTION_MARK = 0x3f;
const LOWER_CASE = 0x20;
const COMMENT_END = /--!?>/g;
const NO_ELEMENT: Element = { name: "", id: -1, traits: 0, gap: 0 };

const isSpace = (code: number): boolean =>
  code <= 0x20 && (code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09 || code === 0x0c);
const endsName = (code: number): boolean => code === GREATER_THAN || code === SLASH || isSpace(code);
const isLetter = (code: number): boolean => (code | LOWER_CASE) >= 0x61 && (code | LOWER_CASE) <= 0x7a;

/** A cursor: `next` moves on, and the other members describe the token that it stands at. */
export class Tokens {
  element = NO_ELEMENT;
  /** The bits of a start tag's attributes. */
  attributes = 0;
  readonly #html: string;
  readonly #unknownElements = new Map<string, Element>();
  /** Where each attribute's value starts and ends, by the place of its bit. */
  readonly #valueStarts: number[] = new Array(32).fill(0);
  readonly #valueEnds: number[] = new Array(32).fill(0);
  #position = 0;
  #textStart = 0;
  #holdsNoTags = false;

  constructor(html: string) {
    // HTML has no CDATA sections, so this is as meaningless in capitals as without.
    this.#html = html.includes("[CDATA") ? html.replaceAll("<![CDATA[", "<![cdata[") : html;
  }

  next(): Token {
    const html = this.#html;
    if (this.#holdsNoTags && this.#position < html.length) return this.#readUpToEndTag();
    while (this.#position < html.length) {
      const start = this.#position;
      if (html.charCodeAt(start) !== LESS_THAN || start + 1 === html.length) return this.#readText(start);
      const second = html.charCodeAt(start + 1);
      if (isLetter(second)) return this.#readStartTag(start + 1);
      if (second === SLASH) {
        if (start + 2 === html.length) return this.#readText(start);
        if (isLetter(html.charCodeAt(start + 2))) return this.#readEndTag(start + 2);
      } else if (second !== EXCLAMATION_MARK && second !== QUESTION_MARK) return this.#readText(start);
      this.#skipComment(start);
    }
    return END;
  }

  /** Decoded. */
  text(): string {
    const text = this.#html.slice(this.#textStart, this.#position);
    const hasEntities = !this.#holdsNoTags || (this.element.traits & HOLDS_NO_ENTITIES) === 0;
    return hasEntities && text.includes("&") ? decodeHTML(text) : text;
  }

  /** Decoded. Of two with one name the first counts, as in a browser. */
  attribute(bit: number): string | undefined {
    if ((this.attributes & bit) === 0) return undefined;
    const value = this.#html.slice(this.#valueStarts[Math.clz32(bit)], this.#valueEnds[Math.clz32(bit)]);
    return value.includes("&") ? decodeHTMLAttribute(value) : value;
  }

  #readText(start: number): Token {
    const html = this.#html;
    const firstWord = skipSpace(html, start);
    this.#textStart = start;
    if (firstWord > start && (firstWord === html.length || html.charCodeAt(firstWord) === LESS_THAN)) {
      this.#position = firstWord;
      return BLANK;
    }
    const end = html.indexOf("<", firstWord + 1);
    this.#position = end < 0 ? html.length : end;
    return TEXT;
  }

  #readStartTag(start: number): Token {
    const html = this.#html;
    let position = nameEnd(html, start);
    this.#position = html.length;
    if (position === html.length) return this.#readCutName(start);
    this.element = ELEMENT_NAMES.find(html, start, position) ?? this.#unknownElement(html.slice(start, position), true);
    this.attributes = 0;
    let isSelfClosing = false;
    while (position < html.length) {
      const code = html.charCodeAt(position);
      if (code === GREATER_THAN) {
        this.#position = position + 1;
        this.#holdsNoTags = !isSelfClosing && (this.element.traits & HOLDS_NO_TAGS) !== 0;
        return isSelfClosing ? SELF_CLOSING_TAG : START_TAG;
      }
      if (isSpace(code)) position++;
      else {
        isSelfClosing = code === SLASH;
        position = isSelfClosing ? position + 1 : this.#readAttribute(position);
      }
    }
    return END;
  }

  /** Returns where it ends. */
  #readAttribute(start: number): number {
    const html = this.#html;
    let position = start + 1;
    for (; position < html.length; position++) {
      const code = html.charCodeAt(position);
      if (code <= GREATER_THAN && (code === EQUALS || endsName(code))) break;
    }
    const bit = ATTRIBUTE_NAMES.find(html, start, position) ?? 0;
    position = skipSpace(html, position);
    let valueStart = position;
    let valueEnd = position;
    if (position < html.length && html.charCodeAt(position) === EQUALS) {
      valueStart = skipSpace(html, position + 1);
      const quote = valueStart < html.length ? html.charCodeAt(valueStart) : 0;
      if (quote === QUOTE || quote === APOSTROPHE) {
        valueEnd = html.indexOf(quote === QUOTE ? '"' : "'", ++valueStart);
        position = valueEnd + 1 || html.length;
      } else {
        position = valueEnd = bareValueEnd(html, valueStart);
      }
    }
    if ((bit & ~this.attributes) !== 0) {
      this.attributes |= bit;
      this.#valueStarts[Math.clz32(bit)] = valueStart;
      this.#valueEnds[Math.clz32(bit)] = valueEnd;
    }
    return position;
  }

  #readEndTag(start: number): Token {
    const html = this.#html;
    const end = nameEnd(html, start);
    this.#position = html.length;
    if (end === html.length) return END;
    this.element = ELEMENT_NAMES.find(html, start, end) ?? this.#unknownElement(html.slice(start, end), false);
    this.#position = html.charCodeAt(end) === GREATER_THAN ? end + 1 : html.indexOf(">", end) + 1 || html.length;
    return END_TAG;
  }

  /** A document that ends in what may yet become "<script" or the like shows those letters. */
  #readCutName(start: number): Token {
    const cut = this.#html.slice(start).toLowerCase();
    this.#textStart = start;
    const isText = [...KNOWN_ELEMENTS.values()].some(
      ({ name, traits }) => traits & HOLDS_NO_TAGS && name.startsWith(cut),
    );
    return isText ? TEXT : END;
  }

  /** Also what a browser takes for a comment: a doctype, CDATA, or an end tag without a name. */
  #skipComment(start: number): void {
    const html = this.#html;
    if (html.startsWith("<!--", start) && !html.startsWith(">", start + 4) && !html.startsWith("->", start + 4)) {
      COMMENT_END.lastIndex = start + 4;
      this.#position = COMMENT_END.test(html) ? COMMENT_END.lastIndex : html.length;
    } else {
      this.#position = html.indexOf(">", start) + 1 || html.length;
    }
  }

  /** The content of a script or the like, and then its end tag. */
  #readUpToEndTag(): Token {
    const html = this.#html;
    const start = this.#position;
    const { name } = this.element;
    const end = name === "plaintext" ? html.length : findEndTag(html, start, this.element);
    if (end === start) {
      this.#holdsNoTags = false;
      return this.#readEndTag(start + 2);
    }
    this.#textStart = start;
    this.#position = end;
    return TEXT;
  }

  /** Only a start tag takes up an id. */
  #unknownElement(written: string, starts: boolean): Element {
    const name = written.toLowerCase();
    let element = this.#unknownElements.get(name);
    if (!element) {
      element = { name, id: KNOWN_ELEMENTS.size + this.#unknownElements.size, traits: 0, gap: 0 };
      if (starts) this.#unknownElements.set(name, element);
    }
    return element;
  }
}

export interface TokenHandler {
  open(name: string, tag: Tokens): void;
  close(name: string): void;
  text(text: string): void;
}

/** Tags and decoded text in order, for those who need neither nesting nor the last of speed. */
export function tokenise(html: string, handler: TokenHandler): void {
  const tokens = new Tokens(html);
  for (let token = tokens.next(); token !== END; token = tokens.next()) {
    if (token === START_TAG || token === SELF_CLOSING_TAG) handler.open(tokens.element.name, tokens);
    if (token === TEXT || token === BLANK) handler.text(tokens.text());
    else if (endsElement(token, tokens.element)) handler.close(tokens.element.name);
  }
}

/** Browsers ignore "/>" on a script or the like too, but mail programs that clean HTML do not, and show what follows. */
export function endsElement(tag: Token, { traits }: Element): boolean {
  return tag === END_TAG || (tag === SELF_CLOSING_TAG && (traits & HOLDS_RAW_TEXT) !== 0);
}

function skipSpace(html: string, start: number): number {
  let position = start;
  while (position < html.length && isSpace(html.charCodeAt(position))) position++;
  return position;
}

function nameEnd(html: string, start: number): number {
  let position = start + 1;
  while (position < html.length && !endsName(html.charCodeAt(position))) position++;
  return position;
}

function bareValueEnd(html: string, start: number): number {
  let position = start;
  while (position < html.length && html.charCodeAt(position) !== GREATER_THAN && !isSpace(html.charCodeAt(position)))
    position++;
  return position;
}

/** Where the element's end tag starts, or the end of the document. */
function findEndTag(html: string, start: number, { name, traits }: Element): number {
  const endTag = `</${name}`;
  let matched = 0;
  for (let position = start; position < html.length; position++) {
    const code = html.charCodeAt(position);
    if (matched === endTag.length) {
      if (endsName(code)) return position - matched;
      matched = 0;
    }
    if ((code | LOWER_CASE) === endTag.charCodeAt(matched)) matched++;
    else if (matched > 0 || (traits & HOLDS_NO_ENTITIES) === 0) matched = code === LESS_THAN ? 1 : 0;
    else {
      position = html.indexOf("<", position);
      if (position < 0) break;
      matched = 1;
    }
  }
  return html.length;
}
