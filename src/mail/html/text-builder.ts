const GAPS = ["", " ", "\n", "\n\n"] as const;
export const SPACE = 1;
export const LINE = 2;
export const PARAGRAPH = 3;
export type Gap = 0 | typeof SPACE | typeof LINE | typeof PARAGRAPH;

/** Any white space but a lone plain space. */
const UNTIDY_SPACE = /\s{2,}|[^\S ]/g;

/** Trimmed, and with single spaces. */
export function tidy(piece: string): string {
  return piece.trim().replace(UNTIDY_SPACE, " ");
}

/** Joins text as a browser lays it out: white space collapses, and the widest gap between two words wins. */
export class TextBuilder {
  text = "";
  #gap: Gap = 0;

  /** `words` is the piece made `tidy`. */
  add(piece: string, words: string): void {
    if (words === "") {
      if (piece !== "") this.separate(SPACE);
      return;
    }
    if (piece.charCodeAt(0) !== words.charCodeAt(0)) this.separate(SPACE);
    this.addVerbatim(words);
    if (piece.charCodeAt(piece.length - 1) !== words.charCodeAt(words.length - 1)) this.#gap = SPACE;
  }

  addVerbatim(piece: string): void {
    this.text += this.text === "" ? piece : GAPS[this.#gap] + piece;
    this.#gap = 0;
  }

  separate(gap: Gap): void {
    if (gap > this.#gap) this.#gap = gap;
  }

  breakLine(): void {
    this.#gap = this.#gap >= LINE ? PARAGRAPH : LINE;
  }
}
