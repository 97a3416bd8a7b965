import { parseAddresses, parseSenders } from "./addresses.js";
import { decodeHeaderBytes } from "./charsets.js";
import { decodeWords } from "./encoded-words.js";
import type { HeaderField, Headers, Mailbox } from "./types.js";

const SENDER_FIELD = /^(?:from|sender|reply-to)$/i;

const isBlank = (code: number): boolean => code === 0x20 || code === 0x09 || code === 0x0d || code === 0x0a;

/** Values are decoded when first asked for, and once. */
export function readHeaders(fields: readonly HeaderField[]): Headers {
  return new LazyHeaders(fields);
}

/** The first such field as Unicode with its encoded words intact, for fields that must be split before decoding. */
export function structuredValue(headers: Headers, name: string): string | undefined {
  const value = headers.raw(name)[0];
  return value === undefined ? undefined : decodeHeaderBytes(value, () => bodyCharset(headers));
}

/** The fields of one name, with what has been made of them so far. */
class FieldGroup {
  readonly fields: HeaderField[];
  unfolded: string[] | undefined;
  first: string | undefined;
  decoded: string[] | undefined;
  mailboxes: Mailbox[] | undefined;

  constructor(first: HeaderField) {
    this.fields = [first];
  }
}

class LazyHeaders implements Headers {
  readonly fields: readonly HeaderField[];
  #byName: Map<string, FieldGroup> | undefined;
  #bodyCharset: string | undefined;

  constructor(fields: readonly HeaderField[]) {
    this.fields = fields;
  }

  has(name: string): boolean {
    return this.#named(name) !== undefined;
  }

  get(name: string): string | undefined {
    const named = this.#named(name);
    if (named) named.first ??= this.#decode(unfoldedValue(named.fields[0] as HeaderField));
    return named?.first;
  }

  all(name: string): string[] {
    const named = this.#named(name);
    if (!named) return [];
    named.decoded ??= unfolded(named).map(this.#decode, this);
    return named.decoded.slice();
  }

  raw(name: string): string[] {
    const named = this.#named(name);
    return named ? unfolded(named).slice() : [];
  }

  addresses(name: string): Mailbox[] {
    const named = this.#named(name);
    if (!named) return [];
    named.mailboxes ??= this.#readMailboxes(unfolded(named), SENDER_FIELD.test(name) ? parseSenders : parseAddresses);
    return named.mailboxes.slice();
  }

  #named(name: string): FieldGroup | undefined {
    this.#byName ??= byName(this.fields);
    return this.#byName.get(name) ?? (hasCapitals(name) ? this.#byName.get(name.toLowerCase()) : undefined);
  }

  #decode(value: string): string {
    return decodeWords(this.#unicode(value)).trim();
  }

  #readMailboxes(values: readonly string[], parse: typeof parseAddresses): Mailbox[] {
    const read = (value: string): Mailbox[] => parse(this.#unicode(value));
    return values.length === 1 ? read(values[0] as string) : values.flatMap(read);
  }

  #unicode(value: string): string {
    return decodeHeaderBytes(value, () => {
      this.#bodyCharset ??= bodyCharset(this);
      return this.#bodyCharset;
    });
  }
}

function byName(fields: readonly HeaderField[]): Map<string, FieldGroup> {
  const named = new Map<string, FieldGroup>();
  for (const field of fields) {
    if (!named.get(field.name)?.fields.push(field)) named.set(field.name, new FieldGroup(field));
  }
  return named;
}

function hasCapitals(name: string): boolean {
  for (let index = 0; index < name.length; index++) {
    if (name.charCodeAt(index) >= 0x41 && name.charCodeAt(index) <= 0x5a) return true;
  }
  return false;
}

function unfolded(named: FieldGroup): string[] {
  named.unfolded ??= named.fields.map(unfoldedValue);
  return named.unfolded;
}

function bodyCharset(headers: Headers): string {
  return /charset=["']?([\w-]{1,40})/i.exec(headers.raw("content-type")[0] ?? "")?.[1] ?? "";
}

/** Trimmed, but not decoded. */
export function unfoldedValue({ raw }: HeaderField): string {
  let start = raw.indexOf(":") + 1;
  let end = raw.length;
  // Not trim(), which would take the byte 0xa0 off the end of a UTF-8 character.
  while (start < end && isBlank(raw.charCodeAt(start))) start++;
  while (end > start && isBlank(raw.charCodeAt(end - 1))) end--;
  const value = raw.slice(start, end);
  return value.includes("\r") || value.includes("\n") ? value.replace(/[\r\n]+/g, "") : value;
}
