// The MIME parser: finds the parts of a message.
import type { HeaderSection } from "./header-section.js";
import { readHeaders } from "./headers.js";
import { Latin1View } from "./latin1-view.js";
import { LIMIT_WORDS, MAX_DEPTH, MAX_PARTS, MAX_PARTS_WALKED, type ParseProblems, SPARE_PARTS } from "./limits.js";
import { MimePart } from "./part.js";
import type { HeaderReader } from "./part-headers.js";
import type { Headers, Part } from "./types.js";

export interface StructureOptions {
  readonly problems: ParseProblems;
  readonly headerReader: HeaderReader;
  readonly section: HeaderSection;
  readonly headers: Headers;
}

/** A part whose end has not been seen yet. */
interface OpenPart {
  readonly part: MimePart;
  readonly listed: boolean;
  /** The parent of what is inside: the part itself if it is listed. */
  readonly holder: Part | undefined;
  /** Each boundary that it listens for, with the outer part that had the same one. */
  readonly boundaries: Map<string, OpenPart | undefined>;
}

interface Delimiter {
  readonly owner: OpenPart;
  readonly boundary: string;
  readonly closes: boolean;
  readonly start: number;
  readonly nextLine: number;
}

/** How far to look for the real boundary, or for the real end of a header section that a stray line broke. */
const LOOKAHEAD_BYTES = 4096;
const CR = 0x0d;
const HYPHEN = 0x2d;
const APPARENT_DELIMITER = /^--(\S[^\r\n]*)\r\ncontent-/im;
const ATTACHED_MESSAGE = /^message\/(?:rfc822|global|news)$/;

/** Every part of a message, depth first. One pass finds the delimiters of all levels, so depth costs nothing. */
export function readStructure(raw: Buffer, options: StructureOptions): Part[] {
  return new MimeParser(raw, options).run();
}

class MimeParser {
  readonly #raw: Buffer;
  readonly #text: Latin1View;
  readonly #options: StructureOptions;
  readonly #listed: MimePart[] = [];
  readonly #unlistedLeaves: MimePart[] = [];
  readonly #open: OpenPart[] = [];
  readonly #owners = new Map<string, OpenPart>();
  #walked = 0;

  constructor(raw: Buffer, options: StructureOptions) {
    this.#raw = raw;
    this.#text = new Latin1View(raw);
    this.#options = options;
  }

  run(): Part[] {
    let position = this.#enter(0);
    while (this.#owners.size > 0 && this.#walked < MAX_PARTS_WALKED) {
      const delimiter = this.#nextDelimiter(position);
      if (!delimiter) break;
      position = this.#pass(delimiter);
    }
    this.#closeInside(undefined, this.#raw.length);
    if (this.#walked === 1) return this.#listed;

    const largest = this.#unlistedLeaves.sort((a, b) => b.end - b.bodyStart - (a.end - a.bodyStart));
    return this.#listed.concat(largest.slice(0, SPARE_PARTS)).sort((a, b) => a.start - b.start);
  }

  /** Returns where the search for the next delimiter goes on. */
  #pass({ owner, boundary, closes, start, nextLine }: Delimiter): number {
    this.#closeInside(owner, start - (this.#raw[start - 2] === CR ? 2 : 1));
    if (closes) {
      this.#release(owner);
      return nextLine;
    }
    if (owner.boundaries.size > 1 && boundary === declaredBoundary(owner.part)) {
      this.#release(owner);
      this.#listen(owner, boundary);
    }
    owner.part.isLeaf = false;
    return this.#enter(nextLine);
  }

  /** Opens the part at `start`, and the message inside it if it holds one. Returns the start of the last body. */
  #enter(start: number): number {
    let position = start;
    while (true) {
      const opened = this.#openPart(position);
      const { part } = opened;
      position = part.bodyStart;
      if (part.type.startsWith("multipart/")) this.#listenForBoundaries(opened);
      if (!ATTACHED_MESSAGE.test(part.type) || this.#walked >= MAX_PARTS_WALKED) return position;
      if (part.encoding === "base64" || part.encoding === "quoted-printable") return position;
      part.isLeaf = false;
    }
  }

  #openPart(start: number): OpenPart {
    const { limitsHit } = this.#options.problems;
    const parent = this.#open.at(-1)?.holder;
    const { headers, bodyStart } = this.#readHeaders(start);
    const part = new MimePart(this.#raw, { headers, parent, start, bodyStart });
    const tooMany = ++this.#walked > MAX_PARTS;
    const tooDeep = this.#open.length > MAX_DEPTH;
    if (tooMany) limitsHit.add(LIMIT_WORDS.parts);
    if (tooDeep) limitsHit.add(LIMIT_WORDS.depth);
    const listed = !tooMany && !tooDeep;
    if (listed) this.#listed.push(part);
    const opened: OpenPart = { part, listed, holder: listed ? part : parent, boundaries: new Map() };
    this.#open.push(opened);
    return opened;
  }

  #readHeaders(start: number): { headers: Headers; bodyStart: number } {
    const { headerReader, problems } = this.#options;
    const isRoot = this.#walked === 0;
    const isDelimiter = (lineStart: number): boolean => this.#delimiterAt(lineStart) !== undefined;
    const { fields, end, bodyStart } = isRoot
      ? this.#options.section
      : headerReader.read(this.#text, start, isDelimiter);
    const headers = isRoot ? this.#options.headers : readHeaders(fields);
    if (bodyStart > end || end === this.#text.length || isDelimiter(end)) return { headers, bodyStart };

    // Mail programs read on to the empty line, and obey the MIME fields that they find before it.
    problems.defects.add("a header section that ends without an empty line");
    const ahead = this.#text.slice(end, end + LOOKAHEAD_BYTES);
    const rest = ahead.slice(0, ahead.indexOf("\r\n\r\n") + 2);
    if (fields.length === 0 || /^--/m.test(rest) || !/^content-t[\w-]+:/im.test(rest)) return { headers, bodyStart };
    return {
      headers: readHeaders(fields.concat(headerReader.essentialFields(rest))),
      bodyStart: end + rest.length + 2,
    };
  }

  #listenForBoundaries(opened: OpenPart): void {
    const declared = declaredBoundary(opened.part);
    if (declared) this.#listen(opened, declared);
    const ahead = this.#text.slice(opened.part.bodyStart, opened.part.bodyStart + LOOKAHEAD_BYTES);
    if (declared && ahead.includes(`--${declared}`)) return;
    const apparent = APPARENT_DELIMITER.exec(ahead)?.[1]?.trimEnd();
    if (!apparent || this.#owners.has(apparent)) return;
    this.#options.problems.defects.add("a multipart that does not declare the boundary it uses");
    this.#listen(opened, apparent);
  }

  #listen(opened: OpenPart, boundary: string): void {
    opened.boundaries.set(boundary, this.#owners.get(boundary));
    this.#owners.set(boundary, opened);
  }

  #release({ boundaries }: OpenPart): void {
    for (const [boundary, outer] of boundaries) {
      if (outer) this.#owners.set(boundary, outer);
      else this.#owners.delete(boundary);
    }
    boundaries.clear();
  }

  #closeInside(owner: OpenPart | undefined, end: number): void {
    for (let inner = this.#open.at(-1); inner && inner !== owner; inner = this.#open.at(-1)) {
      this.#open.pop();
      const { part } = inner;
      // The line break before a delimiter belongs to it, even if it also ended a header section or a delimiter.
      part.end = end;
      part.bodyStart = Math.min(part.bodyStart, end);
      part.start = Math.min(part.start, end);
      if (part.isLeaf && part.type.startsWith("multipart/")) {
        this.#options.problems.defects.add("a multipart without parts");
        part.type = "text/plain";
      } else if (inner.boundaries.size > 0 && this.#walked < MAX_PARTS_WALKED) {
        this.#options.problems.defects.add("a multipart without its closing boundary");
      }
      this.#release(inner);
      if (part.isLeaf && !inner.listed) this.#unlistedLeaves.push(part);
    }
  }

  #nextDelimiter(lineStart: number): Delimiter | undefined {
    let position = lineStart;
    do {
      const delimiter = this.#delimiterAt(position);
      if (delimiter) return delimiter;
      position = this.#text.indexOf("\n--", position) + 1;
    } while (position > 0);
    return undefined;
  }

  #delimiterAt(start: number): Delimiter | undefined {
    if (start + 1 >= this.#raw.length || this.#raw[start] !== HYPHEN || this.#raw[start + 1] !== HYPHEN)
      return undefined;
    const written = this.#text.lineAt(start);
    const line = written.slice(2).trimEnd();
    const closes = line.endsWith("--") && !this.#owners.has(line);
    const boundary = closes ? line.slice(0, -2) : line;
    const owner = this.#owners.get(boundary);
    return owner && { owner, boundary, closes, start, nextLine: start + written.length };
  }
}

/** One character per byte, like the text that is searched for it. */
function declaredBoundary(part: Part): string {
  const boundary = part.parameters.get("boundary") ?? "";
  return (/[^\0-\x7f]/.test(boundary) ? Buffer.from(boundary).toString("latin1") : boundary).trimEnd();
}
