import { MAX_HTML_DEPTH } from "../limits.js";
import { type Appearance, BLANK_PAGE } from "./appearance.js";
import { type Element, KNOWN_ELEMENTS, knownElement, TABLE_FRAME, TABLE_PART } from "./elements.js";
import { LINE } from "./text-builder.js";

interface OpenElement {
  readonly id: number;
  readonly appearance: Appearance;
  /** What stands in a table but in no cell is drawn before the table, with the looks of that place. */
  readonly ofContent: Appearance;
  /** The depth of the next element outwards with the same name, or -1. */
  readonly outerSameName: number;
}

const A = knownElement("a");
const P = knownElement("p");
const OPTION = knownElement("option");
const DL = knownElement("dl");
const DD = knownElement("dd");
const DT = knownElement("dt");
const UL = knownElement("ul");
const OL = knownElement("ol");
const LI = knownElement("li");
const TABLE = knownElement("table");
const THEAD = knownElement("thead");
const TBODY = knownElement("tbody");
const TFOOT = knownElement("tfoot");
const TR = knownElement("tr");
const TD = knownElement("td");
const TH = knownElement("th");

/** The elements around the current position. Every step takes constant time, averaged over a document. */
export class OpenElements {
  overflowed = false;
  /** Of text at this position. */
  appearance = BLANK_PAGE;
  readonly #stack: OpenElement[] = [];
  /** The depth of the innermost element with each id. */
  readonly #innermost: number[] = new Array(KNOWN_ELEMENTS.size).fill(-1);

  inheritedBy({ traits }: Element): Appearance {
    const stack = this.#stack;
    return traits & TABLE_PART && stack.length > 0
      ? (stack[stack.length - 1] as OpenElement).appearance
      : this.appearance;
  }

  has(element: Element): boolean {
    return this.#depthOf(element) >= 0;
  }

  /** Closes what HTML lets this start tag close, such as the cell or the paragraph before it. */
  closeImplied(element: Element): void {
    if (element.gap >= LINE) this.close(P);
    if (element.traits & TABLE_PART) {
      if (this.has(TABLE)) this.#popTo(this.#depthOfTableParent(element) + 1);
    } else if (element === A || element === OPTION) {
      this.close(element);
    } else if (element === DD || element === DT) {
      this.#closeItem(DD, DL);
      this.#closeItem(DT, DL);
    } else if (element === LI && this.#depthOf(LI) > this.#depthOf(OL)) {
      this.#closeItem(LI, UL);
    }
  }

  open(element: Element, appearance: Appearance): void {
    const { id, traits } = element;
    // Browsers drop a row or cell that stands in no table, with its attributes.
    if (traits & TABLE_PART && !this.has(TABLE)) return;
    if (this.#stack.length >= MAX_HTML_DEPTH) {
      this.overflowed = true;
      this.#popTo(MAX_HTML_DEPTH - 1);
    }
    if ((traits & TABLE_FRAME) === 0) this.appearance = appearance;
    this.#stack.push({ id, appearance, ofContent: this.appearance, outerSameName: this.#depthOf(element) });
    while (this.#innermost.length < id) this.#innermost.push(-1);
    this.#innermost[id] = this.#stack.length - 1;
  }

  /** An end tag does not reach out of a table. */
  close(element: Element): void {
    const depth = this.#depthOf(element);
    if (depth >= 0 && depth >= this.#depthOf(TABLE)) this.#popTo(depth);
  }

  #closeItem(item: Element, list: Element): void {
    if (this.#depthOf(item) > this.#depthOf(list)) this.close(item);
  }

  #depthOf({ id }: Element): number {
    return id < this.#innermost.length ? (this.#innermost[id] as number) : -1;
  }

  /** A section stands in the table, a row also in a section, and a cell also in a row. */
  #depthOfTableParent(part: Element): number {
    const table = this.#depthOf(TABLE);
    if (part !== TR && part !== TD && part !== TH) return table;
    const section = Math.max(table, this.#depthOf(THEAD), this.#depthOf(TBODY), this.#depthOf(TFOOT));
    return part === TR ? section : Math.max(section, this.#depthOf(TR));
  }

  #popTo(depth: number): void {
    const stack = this.#stack;
    while (stack.length > depth) {
      const { id, outerSameName } = stack.pop() as OpenElement;
      this.#innermost[id] = outerSameName;
    }
    this.appearance = stack.length > 0 ? (stack[stack.length - 1] as OpenElement).ofContent : BLANK_PAGE;
  }
}
