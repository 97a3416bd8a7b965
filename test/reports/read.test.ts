import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { STRANGER, TRUSTED } from "../../dist/reports/limits.js";
import { reportsInFiles } from "../../dist/reports/read/find.js";
import { dmarcXml, FORGER, OWN, SHOP, tlsJson, zip } from "./support.js";

const read = (content, limits = STRANGER) => reportsInFiles([Buffer.from(content)], limits);
const XML = dmarcXml({ rows: [OWN, SHOP] });
const SEEDED = { seed: 7489, numRuns: 50 };

test("a DMARC report is read", () => {
  const [{ rows, ...heading }] = read(XML).reports;
  expect(heading).toMatchObject({ domain: "example.org", reporter: "receiver.example", id: "r1", tags: { p: "none" } });
  expect(rows).toMatchObject([
    { ip: "192.0.2.1", count: 20, dkim: true, spf: true, signatures: [{ selector: "s1", passes: true }] },
    { ip: "198.51.100.7", count: 6, dkim: false, spf: false, envelope: "bounce.shop.example" },
  ]);
});

test.each(
  Object.entries({
    gzip: gzipSync(XML),
    "gzip with a line break after it": Buffer.concat([gzipSync(XML), Buffer.from("\r\n")]),
    zip: zip({ "a/": "", "a/r.xml": XML, "__MACOSX/a/._r.xml": "<feedback>" }),
    "stored zip": zip({ r: XML }, { isStored: true }),
    "streamed zip": zip({ r: XML }, { isStreamed: true }),
    "gzip in a zip": zip({ r: gzipSync(XML) }),
    "BOM and CRLF": `\ufeff\r\n${XML.replaceAll("\n", "\r\n")}`,
    "UTF-16": Buffer.from(`\ufeff${XML}`, "utf16le"),
    "UTF-16BE without a mark": Buffer.from(XML, "utf16le").swap16(),
    DMARCbis: XML.replace("<feedback>", '<feedback xmlns="urn:ietf:params:xml:ns:dmarc-2.0"><version>1.0</version>')
      .replace("<pct>100</pct>", "<testing>n</testing><discovery_method>treewalk</discovery_method>")
      .replace("<record>", "<extension><x:count>7</x:count></extension><record>"),
    prefixes: XML.replace(/<(\/?)(?=\w)/g, "<$1d:"),
    "a schema tag that is never closed": XML.replace("<feedback>", '<xs:schema xmlns:xs="x"><feedback>'),
    "a bare address in brackets": XML.replace("dmarc@receiver.example", "R & D <dmarc@receiver.example>"),
    "capitals and spaces": XML.replaceAll(">pass<", "> Pass\n<").replaceAll(">example.org<", ">Example.ORG.<"),
    "CDATA and references": XML.replace(">r1<", "><![CDATA[r]]>&#49;<"),
    milliseconds: XML.replace(/<\/(begin|end)>/g, "000$&"),
    "a mapped address": XML.replace("192.0.2.1", "::FFFF:192.0.2.1"),
    "an empty row": XML.replace("<record>", "<record><row><source_ip/><count/></row></record><record>"),
    "no header_from": XML.replaceAll(/<identifiers>.*/g, ""),
    "rows that are alike": dmarcXml({ rows: [{ ...OWN, count: 5 }, SHOP, { ...OWN, count: 15 }] }),
  }),
)("%s reads the same", (_, content) => {
  expect(read(content)).toEqual(read(XML));
});

test("a TLS report is read", () => {
  expect(read(gzipSync(tlsJson())).reports).toMatchObject([
    { kind: "tls", successful: 40, failed: 3, rows: [{ type: "certificate-expired", host: "mx.example.org" }] },
  ]);
});

const padding = " ".repeat(3 * 2 ** 20);

test.each([
  ["over 4 MB", gzipSync(padding + padding)],
  ["over 4 MB", zip({ a: padding, b: padding })],
  ["over 20 files", zip({ ...Array(30).fill("x") })],
  ["packed over 3 times", gzipSync(gzipSync(gzipSync(gzipSync(XML))))],
  ["damaged", gzipSync(XML).subarray(0, 200)],
  ["declares entities", XML.replace("<feedback>", '<!DOCTYPE f [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><feedback>')],
  ["nested over 32", `<feedback>${"<a>".repeat(100_000)}`],
  ["over 1000 elements", `<feedback><record>${"<a/>".repeat(2000)}`],
  ["over 10 rows", `<feedback><record>${"<row><count>1</count></row>".repeat(11)}</record>`],
  ["over 100,000 rows", `{"policies":${"[".repeat(200_000)}`],
  [
    "over 100,000 rows",
    tlsJson().replace(/\[(\{"policy".*)\[.*/, `[${Array(2).fill(`$1[${Array(60_000).fill(0)}]}`)}]}`),
  ],
  ["cut short", XML.slice(0, XML.lastIndexOf("<record>"))],
  ["joined together", XML + XML],
  ["where a count belongs", dmarcXml({ rows: [{ ...OWN, count: -5 }] })],
  ["where a count belongs", dmarcXml({ rows: [{ ...OWN, count: "1e99" }] })],
  ["which days", XML.replace(/<begin>\d+/, "<begin>soon")],
  ["over 32 days", XML.replace(/<begin>\d+/, "<begin>1")],
  ["which domain", dmarcXml({ domain: "a b" })],
  ["not valid JSON", tlsJson().slice(0, -3)],
])("refused: %s", (problem, content) => {
  expect(read(content)).toEqual({ reports: [], problems: [expect.stringContaining(problem)] });
});

test("a report in Latin-1 is read", () => {
  expect(read(Buffer.from(dmarcXml({ reporter: "Café" }), "latin1")).reports[0].reporter).toBe("Café");
});

test("other files are no reports, and no problem", () => {
  for (const other of ["<svg/>", '{"a":1}', "Hello", zip({ "a.txt": "Hello" })])
    expect(read(other)).toEqual({ reports: [], problems: [] });
});

test("every message of every row is counted", () => {
  const row = fc.record({
    ip: fc.oneof(fc.ipV4(), fc.ipV6()),
    count: fc.nat(1e6),
    dkim: fc.constantFrom("pass", "fail"),
  });
  const total = (rows) => rows.reduce((sum, { count }) => sum + count, 0);
  const property = fc.property(fc.array(row, { maxLength: 8 }), (written) => {
    const [{ rows }] = read(dmarcXml({ rows: [...written, FORGER] }), TRUSTED).reports;
    expect(total(rows)).toBe(total(written) + FORGER.count);
    expect(total(rows.filter(({ dkim }) => dkim))).toBe(total(written.filter(({ dkim }) => dkim === "pass")));
  });
  fc.assert(property, SEEDED);
});

test("no damage throws, or yields text that could drive a terminal", () => {
  const samples = [XML, tlsJson(), zip({ r: XML }), zip({ r: XML }, { isStored: true }), gzipSync(XML)];
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom("<", "</record>", "&#27;", "\\u001b", "null", "[", '"', "\u202e", "9".repeat(30)),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), piece), { minLength: 1, maxLength: 3 });
  const property = fc.property(fc.constantFrom(...samples), edits, (sample, changes) => {
    let bytes = Buffer.from(sample);
    for (const [place, cut, added] of changes) {
      const at = place % bytes.length;
      bytes = Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + cut)]);
    }
    JSON.stringify(read(bytes).reports, (_, value) => {
      if (typeof value === "string") expect(value).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
      if (typeof value === "number") expect(Number.isSafeInteger(value) && value >= 0).toBe(true);
      return value;
    });
  });
  fc.assert(property, { ...SEEDED, numRuns: 400 });
});
