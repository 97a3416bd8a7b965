import { type Colour, FAINTEST_OPACITY, parseColour, scaled } from "./colours.js";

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
const RELEVANT_DECLARATION =
  /(?:^|;)\s*(display|visibility|opacity|(?:max-)?(?:height|width)|overflow|position|left|top|text-indent|transform|font(?:-size)?|color|background(?:-color|-image)?)\s*:([^;]*)/g;

export function parseStyle(declarations: string): Style {
  const style = new Style();
  const plain = withoutComments(declarations).toLowerCase();
  for (let match = RELEVANT_DECLARATION.exec(plain); match; match = RELEVANT_DECLARATION.exec(plain)) {
    const property = match[1] as string;
    const text = match[2] as string;
    const mark = text.indexOf("!");
    if (mark < 0) {
      declare(style, property, text.trim());
    } else {
      style.important ??= new Style();
      declare(style.important, property, text.slice(0, mark).trim());
    }
  }
  return style;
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

function declare(style: Style, property: string, value: string): void {
  if (value === "") return;
  switch (property) {
    case "display":
      style.set(UNDISPLAYED, value === "none");
      break;
    case "visibility":
      if (value !== "inherit") style.set(INVISIBLE, value === "hidden" || value === "collapse");
      break;
    case "opacity":
      style.set(FADED, scaled(value, 1) < FAINTEST_OPACITY);
      break;
    case "height":
    case "max-height":
      style.set(FLAT, style.has(FLAT) || pixels(value) <= 1);
      break;
    case "width":
    case "max-width":
      style.set(NARROW, style.has(NARROW) || pixels(value) <= 1);
      break;
    case "overflow":
      style.set(CLIPS, value === "hidden" || value === "clip");
      break;
    case "position":
      style.set(POSITIONED, value !== "static");
      break;
    case "left":
    case "top":
      style.set(FAR_OFF, style.has(FAR_OFF) || pixels(value) < OFF_SCREEN_PIXELS);
      break;
    case "text-indent":
      style.set(INDENTED_AWAY, pixels(value) < OFF_SCREEN_PIXELS);
      break;
    case "transform":
      style.set(TRANSFORMED_AWAY, /scale[xy]?\(\s*0(?:\.0\d*)?\s*[,)]|translate[xy]?\(\s*-\d{4}/.test(value));
      break;
    case "font":
      style.fontSize = parseFontSize(value.split(/[\s/]+/).find(isSizeInShorthand) ?? "");
      break;
    case "font-size":
      style.fontSize = parseFontSize(value);
      break;
    case "color":
      style.colour = value === "inherit" || value === "currentcolor" ? "inherit" : parseColour(value);
      break;
    default:
      declareBackground(style, property, value);
  }
}

function declareBackground(style: Style, property: string, value: string): void {
  if (property !== "background-color") style.set(BACKGROUND_IMAGE, /url\(|gradient\(/.test(value));
  if (property !== "background-image") style.background = value === "none" ? "transparent" : parseColour(value);
}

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
