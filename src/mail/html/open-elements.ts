import { MAX_HTML_DEPTH } from "../limits.js";
import { type Appearance, BLANK_PAGE } from "./appearance.js";

interface Element {
  readonly name: string;
  readonly appearance: Appearance;
  /** The depth of the next element outwards with the same name, or -1. */
  readonly outerNamesake: number;
}

const TABLE_PARTS = new Set(["table", "thead", "tbody", "tfoot", "tr", "td", "th", "caption"]);

/** The elements around the current position. Every step takes constant time, averaged over a document. */
export class OpenElements {
  overflowed = false;
  readonly #stack: Element[] = [];
  readonly #innermost = new Map<string, number>();

  get appearance(): Appearance {
    return this.#stack[this.#stack.length - 1]?.appearance ?? BLANK_PAGE;
  }

  has(name: string): boolean {
    return this.#depthOf(name) >= 0;
  }

  /** Closes what HTML lets this start tag close, such as the cell or the paragraph before it. */
  closeImplied(name: string, isBlock: boolean): void {
    if (isBlock) this.close("p");
    if (name === "td" || name === "th" || name === "tr") {
      this.close("td");
      this.close("th");
    }
    if (name === "dd" || name === "dt") {
      this.#closeItem("dd", "dl");
      this.#closeItem("dt", "dl");
    }
    if (name === "li" && this.#depthOf("li") > this.#depthOf("ol")) this.#closeItem("li", "ul");
    if (name === "tr" || name === "a" || name === "option") this.close(name);
  }

  open(name: string, appearance: Appearance): void {
    // Browsers drop a row or cell that stands in no table, with its attributes.
    if (name !== "table" && TABLE_PARTS.has(name) && !this.has("table")) return;
    if (this.#stack.length >= MAX_HTML_DEPTH) {
      this.overflowed = true;
      this.#popTo(MAX_HTML_DEPTH - 1);
    }
    this.#stack.push({ name, appearance, outerNamesake: this.#depthOf(name) });
    this.#innermost.set(name, this.#stack.length - 1);
  }

  /** An end tag does not reach out of a table. */
  close(name: string): void {
    const depth = this.#depthOf(name);
    if (depth >= 0 && depth >= this.#depthOf("table")) this.#popTo(depth);
  }

  #closeItem(item: string, list: string): void {
    if (this.#depthOf(item) > this.#depthOf(list)) this.close(item);
  }

  #depthOf(name: string): number {
    return this.#innermost.get(name) ?? -1;
  }

  #popTo(depth: number): void {
    while (this.#stack.length > depth) {
      const { name, outerNamesake } = this.#stack.pop() as Element;
      this.#innermost.set(name, outerNamesake);
    }
  }
}
