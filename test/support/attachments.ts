// Builds the files that tests attach.
import { readFileSync } from "node:fs";
import { crc32, deflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { encode } from "uqr";

/** The start of a Windows program, and nothing that could run. */
export const PROGRAM = Buffer.concat([Buffer.from("MZ"), Buffer.alloc(1022)]);

export const fixture = (name) => readFileSync(new URL(`../../fixtures/attachments/${name}`, import.meta.url));

/** For the `attachments` of an example. */
export const file = (name, content, type = "application/octet-stream") => ({
  name,
  type,
  content: Buffer.from(content).toString("latin1"),
});

/** Black on white, or on a clear ground. `width` leaves room to its right. */
export function qrPng(text, { scale = 4, isClear = false, width = 0 } = {}) {
  const { data, size } = encode(text, { border: 4 });
  const png = new PNG({ width: Math.max(width, size * scale), height: size * scale });
  for (let y = 0; y < png.height; y++) {
    for (let x = 0; x < png.width; x++) {
      const isDark = data[Math.floor(y / scale)][Math.floor(x / scale)];
      png.data.writeUInt32BE(isDark ? 0xff : isClear ? 0 : 0xffffffff, 4 * (y * png.width + x));
    }
  }
  return PNG.sync.write(png);
}

/** A PNG file that claims a size, whatever its data holds. */
export function pngOf(width, height, data) {
  const chunk = (type, body) => {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), body, Buffer.alloc(4)]);
    bytes.writeUInt32BE(body.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  };
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 6, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const signature = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
  return Buffer.concat([signature, chunk("IHDR", header), chunk("IDAT", data), chunk("IEND", Buffer.alloc(0))]);
}

const pdfStream = (deflated, more = "") =>
  `<< ${more} /Length ${deflated.length} /Filter /FlateDecode >>\nstream\n${deflated.toString("latin1")}\nendstream`;

/** One page, with a line of text under a link and a QR code drawn as squares. `objects` are numbered from 5. */
export function pdf({ text = "", link = "", code = "", content = undefined, resources = "", objects = [] }) {
  const squares = (code ? encode(code).data : []).flatMap((row, y) =>
    row.flatMap((isDark, x) => (isDark ? `${100 + 2 * x} ${500 - 2 * y} 2 2 re` : [])),
  );
  const drawing = `BT /F1 9 Tf 40 700 Td (${text}) Tj ET ${squares.join("\n")} f`;
  const annotation = link && `<< /Subtype /Link /Rect [30 690 590 720] /A << /S /URI /URI (${link}) >> >>`;
  const font = "/Font << /F1 << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >>";
  const all = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
    `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents 4 0 R /Annots [${annotation}]
        /Resources << ${font} ${resources} >> >>`,
    pdfStream(content ?? deflateSync(drawing)),
    ...objects,
  ];
  let written = "%PDF-1.5\n";
  let table = `xref\n0 ${all.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of all.entries()) {
    table += `${String(written.length).padStart(10, "0")} 00000 n \n`;
    written += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<< /Size ${all.length + 1} /Root 1 0 R >>\nstartxref\n${written.length}\n%%EOF\n`;
  return Buffer.from(written + table + trailer, "latin1");
}

/** Its link is read at once. Then one small picture is to be drawn over the whole page 20,000 times. */
export function endlessPdf(link = "") {
  const picture = "/Subtype /Image /Width 64 /Height 64 /ColorSpace /DeviceGray /BitsPerComponent 8";
  return pdf({
    link,
    content: deflateSync("q 595 9 9 842 0 0 cm /P Do Q\n".repeat(20_000)),
    resources: "/XObject << /P 5 0 R >>",
    objects: [pdfStream(deflateSync(Buffer.alloc(64 * 64)), picture)],
  });
}

export function tar(files) {
  const blocks = Object.entries(files).flatMap(([name, content]) => {
    const header = Buffer.alloc(512);
    const fields = { 0: name, 100: "0000644", 124: content.length.toString(8).padStart(11, "0"), 148: "        0" };
    for (const [at, text] of Object.entries({ ...fields, 257: "ustar\x0000" })) header.write(text, Number(at));
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte)
        .toString(8)
        .padStart(6, "0")}\0`,
      148,
    );
    return [header, Buffer.from(content), Buffer.alloc(-content.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

/** In the format of RAR 4, stored without compression. */
export function rar(files) {
  const block = (type, flags, body) => {
    const bytes = Buffer.concat([Buffer.alloc(7), body]);
    bytes[2] = type;
    bytes.writeUInt16LE(flags, 3);
    bytes.writeUInt16LE(bytes.length, 5);
    bytes.writeUInt16LE(crc32(bytes.subarray(2)) & 0xffff);
    return bytes;
  };
  const entries = Object.entries(files).flatMap(([name, content]) => {
    const fields = Buffer.alloc(25);
    const values = { 0: content.length, 4: content.length, 9: crc32(content), 17: 0x3014 | (name.length << 16) };
    for (const [at, value] of Object.entries(values)) fields.writeUInt32LE(value, Number(at));
    return [block(0x74, 0x8000, Buffer.concat([fields, Buffer.from(name)])), Buffer.from(content)];
  });
  return Buffer.concat([Buffer.from("Rar!\x1a\x07\0"), block(0x73, 0, Buffer.alloc(6)), ...entries]);
}
