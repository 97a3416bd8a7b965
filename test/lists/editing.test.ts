import fc from "fast-check";
import iconv from "iconv-lite";
import { simpleParser } from "mailparser";
import { describe, expect, test } from "vitest";
import { withFooter } from "../../dist/lists/edit/footer.js";
import { withSubjectTag } from "../../dist/lists/edit/headers.js";
import { draftOf, piecesOf } from "../../dist/mail/edit.js";
import { encodeQuotedPrintable } from "../../dist/mail/new-parts.js";
import { mail } from "../support/filter.js";
import { LIST, OWNER, PAT, SAM, startSite } from "./site.js";

const DEV = { address: LIST, name: "dev", domain: "lists.example.org", owner: OWNER, route: "alias" };
const edited = (edit, raw, settings) =>
  Buffer.concat(piecesOf(edit(draftOf(Buffer.from(raw, "latin1")), { ...DEV, ...settings })));
const latin1 = (text, charset) => iconv.encode(text, charset).toString("latin1");

describe("the subject tag", () => {
  test.each([
    ["[dev]", "Hello", "[dev] Hello"],
    ["[dev]", "Re: [DEV] Hello", "Re: [DEV] Hello"],
    ["[dev]", "=?utf-8?B?UmU6IFtkZXZdIEdyw7zDn2U=?=", "Re: [dev] Grüße"],
    ["[dev]", "=?iso-8859-1?Q?Gr=FC=DFe?=", "[dev] Grüße"],
    ["[Büro]", "=?iso-8859-1?Q?Gr=FC=DFe?=", "[Büro] Grüße"],
    ["[Büro]", "Hello", "[Büro] Hello"],
    ["[dev]", null, "[dev]"],
  ])("%s on %s", async (subject_tag, Subject, expected) => {
    const once = edited(withSubjectTag, mail({ Subject }), { subject_tag });
    expect((await simpleParser(once)).subject).toBe(expected);
    expect(edited(withSubjectTag, once.toString("latin1"), { subject_tag })).toEqual(once);
  });
});

describe("the footer", () => {
  const footer = "Grüße from {list} ({domain}, {owner})";
  const SHOWN = `Grüße from ${LIST} (lists.example.org, ${OWNER})`;
  const typed = (type, body, encoding = null) =>
    mail({ "MIME-Version": "1.0", "Content-Type": type, "Content-Transfer-Encoding": encoding }, body);
  const multipart = (boundary, ...parts) =>
    `${parts.map((part) => `--${boundary}\n${part}\n`).join("")}--${boundary}--\n`;
  const FILE = 'Content-Type: text/plain; name="a.txt"\nContent-Disposition: attachment\n\nkeep  this \n';

  test.each([
    ["no MIME", mail({}, "Hello\n"), "Hello", true],
    ["Latin-1", typed("text/plain; charset=iso-8859-1", "Caf\xe9\n", "8bit"), "Café", true],
    ["quoted-printable", typed("text/plain; charset=utf-8", "Caf=C3=\n=A9=\n", "quoted-printable"), "Café", true],
    ["base64", typed("text/plain; charset=utf-8", "Q2Fmw6k=\n", "base64"), "Café", true],
    [
      "a charset without ü",
      typed("text/plain; charset=koi8-r", `${latin1("Привет", "koi8-r")}\n`, "8bit"),
      "Привет",
      false,
    ],
    ["ISO-2022-JP", typed("text/plain; charset=iso-2022-jp", "\x1b$B$3$s\x1b(B\n"), "こん", false],
    ["UTF-16", typed("text/plain; charset=utf-16le", "SABpAA==\n", "base64"), "Hi", false],
    ["inline PGP", mail({}, "-----BEGIN PGP SIGNED MESSAGE-----\n\nHello\n"), "Hello", false],
  ])("%s", async (_, raw, text, isInline) => {
    const result = edited(withFooter, raw, { footer });
    const parsed = await simpleParser(result);
    expect(parsed.text).toContain(text);
    expect(parsed.text.trimEnd().endsWith(`\n${SHOWN}`)).toBe(true);
    expect(parsed.attachments).toEqual([]);
    expect(result.includes("multipart/mixed")).toBe(!isInline);
  });

  test("it joins both alternatives, and leaves the attachment and the boundaries alone", async () => {
    const html = `Content-Type: text/html; charset=koi8-r\nContent-Transfer-Encoding: 8bit\n\n<BODY>${latin1("Привет", "koi8-r")}</BODY>`;
    const alternatives = `Content-Type: multipart/alternative; boundary=in\n\n${multipart("in", "\nHello", html)}`;
    const raw = typed("multipart/mixed; boundary=out", multipart("out", alternatives, FILE));
    const result = edited(withFooter, raw, { footer, footer_html: "<i>Grüße, {description}</i>", description: "R&D" });
    const parsed = await simpleParser(result);
    expect(parsed.text).toContain(`Hello\n\n${SHOWN}`);
    expect(parsed.html).toContain("Привет\n<i>Gr&#252;&#223;e, R&#38;D</i>\n</BODY>");
    expect(result.toString("latin1").endsWith(raw.slice(raw.indexOf("\r\n--in--")))).toBe(true);
  });

  test("signed mail keeps its bytes and gets a part; encrypted mail gets nothing", async () => {
    const body = multipart("s", "Content-Type: text/plain\n\nHello ", "Content-Type: application/pgp-signature\n\nsig");
    const result = edited(withFooter, typed("multipart/signed; boundary=s", body), { footer });
    expect(String(result)).toContain(`Content-Type: multipart/signed; boundary=s\n\n${body}`.replaceAll("\n", "\r\n"));
    expect((await simpleParser(result)).text).toContain(SHOWN);
    const encrypted = typed("multipart/encrypted; boundary=s", body);
    expect(String(edited(withFooter, encrypted, { footer }))).toBe(encrypted);
  });

  test("any text and any footer read back as they were, beside an untouched attachment", async () => {
    const text = fc
      .array(fc.constantFrom("a", " ", "\n", "-", "--b\n", "=", "é", "я", "語", ".", "x".repeat(70)), { maxLength: 40 })
      .map((pieces) => `a${pieces.join("")}a`);
    const charsets = fc.constantFrom("utf-8", "iso-8859-1", "koi8-r", "shift_jis", "gb18030");
    const property = fc.asyncProperty(
      text,
      text,
      charsets,
      fc.boolean(),
      async (written, footer, charset, isBase64) => {
        const bytes = iconv.encode(written.replaceAll("\n", "\r\n"), charset);
        const encoded = isBase64
          ? bytes.toString("base64")
          : String(encodeQuotedPrintable(bytes)).replaceAll("\r\n", "\n");
        const part = `Content-Type: text/plain; charset=${charset}\nContent-Transfer-Encoding: ${isBase64 ? "base64" : "quoted-printable"}\n\n${encoded}`;
        const result = edited(withFooter, typed("multipart/mixed; boundary=b", multipart("b", part, FILE)), { footer });
        const parsed = await simpleParser(result);
        expect(parsed.text.startsWith(iconv.decode(bytes, charset).replaceAll("\r\n", "\n"))).toBe(true);
        expect(parsed.text.endsWith(`${footer}\n`)).toBe(true);
        expect(parsed.attachments.map(({ content }) => String(content))).toEqual(["keep  this \r\n"]);
        if (!isBase64) expect(encoded).not.toMatch(/^.{77}/m);
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 150 });
  });
});

describe("Reply-To", () => {
  const DESK = "desk@example.net";
  test.each(
    ["author", "list", "both", "help@example.org"].flatMap((policy) =>
      ["wrap", "munge"].map((dmarc) => [policy, dmarc]),
    ),
  )("%s, with %s", async (policy, dmarc) => {
    const { send } = await startSite({
      list: `post = "anyone"; reply_to = "${policy}"; dmarc = "${dmarc}";`,
      members: [SAM],
    });
    for (const [from, wish] of [SAM, PAT].flatMap((author) => [[author], [author, DESK]])) {
      const [{ parsed }] = (await send({ from, headers: { "Reply-To": wish } })).mails;
      const addresses = (header) => header?.value.map(({ address }) => address);
      const unchanged = wish || from === PAT ? [wish ?? from] : undefined;
      const expected = { author: unchanged, list: [LIST], both: [wish ?? from, LIST] };
      expect(addresses(parsed.replyTo)).toEqual(policy in expected ? expected[policy] : [policy]);
      expect(addresses(parsed.from)).toEqual([from === PAT ? LIST : from]);
      if (from !== PAT) continue;
      expect(parsed.headers.get("x-original-from")).toContain(PAT);
      expect([addresses(parsed.replyTo), addresses(parsed.cc)].flat()).toContain(
        policy in expected && policy !== "list" ? (wish ?? PAT) : PAT,
      );
    }
  });
});
