export interface Quantity {
  value: number;
  /** What the suffix says the number measures; `k`, `m` and `g` say nothing. */
  unit: "none" | "seconds" | "bytes";
}

const MINUTE = 60;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

const SUFFIXES = new Map<string, Quantity>([
  ["", { value: 1, unit: "none" }],
  ["k", { value: 1e3, unit: "none" }],
  ["m", { value: 1e6, unit: "none" }],
  ["g", { value: 1e9, unit: "none" }],
  ["kb", { value: 2 ** 10, unit: "bytes" }],
  ["mb", { value: 2 ** 20, unit: "bytes" }],
  ["gb", { value: 2 ** 30, unit: "bytes" }],
  ["ms", { value: 1e-3, unit: "seconds" }],
  ["s", { value: 1, unit: "seconds" }],
  ["ks", { value: 1e3, unit: "seconds" }],
  ["min", { value: MINUTE, unit: "seconds" }],
  ["h", { value: HOUR, unit: "seconds" }],
  ["d", { value: DAY, unit: "seconds" }],
  ["w", { value: 7 * DAY, unit: "seconds" }],
  ["y", { value: 365 * DAY, unit: "seconds" }],
]);

const DECIMAL = /^(-?\d+(?:\.\d*)?(?:e[+-]?\d+)?)([a-z]*)$/;
const HEXADECIMAL = /^(-?)0x([\da-f]+)$/;

/** Reads `12`, `-1.5e3`, `0xff`, `10min` or `35mb`. Anything else is not a number. */
export function parseQuantity(word: string): Quantity | undefined {
  const lowerCase = word.toLowerCase();
  const [, sign, hexDigits] = HEXADECIMAL.exec(lowerCase) ?? [];
  if (hexDigits) return { value: Number.parseInt(sign + hexDigits, 16), unit: "none" };

  const [, digits, suffix = ""] = DECIMAL.exec(lowerCase) ?? [];
  const scale = SUFFIXES.get(suffix);
  if (!digits || !scale) return undefined;
  // Dividing gives the nearest double (9ms is 0.009); multiplying by 0.001 does not.
  const value = suffix === "ms" ? Number(digits) / 1000 : Number(digits) * scale.value;
  return { value, unit: scale.unit };
}
