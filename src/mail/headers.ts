import { parseAddresses } from "./addresses.js";
import { decodeHeaderBytes } from "./charsets.js";
import { decodeWords } from "./encoded-words.js";
import { remember } from "./remember.js";
import type { HeaderField, Headers, Mailbox } from "./types.js";

const NONE: readonly HeaderField[] = [];

const isBlank = (code: number): boolean => code === 0x20 || code === 0x09 || code === 0x0d || code === 0x0a;

/** Values are decoded when first asked for, and once. */
export function readHeaders(fields: readonly HeaderField[]): Headers {
  return new LazyHeaders(fields);
}

/** The first such field as Unicode with its encoded words intact, for fields that must be split before decoding. */
export function structuredValue(headers: Headers, name: string): string | undefined {
  const [value] = headers.raw(name);
  return value === undefined ? undefined : decodeHeaderBytes(value, () => bodyCharset(headers));
}

class LazyHeaders implements Headers {
  readonly fields: readonly HeaderField[];
  #byName: Map<string, HeaderField[]> | undefined;
  #decoded: Map<HeaderField, string> | undefined;
  #mailboxes: Map<string, Mailbox[]> | undefined;
  #bodyCharset: string | undefined;

  constructor(fields: readonly HeaderField[]) {
    this.fields = fields;
  }

  has(name: string): boolean {
    return this.#named(name).length > 0;
  }

  get(name: string): string | undefined {
    const field = this.#named(name)[0];
    return field && this.#decode(field);
  }

  all(name: string): string[] {
    return this.#named(name).map((field) => this.#decode(field));
  }

  raw(name: string): string[] {
    return this.#named(name).map(unfoldedValue);
  }

  addresses(name: string): Mailbox[] {
    this.#mailboxes ??= new Map();
    const read = (): Mailbox[] => this.#named(name).flatMap((field) => parseAddresses(this.#unicode(field)));
    return remember(this.#mailboxes, name, read).slice();
  }

  #named(name: string): readonly HeaderField[] {
    if (!this.#byName) {
      this.#byName = new Map();
      for (const field of this.fields) {
        if (!this.#byName.get(field.name)?.push(field)) this.#byName.set(field.name, [field]);
      }
    }
    return this.#byName.get(name) ?? (/[A-Z]/.test(name) ? this.#named(name.toLowerCase()) : NONE);
  }

  #decode(field: HeaderField): string {
    this.#decoded ??= new Map();
    return remember(this.#decoded, field, () => decodeWords(this.#unicode(field)).trim());
  }

  #unicode(field: HeaderField): string {
    return decodeHeaderBytes(unfoldedValue(field), () => {
      this.#bodyCharset ??= bodyCharset(this);
      return this.#bodyCharset;
    });
  }
}

function bodyCharset(headers: Headers): string {
  return /charset=["']?([\w-]{1,40})/i.exec(headers.raw("content-type")[0] ?? "")?.[1] ?? "";
}

function unfoldedValue({ raw }: HeaderField): string {
  let start = raw.indexOf(":") + 1;
  let end = raw.length;
  // Not trim(), which would take the byte 0xa0 off the end of a UTF-8 character.
  while (start < end && isBlank(raw.charCodeAt(start))) start++;
  while (end > start && isBlank(raw.charCodeAt(end - 1))) end--;
  return raw.slice(start, end).replace(/[\r\n]+/g, "");
}
