// What is written by hand for speed must give what the library, or the long way, gives.
import { decodeHTML, decodeHTMLAttribute } from "entities/decode";
import fc from "fast-check";
import { Tokenizer } from "htmlparser2";
import { expect, test } from "vitest";
import { parseAddresses } from "../../src/mail/addresses.ts";
import { ATTRIBUTE, tokenise } from "../../src/mail/html/tokens.ts";
import { collectLinks } from "../../src/mail/links.ts";
import { readParameters } from "../../src/mail/parameters.ts";
import { contentEnd, contentStart } from "../../src/mail/part.ts";
import { decodeBase64, decodeBase64End, decodeBase64Start } from "../../src/mail/transfer-encodings.ts";
import { entity, read } from "./samples.js";

const check = (arbitraries, predicate) =>
  fc.assert(fc.property(...arbitraries, predicate), { seed: 1866, numRuns: Number(process.env.POSTERN_RUNS ?? 1500) });
const soup = (pieces, maxLength) => fc.string({ unit: fc.constantFrom(...pieces), maxLength, size: "max" });

function ourTokens(html) {
  const tokens = [];
  tokenise(html, {
    open: (name, tag) => tokens.push([name, tag.attribute(ATTRIBUTE.href), tag.attribute(ATTRIBUTE.link)]),
    close: (name) => tokens.push([`/${name}`]),
    text: (text) => tokens.push(text),
  });
  return tokens;
}

function libraryTokens(html) {
  const tokens = [];
  const nameAt = (start, end) => html.slice(start, end).toLowerCase();
  let [name, attribute, value, values, isVerbatim] = ["", "", "", new Map(), false];
  const open = () => tokens.push([name, values.get("href"), values.get("link")]);
  const callbacks = {
    onopentagname(start, end) {
      [name, values] = [nameAt(start, end), new Map()];
    },
    onattribname(start, end) {
      [attribute, value] = [nameAt(start, end), ""];
    },
    onattribdata(start, end) {
      value += html.slice(start, end);
    },
    onattribend: () => values.has(attribute) || values.set(attribute, decodeHTMLAttribute(value)),
    onopentagend() {
      isVerbatim = /^(?:script|style|xmp|plaintext)$/.test(name);
      open();
    },
    onselfclosingtag: () => open() && /^(?:script|style|title)$/.test(name) && tokens.push([`/${name}`]),
    onclosetag(start, end) {
      isVerbatim = false;
      tokens.push([`/${nameAt(start, end)}`]);
    },
    ontext: (start, end) =>
      start < 0 || tokens.push(isVerbatim ? html.slice(start, end) : decodeHTML(html.slice(start, end))),
    oncomment() {},
    ondeclaration() {},
    onend() {},
  };
  const tokenizer = new Tokenizer({ recognizeSelfClosing: true, decodeEntities: false }, callbacks);
  tokenizer.write(html);
  tokenizer.end();
  return tokens;
}

test("HTML splits into the tokens that htmlparser2 finds", () => {
  const marks = `< > > > </ /> / <!-- --> --!> - <! <? <!doctype = = " ' &amp; & x é`.split(" ");
  const tags = "a A x:y script style TITLE textarea xmp plaintext".split(" ").flatMap((n) => [`<${n}`, `</${n}`]);
  const pieces = [...marks, ...tags, " ", "\n", " href", " HREF=", " lin\u212a="];
  check([soup(pieces, 30)], (html) => void expect(ourTokens(html)).toEqual(libraryTokens(html)));
});

test("a link leads where the URL parser says", () => {
  const start = fc.constantFrom("http://a.example/", "https://a.example/?", "https://a", "http://");
  const pieces = `/ / / . .. a B %2e %2E %41 % ? # ' " ^ | [ { \\ : @ xn-- - 0x1 1 .example é _ ~ = & ; * ( +`.split(
    " ",
  );
  check([start, soup(pieces, 6)], (first, rest) => {
    const targets = [{ written: first + rest, kind: "anchor", label: "" }];
    const [link] = collectLinks([{ runningText: "", targets }], { limitsHit: new Set() });
    const url = URL.parse(first + rest);
    expect([link?.href, link?.host]).toEqual([url?.href, url?.hostname.replace(/\.$/, "")]);
  });
});

test("plain mailboxes and parameters read the same beside something that is not plain", () => {
  const mailboxes = ["a@b.example", "<k@x.example>", "Kim", " ", '"Lee, S"', ",", " (c d)", "=?utf-8?q?a_b?=", "."];
  check([soup(mailboxes, 5)], (value) => void expect(parseAddresses(value)).toEqual(parseAddresses(`;${value}`)));
  const parameters = [";", "; a=b", ";\tCharset=utf-8", '; name="x; y"', "; a=", "=", " ", "c", '""'];
  check(
    [soup(parameters, 5)],
    (rest) => void expect(readParameters(`a/b${rest}`)).toEqual(readParameters(` a/b${rest}`)),
  );
});

test("the ends of base64 are the ends of the whole, however damaged it is", () => {
  const pieces = ["QUJDREVG".repeat(5), "9+/Zz".repeat(7), "aGk", "x", "\r\n", "=", "-", "*"];
  check([soup(pieces, 40), fc.integer({ min: 1, max: 60 })], (text, length) => {
    const encoded = Buffer.from(text);
    const whole = decodeBase64(encoded);
    expect(decodeBase64Start(encoded, length).subarray(0, length)).toEqual(whole.subarray(0, length));
    expect(decodeBase64End(encoded, length).subarray(-length)).toEqual(whole.subarray(-length));
  });
});

test("a big attachment gives its ends, and stays undecoded", () => {
  const content = Buffer.from(Uint8Array.from({ length: 300_001 }, (_, index) => index % 251));
  const body = content.toString("base64").replace(/.{75}/g, "$&\n");
  const [part] = read(`Content-Transfer-Encoding: base64\n${entity("a/b", body)}`).attachments;
  expect(contentStart(part, 1000)).toEqual(content.subarray(0, 1000));
  expect(contentEnd(part, 1000)).toEqual(content.subarray(-1000));
  expect(part.bigBase64).toBeDefined();
});
