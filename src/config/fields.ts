// The field types from which each part builds its schema.
import * as z from "zod";
import { readAddress, readDomain, readNetwork } from "./names.js";
import { foldName, nearest } from "./suggest.js";
import { parseQuantity, type Quantity } from "./ucl/number.js";

/** Fields whose meaning depends on how or where the value was written. The loader hands them the text. */
export const fieldKinds = z.registry<{ kind: "written" | "path" }>();

/** A field that `read` turns into its normal form, or refuses by returning undefined. */
export function readWith<Output>(expected: string, read: (written: string) => Output | undefined) {
  const field = z.union([z.string(), z.number(), z.boolean()], { error: `expected ${expected}` });
  return field
    .transform((input, context): Output => {
      const output = read(String(input).trim());
      if (output !== undefined) return output;
      context.addIssue({ code: "custom", message: `expected ${expected}` });
      return z.NEVER;
    })
    .register(fieldKinds, { kind: "written" });
}

function readAmount(written: string, unit: Quantity["unit"]): number | undefined {
  const quantity = parseQuantity(written.replace(/(?<=\d) (?=[a-z])/i, ""));
  if (!quantity || (quantity.unit !== unit && quantity.unit !== "none")) return undefined;
  return quantity.value >= 0 && Number.isFinite(quantity.value) ? quantity.value : undefined;
}

function readSeconds(written: string): number | undefined {
  // To UCL `10m` is ten million, which nobody means by a time.
  return /[kmg]$/i.test(written) ? undefined : readAmount(written, "seconds");
}

function readBytes(written: string): number | undefined {
  const amount = readAmount(written, "bytes");
  return amount === undefined ? undefined : Math.round(amount);
}

function readFlag(written: string): boolean | undefined {
  if (/^(true|yes|on)$/i.test(written)) return true;
  return /^(false|no|off)$/i.test(written) ? false : undefined;
}

export const seconds = readWith("a time such as 30s, 10min, 2h or 7d", readSeconds).pipe(z.number());

export const bytes = readWith("a size such as 512kb or 35mb", readBytes).pipe(z.number());

export const flag = readWith("true or false", readFlag);

/** The loader gives any string field a bare number or boolean as it was written: `007` stays "007". */
export const text = z.string();

export const threshold = z.number({ error: "expected a score, or null to turn the action off" }).nullable();

export const domainName = readWith("a domain name such as example.org", readDomain);

export const mailAddress = readWith("a mail address such as kim@example.org", readAddress);

export const network = readWith("an IP address or a network such as 192.0.2.0/24 or 2001:db8::/32", readNetwork);

export const addressPattern = text
  .trim()
  .toLowerCase()
  .regex(/^[^\s@/]*@[^\s@/]+$/, { error: 'expected an address, or "@example.org" for a whole domain' });

export const hostAndPort = text
  .trim()
  .regex(/^[^/]+:\d{1,5}$/, { error: 'expected host:port, such as "127.0.0.1:25"' });

export const socketAddress = text
  .trim()
  .regex(/^\/|.:\d{1,5}$/, { error: 'expected host:port, such as "127.0.0.1:25", or the path of a socket' });

/** The loader resolves a relative path against the folder of the file in which it is written. */
export const filePath = z
  .string()
  .regex(/^[^\p{Cc}]+$/u, { error: "expected the path of a file" })
  .register(fieldKinds, { kind: "path" });

/** One value, an array or a repeated key; always gives an array. */
export function listOf<Item extends z.ZodType>(item: Item) {
  return z.preprocess((input) => (Array.isArray(input) || input === undefined ? input : [input]), z.array(item));
}

/** One of `values`, in any letter case and with space, underscore and hyphen alike. */
export function oneOf<const Value extends string>(values: readonly Value[]) {
  const choices = values.map((value) => `"${value}"`).join(", ");
  const describe = ({ input }: { input?: unknown }): string => {
    const meant = typeof input === "string" ? nearest(input, values) : undefined;
    return `expected one of ${choices}${meant ? `. Did you mean "${meant}"?` : ""}`;
  };
  const respell = (input: unknown): unknown =>
    values.find((value) => typeof input === "string" && foldName(value) === foldName(input)) ?? input;
  return z.preprocess(respell, z.enum(values, { error: describe }));
}

/** `list "a@b" { }` or `domain { example.org { } }`. The loader merges sections whose names normalise alike. */
export function namedSections<Name extends z.ZodType<string>, Section extends z.ZodType>(name: Name, section: Section) {
  return z.record(name, section).prefault({} as never);
}
