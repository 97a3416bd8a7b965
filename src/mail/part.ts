import { structuredValue } from "./headers.js";
import { leadingToken, readParameters } from "./parameters.js";
import { decodeBase64End, decodeBase64Start, decodeTransfer } from "./transfer-encodings.js";
import type { Headers, Part } from "./types.js";

export interface PartOptions {
  readonly headers: Headers;
  readonly parent: Part | undefined;
  readonly start: number;
  readonly bodyStart: number;
}

const MEDIA_TYPE = /^[\w.+-]+\/[^/]+$/;
/** A smaller part is decoded whole, and once, whatever is wanted of it. */
const BIG_BYTES = 256 * 1024;

/** A part whose end, and whether it is a leaf, the MIME parser fills in later. */
export class MimePart implements Part {
  readonly headers: Headers;
  readonly parent: Part | undefined;
  readonly parameters: ReadonlyMap<string, string>;
  readonly encoding: string;
  readonly disposition: string;
  readonly filename: string | undefined;
  type: string;
  isLeaf = true;
  start: number;
  bodyStart: number;
  end: number;
  readonly #raw: Buffer;
  #content: Buffer | undefined;

  constructor(raw: Buffer, { headers, parent, start, bodyStart }: PartOptions) {
    this.#raw = raw;
    this.headers = headers;
    this.parent = parent;
    this.start = start;
    this.bodyStart = bodyStart;
    this.end = raw.length;

    const contentType = structuredValue(headers, "content-type") ?? "";
    const type = leadingToken(contentType);
    const defaultType = !type && parent?.type === "multipart/digest" ? "message/rfc822" : "text/plain";
    this.type = MEDIA_TYPE.test(type) ? type : defaultType;
    this.parameters = readParameters(contentType);
    this.encoding = leadingToken(headers.raw("content-transfer-encoding")[0] ?? "") || "7bit";

    const disposition = structuredValue(headers, "content-disposition") ?? "";
    this.disposition = dispositionOf(leadingToken(disposition));
    this.filename =
      (disposition && readParameters(disposition).get("filename")) || this.parameters.get("name") || undefined;
  }

  content(): Buffer {
    this.#content ??= decodeTransfer(this.#raw.subarray(this.bodyStart, this.end), this.encoding);
    return this.#content;
  }

  /** The body, if it is a lot of base64 that nobody has decoded. */
  get bigBase64(): Buffer | undefined {
    const isBig = this.encoding === "base64" && this.end - this.bodyStart > BIG_BYTES && !this.#content;
    return isBig ? this.#raw.subarray(this.bodyStart, this.end) : undefined;
  }
}

/** The first `length` bytes of a part's content. The rest of a big attachment is not decoded for this. */
export function contentStart(part: Part, length: number): Buffer {
  const encoded = part instanceof MimePart && part.bigBase64;
  return (encoded ? decodeBase64Start(encoded, length) : part.content()).subarray(0, length);
}

/** Likewise the last. */
export function contentEnd(part: Part, length: number): Buffer {
  const encoded = part instanceof MimePart && part.bigBase64;
  return (encoded ? decodeBase64End(encoded, length) : part.content()).subarray(-length);
}

/** An unknown disposition counts as none: some mail programs show such a part, so it has to be read. */
function dispositionOf(token: string): string {
  return token === "inline" || token === "attachment" ? token : "";
}

const ATTACHED_TYPE = /^(message\/(rfc822|global)|text\/rfc822-headers|message\/global-headers)$/;

/** Whether the message's author wrote this part: it is not inside a message that is returned or forwarded. */
export function isAuthorsPart({ parent }: Part): boolean {
  return parent === undefined || (!ATTACHED_TYPE.test(parent.type) && isAuthorsPart(parent));
}
