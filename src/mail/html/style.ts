import { type Colour, FAINTEST_OPACITY, parseColour, scaled } from "./colours.js";
import { NameTable } from "./name-table.js";

const UNDISPLAYED = 1 << 0;
export const INVISIBLE = 1 << 1;
const FADED = 1 << 2;
const FLAT = 1 << 3;
const NARROW = 1 << 4;
const CLIPS = 1 << 5;
const POSITIONED = 1 << 6;
const FAR_OFF = 1 << 7;
const INDENTED_AWAY = 1 << 8;
const TRANSFORMED_AWAY = 1 << 9;
export const BACKGROUND_IMAGE = 1 << 10;

/** What a list of CSS declarations says about whether text can be seen. */
export class Style {
  /** The bits above that it decides, and those of them that hold. */
  decided = 0;
  holding = 0;
  fontSize: FontSize | undefined;
  colour: Colour | "inherit" | undefined;
  background: Colour | undefined;
  /** The declarations marked "!important". */
  important: Style | undefined;

  get isEmpty(): boolean {
    return this.decided === 0 && (this.fontSize ?? this.colour ?? this.background ?? this.important) === undefined;
  }

  /** Whether the element is out of sight with everything in it, which no style further in can undo. */
  get removesElement(): boolean {
    if (this.has(UNDISPLAYED | FADED | INDENTED_AWAY | TRANSFORMED_AWAY)) return true;
    return (this.has(CLIPS) && this.has(FLAT | NARROW)) || (this.has(POSITIONED) && this.has(FAR_OFF));
  }

  has(bits: number): boolean {
    return (this.holding & bits) !== 0;
  }

  set(bit: number, holds: boolean): this {
    this.decided |= bit;
    this.holding = holds ? this.holding | bit : this.holding & ~bit;
    return this;
  }

  /** This with `later` laid over it, and nothing important. */
  overlaid(later: Style): Style {
    const style = new Style();
    style.decided = this.decided | later.decided;
    style.holding = (this.holding & ~later.decided) | later.holding;
    style.fontSize = later.fontSize ?? this.fontSize;
    style.colour = later.colour ?? this.colour;
    style.background = later.background ?? this.background;
    return style;
  }
}

export const NOT_DISPLAYED = new Style().set(UNDISPLAYED, true);

/** In pixels: `factor` times the parent's size, plus `pixels`. */
export interface FontSize {
  readonly factor: number;
  readonly pixels: number;
}

export const NORMAL_FONT_PIXELS = 16;
export const NORMAL_FONT: FontSize = { factor: 0, pixels: NORMAL_FONT_PIXELS };
const OFF_SCREEN_PIXELS = -900;
const PIXELS_PER_UNIT: ReadonlyMap<string, number> = new Map(
  Object.entries({ "": 1, px: 1, pt: 4 / 3, pc: 16, in: 96, cm: 38, mm: 3.8, em: 16, rem: 16, ex: 8, "%": 0.16 }),
);
const LENGTH = /^([+-]?[\d.]+)([a-z%]*)$/;
const WHOLE_PIXELS = /^\d+(?:px)?$/;
const SEMICOLON = 0x3b;

export function parseStyle(declarations: string): Style {
  const style = new Style();
  const css = withoutComments(declarations);
  let start = 0;
  for (let colon = css.indexOf(":"); colon >= 0; colon = css.indexOf(":", start)) {
    const end = css.indexOf(";", colon) + 1 || css.length + 1;
    const declare = propertyBefore(css, start, colon);
    start = end;
    if (!declare) continue;
    const text = css.slice(colon + 1, end - 1);
    const mark = text.indexOf("!");
    if (mark >= 0) style.important ??= new Style();
    const value = (mark < 0 ? text : text.slice(0, mark)).trim().toLowerCase();
    if (value !== "") declare(mark < 0 ? style : (style.important as Style), value);
  }
  return style;
}

function propertyBefore(css: string, from: number, colon: number): Declare | undefined {
  let start = colon;
  let end = colon;
  while (start > from && css.charCodeAt(start - 1) !== SEMICOLON) start--;
  while (start < end && isSpace(css.charCodeAt(start))) start++;
  while (end > start && isSpace(css.charCodeAt(end - 1))) end--;
  return PROPERTIES.find(css, start, end);
}

function isSpace(code: number): boolean {
  return code < 0x80 ? code === 0x20 || (code >= 0x09 && code <= 0x0d) : /\s/.test(String.fromCharCode(code));
}

export function withoutComments(css: string): string {
  return css.includes("/*") ? css.replace(/\/\*.*?(?:\*\/|$)/gs, "") : css;
}

/** `later` wins, except over what is important. */
export function cascade(earlier: Style | undefined, later: Style | undefined): Style | undefined {
  if (!earlier || !later) return earlier ?? later;
  const combined = earlier.overlaid(later);
  combined.important = cascade(earlier.important, later.important);
  return combined;
}

/** `value` is trimmed, in lower case and not empty. */
type Declare = (style: Style, value: string) => void;

const height: Declare = (style, value) => style.set(FLAT, style.has(FLAT) || pixels(value) <= 1);
const width: Declare = (style, value) => style.set(NARROW, style.has(NARROW) || pixels(value) <= 1);
const offset: Declare = (style, value) => style.set(FAR_OFF, style.has(FAR_OFF) || pixels(value) < OFF_SCREEN_PIXELS);
const backgroundImage: Declare = (style, value) => style.set(BACKGROUND_IMAGE, /url\(|gradient\(/.test(value));
const backgroundColour: Declare = (style, value) => {
  style.background = value === "none" ? "transparent" : parseColour(value);
};

const PROPERTIES = new NameTable(
  new Map(
    Object.entries<Declare>({
      display: (style, value) => style.set(UNDISPLAYED, value === "none"),
      visibility: (style, value) =>
        value === "inherit" || style.set(INVISIBLE, value === "hidden" || value === "collapse"),
      opacity: (style, value) => style.set(FADED, scaled(value, 1) < FAINTEST_OPACITY),
      height,
      "max-height": height,
      width,
      "max-width": width,
      overflow: (style, value) => style.set(CLIPS, value === "hidden" || value === "clip"),
      position: (style, value) => style.set(POSITIONED, value !== "static"),
      left: offset,
      top: offset,
      "text-indent": (style, value) => style.set(INDENTED_AWAY, pixels(value) < OFF_SCREEN_PIXELS),
      transform: (style, value) =>
        style.set(TRANSFORMED_AWAY, /scale[xy]?\(\s*0(?:\.0\d*)?\s*[,)]|translate[xy]?\(\s*-\d{4}/.test(value)),
      font(style, value) {
        style.fontSize = parseFontSize(value.split(/[\s/]+/).find(isSizeInShorthand) ?? "");
      },
      "font-size"(style, value) {
        style.fontSize = parseFontSize(value);
      },
      color(style, value) {
        style.colour = value === "inherit" || value === "currentcolor" ? "inherit" : parseColour(value);
      },
      background(style, value) {
        backgroundImage(style, value);
        backgroundColour(style, value);
      },
      "background-color": backgroundColour,
      "background-image": backgroundImage,
    }),
  ),
);

/** A number without a unit is the weight, unless it is zero. */
function isSizeInShorthand(word: string): boolean {
  return word === "0" || Boolean(LENGTH.exec(word)?.[2]);
}

function parseFontSize(value: string): FontSize {
  if (value === "inherit") return { factor: 1, pixels: 0 };
  const size = pixels(value);
  if (!(size >= 0)) return NORMAL_FONT;
  return /[\d.](?:em|ex|%)$/.test(value)
    ? { factor: size / NORMAL_FONT_PIXELS, pixels: 0 }
    : { factor: 0, pixels: size };
}

/** NaN for what is no length. */
function pixels(value: string): number {
  if (WHOLE_PIXELS.test(value)) return Number.parseInt(value, 10);
  const match = LENGTH.exec(value);
  if (!match) return Number.NaN;
  const number = Number(match[1]);
  return number === 0 ? 0 : number * (PIXELS_PER_UNIT.get(match[2] as string) ?? Number.NaN);
}
