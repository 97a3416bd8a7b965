// Character classes and case folding for the tokenizer. Stored lessons hold hashes of the result, so it must never
// change. That is why it does not share the rules' folding, which is free to improve.

export const SEPARATOR = 1;
/** Accents and invisible padding. */
export const IGNORED = 2;
const SMALL = 3;
export const CAPITAL = 4;
/** A word by itself: a character of a script without spaces, or a symbol. Pairs of words do the rest. */
export const SINGLE = 5;

export const KIND_BITS = 3;
export const KIND_MASK = (1 << KIND_BITS) - 1;

const LOOKALIKES = "авекмнорстухѕіјԁһԛԝүӏαβεζηικμνορτυχɑɡıᴀʙᴄᴅᴇꜰɢʜɪᴊᴋʟᴍɴᴏᴘʀꜱᴛᴜᴠᴡʏᴢ";
const LATIN = "abekmhopctyxsijdhqwylabezhikmvoptyxagiabcdefghijklmnoprstuvwyz";
const UNSPACED = /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}\p{sc=Tibt}]/u;
const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\p{Cf}\p{sc=Inherited}\u0640]/u;
const SYMBOL = /[!%?\p{Sc}\p{Extended_Pictographic}]/u;

const TABLE_SIZE = 0x20000;
/** Filled in as characters are met. Untouched pages cost no memory. */
const letters = new Int32Array(TABLE_SIZE);

/** Packs the folded code point and, in the low `KIND_BITS`, its kind. */
export function letterOf(code: number): number {
  if (code >= TABLE_SIZE) return code < 0xe0000 ? (code << KIND_BITS) | SINGLE : IGNORED;
  return letters[code] || remember(code);
}

function remember(code: number): number {
  letters[code] = classify(String.fromCodePoint(code));
  return letters[code];
}

function classify(written: string): number {
  if (INVISIBLE.test(written)) return IGNORED;
  const bare = written.normalize("NFKD").replace(/[\u0300-\u036f]/g, "");
  const plain = [...bare].length === 1 ? bare : written;
  if (UNSPACED.test(plain) || SYMBOL.test(plain)) return pack(plain, SINGLE);
  if (!/[\p{L}\p{N}\p{M}]/u.test(plain)) return SEPARATOR;
  const small = plain.toLowerCase();
  // Russian and Greek words are respelt too, which does no harm as it is always the same way.
  return pack(LATIN[LOOKALIKES.indexOf(small)] ?? small, small === plain ? SMALL : CAPITAL);
}

function pack(character: string, kind: number): number {
  return ((character.codePointAt(0) ?? 0) << KIND_BITS) | kind;
}
