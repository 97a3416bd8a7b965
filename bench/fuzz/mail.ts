// The targets that read a message or what it carries.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { readCalendar } from "../../dist/mail/attached/calendar.js";
import { readCompressed } from "../../dist/mail/attached/compressed.js";
import { attachedTo } from "../../dist/mail/attached/files.js";
import { hiddenLinksOf } from "../../dist/mail/attached/hidden-links.js";
import { openFiles } from "../../dist/mail/attached/open-files.js";
import { likelyCodes } from "../../dist/mail/attached/pictures.js";
import { parseMessage } from "../../dist/mail/message.js";
import { readableText } from "../../dist/mail/written-text.js";
import { listZipRecords, unzip } from "../../dist/mail/zip.js";
import { STRANGER } from "../../dist/reports/limits.js";
import { reportsInFiles } from "../../dist/reports/read/find.js";
import { readRequest } from "../../dist/summary/read-request.js";
import { fixture, PROGRAM, pdf, qrPng, rar, tar } from "../../test/support/attachments.js";
import { dmarcXml, LIST, OWN, SHOP, tlsJson, zip } from "../../test/support/reports.js";

const SAMPLES = new URL("../../fixtures/try/", import.meta.url);
const LINK = "https://shop.example/pay?u=https%3A%2F%2Fwww.example.net%2Fa&r=aHR0cHM6Ly9leGFtcGxlLmNvbS8";
const crlf = (text) => text.replace(/\r?\n/g, "\r\n");

const PAGE = `<!doctype html><html><head><base href="https://example.net/"><meta http-equiv="refresh" content="0;url=/a">
<style>@media screen { .a, p > b { color: #fff; font: 0px/0 serif } /* c */ #b { display: none !important } }</style></head>
<body bgcolor=white><!-- note --><table><tr><td class="a" style="background: url(a.png) rgba(0, 0, 0, .5); width: 1em">
Caf&eacute; &#x41;&#66; <a href="${LINK}">www.bank.example</a> <a href='mailto:kim@example.org'>kim@example.org</a>
<img src="data:image/png;base64,iVBORw0KGgo=" width=1><font size=1>http://xn--bcher-kva.example:80/</font></table>
<form action=//example.com><input type=password></form><script>location.href = "https://example.com/"</script></body>`;

const CALENDAR = crlf(`BEGIN:VCALENDAR\nBEGIN:VEVENT\nSUMMARY;LANGUAGE=en;ALTREP="cid:a":Dinner\\, late
DESCRIPTION:See ${LINK}\\n or write to\n  kim@example.org\nATTACH;ENCODING=BASE64;X-FILENAME="a.html":PGh0bWw+\nEND:VCALENDAR\n`);

const MULTIPART =
  crlf(`Received: from a.example (a.example [192.0.2.1]) by mx.example.org; Mon, 1 Jan 2024 10:00:00 +0000
From: "Doe, Sam" (home) <sam@example.net>\nTo: club: kim@example.org, =?utf-8?b?TMOpZQ==?= <lee@example.org>;
Subject: =?iso-8859-1?q?caf=E9?=\n =?shift_jis?b?k/qWew==?=\nContent-Type: multipart/mixed; boundary="b"\n
--b\nContent-Type: text/plain; charset=utf-8; format=flowed\nContent-Transfer-Encoding: quoted-printable\n
Caf=C3=A9 at www.example.net, or =\n${LINK.replaceAll("=", "=3D")}\n--b\nContent-Type: message/rfc822\n
Subject: inner\nContent-Type: text/html; charset=utf-16\nContent-Transfer-Encoding: base64\n\n//48AGIAPgA=
--b\nContent-Disposition: attachment; filename*0*=utf-8''r%C3%B6; filename*1="ute.ics"\n\n${CALENDAR}--b--\n`);

const MIME_WORDS = ["--b\r\n", "=?utf-8?q?", "?=", "=\r\n", "; a*0*=", "Content-Type: multipart/mixed; boundary=b\r\n"];
const LINK_WORDS = ["http://", "www.", "a.", "a@", "%25", "xn--", "?u=", "mailto:", "aHR0c", "/amp/", "data:image/png"];
const HTML_WORDS = ["<a ", "<b>", "</p>", "<!--", "<style>", "<svg>", "&#", "&amp", "/*", "url(", "calc(", "@media"];

const messageOf = (header, body) => parseMessage(Buffer.concat([Buffer.from(crlf(`${header}\n\n`)), body]));
const carrying = (file) =>
  messageOf(
    "Subject: Scan this\nContent-Type: application/octet-stream; name=a\nContent-Transfer-Encoding: base64",
    Buffer.from(file.toString("base64")),
  );

/** All that the rules may ask for, short of the reader process. */
function readWhole(message) {
  for (const { bodyStart, end } of message.parts) assert(bodyStart <= end && end <= message.raw.length, "a stray part");
  for (const { href, host } of message.links) assert(typeof href === "string" && typeof host === "string");
  for (const name of ["from", "to"]) message.headers.addresses(name);
  const { files } = attachedTo(message);
  for (const file of files) if (file.format === "compressed") readCompressed(file);
  likelyCodes(message, files);
  hiddenLinksOf(message);
}

const FILES = { "a/Order.exe": PROGRAM, "b.txt": "Hello" };
const header = (start) => Buffer.from(start.padEnd(40, "\0"), "latin1");
const readAttached = (bytes) => readWhole(carrying(bytes));

function readReports(bytes) {
  const { reports, problems } = reportsInFiles([bytes], STRANGER);
  assert.doesNotMatch(problems.join(), /\p{Cc}/u);
  JSON.stringify(reports, (key, value) => {
    if (typeof value === "number") assert(Number.isSafeInteger(value) && value >= 0, `${key} is ${value}`);
    if (typeof value === "string") assert(value.length <= 255 && !/\p{Cc}/u.test(value), `${key} is ${value}`);
    return value;
  });
}

export const MAIL_TARGETS = {
  message: () => ({
    seeds: [
      MULTIPART,
      MULTIPART,
      ...readdirSync(SAMPLES).map((name) => crlf(readFileSync(new URL(name, SAMPLES), "utf8"))),
    ],
    words: [...MIME_WORDS, ...LINK_WORDS],
    read: (bytes) => readWhole(parseMessage(bytes)),
  }),
  html: () => ({
    seeds: [PAGE],
    words: [...HTML_WORDS, ...LINK_WORDS],
    read: (bytes) => readWhole(messageOf("Content-Type: text/html; charset=utf-8", bytes)),
  }),
  links: () => ({
    seeds: [PAGE, `<svg><a href="${LINK}"/><script>atob("aHR0cHM6Ly9leGFtcGxlLmNvbS8")</script></svg>`, MULTIPART],
    words: ["location=", "window.open(", ";base64,", "From ", ...LINK_WORDS],
    read: readAttached,
  }),
  calendar: () => ({
    seeds: [CALENDAR, Buffer.from(`\ufeff${CALENDAR}`, "utf16le")],
    words: [';a="b"', ";x-", ";filename=", "\\n", ...LINK_WORDS],
    read(bytes) {
      readCalendar(bytes, "utf-16");
      readAttached(bytes);
    },
  }),
  compressed: () => ({
    seeds: [
      gzipSync(PROGRAM),
      gzipSync(tar(FILES)),
      header("\x1f\x8b\x08\x0c\0\0\0\0\0\0\x02\0xxa.exe"),
      header("BZh91AY"),
    ],
    read: readAttached,
  }),
  pictures: () => ({
    seeds: [qrPng(LINK).subarray(0, 60), fixture("code.jpg").subarray(0, 250), header("GIF89aP\0P"), header("BM")],
    words: ["\xff\xe0\0\x02", "\xff\xc0"],
    read: readAttached,
  }),
  zip: () => ({
    seeds: [zip(FILES), zip(FILES, { isStreamed: true }), zip({ "b.txt": "Hello" }, { isStored: true })],
    words: ["PK\x01\x02", "PK\x03\x04"],
    read(bytes) {
      const records = listZipRecords(bytes);
      assert(records.map(({ name }) => name).join("").length <= bytes.length, "names overlap");
      for (const record of records.slice(0, STRANGER.files)) {
        let length = 0;
        try {
          length = unzip(bytes, record, 1000).length;
        } catch (error) {
          if (!/^Z_|^ERR_(OUT_OF_RANGE|BUFFER_)/.test(error.code) && !/cannot be unpacked/.test(error)) throw error;
        }
        assert(length <= Math.max(1000, bytes.length), "it was unpacked beyond the limit");
      }
    },
  }),
  // The cost of the reader process is not seen from here. Its own deadline stands in for that check.
  reader: () => ({
    seeds: [
      ...[pdf({ text: "Pay", link: LINK }), qrPng(LINK), qrPng(LINK, { isClear: true }), rar(FILES), tar(FILES)],
      ...["object-streams.pdf", "encrypted.pdf", "code.jpg", "program.7z", "locked.7z"].map(fixture),
      gunzipSync(fixture("program.iso.gz")).subarray(0, 60_000),
    ],
    async read(bytes) {
      const message = carrying(bytes);
      await openFiles(message, 20_000);
      assert.doesNotMatch(
        [...attachedTo(message).unread].join(),
        /the reader|time left|undefined|not a function|range/,
      );
      readWhole(message);
    },
  }),
  dmarc: () => ({
    seeds: [dmarcXml({ rows: [OWN, SHOP, LIST] }), dmarcXml(), zip({ "a.gz": gzipSync(dmarcXml()) })],
    words: ["<a>", "</a>", "<a/>", "<row><count>1</count></row>", "<![CDATA[", "<!--", "<!DOCTYPE ", "&amp;", "&#10;"],
    read: readReports,
  }),
  tls: () => ({ seeds: [tlsJson(), tlsJson({ failed: 0 })], words: ["{},", '{"a":', "\\u001b"], read: readReports }),
  reply: () => ({
    seeds: [
      "Content-Type: text/plain; format=flowed\n\nHi,\n1, 2 and 3 please\n\nOn Monday at 9:30, postmaster@example.org wrote:\n> 1\n",
      "Subject: Re\n\n“stop”\n-- \nSent from my phone\n----- Original Message -----\nFrom: postmaster@example.org\n",
      'Content-Type: text/html\n\n<p>weekly <a href="mailto:a@example.org">a</a></p><blockquote>2</blockquote>\n',
    ].map(crlf),
    words: ["wrote ", "1:11", "--a", "on ", "<blockquote>", "[mailto:", " [a@", "von meinem "],
    async read(bytes) {
      const request = readRequest(await readableText(bytes), parseMessage(bytes).subject, "example.org");
      assert(request?.numbers?.every((number) => number >= 0 && number < 1000) ?? true);
    },
  }),
};
