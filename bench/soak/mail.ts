// The mail of the soak. A number always gives the same message, so that each copy can be checked.
import { deflateSync, gzipSync } from "node:zlib";
import { endlessPdf, fixture, pdf, pngOf } from "../../test/support/attachments.js";
import { GTUBE } from "../../test/support/constants.js";
import { EVERYDAY_FILES, EVERYDAY_REPORTS } from "../../test/support/everyday-files.js";
import { attachment } from "../../test/support/hostile.js";

const DATE = new Date().toUTCString().replace("GMT", "+0000");
const fixed = (name, content) => [name, () => content];
const FILES = Object.values(EVERYDAY_FILES).map(([name, make]) => fixed(name, make()));
const REPORTS = Object.values(EVERYDAY_REPORTS);
const HOSTILE_FILES = [
  fixed("cut.pdf", pdf({ text: "Hello" }).subarray(0, 200)),
  fixed("bomb.png", pngOf(200, 200, deflateSync(Buffer.alloc(20e6)))),
  fixed("cut.7z", fixture("notes.7z").subarray(0, -20)),
  fixed("report.xml.gz", gzipSync(Buffer.alloc(20e6, "<"))),
  fixed("report.json.gz", gzipSync(`{"policies":${"[".repeat(1e6)}`)),
  fixed("endless.pdf", endlessPdf()),
];
/** One message in so many has the next of these. */
const TURNS = [
  [401, HOSTILE_FILES],
  [53, REPORTS],
  [23, FILES],
];

export const isSpam = (number) => number % 17 === 3;

function fileOf(number) {
  const [turn, files] = TURNS.find(([turn]) => number % turn === 11) ?? [];
  return files?.[Math.floor(number / turn) % files.length];
}

export const fileNameOf = (number) => fileOf(number)?.[0];

export const recipientOf = (number) =>
  `${fileNameOf(number)?.startsWith("report") ? "dmarc+" : "n"}${number}@example.org`;

export function messageOf(number, from) {
  const lines = number % 500 === 7 ? 8000 : number % 60;
  const body = Array.from(
    { length: lines },
    (_, line) => `${".".repeat(line % 3)}Line ${line} of note ${number}, caf\xe9|ok.\n`,
  );
  const header = `From: ${from}\nTo: kim@example.org\nSubject: Note ${number}\nDate: ${DATE}\nMessage-ID: <${number}@example.net>\n`;
  const text = `\nDear Kim,\n${body.join("")}${isSpam(number) ? `${GTUBE}\n` : ""}`;
  const [name, make] = fileOf(number) ?? [];
  if (!name) return header + text;
  const multipart = "MIME-Version: 1.0\nContent-Type: multipart/mixed; boundary=b\n";
  return `${header}${multipart}\n--b\n${text}--b\n${attachment(name, make(number))}--b--\n`;
}
