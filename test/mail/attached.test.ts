import { deflateSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readCalendar } from "../../src/mail/attached/calendar.ts";
import { readCompressed } from "../../src/mail/attached/compressed.ts";
import { attachedTo } from "../../src/mail/attached/files.ts";
import { hiddenLinksOf } from "../../src/mail/attached/hidden-links.ts";
import { openFiles } from "../../src/mail/attached/open-files.ts";
import { likelyCodes, sizeOf } from "../../src/mail/attached/pictures.ts";
import { parseMessage } from "../../src/mail/message.ts";
import { hostsOfAddresses } from "../../src/mail/text-addresses.ts";
import { endlessPdf, file, fixture, pdf, pngOf, qrPng, rar, tar } from "../support/attachments.js";
import { rawOf } from "../support/example.js";

const SEEDED = { seed: 13, numRuns: 150 };
const messageOf = (example) => parseMessage(rawOf(example));
const hiddenHosts = (message) => hiddenLinksOf(message).flatMap(({ links }) => links.map(({ host }) => host));
const hosts = fc.stringMatching(/^[a-z]{1,12}(\.[a-z]{1,12}){0,2}$/).map((name) => `${name}.example`);

test("a calendar reads the same wherever its lines are folded", () => {
  const words = fc.string({ unit: fc.constantFrom(...'ab:/.é確 \n;,\\"'), maxLength: 60 });
  const folds = fc.array(fc.tuple(fc.nat(), fc.constantFrom("\r\n ", "\n\t")), { maxLength: 8 });
  const property = fc.property(words, folds, (text, cuts) => {
    const escaped = text.replace(/[\\;,]/g, "\\$&").replaceAll("\n", "\\n");
    const bytes = [...Buffer.from(`DESCRIPTION;ALTREP="cid:a":${escaped}`).toString("latin1")];
    for (const [at, fold] of cuts) bytes[at % bytes.length] += fold;
    expect(readCalendar(Buffer.from(`UID:1\r\n${bytes.join("")}\r\n`, "latin1"), "utf-8").text).toBe(text);
  });
  fc.assert(property, SEEDED);
});

test("a target is found behind any chain of up to four redirectors", () => {
  const wrappers = fc.constantFrom(
    (url) => `https://go.example/?a=1&next=${encodeURIComponent(url)}&z=2`,
    (url) => `https://go.example/#r=${encodeURIComponent(url)}`,
    (url) => `https://go.example/c?u=a1${Buffer.from(url).toString("base64url")}`,
    (url) => `https://go.example/L0/${encodeURIComponent(url)}`,
  );
  const property = fc.property(hosts, fc.array(wrappers, { minLength: 1, maxLength: 4 }), (host, chain) => {
    const url = chain.reduce((inner, wrap) => wrap(inner), `https://${host}/a?b=c`);
    expect(hiddenHosts(messageOf({ html: `<a href="${url}">More</a>` }))).toContain(host);
  });
  fc.assert(property, SEEDED);
});

test("an address is found whatever stands around it", () => {
  const around = fc.constantFrom("", " ", "<", ">", "(", ")", ", ", ". ", "。", "まで", "\n");
  const property = fc.property(hosts, around, around, (host, before, after) => {
    expect(hostsOfAddresses(messageOf({ text: `${before}desk@${host.toUpperCase()}${after}` }))).toEqual([host]);
  });
  fc.assert(property, SEEDED);
});

test("a gzip file gives its stored name and its first bytes", () => {
  const names = fc.stringMatching(/^\w{1,40}\.exe$/);
  const property = fc.property(names, fc.uint8Array({ maxLength: 2000, size: "max" }), (name, bytes) => {
    const plain = gzipSync(bytes);
    const content = Buffer.concat([plain.subarray(0, 10), Buffer.from(`\x02\0ab${name}\0`), plain.subarray(10)]);
    content[3] = 4 | 8;
    const start = Buffer.from(bytes).toString("latin1", 0, 512);
    const attached = { name: "a.gz", start: (length) => content.subarray(0, length) };
    expect(readCompressed(attached)).toMatchObject({ names: [name, "a"], start });
  });
  fc.assert(property, SEEDED);
});

test("no damage to a file makes reading throw, or changes the message", async () => {
  const samples = {
    "a.pdf": pdf({ text: "a@host.example", link: "https://host.example/" }),
    "a.png": qrPng("https://host.example/"),
    "a.jpg": fixture("code.jpg"),
    "a.7z": fixture("program.7z"),
    "a.rar": rar({ "a.exe": "MZ" }),
    "a.tgz": gzipSync(tar({ "a.exe": "MZ" })),
    "a.ics": Buffer.from("BEGIN:VCALENDAR\nURL:https://host.example/?u=aHR0cDovL2EuZXhhbXBsZQ\n"),
    "a.eml": rawOf({ attachments: [file("a.svg", '<svg><a href="//host.example">a</a></svg>')] }),
  };
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 6 });
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.keys(samples)),
    changes,
    fc.nat(),
    async (name, bytes, cut) => {
      const content = Buffer.from(samples[name]);
      for (const [at, value] of bytes) content[at % content.length] = value;
      const raw = rawOf({ attachments: [file(name, content.subarray(0, cut % (4 * content.length)))] });
      const message = parseMessage(Buffer.from(raw));
      await openFiles(message, 30_000);
      for (const host of hiddenHosts(message)) expect(host).not.toMatch(/\s/);
      expect(message.raw.equals(raw)).toBe(true);
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 40 });
});

test("only pictures that may be a code are decoded", () => {
  const picture = (width, height, bytes = 100) => file("a.png", pngOf(width, height, Buffer.alloc(bytes)));
  const chosen = (text, ...attachments) => {
    const message = messageOf({ text, attachments });
    return likelyCodes(message, attachedTo(message).files).map(({ content }) => sizeOf(content()).join("x"));
  };
  const letter = "We had a fine week by the sea. ".repeat(10);
  const newsletter = `${letter}${[..."abcdef"].map((page) => `https://example.net/${page}`).join(" ")}`;
  expect(chosen(newsletter, picture(600, 600), picture(600, 200))).toEqual([]);
  expect(chosen(letter, picture(32, 32), picture(300, 80), picture(1000, 1000, 500_000))).toEqual([]);
  expect(chosen("Scan the QR code", picture(4000, 3000), picture(900, 900, 2_000_000))).toEqual([]);
  expect(chosen(letter, picture(200, 200), picture(600, 200))).toEqual(["200x200"]);
  expect(chosen("", picture(600, 900))).toEqual(["600x900"]);
  expect(chosen(`${newsletter} Escanee el código`, ...Array(9).fill(picture(32, 32)), picture(200, 200))).toEqual([
    "200x200",
    ...Array(3).fill("32x32"),
  ]);
  expect(sizeOf(fixture("code.jpg"))).toEqual(sizeOf(qrPng("https://www.listed.example/start")));
});

test("a file that never ends is given up, keeps what was found, and hides no other", async () => {
  const after = pdf({ link: "https://second.example/", objects: [`(${"a".repeat(9000)})`] });
  const message = messageOf({
    attachments: [file("a.pdf", endlessPdf("https://first.example/")), file("b.pdf", after)],
  });
  await openFiles(message, 30_000);
  expect([...attachedTo(message).unread]).toEqual([expect.stringMatching(/^a\.pdf: /)]);
  expect(hiddenHosts(message)).toEqual(["first.example", "second.example"]);
});

test("files are left unread when the message's time is up", async () => {
  const message = messageOf({ attachments: [file("a.pdf", pdf({ content: deflateSync("") }))] });
  await openFiles(message, 0);
  expect([...attachedTo(message).unread]).toEqual(["a.pdf: there was no time left to read it"]);
});
