const GAPS = ["", " ", "\n", "\n\n"] as const;
export const SPACE = 1;
export const LINE = 2;
export const PARAGRAPH = 3;
export type Gap = 0 | typeof SPACE | typeof LINE | typeof PARAGRAPH;

/** Any white space but a lone plain space. */
const UNTIDY_SPACE = /\s{2,}|[^\S ]/g;

/** Joins text as a browser lays it out: white space collapses, and the widest gap between two words wins. */
export class TextBuilder {
  text = "";
  #gap: Gap = 0;

  add(piece: string): void {
    const words = piece.trim();
    if (words === "") {
      if (piece !== "") this.separate(SPACE);
      return;
    }
    if (piece[0] !== words[0]) this.separate(SPACE);
    this.addVerbatim(words.replace(UNTIDY_SPACE, " "));
    if (piece[piece.length - 1] !== words[words.length - 1]) this.#gap = SPACE;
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
