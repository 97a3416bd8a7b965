// Makes inputs from seeds. All are strings with a character for each byte.

const MARKS = [
  ..." \t\n\r\0\"'\\<>()[]{},;:=@#&%?/|.-+*$01aA\x80\xff",
  "\r\n",
  "\r\n ",
  "\xe2\x80\xa8",
  "\xef\xbb\xbf",
];
const VALUES = ["", "0", "-1", "1e999", "4294967296", "9".repeat(20), "null", "[]", '{"toString":0}', "constructor"];
const NUMBERS = ["\0\0\0\0", "\xff\xff\xff\xff", "\xff\xff\xff\x7f", "\0\0\0\x80", "\xff\xff", "\0\0", "\x01\0"];

export class Mutator {
  #state;
  #seeds;
  #words;

  constructor(seed, seeds, words = []) {
    this.#state = Math.imul(seed, 0x9e3779b9) || 1;
    this.#seeds = seeds;
    this.#words = words;
  }

  /** A seed with a few changes. */
  damaged() {
    let text = this.#pick(this.#seeds);
    for (let left = this.#pick([1, 1, 2, 4, 8]); left > 0; left--) text = this.#changed(text);
    return text;
  }

  /** One input at any size: a piece is repeated in one place, or in two, as rows by columns can cost the square too. */
  swelling() {
    const text = this.#below(3) ? this.#pick(this.#seeds) : this.damaged();
    const places = Array.from({ length: this.#pick([1, 1, 2]) }, () => this.#place(text)).sort((a, b) => b - a);
    const units = places.map((at) => (this.#below(2) && this.#slice(text, at)) || this.#word() + this.#maybeWord());
    const [before, after, isNumbered] = [this.#maybeWord(), this.#maybeWord(), this.#below(4) === 0];
    const run = (unit, bytes) => {
      const count = Math.ceil(bytes / unit.length);
      if (!isNumbered) return unit.repeat(count);
      return Array.from({ length: count }, (_, index) => unit.replace(/\w/, `$&${index + 1e6}`)).join("");
    };
    const inputOf = (bytes) =>
      places.reduce(
        (all, at, index) =>
          all.slice(0, at) + before + run(units[index], bytes / places.length) + after + all.slice(at),
        text,
      );
    return { units, inputOf };
  }

  #changed(text) {
    const at = this.#place(text);
    const put = (piece, removed = 0) => text.slice(0, at) + piece + text.slice(at + removed);
    const over = (piece) => put(piece, piece.length);
    const other = this.#pick(this.#seeds);
    return this.#pick([
      () => over(String.fromCharCode(this.#below(256))),
      () => over(String.fromCharCode(text.charCodeAt(at) ^ (1 << this.#below(8)))),
      () => over(this.#pick(NUMBERS)),
      () => put(this.#word()),
      () => put(this.#word(), 1),
      () => put("", this.#slice(text, at).length),
      () => put(this.#slice(other, this.#place(other))),
      () => text.slice(0, at) + text.slice(at).replace(/"[^"]*"|\w+/, this.#pick(VALUES)),
      () => text.slice(0, at) + (this.#below(2) ? other.slice(this.#place(other)) : ""),
    ])();
  }

  /** Anywhere, at the start of a word, or at the start of a line. */
  #place(text) {
    const at = this.#below(text.length + 1);
    return at + Math.max(text.slice(at).search(this.#pick([/^/, /\b/, /(?<=\n)/])), 0);
  }

  /** A few bytes, or the rest of the line. */
  #slice(text, at) {
    return text.slice(at, (this.#below(3) === 0 && text.indexOf("\n", at) + 1) || at + 1 + this.#below(24));
  }

  #word() {
    return this.#pick(this.#words.length > 0 && this.#below(2) ? this.#words : MARKS);
  }

  #maybeWord() {
    return this.#below(2) ? this.#word() : "";
  }

  #pick(items) {
    return items[this.#below(items.length)];
  }

  /** Marsaglia's xorshift. */
  #below(limit) {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return Math.floor(((this.#state >>> 0) / 2 ** 32) * limit);
  }
}
