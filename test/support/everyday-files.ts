// One harmless file for each of the readers, as its name and a function that makes it.
import { gzipSync } from "node:zlib";
import { fixture, pdf, qrPng, tar } from "./attachments.js";
import { dmarcXml, tlsJson, zip } from "./reports.js";

const LINK = "https://www.example.net/tickets";

export const EVERYDAY_FILES = {
  "a PDF with a QR code": ["ticket.pdf", () => pdf({ text: "Your ticket", link: LINK, code: LINK })],
  "a QR code as PNG": ["ticket.png", () => qrPng(LINK)],
  "a QR code as JPEG": ["ticket.jpg", () => fixture("code.jpg")],
  "a 7z file": ["notes.7z", () => fixture("notes.7z")],
  "a zip file": ["notes.zip", () => zip({ "notes.txt": "Hello" })],
  "a tar file": ["notes.tar.gz", () => gzipSync(tar({ "notes.txt": "Hello" }))],
  "a calendar": ["dinner.ics", () => `BEGIN:VCALENDAR\r\nURL:${LINK}\r\nEND:VCALENDAR\r\n`],
};

/** Each number gives another report. */
export const EVERYDAY_REPORTS = {
  "a DMARC report": ["report.zip", (number = 0) => zip({ "report.xml": dmarcXml({ id: `r${number}` }) })],
  "a TLS report": ["report.json.gz", (number = 0) => gzipSync(tlsJson().replace('"t1"', `"t${number}"`))],
};
