// Reads text as a person does: as words, whatever their case, accents, type face or invisible padding.
import { endianness } from "node:os";

/** Gets the two halves of a word's 64-bit fingerprint. Hashing in place spares a string for each word. */
export type WordVisitor = (high: number, low: number) => void;

const IGNORED = 1;
const SPACE = 2;
const LETTER = 3;
/** Belongs to the character before it, as a Thai vowel or a Japanese voicing mark does. */
const MARK = 4;
/** A word of its own: punctuation, a symbol, or a character of a script without spaces. */
const SINGLE = 5;
/** Stands for several characters, as a ligature does. */
const SEVERAL = 6;

const KIND_BITS = 3;
const KIND_MASK = (1 << KIND_BITS) - 1;

const ACCENT_OR_INVISIBLE =
  /[\p{Default_Ignorable_Code_Point}\p{Cf}\0-\x08\x0e-\x1f\x7f\u0640]|[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff]/gu;
const UNSPACED = /[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}\p{sc=Tibt}]/u;
/** Decomposed, these would join the word before them. */
const KEPT_WHOLE = "™℠№";

function pairs(from: string, to: string): [string, string][] {
  return [...from].map((character, index) => [character, to.charAt(index)]);
}

/** What Unicode does not decompose. */
const PLAIN = new Map([
  ...pairs("øłđðħŧıɑɡςᴀʙᴄᴅᴇꜰɢʜɪᴊᴋʟᴍɴᴏᴘʀꜱᴛᴜᴠᴡʏᴢ", "olddhtiagσabcdefghijklmnoprstuvwyz"),
  ...pairs("‘’ʼ`´“”„‐‑‒–—−\u2800", "'''''\"\"\"------ "),
  ["æ", "ae"],
  ["œ", "oe"],
]);

const CYRILLIC_TWINS = ["АВЕКМНОРСТУХаеорсухк", "ABEKMHOPCTYXaeopcyxk"] as const;
const AS_CYRILLIC = new Map(pairs(CYRILLIC_TWINS[1], CYRILLIC_TWINS[0]));
const AS_LATIN = new Map([
  ...pairs(...CYRILLIC_TWINS),
  ...pairs("ЅІЈԚԜҮӀѕіјԁһԛԝүӏѵвмнтпгь", "SIJQWYIsijdhqwylvbmhtnrb"),
  ...pairs("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧαβγεηικνορτυχω", "ABEZHIKMNOPTYXabyenikvoptuxw"),
]);

const HAS_TWINS = /[\u0370-\u052f]/;
const SCRIPTS_MEET = /[a-z][\p{M}\p{Cf}]{0,8}[\u0370-\u052f]|[\u0370-\u052f][\p{M}\p{Cf}]{0,8}[a-z]/iu;
const LETTERS = /[\p{L}\p{M}\p{Cf}]{1,100}/gu;

/** Puts each word that mixes Latin with Cyrillic or Greek look-alikes into one script. */
function unmixScripts(text: string): string {
  if (!HAS_TWINS.test(text) || !SCRIPTS_MEET.test(text)) return text;
  // A short word may consist of look-alikes alone, so it follows the word before it.
  let amongLatin = false;
  return text.replace(LETTERS, (word) => {
    const hasLatin = /[a-z]/i.test(word);
    if (!HAS_TWINS.test(word) || !(hasLatin || amongLatin)) {
      amongLatin = hasLatin;
      return word;
    }
    const latin = swap(word, AS_LATIN);
    amongLatin = !HAS_TWINS.test(latin);
    return amongLatin ? latin : swap(word, AS_CYRILLIC);
  });
}

function swap(word: string, twins: ReadonlyMap<string, string>): string {
  let swapped = "";
  for (const character of word.normalize("NFD")) swapped += twins.get(character) ?? character;
  return swapped;
}

function foldCharacter(character: string): string[] {
  if (KEPT_WHOLE.includes(character)) return [character];
  const decomposed = PLAIN.get(character) ?? character.normalize("NFKD");
  // By way of upper case, so that ß and ss are the same.
  const caseless = decomposed.replace(ACCENT_OR_INVISIBLE, "").toLowerCase().toUpperCase().toLowerCase();
  return [...caseless].flatMap((part) => [...(PLAIN.get(part) ?? part)]);
}

function glyphOf(character: string): number {
  return ((character.codePointAt(0) ?? 0) << KIND_BITS) | kindOf(character);
}

function kindOf(character: string): number {
  if (/[\s\x85]/.test(character)) return SPACE;
  if (/\p{M}/u.test(character)) return MARK;
  return /[\p{L}\p{N}]/u.test(character) && !UNSPACED.test(character) ? LETTER : SINGLE;
}

/** For each code point its folded form and kind, filled in when it is first met. Untouched pages cost no memory. */
const glyphs = new Int32Array(0x110000);
const expansions = new Map<number, readonly number[]>();

function learnGlyph(code: number): number {
  const parts = foldCharacter(String.fromCodePoint(code)).map(glyphOf);
  if (parts.length > 1) expansions.set(code, parts);
  glyphs[code] = parts.length > 1 ? SEVERAL : (parts[0] ?? IGNORED);
  return glyphs[code];
}

const IS_BIG_ENDIAN = endianness() === "BE";
const sharedUnits = new Uint16Array(8192);
const sharedBytes = Buffer.from(sharedUnits.buffer);

/** The text in UTF-16, until the next call. An array is read in half the time that a string takes. */
function unitsOf(text: string): Uint16Array {
  const units = text.length <= sharedUnits.length ? sharedUnits : new Uint16Array(text.length);
  const bytes = units === sharedUnits ? sharedBytes : Buffer.from(units.buffer);
  const size = bytes.write(text, "utf16le");
  if (IS_BIG_ENDIAN) bytes.subarray(0, size).swap16();
  return units;
}

/**
 * Visits the words of `text` in order. A punctuation mark counts as a word; white space only separates.
 * The visitor must not call this function.
 */
export function forEachWord(written: string, visit: WordVisitor): void {
  const text = unmixScripts(written);
  const units = unitsOf(text);
  const { length } = text;
  let open = SPACE;
  let high = 0;
  let low = 0;
  let expansion: readonly number[] = [];
  let expanded = 0;
  for (let index = 0; index < length || expanded < expansion.length; ) {
    let glyph: number;
    if (expanded < expansion.length) {
      glyph = expansion[expanded++] as number;
    } else {
      const unit = units[index] as number;
      const code = (unit & 0xfc00) === 0xd800 ? (text.codePointAt(index) as number) : unit;
      index += code > 0xffff ? 2 : 1;
      glyph = glyphs[code] || learnGlyph(code);
      if (glyph === SEVERAL) {
        expansion = expansions.get(code) ?? [];
        expanded = 0;
        continue;
      }
    }
    const kind = glyph & KIND_MASK;
    if (kind === IGNORED) continue;
    const continuesWord = kind === LETTER ? open === LETTER : kind === MARK && open !== SPACE;
    if (!continuesWord) {
      if (open !== SPACE) visit(high, low);
      open = kind;
      high = 0x1b873593;
      low = 0x2545f491;
    }
    high = Math.imul(high ^ glyph, 0x2c1b3c6d);
    high ^= high >> 15;
    low = Math.imul(low + glyph, 0x297a2d39) ^ high;
  }
  if (open !== SPACE) visit(high, low);
}
