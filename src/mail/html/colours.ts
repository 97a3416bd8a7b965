/** Red, green and blue in one number. "unknown" is a colour that we cannot read, or an image: it hides nothing. */
export type Colour = number | "transparent" | "unknown";

export const BLACK = 0x000000;
export const WHITE = 0xffffff;
export const LINK_BLUE = 0x0000ee;

/** The basic names, and those that pass for white. */
const NAMED: ReadonlyMap<string, Colour> = new Map(
  Object.entries<Colour>({
    transparent: "transparent",
    black: BLACK,
    white: WHITE,
    silver: 0xc0c0c0,
    gray: 0x808080,
    grey: 0x808080,
    maroon: 0x800000,
    red: 0xff0000,
    purple: 0x800080,
    fuchsia: 0xff00ff,
    green: 0x008000,
    lime: 0x00ff00,
    olive: 0x808000,
    yellow: 0xffff00,
    navy: 0x000080,
    blue: 0x0000ff,
    teal: 0x008080,
    aqua: 0x00ffff,
    orange: 0xffa500,
    snow: 0xfffafa,
    ivory: 0xfffff0,
    azure: 0xf0ffff,
    mintcream: 0xf5fffa,
    ghostwhite: 0xf8f8ff,
    floralwhite: 0xfffaf0,
    whitesmoke: 0xf5f5f5,
  }),
);

/** The sum of the channels' differences below which the eye finds no letters. */
const FAINTEST_CONTRAST = 24;
export const FAINTEST_OPACITY = 0.05;

/** `value` is trimmed and in lower case. */
export function parseColour(value: string): Colour {
  if (/^#?[0-9a-f]{6}(?:ff)?$/.test(value)) return hexadecimal(value, value.startsWith("#") ? 1 : 0, 6, 1);
  if (/^#[0-9a-f]{3}f?$/.test(value)) return hexadecimal(value, 1, 3, 2);
  if (/^#(?:[0-9a-f]{3}0|[0-9a-f]{6}00)$/.test(value)) return "transparent";
  if (value.startsWith("rgb")) return parseRgb(value);
  return NAMED.get(value) ?? "unknown";
}

export function blendsIn(text: Colour, background: Colour): boolean {
  if (text === "transparent") return true;
  if (typeof text !== "number" || typeof background !== "number") return false;
  const red = Math.abs(((text >> 16) & 0xff) - ((background >> 16) & 0xff));
  const green = Math.abs(((text >> 8) & 0xff) - ((background >> 8) & 0xff));
  return red + green + Math.abs((text & 0xff) - (background & 0xff)) < FAINTEST_CONTRAST;
}

/** The number that `count` digits spell, when each is written `times` times. */
function hexadecimal(text: string, start: number, count: number, times: 1 | 2): number {
  let number = 0;
  for (let position = start; position < start + count; position++) {
    const code = text.charCodeAt(position);
    const digit = code <= 0x39 ? code - 0x30 : code - 0x57;
    number = times === 1 ? number * 0x10 + digit : number * 0x100 + digit * 0x11;
  }
  return number;
}

function parseRgb(value: string): Colour {
  const [red, green, blue, alpha = "1"] = value.match(/[\d.]+%?/g) ?? [];
  if (red === undefined || green === undefined || blue === undefined) return "unknown";
  const opacity = scaled(alpha, 1);
  if (opacity < FAINTEST_OPACITY) return "transparent";
  if (opacity < 1) return "unknown";
  return (scaled(red, 255) << 16) | (scaled(green, 255) << 8) | scaled(blue, 255);
}

/** A number or a percentage, on a scale up to `full`. */
export function scaled(value: string, full: number): number {
  const number = Number.parseFloat(value);
  return Math.min(value.endsWith("%") ? (number * full) / 100 : number, full);
}
