import { type HeaderSection, readHeaderSection } from "./header-section.js";
import { Latin1View } from "./latin1-view.js";
import { LIMIT_WORDS, MAX_ESSENTIAL_FIELD_BYTES, MAX_HEADER_BYTES, type ParseProblems } from "./limits.js";
import type { HeaderField } from "./types.js";

const ESSENTIAL_FIELD =
  /(?<![^\n])(content-(?:type|transfer-encoding|disposition)|from|sender|reply-to|to|subject|date|message-id)[ \t]*:/gi;
const FIELD_END = /\n(?![ \t])/g;
const FIELD_LINE = /^[ \t]|:/;
/** A second From or Subject is evidence; more of them add nothing. */
const COPIES_KEPT = 2;
const FIRST_WINDOW_BYTES = 16 * 1024;

/** Reads the header sections of one message within its budget of bytes. */
export class HeaderReader {
  readonly #raw: Buffer;
  readonly #problems: ParseProblems;
  #budget = MAX_HEADER_BYTES;
  #essentialBudget = MAX_HEADER_BYTES;

  constructor(raw: Buffer, problems: ParseProblems) {
    this.#raw = raw;
    this.#problems = problems;
  }

  /** The message's own section, usually without a look at the body. */
  readFirst(): HeaderSection {
    const section = readHeaderSection(this.#raw, 0, Math.min(this.#raw.length, FIRST_WINDOW_BYTES));
    if (section.bodyStart === section.end) return this.read(new Latin1View(this.#raw), 0, () => false);
    this.#budget -= section.end;
    return section;
  }

  /** `text` is the whole message. A delimiter ends the section even if it looks like a field. */
  read(text: Latin1View, start: number, isDelimiter: (lineStart: number) => boolean): HeaderSection {
    let end = start;
    let line = text.lineAt(end);
    while (FIELD_LINE.test(line) && !isDelimiter(end)) {
      end += line.length;
      line = text.lineAt(end);
    }
    const bodyStart = line === "\r\n" ? end + 2 : end;
    if (end - start <= this.#budget) {
      this.#budget -= end - start;
      return readHeaderSection(this.#raw, start, bodyStart);
    }

    this.#problems.limitsHit.add(LIMIT_WORDS.headerBytes);
    // The last field within the budget may be cut short.
    const first = readHeaderSection(this.#raw, start, start + this.#budget).fields.slice(0, -1);
    const rest = first.reduce((position, field) => position + field.raw.length, start);
    this.#budget = 0;
    return { fields: first.concat(this.essentialFields(text.slice(rest, end))), end, bodyStart };
  }

  /** Picks the fields that say who wrote a message and how to read it. */
  essentialFields(section: string): HeaderField[] {
    const fields: HeaderField[] = [];
    const copies = new Map<string, number>();
    for (const match of section.matchAll(ESSENTIAL_FIELD)) {
      if (this.#essentialBudget <= 0) break;
      const name = (match[1] ?? "").toLowerCase();
      const count = copies.get(name) ?? 0;
      if (count >= COPIES_KEPT) continue;
      copies.set(name, count + 1);
      FIELD_END.lastIndex = match.index;
      const whole = section.slice(match.index, FIELD_END.test(section) ? FIELD_END.lastIndex : undefined);
      const raw = whole.length > MAX_ESSENTIAL_FIELD_BYTES ? shorten(name, whole) : whole;
      this.#essentialBudget -= raw.length;
      fields.push({ name, raw });
    }
    return fields;
  }
}

/** Keeps both ends of the value, since the padding may come before or after what counts. */
function shorten(name: string, raw: string): string {
  const value = raw.slice(raw.indexOf(":") + 1).trim();
  const half = MAX_ESSENTIAL_FIELD_BYTES / 2;
  const kept = value.length > 2 * half ? `${value.slice(0, half)} ${value.slice(-half)}` : value;
  return `${name}: ${kept}\r\n`;
}
