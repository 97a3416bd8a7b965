import { memoize } from "../../util/memoize.js";
import { BLACK, blendsIn, type Colour, LINK_BLUE, parseColour, WHITE } from "./colours.js";
import { knownElement, TAKES_BACKGROUND } from "./elements.js";
import {
  BACKGROUND_IMAGE,
  cascade,
  INVISIBLE,
  NORMAL_FONT,
  NORMAL_FONT_PIXELS,
  NOT_DISPLAYED,
  parseStyle,
  Style,
} from "./style.js";
import type { StyleSheet } from "./style-sheet.js";
import { ATTRIBUTE, type Tokens } from "./tokens.js";

/** How the text inside an element looks. */
export interface Appearance {
  readonly removed: boolean;
  readonly invisible: boolean;
  readonly fontPixels: number;
  readonly colour: Colour;
  readonly background: Colour;
  /** The result of all the above. */
  readonly hidden: boolean;
}

export const BLANK_PAGE: Appearance = {
  removed: false,
  invisible: false,
  fontPixels: NORMAL_FONT_PIXELS,
  colour: BLACK,
  background: WHITE,
  hidden: false,
};

const SMALLEST_LEGIBLE_PIXELS = 2.5;
const A = knownElement("a");
const BODY = knownElement("body");
const FONT = knownElement("font");

/** Works out the appearance of the elements of one document. */
export class AppearanceResolver {
  readonly #sheet: StyleSheet;
  readonly #inlineStyles = new Map<string, Style>();
  #linkStyle = inColour(LINK_BLUE);

  constructor(sheet: StyleSheet) {
    this.#sheet = sheet;
  }

  /** Of the start tag that `tag` stands at. */
  appearanceOf(tag: Tokens, parent: Appearance): Appearance {
    if (parent.removed) return parent;
    const declarations = tag.attribute(ATTRIBUTE.style);
    const inline = declarations ? memoize(this.#inlineStyles, declarations, parseStyle) : undefined;
    const style = cascade(cascade(this.#styleOfAttributes(tag), this.#sheet.styleOf(tag)), inline);
    if (!style) return parent;
    return this.#apply(style.important ? style.overlaid(style.important) : style, parent);
  }

  #styleOfAttributes(tag: Tokens): Style | undefined {
    const { element, attributes } = tag;
    if (attributes & ATTRIBUTE.hidden) return NOT_DISPLAYED;
    if (element === A) return attributes & ATTRIBUTE.href ? this.#linkStyle : undefined;
    if (element === FONT) {
      const style = inColour(attributeColour(tag.attribute(ATTRIBUTE.color)));
      // Even size=0 is drawn at about ten pixels.
      if (tag.attribute(ATTRIBUTE.size)) style.fontSize = NORMAL_FONT;
      return style;
    }
    if ((element.traits & TAKES_BACKGROUND) === 0) return undefined;
    const bgcolor = tag.attribute(ATTRIBUTE.bgcolor);
    const image = tag.attribute(ATTRIBUTE.background);
    if (element !== BODY && !bgcolor && !image) return undefined;
    const style = new Style().set(BACKGROUND_IMAGE, Boolean(image));
    style.background = attributeColour(bgcolor);
    if (element === BODY) {
      const link = tag.attribute(ATTRIBUTE.link);
      if (link) this.#linkStyle = inColour(attributeColour(link));
      style.colour = attributeColour(tag.attribute(ATTRIBUTE.text));
    }
    return style;
  }

  #apply(style: Style, parent: Appearance): Appearance {
    const removed = style.removesElement;
    const invisible = style.decided & INVISIBLE ? style.has(INVISIBLE) : parent.invisible;
    const { fontSize } = style;
    const fontPixels = fontSize ? fontSize.factor * parent.fontPixels + fontSize.pixels : parent.fontPixels;
    const colour = style.colour === undefined || style.colour === "inherit" ? parent.colour : style.colour;
    const own = style.has(BACKGROUND_IMAGE) ? "unknown" : (style.background ?? "transparent");
    const background = own === "transparent" ? parent.background : own;
    // With rules that we cannot match, only an element that sets both colours itself is certain.
    const certain = !this.#sheet.hasUnmatchedColours || (style.colour !== undefined && own !== "transparent");
    const camouflaged = blendsIn(colour, certain ? background : "unknown");
    const hidden = removed || invisible || fontPixels < SMALLEST_LEGIBLE_PIXELS || camouflaged;
    const looksAlike = fontPixels === parent.fontPixels && colour === parent.colour && background === parent.background;
    if (looksAlike && !hidden && !parent.hidden) return parent;
    return { removed, invisible, fontPixels, colour, background, hidden };
  }
}

function inColour(colour: Colour | undefined): Style {
  const style = new Style();
  style.colour = colour;
  return style;
}

/** Unlike CSS, an attribute cannot be transparent: browsers ignore that. */
function attributeColour(value: string | undefined): Colour | undefined {
  const colour = value ? parseColour(value.trim().toLowerCase()) : undefined;
  return colour === "transparent" ? undefined : colour;
}
