// The mail that the speed benchmark sends.
import { readFileSync } from "node:fs";

export function readMessage(path) {
  const text = readFileSync(path, "latin1")
    .replace(/^From .*\n/, "")
    .replaceAll("\r\n", "\n")
    .replaceAll("\0", "");
  return text.endsWith("\n") ? text : `${text}\n`;
}

/** A new client and sender each time, so that no cache of DNS answers helps. Nothing is ever sent to them. */
export function inbound(message, number) {
  const domain = `bench-sender-${number}.com`;
  const ip = `${11 + (number % 80)}.${(number * 7) % 256}.${Math.floor(number / 80) % 256}.${1 + (number % 250)}`;
  return { ip, helo: `mail.${domain}`, sender: `pat@${domain}`, message };
}

export function outbound(message) {
  const ours = message.replace(/^From:.*\n(?:[ \t].*\n)*/im, "From: Kim <kim@example.org>\n");
  return { ip: "192.0.2.7", helo: "laptop.example.org", login: "kim", sender: "kim@example.org", message: ours };
}

/** A note with an attachment that brings it to about `bytes`. */
export function withAttachment(bytes) {
  const line = `${"QUJD".repeat(19)}\n`;
  const file = `Content-Type: application/pdf; name=a.pdf\nContent-Transfer-Encoding: base64\n\n${line.repeat(bytes / line.length)}`;
  const date = new Date().toUTCString().replace("GMT", "+0000");
  const header = `From: Pat <pat@bench-sender-0.com>\nTo: kim@example.org\nSubject: The scans\nDate: ${date}\nMessage-ID: <${bytes}@bench-sender-0.com>\n`;
  return `${header}MIME-Version: 1.0\nContent-Type: multipart/mixed; boundary=b\n\n--b\n\nThe scans are attached.\n--b\n${file}--b--\n`;
}
