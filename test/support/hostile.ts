// Messages built to exhaust a filter. Each is made on demand, as a latin1 string with LF line ends.
import { deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { endlessPdf, fixture, pdf, pngOf, tar } from "./attachments.js";
import { base64Lines, dmarcXml, OWN, tlsJson, zip } from "./reports.js";

const HEAD = "From: sam@example.net\nTo: kim@example.org\nSubject: Hello\nMIME-Version: 1.0\n";
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");
const multipart = (boundary) => `Content-Type: multipart/mixed; boundary=${boundary}\n\n`;
const html = (body) => `${HEAD}Content-Type: text/html\n\n${body.replace(/.{1,900}/g, "$&\n")}`;
const signature = (index) =>
  `DKIM-Signature: v=1; a=rsa-sha256; c=relaxed/relaxed; d=d${index}.example; s=s; h=from; l=${1_000_000 - index}; bh=AAAA; b=AAAA\n`;

export const attachment = (name, content) =>
  `Content-Type: application/octet-stream; name=${name}\nContent-Transfer-Encoding: base64\n\n${base64Lines(content)}`;
export const attached = (name, content, count = 1) =>
  `${HEAD}${multipart("b")}--b\n\nScan the QR code.\n${`--b\n${attachment(name, content)}`.repeat(count)}--b--\n`;
const nestedFiles = (depth) =>
  depth === 0 ? `${HEAD}\n${"Hello\n".repeat(100_000)}` : attached("a.eml", nestedFiles(depth - 1));

/** A tar file's header, and 5 GB of zeros in further members of the gzip file. */
function tarBomb() {
  const header = tar({ "a.txt": "" }).subarray(0, 512);
  header.write((5e9).toString(8).padStart(11, "0"), 124);
  header.fill(" ", 148, 156);
  header.write(
    `${header
      .reduce((sum, byte) => sum + byte)
      .toString(8)
      .padStart(6, "0")}\0`,
    148,
  );
  return Buffer.concat([gzipSync(header), ...Array(100).fill(gzipSync(Buffer.alloc(50e6)))]);
}

/** 20,000 entries that share 50 MB of zeros, a terabyte in all. */
function zipBomb() {
  const [data, size, count] = [deflateRawSync(Buffer.alloc(50e6)), 50e6, 20_000];
  const record = (length, fields) => {
    const bytes = Buffer.alloc(length);
    for (const [offset, value] of Object.entries(fields)) bytes.writeUInt32LE(value, Number(offset));
    return bytes;
  };
  const local = Buffer.concat([
    record(30, { 0: 0x04034b50, 8: 8, 18: data.length, 22: size, 26: 5 }),
    Buffer.from("a.zip"),
    data,
  ]);
  const entry = Buffer.concat([
    record(46, { 0: 0x02014b50, 10: 8, 20: data.length, 24: size, 28: 5 }),
    Buffer.from("a.zip"),
  ]);
  const end = record(22, { 0: 0x06054b50, 8: count * 0x10001, 12: entry.length * count, 16: local.length });
  return Buffer.concat([local, ...Array(count).fill(entry), end])
    .toString("base64")
    .replace(/.{1,76}/g, "$&\n");
}

export const HOSTILE = {
  "5,000 nested parts": () => `${HEAD}${times(5000, (level) => `${multipart(`b${level}x`)}--b${level}x\n`)}\nHello\n`,
  "5,000 nested messages": () => `${HEAD}${"Content-Type: message/rfc822\n\n".repeat(5000)}\nHello\n`,
  "10,000 parts": () =>
    `${HEAD}${multipart("b")}${times(10_000, (index) => `--b\nContent-Type: text/html\n\n<b>${index}</b>\n`)}--b--\n`,
  "5 MB of header fields": () =>
    `${times(100_000, (index) => `Received: from h${index}.example ([192.0.2.1]) by mx\n`)}${HEAD}\nHello\n`,
  "a 3 MB subject": () => `${HEAD.replace("Hello", " =?utf-8?q?caf=C3=A9?=\n".repeat(130_000).trim())}\nHello\n`,
  "50,000 addresses in From": () =>
    `From: ${times(50_000, (index) => ` a${index}@example.net,\n`)} b@example.net\n\nHello\n`,
  "one line of 10 MB": () => `${signature(0)}${HEAD}\n${"a b ".repeat(2_500_000)}\n`,
  "one word of 4 MB": () =>
    `${HEAD}Content-Transfer-Encoding: quoted-printable\n\n${`${"a".repeat(75)}=\n`.repeat(55_000)}`,
  "a million empty lines": () => `${signature(0)}${HEAD}\n${"\n".repeat(1_000_000)}Hello\n`,
  "500 signatures": () => `${times(500, signature)}${HEAD}\n${"Some words of text.\n".repeat(60_000)}`,
  "a zip bomb": () =>
    `${HEAD}Content-Type: application/zip; name=a.zip\nContent-Transfer-Encoding: base64\n\n${zipBomb()}`,
  "a PDF that inflates to 200 MB": () => attached("a.pdf", pdf({ content: deflateSync(Buffer.alloc(200e6, " ")) })),
  "a PDF that is never drawn to its end": () => attached("a.pdf", endlessPdf()),
  "900 broken PDFs": () => attached("a.pdf", pdf({ text: "Hello" }).subarray(0, 200), 900),
  "a PNG of 10 gigapixels": () => attached("a.png", pngOf(100_000, 100_000, deflateSync(Buffer.alloc(50e6)))),
  "a small PNG that inflates to 200 MB": () => attached("a.png", pngOf(200, 200, deflateSync(Buffer.alloc(200e6)))),
  "a tar bomb": () => attached("a.tar.gz", tarBomb()),
  "900 gzip bombs": () => attached("a.gz", gzipSync(Buffer.alloc(5e6)), 900),
  "a 7z file that is cut short": () => attached("a.7z", fixture("program.7z").subarray(0, -20)),
  "10 nested encoded messages": () => nestedFiles(10),
  "20 encoded messages of 10,000 parts": () => attached("a.eml", HOSTILE["10,000 parts"](), 20),
  "an encoded message of 15 million empty lines": () => attached("a.eml", `${HEAD}${"\n".repeat(15e6)}`),
  "a calendar of 60,000 files": () =>
    attached("a.ics", `BEGIN:VCALENDAR\n${"ATTACH;ENCODING=BASE64:PGh0bWw+\n".repeat(60_000)}`),
  "500 pages of links": () =>
    attached(
      "a.html",
      times(500, (index) => `<a href="https://h${index}.example/">a</a>`),
      500,
    ),
  "a calendar of one 5 MB line": () => attached("a.ics", `BEGIN:VCALENDAR\nDESCRIPTION${';a="b"\n '.repeat(600_000)}`),
  "20,000 pictures in data: URLs": () => html('<img src="data:image/png;base64,iVBORw0KGgo=">'.repeat(20_000)),
  "5,000 nested redirectors": () =>
    `${HEAD}\n${times(5000, (index) => `${`https://h${index}.example/?u=`.repeat(25)}\n`)}`,
  "100,000 links": () => html(times(100_000, (index) => `<a href="https://h${index}.example/">www.bank.example</a>`)),
  "100,000 links in text": () =>
    `${HEAD}\n${times(100_000, (index) => `http://xn--${index}-bcher.example/a?b=http://c.example\n`)}`,
  "300,000 open elements": () => html('<div style="color:#fff">'.repeat(300_000)),
  "4 MB of look-alike letters": () =>
    `${HEAD}Content-Type: text/plain; charset=utf-8\n\n${Buffer.from("vеri\u200bfy yоur 𝐚ccount 確認\n".repeat(110_000)).toString("latin1")}`,
};

const report = (content) => attached("a.gz", gzipSync(content));
const withRecords = (records) =>
  report(dmarcXml({ rows: [], id: records.length }).replace("</feedback>", `${records}</feedback>`));
const longName = `${"a".repeat(60)}.`.repeat(4);
const signed = `<dkim><domain>${longName}example</domain><selector>${longName}s</selector></dkim>`.repeat(5);
const row = (index) => `<row><source_ip>2001:db8::${index % 9999}:${index >> 13}</source_ip><count>1</count></row>`;
const record = (number, rows) =>
  `<record>${times(rows, (index) => row(number * rows + index))}<auth_results>${signed}</auth_results></record>`;

/** For a report address. A stranger's report may unpack to 4 MB. */
export const HOSTILE_REPORTS = {
  "a report that inflates to 200 MB": () => report(Buffer.alloc(200e6, "<")),
  "a zip bomb as a report": HOSTILE["a zip bomb"],
  "a report in 20,000 files": () => attached("a.zip", zip({ ...Array(20).fill(zip({ ...Array(1000).fill("<a/>") })) })),
  "a DMARC report of 8,000 sources": () =>
    report(dmarcXml({ rows: Array.from({ length: 8000 }, (_, index) => ({ ...OWN, ip: `2001:db8::${index}` })) })),
  "a DMARC report whose rows share long names": () => withRecords(times(1100, (number) => record(number, 10))),
  "a DMARC report of 300 rows a record": () => withRecords(times(170, (number) => record(number, 300))),
  "a DMARC report of 800,000 entities": () => withRecords("&amp;".repeat(800_000)),
  "a DMARC report in no charset": () => report(Buffer.from(`<feedback>${"\x80a".repeat(2e6)}`, "latin1")),
  "a TLS report nested 4 million deep": () => report(`{"policies":${"[".repeat(4e6)}`),
  "a TLS report of 2 million failures": () =>
    report(tlsJson().replace(/\[(\{"policy".*)\[.*/, `[${Array(20).fill(`$1[${Array(99_000).fill(0)}]}`)}]}`)),
};
