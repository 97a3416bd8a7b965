/** Holds most header sections. */
const WINDOW_BYTES = 4096;

/**
 * Bytes as text, a character for each, of which only a window is ever copied. Searching and slicing a string costs a
 * fraction of a call into Buffer, which counts when there are millions of lines.
 */
export class Latin1View {
  readonly length: number;
  readonly #bytes: Buffer;
  #window = "";
  #start = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
    this.length = bytes.length;
  }

  slice(start: number, end: number): string {
    if (start < this.#start || Math.min(end, this.length) > this.#start + this.#window.length) {
      this.#window = this.#bytes.toString("latin1", start, Math.max(end, start + WINDOW_BYTES));
      this.#start = start;
    }
    return this.#window.slice(start - this.#start, end - this.#start);
  }

  indexOf(text: string, from: number): number {
    const index = from < this.#start ? -1 : this.#window.indexOf(text, from - this.#start);
    return index < 0 ? this.#bytes.indexOf(text, from, "latin1") : this.#start + index;
  }

  /** With its line break. */
  lineAt(start: number): string {
    return this.slice(start, this.indexOf("\n", start) + 1 || this.length);
  }
}
