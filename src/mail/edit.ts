import { readHeaderSection } from "./header-section.js";
import type { HeaderField } from "./types.js";

const CRLF = Buffer.from("\r\n");

/** A message being edited. Whatever is not replaced keeps its bytes. */
export interface Draft {
  readonly fields: readonly HeaderField[];
  /** False when the fields are not followed by an empty line. smtpd judges such mail; we do not repair it. */
  readonly hasSeparator: boolean;
  readonly body: readonly Buffer[];
}

export function draftOf(raw: Buffer): Draft {
  const { fields, end, bodyStart } = readHeaderSection(raw);
  return { fields, hasSeparator: bodyStart > end, body: [raw.subarray(bodyStart)] };
}

export function piecesOf({ fields, hasSeparator, body }: Draft): Buffer[] {
  const head = Buffer.from(fields.map(({ raw }) => raw).join(""), "latin1");
  return hasSeparator ? [head, CRLF, ...body] : [head, ...body];
}

export function prepend({ fields, hasSeparator, body }: Draft, added: readonly HeaderField[]): Draft {
  return { fields: added.concat(fields), hasSeparator, body };
}

export function without(draft: Draft, unwanted: (field: HeaderField, index: number) => boolean): Draft {
  return { ...draft, fields: draft.fields.filter((field, index) => !unwanted(field, index)) };
}

/** What follows the colon, with its folding but without the space around it. */
export function rawValue({ raw }: HeaderField): string {
  // Not trim(): it would take the byte 0xA0, which ends many UTF-8 characters, for a space.
  let [start, end] = [raw.indexOf(":") + 1, raw.length];
  while (start < end && raw.charCodeAt(start) <= 0x20) start++;
  while (end > start && raw.charCodeAt(end - 1) <= 0x20) end--;
  return raw.slice(start, end);
}
