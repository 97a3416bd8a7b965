import { fail, type Origin } from "../error.js";

const BLANKS_OR_LINE_COMMENT = /[\s\u200b]+|#[^\n]*/y;
const COMMENT_MARK = /\/\*|\*\/|"[^"\n]*"/g;

/** A position in the text of one file. */
export class Cursor {
  offset = 0;
  line = 1;

  constructor(
    private readonly text: string,
    readonly file: string,
  ) {}

  get origin(): Origin {
    return { file: this.file, line: this.line };
  }

  /** The next character, or "" at the end. */
  get next(): string {
    return this.text.charAt(this.offset);
  }

  /** Syntax errors never quote the text: it may be part of a password. */
  fail(problem: string): never {
    return fail(this.origin, problem);
  }

  /** Matches a sticky pattern here, or a global one from here on, and stays in place. */
  peek(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.offset;
    return pattern.exec(this.text) ?? undefined;
  }

  /** As `peek`, and moves past the match. */
  take(pattern: RegExp): RegExpExecArray | undefined {
    const match = this.peek(pattern);
    if (match) this.moveTo(match.index + match[0].length);
    return match;
  }

  /** Moves past `literal` if it comes next. */
  skip(literal: string): boolean {
    const found = this.text.startsWith(literal, this.offset);
    if (found) this.moveTo(this.offset + literal.length);
    return found;
  }

  /** Runs `read`, and goes back to where it began if that gives undefined. */
  attempt<Result>(read: () => Result | undefined): Result | undefined {
    const { offset, line } = this;
    const result = read();
    if (result === undefined) {
      this.offset = offset;
      this.line = line;
    }
    return result;
  }

  /** Moves past blanks and comments, and says whether a line ended among them. */
  skipBlanks(): boolean {
    const startLine = this.line;
    while (this.take(BLANKS_OR_LINE_COMMENT) || this.skipBlockComment());
    return this.line > startLine;
  }

  private skipBlockComment(): boolean {
    if (!this.skip("/*")) return false;
    const opened = this.origin;
    for (let depth = 1; depth > 0; ) {
      const mark = this.take(COMMENT_MARK)?.[0];
      if (!mark) fail(opened, "this /* comment is never closed. End it with */, or put a value with /* in quotes.");
      if (mark === "/*") depth++;
      if (mark === "*/") depth--;
    }
    return true;
  }

  private moveTo(offset: number): void {
    for (; this.offset < offset; this.offset++) {
      if (this.text[this.offset] === "\n") this.line++;
    }
  }
}
