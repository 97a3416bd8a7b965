import { isAscii, isUtf8 } from "node:buffer";
import iconv from "iconv-lite";

/** Labels, reduced to letters and digits, that mail uses for something other than iconv-lite does. */
const ALIASES: ReadonlyMap<string, string> = new Map([
  ["unicode", "utf16"],
  ["unicode11utf7", "utf7"],
  ["unicode20utf8", "utf8"],
  ["iso88596i", "iso88596"],
  ["iso88598i", "iso88598"],
  ["gb2312", "gb18030"],
  ["gb2312charset", "gb18030"],
  ["chinesebig5", "big5"],
  ["ksc5601", "cp949"],
  ["xmaccyrillic", "maccyrillic"],
]);

/** Labels that senders put on anything, and iconv-lite's names for what is no charset. */
const MEANINGLESS = /^(?:|(?:us)?ascii|iso88591|latin1|(?:windows|cp)1252|utf8|binary|base64|hex)$/;
/** iconv-lite builds these in each process, at megabytes apiece. Node's own stay on disk. */
const BIG_TABLES = new Map([
  ...["gb2312", "gbk", "gb18030"].map((name) => [name, "gb18030"] as const),
  ["big5", "big5"],
  ["shiftjis", "shift_jis"],
  ["eucjp", "euc-jp"],
]);
const WIDE = /^(?:utf16|utf32|ucs2|ucs4)/;
const LATIN = /^(?:iso8859(?:[2349]|1[0356])|(?:windows|cp)125[047])$/;
const CONVINCING_CONTINUATION_BYTES = 8;
const JIS_ESCAPE = /\x1b\$[@B]/;

/** Bytes as a mail program shows them, also when the label is missing, unknown or plainly wrong. */
export function decodeCharset(bytes: Buffer, label = ""): string {
  const charset = normalise(label);
  if (isWide(bytes, charset)) return iconv.decode(bytes, WIDE.test(charset) && isKnown(charset) ? charset : "utf16");
  if (isAscii(bytes)) return decodeSevenBit(bytes, charset);
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return guess(bytes.subarray(3));
  if (isUtf8(bytes)) {
    const text = bytes.toString("utf8");
    return isMislabelled(bytes, text, charset) || !isUsable(charset) ? text : decodeKnown(bytes, charset);
  }
  if (charset.includes("2022jp")) return decodeEightBitJapanese(bytes);
  return isUsable(charset) ? decodeKnown(bytes, charset) : guess(bytes);
}

function isUsable(charset: string): boolean {
  return !MEANINGLESS.test(charset) && !WIDE.test(charset) && isKnown(charset);
}

function decodeKnown(bytes: Buffer, charset: string): string {
  const builtIn = BIG_TABLES.get(charset);
  try {
    if (builtIn) return new TextDecoder(builtIn).decode(bytes);
  } catch {
    // A Node built without full ICU lacks them.
  }
  return iconv.decode(bytes, charset);
}

/** Header text, given as one character per byte. UTF-8 (RFC 6532) comes before the charset of the body. */
export function decodeHeaderBytes(text: string, bodyCharset: () => string | undefined): string {
  if (!/[\x1b\x80-\xff]/.test(text)) return text;
  const bytes = Buffer.from(text, "latin1");
  const charset = isUtf8(bytes) ? "" : normalise(bodyCharset() ?? "");
  // A charset that spells ASCII differently would turn the addresses in the field into something else.
  return decodeCharset(bytes, WIDE.test(charset) || charset.startsWith("utf7") ? "" : charset);
}

function normalise(label: string): string {
  const name = label.toLowerCase().replace(/:\d{4}$|[^a-z0-9]/g, "");
  return ALIASES.get(name) ?? name;
}

function isKnown(charset: string): boolean {
  // encodingExists throws and catches for an unknown name, too slow for a flood of them. Here it loads the table.
  if (!iconv.encodings) iconv.encodingExists("utf8");
  return Object.hasOwn(iconv.encodings ?? {}, charset);
}

/** Neither a label nor a byte-order mark is believed when what follows is ordinary ASCII text. */
function isWide(bytes: Buffer, charset: string): boolean {
  const marked = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] === 0xfe && bytes[1] === 0xff);
  if (!marked && !WIDE.test(charset)) return false;
  return bytes.includes(0) || !isAscii(bytes.subarray(marked ? 2 : 0)) || (marked && bytes.length < 16);
}

/** Text in another charset is hardly ever valid UTF-8, except for a few characters of Chinese, Korean or Russian. */
function isMislabelled(bytes: Buffer, asUtf8: string, charset: string): boolean {
  return bytes.length - asUtf8.length >= CONVINCING_CONTINUATION_BYTES || LATIN.test(charset);
}

/** ISO-2022-JP has no high bytes, so this is one of the other two. Shift_JIS starts its kana with 0x82 or 0x83. */
function decodeEightBitJapanese(bytes: Buffer): string {
  return decodeKnown(bytes, bytes.includes(0x82) || bytes.includes(0x83) ? "shiftjis" : "eucjp");
}

function decodeSevenBit(bytes: Buffer, charset: string): string {
  if (charset === "utf7") return iconv.decode(bytes, charset);
  const text = bytes.toString("latin1");
  if (charset === "iso2022kr") return decodeIso2022Kr(text);
  if (text.includes("\x1b") && (charset.includes("2022jp") || JIS_ESCAPE.test(text))) return decodeIso2022Jp(bytes);
  return text;
}

function decodeIso2022Jp(bytes: Buffer): string {
  // Where encoded words were joined, two escapes meet, which the decoder takes for an error.
  const joined = bytes.toString("latin1").replace(/\x1b\([BJ](?=\x1b)/g, "");
  try {
    return new TextDecoder("iso-2022-jp").decode(Buffer.from(joined, "latin1"));
  } catch {
    // A Node built without full ICU lacks the charset, and iconv-lite never has it.
    return joined;
  }
}

/** RFC 1557: EUC-KR without its high bits, between shift-out and shift-in. */
function decodeIso2022Kr(text: string): string {
  const shifted = Buffer.from(text.replaceAll("\x1b$)C", ""), "latin1");
  let length = 0;
  let korean = false;
  for (const byte of shifted) {
    if (byte === 0x0e || byte === 0x0f) korean = byte === 0x0e;
    else shifted[length++] = korean && byte > 0x20 ? byte | 0x80 : byte;
  }
  return iconv.decode(shifted.subarray(0, length), "cp949");
}

/** UTF-8 if most of the non-ASCII text is, so that one stray byte does not garble the rest; else Windows-1252. */
function guess(bytes: Buffer): string {
  const text = bytes.toString("utf8");
  if (isUtf8(bytes)) return text;
  let validLead = 0;
  for (let position = 0; position < text.length; position++) {
    const code = text.charCodeAt(position);
    if (code > 0x7f) validLead += code === 0xfffd ? -1 : 1;
  }
  return validLead > 0 ? text : decodeWindows1252(bytes);
}

/** iconv-lite's strings take two bytes a character, which slows all that reads them. Most such text is Latin-1. */
function decodeWindows1252(bytes: Buffer): string {
  const text = bytes.toString("latin1");
  return /[\x80-\x9f]/.test(text) ? iconv.decode(bytes, "windows1252") : text;
}
