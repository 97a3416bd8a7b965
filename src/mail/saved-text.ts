import iconv from "iconv-lite";

/** Enough to see the encoding and the end of the first line. */
const SAMPLE_BYTES = 4096;
/** A longer line is passed on in pieces. */
const MAX_HELD_BYTES = 1024 * 1024;
const ANY_LINE_END = /\r\n?|\n/g;

/**
 * A saved mail file as it would travel: CRLF line ends, no byte-order mark or leading blank lines, UTF-16 turned
 * into UTF-8. Blocks have one character per byte and hold whole lines; a "From " line stays with the next line.
 */
export async function* readSavedText(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let lineEnd: RegExp | undefined;
  let held = "";
  for await (const piece of asEightBit(withSample(chunks))) {
    held += piece;
    if (!lineEnd) {
      held = held.replace(/^(?:\xef\xbb\xbf|[ \t\r\n])+/, "");
      if (held === "") continue;
      lineEnd = lineEndOf(held);
    }
    const cut = safeCut(held, lineEnd === ANY_LINE_END ? "\r" : "\n");
    if (cut > 0) yield held.slice(0, cut).replace(lineEnd, "\r\n");
    held = held.slice(cut);
  }
  if (lineEnd && held !== "") yield held.replace(lineEnd, "\r\n");
}

/** The same bytes with a first chunk that is large enough to judge, however a pipe delivers them. */
export async function* withSample(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let sample: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes: Buffer = sample?.length ? Buffer.concat([sample, chunk]) : chunk;
    sample = sample && bytes.length < SAMPLE_BYTES ? bytes : undefined;
    if (!sample) yield bytes;
  }
  if (sample) yield sample;
}

async function* asEightBit(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decoder: ReturnType<typeof iconv.getDecoder> | null | undefined;
  for await (const chunk of chunks) {
    if (decoder === undefined) {
      const encoding = utf16Encoding(chunk);
      decoder = encoding ? iconv.getDecoder(encoding) : null;
    }
    yield (decoder ? Buffer.from(decoder.write(chunk)) : chunk).toString("latin1");
  }
}

/** Mail starts with ASCII, so without a mark the zero bytes of its first two characters tell. */
function utf16Encoding([a, b, c, d]: Buffer): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return "utf16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return "utf16be";
  return undefined;
}

/** A lone CR is data, except in a file that ends its lines that way or was converted to CRLF twice. */
function lineEndOf(start: string): RegExp {
  if (!start.includes("\n") && start.includes("\r")) return ANY_LINE_END;
  return /^[^\r\n]*\r\r\n/.test(start) ? /\r{0,2}\n/g : /\r?\n/g;
}

function safeCut(text: string, lineBreak: string): number {
  // A final CR may be the start of a line end.
  const settled = text.length - (/\r*$/.exec(text.slice(-2))?.[0].length ?? 0);
  const lastBreak = text.slice(0, settled).lastIndexOf(lineBreak);
  const lastLine = lastBreak > 0 ? text.lastIndexOf(lineBreak, lastBreak - 1) + 1 : 0;
  const cut = text.startsWith("From ", lastLine) ? lastLine : lastBreak + 1;
  return text.length - cut > MAX_HELD_BYTES ? settled : cut;
}
