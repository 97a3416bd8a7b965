import { parseAddresses } from "./addresses.js";
import { decodeHeaderBytes } from "./charsets.js";
import { decodeWords } from "./encoded-words.js";
import { remember } from "./remember.js";
import type { HeaderField, Headers, Mailbox } from "./types.js";

const BLANK = " \t\r\n";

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
  #mailboxes: Map<HeaderField, Mailbox[]> | undefined;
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
    return this.#named(name).flatMap((field) => {
      this.#mailboxes ??= new Map();
      return remember(this.#mailboxes, field, () => parseAddresses(this.#unicode(field)));
    });
  }

  #named(name: string): readonly HeaderField[] {
    if (!this.#byName) {
      this.#byName = new Map();
      for (const field of this.fields) remember(this.#byName, field.name, () => []).push(field);
    }
    return this.#byName.get(name.toLowerCase()) ?? [];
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
  while (start < end && BLANK.includes(raw.charAt(start))) start++;
  while (end > start && BLANK.includes(raw.charAt(end - 1))) end--;
  return raw.slice(start, end).replace(/[\r\n]+/g, "");
}
