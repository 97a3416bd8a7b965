import type { HeaderSection } from "./header-section.js";
import { readHeaders } from "./headers.js";
import type { ParseProblems } from "./limits.js";
import { collectLinks } from "./links.js";
import { HeaderReader } from "./part-headers.js";
import { readStructure } from "./structure.js";
import { isBodyText, type ReadText, readTexts } from "./texts.js";
import type { Headers, Link, Mailbox, Message, Part, TextPart } from "./types.js";

/** Reads the header section now and everything else on first use. `raw` has CRLF line ends. Never throws. */
export function parseMessage(raw: Buffer): Message {
  return new LazyMessage(raw);
}

class LazyMessage implements Message {
  readonly raw: Buffer;
  readonly headers: Headers;
  readonly #problems: ParseProblems = { limitsHit: new Set(), defects: new Set() };
  readonly #headerReader: HeaderReader;
  readonly #section: HeaderSection;
  #subject: string | undefined;
  #from: Mailbox | undefined;
  #parts: Part[] | undefined;
  #read: ReadText[] | undefined;
  #texts: TextPart[] | undefined;
  #attachments: Part[] | undefined;
  #links: Link[] | undefined;

  constructor(raw: Buffer) {
    this.raw = raw;
    this.#headerReader = new HeaderReader(raw, this.#problems);
    this.#section = this.#headerReader.readFirst();
    this.headers = readHeaders(this.#section.fields);
  }

  get subject(): string {
    this.#subject ??= this.headers.get("subject") ?? "";
    return this.#subject;
  }

  get from(): Mailbox | undefined {
    this.#from ??= this.headers.addresses("from")[0];
    return this.#from;
  }

  get parts(): readonly Part[] {
    return this.#readParts();
  }

  get texts(): readonly TextPart[] {
    this.#texts ??= this.#readTexts().map(({ textPart }) => textPart);
    return this.#texts;
  }

  get attachments(): readonly Part[] {
    this.#attachments ??= this.parts.filter((part) => part.isLeaf && !isBodyText(part));
    return this.#attachments;
  }

  get links(): readonly Link[] {
    return this.#readLinks();
  }

  get limitsHit(): readonly string[] {
    // Any stage can hit a limit, and this is the last of them.
    this.#readLinks();
    return [...this.#problems.limitsHit];
  }

  get defects(): readonly string[] {
    this.#readParts();
    return [...this.#problems.defects];
  }

  #readParts(): Part[] {
    this.#parts ??= readStructure(this.raw, {
      headerReader: this.#headerReader,
      section: this.#section,
      headers: this.headers,
      problems: this.#problems,
    });
    return this.#parts;
  }

  #readTexts(): ReadText[] {
    this.#read ??= readTexts(this.parts.filter(isBodyText), this.#problems);
    return this.#read;
  }

  #readLinks(): Link[] {
    this.#links ??= collectLinks(
      [...this.#readTexts().map(({ linkSource }) => linkSource), { runningText: this.subject }],
      this.#problems,
    );
    return this.#links;
  }
}
