import { LIMIT_WORDS, type ParseProblems } from "../limits.js";
import type { LinkSource, LinkTarget } from "../links.js";
import type { HtmlFacts, HtmlImage, Link } from "../types.js";
import { AppearanceResolver } from "./appearance.js";
import { type Element, HOLDS_RAW_TEXT, KNOWN_ELEMENTS, knownElement, NOTED, VOID } from "./elements.js";
import { OpenElements } from "./open-elements.js";
import { readStyleSheet } from "./style-sheet.js";
import { SPACE, TextBuilder, tidy } from "./text-builder.js";
import { ATTRIBUTE, BLANK, END, END_TAG, endsElement, TEXT, Tokens } from "./tokens.js";

export interface ReadHtml {
  readonly text: string;
  readonly facts: HtmlFacts;
  readonly linkSource: LinkSource;
}

const A = knownElement("a");
const BODY = knownElement("body");
const BR = knownElement("br");
const HEAD = knownElement("head");
const HTML = knownElement("html");
const P = knownElement("p");
const PRE = knownElement("pre");
const TABLE = knownElement("table");
const TD = knownElement("td");
const LINKS_OF_ANY_ELEMENT = ATTRIBUTE.background | ATTRIBUTE.formaction | ATTRIBUTE.src;
const STYLED_WIDTH = /(?:^|[;\s])width\s*:([^;!]*)/i;
const STYLED_HEIGHT = /(?:^|[;\s])height\s*:([^;!]*)/i;
const PIXEL_COUNT = /^\s*\d+(?:\.\d+)?(?:px)?\s*$/i;
const REFRESH_TARGET = /^[\d.\s;,]*(?:url\s*=)?[\s"']*(.*)/is;

/** What a reader sees of an HTML document, what is kept from them, and where it leads. */
export function readHtml(source: string, { limitsHit }: ParseProblems): ReadHtml {
  const reader = new Reader(new Tokens(source), new AppearanceResolver(readStyleSheet(source)));
  reader.read();
  if (reader.elements.overflowed) limitsHit.add(LIMIT_WORDS.htmlDepth);
  return reader.finish();
}

class Reader {
  readonly elements = new OpenElements();
  readonly #tokens: Tokens;
  readonly #appearances: AppearanceResolver;
  readonly #visible = new TextBuilder();
  readonly #hidden = new TextBuilder();
  /** In the order of their first start tags, and how many each has, by id. */
  readonly #met: Element[] = [];
  readonly #counts: number[] = new Array(KNOWN_ELEMENTS.size).fill(0);
  readonly #images: HtmlImage[] = [];
  readonly #targets: LinkTarget[] = [];
  /** Visible text outside anchors: a URL in a label is not where the link leads. */
  readonly #runningText = new TextBuilder();
  #anchor: { readonly written: string; readonly label: TextBuilder } | undefined;
  #inRawText = false;
  #base: string | undefined;
  #hasPasswordField = false;

  constructor(tokens: Tokens, appearances: AppearanceResolver) {
    this.#tokens = tokens;
    this.#appearances = appearances;
  }

  read(): void {
    const tokens = this.#tokens;
    for (let token = tokens.next(); token !== END; token = tokens.next()) {
      if (token === BLANK) this.#blank();
      else if (token === TEXT) this.#text();
      else {
        if (token !== END_TAG) this.#open(tokens.element);
        if (endsElement(token, tokens.element)) this.#close(tokens.element);
      }
    }
  }

  finish(): ReadHtml {
    this.#endAnchor();
    const tags = new Map<string, number>();
    for (const { name, id } of this.#met) tags.set(name, this.#counts[id] as number);
    return {
      text: this.#visible.text,
      facts: { hiddenText: this.#hidden.text, images: this.#images, tags, hasPasswordField: this.#hasPasswordField },
      linkSource: { runningText: this.#runningText.text, targets: this.#targets, base: this.#base },
    };
  }

  #open(element: Element): void {
    const { elements } = this;
    const { id, traits } = element;
    while (this.#counts.length <= id) this.#counts.push(0);
    if ((this.#counts[id] as number)++ === 0) this.#met.push(element);
    elements.closeImplied(element);
    if (traits & NOTED || this.#tokens.attributes & LINKS_OF_ANY_ELEMENT) this.#note(element.name, this.#tokens);
    if (traits & HOLDS_RAW_TEXT) {
      this.#inRawText = true;
      return;
    }
    // The head is left out, since it is often not closed and text in it is shown.
    if ((traits & VOID) === 0 && element !== HEAD) {
      elements.open(element, this.#appearances.appearanceOf(this.#tokens, elements.inheritedBy(element)));
    }
    this.#separate(element);
  }

  #close(element: Element): void {
    this.#inRawText = false;
    // What follows these end tags is still part of the body.
    if (element === BODY || element === HTML) return;
    if (element === P || element === BR || this.elements.has(element)) this.#separate(element);
    this.elements.close(element);
    if (this.#anchor && (element === A || element === TD || element === TABLE) && !this.elements.has(A))
      this.#endAnchor();
  }

  /** What `#text` would make of white space, which is most of the text tokens. */
  #blank(): void {
    const { hidden, removed } = this.elements.appearance;
    if (this.elements.has(PRE)) {
      this.#text();
      return;
    }
    this.#hidden.separate(SPACE);
    if (!removed) this.#visible.separate(SPACE);
    if (!hidden) (this.#anchor?.label ?? this.#runningText).separate(SPACE);
  }

  #text(): void {
    if (this.#inRawText) return;
    const text = this.#tokens.text();
    const words = tidy(text);
    const { hidden, removed } = this.elements.appearance;
    if (hidden) {
      this.#hidden.add(text, words);
      // Only an element that takes no room at all can join the two halves of a word.
      if (!removed && (words === "" || text.includes("\xa0"))) this.#visible.separate(SPACE);
      return;
    }
    if (this.elements.has(PRE)) this.#visible.addVerbatim(text.replace(/\r\n?/g, "\n"));
    else this.#visible.add(text, words);
    this.#hidden.separate(SPACE);
    if (this.#anchor) this.#anchor.label.add(text, words);
    else this.#runningText.addVerbatim(text);
  }

  #separate(element: Element): void {
    if (element.gap === 0 && element !== BR) return;
    this.#hidden.separate(SPACE);
    if (this.elements.appearance.removed) return;
    if (element === BR) this.#visible.breakLine();
    else this.#visible.separate(element.gap);
    this.#anchor?.label.separate(SPACE);
    this.#runningText.separate(SPACE);
  }

  /** Records the links, images and fields that a start tag brings. */
  #note(name: string, tag: Tokens): void {
    this.#addTarget(tag.attribute(ATTRIBUTE.background), "image");
    this.#addTarget(tag.attribute(ATTRIBUTE.formaction), "form");
    switch (name) {
      case "a": {
        this.#endAnchor();
        const href = tag.attribute(ATTRIBUTE.href);
        if (href !== undefined) this.#anchor = { written: href.trim(), label: new TextBuilder() };
        break;
      }
      case "img":
      case "image":
        this.#addImage(tag);
        break;
      case "area":
      case "v:roundrect":
        this.#addTarget(tag.attribute(ATTRIBUTE.href), "anchor");
        break;
      case "form":
        this.#addTarget(tag.attribute(ATTRIBUTE.action), "form");
        break;
      case "input":
        this.#hasPasswordField ||= tag.attribute(ATTRIBUTE.type)?.trim().toLowerCase() === "password";
        this.#addTarget(tag.attribute(ATTRIBUTE.src), "image");
        break;
      case "base":
        this.#base ??= tag.attribute(ATTRIBUTE.href);
        break;
      case "meta":
        if (tag.attribute(ATTRIBUTE["http-equiv"])?.trim().toLowerCase() !== "refresh") break;
        this.#addTarget(
          REFRESH_TARGET.exec(tag.attribute(ATTRIBUTE.content) ?? "")?.[1]
            ?.trim()
            .replace(/["']$/, ""),
          "resource",
        );
        break;
      case "link":
        this.#addTarget(tag.attribute(ATTRIBUTE.href), "resource");
        break;
      case "object":
        this.#addTarget(tag.attribute(ATTRIBUTE.src) ?? tag.attribute(ATTRIBUTE.data), "resource");
        break;
      default:
        this.#addTarget(tag.attribute(ATTRIBUTE.src), "resource");
    }
  }

  #addImage(tag: Tokens): void {
    const src = tag.attribute(ATTRIBUTE.src) ?? "";
    const style = tag.attribute(ATTRIBUTE.style);
    this.#addTarget(src, "image");
    this.#images.push({
      source: src.trim(),
      width: pixelCount(style && STYLED_WIDTH.exec(style)?.[1]) ?? pixelCount(tag.attribute(ATTRIBUTE.width)),
      height: pixelCount(style && STYLED_HEIGHT.exec(style)?.[1]) ?? pixelCount(tag.attribute(ATTRIBUTE.height)),
      linked: this.#anchor !== undefined,
    });
  }

  #addTarget(written: string | undefined, kind: Link["kind"]): void {
    if (written) this.#targets.push({ written: written.trim(), kind, label: "" });
  }

  #endAnchor(): void {
    if (!this.#anchor) return;
    this.#targets.push({ written: this.#anchor.written, kind: "anchor", label: this.#anchor.label.text });
    this.#anchor = undefined;
    this.#runningText.separate(SPACE);
  }
}

function pixelCount(value: string | undefined): number | undefined {
  return value && PIXEL_COUNT.test(value) ? Number.parseInt(value, 10) : undefined;
}
