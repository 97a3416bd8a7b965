// What the reader knows of each kind of element.
import { NameTable } from "./name-table.js";
import { type Gap, LINE, PARAGRAPH, SPACE } from "./text-builder.js";

export interface Element {
  /** In lower case. */
  readonly name: string;
  /** Counts from 0, and goes on through the unknown elements of a document. */
  readonly id: number;
  readonly traits: number;
  readonly gap: Gap;
}

export const VOID = 1;
/** Its content is text up to its end tag. */
export const HOLDS_NO_TAGS = 2;
/** In it, "&" stands for itself. */
export const HOLDS_NO_ENTITIES = 4;
/** Its content is a program or the like, which is neither shown nor hidden text. */
export const HOLDS_RAW_TEXT = 8;
export const TABLE_PART = 16;
/** What stands in it but in no cell is drawn before the table. */
export const TABLE_FRAME = 32;
export const TAKES_BACKGROUND = 64;
/** It has a way of its own to bring a link, an image or a field. */
export const NOTED = 128;

const TRAITS: readonly (readonly [number, string])[] = [
  [VOID, "area base br col embed frame hr image img input link meta param source track wbr"],
  [HOLDS_NO_TAGS, "script style iframe noembed noframes xmp plaintext title textarea"],
  [HOLDS_NO_ENTITIES, "script style iframe noembed noframes xmp plaintext"],
  [HOLDS_RAW_TEXT, "script style iframe noembed noframes title"],
  [TABLE_PART, "caption thead tbody tfoot tr td th"],
  [TABLE_FRAME, "table thead tbody tfoot tr"],
  [TAKES_BACKGROUND, "body table thead tbody tfoot tr td th marquee"],
  [NOTED, "a area v:roundrect img image form input base meta link object"],
  [0, "html head font span b i u em strong sup o:p"],
];
const GAPS: readonly (readonly [Gap, string])[] = [
  [PARAGRAPH, "p h1 h2 h3 h4 h5 h6 blockquote pre hr"],
  [LINE, "div center table tr caption ul ol li dl dt dd form fieldset address figure details summary"],
  [LINE, "article aside footer header main nav section"],
  [SPACE, "td th option button textarea"],
];

const known = new Map<string, { name: string; id: number; traits: number; gap: Gap }>();
for (const [traits, names] of TRAITS) for (const name of names.split(" ")) define(name).traits |= traits;
for (const [gap, names] of GAPS) for (const name of names.split(" ")) define(name).gap = gap;

export const KNOWN_ELEMENTS: ReadonlyMap<string, Element> = known;
export const ELEMENT_NAMES = new NameTable(KNOWN_ELEMENTS);

export function knownElement(name: string): Element {
  return known.get(name) as Element;
}

function define(name: string) {
  const element = known.get(name) ?? { name, id: known.size, traits: 0, gap: 0 as Gap };
  known.set(name, element);
  return element;
}
