import { domainToASCII } from "node:url";
import libmime from "libmime";
import type { HeaderField } from "../mail/types.js";
import type { Authentication, DkimResult, DmarcResult } from "./results.js";

/** The indentation and a semicolon come on top, within 78 columns. */
const FOLD_AT = 75;
const MAX_VALUE_LENGTH = 255;
const MAX_COMMENT_LENGTH = 200;
/** Domains, selectors and algorithms: a token of RFC 2045. */
const PLAIN_VALUE = /^[\w.+-]+$/;
/** A run of spaces, or of anything but printable ASCII without ( ) \ " ; and =. A lone space is left alone. */
const UNFIT_FOR_COMMENT = /[^!#-'*-:<>-[\]-~]{2,}|[^ !#-'*-:<>-[\]-~]/g;
const BASE64 = /^[A-Za-z\d+/]+=*$/;
/** A field in which no name has ended by then is taken for ours: only a forger pads it so. */
const MAX_LEAD_LENGTH = 2048;
/** A name that all readers take alike. */
const PLAIN_LEAD = /^(?:[ \t]|\r\n)*([\w.=-]+)[ ;]/;

/** The whole field, folded, in ASCII and with its final CRLF (RFC 8601). */
export function formatAuthenticationResults(authservId: string, { spf, dkim, dmarc, arc }: Authentication): string {
  let results = dkim.length > 0 ? dkim.map((result) => folded(dkimText(result))).join("") : folded("dkim=none");
  if (spf) results += folded(outcome("spf", spf) + property(`smtp.${spf.identity}`, spf.domain));
  results += folded(dmarcText(dmarc));
  // RFC 8617 knows no temperror, and "fail" would be untrue.
  if (arc.status === "pass" || arc.status === "fail") results += folded(outcome("arc", arc));

  const name = toAscii(authservId).replace(/[^\w.+-]/g, "_");
  return `Authentication-Results: ${name.slice(0, MAX_VALUE_LENGTH) || "unknown"}${results}\r\n`;
}

/** Whether this is an Authentication-Results field that some reader would take for the word of one of `ids`. */
export function claimsAuthservId(field: HeaderField, ids: readonly string[]): boolean {
  if (field.name !== "authentication-results") return false;
  const value = field.raw.slice(field.raw.indexOf(":") + 1);
  const plainName = value.length <= MAX_LEAD_LENGTH && PLAIN_LEAD.exec(value)?.[1];
  if (plainName) return isOneOf(plainName, ids);

  const lead = Buffer.from(value.slice(0, MAX_LEAD_LENGTH), "latin1").toString().replace(/\r?\n/g, "");
  // Readers differ in whether they decode encoded words, and in whether a comment ends a word or vanishes.
  const decodings = lead.includes("=?") ? [lead, libmime.decodeWords(lead)] : [lead];
  return decodings.some((text) =>
    [" ", ""].some((gap) => {
      const [, name = "", rest = ""] = /^[\s\p{Cc};]*([^\s\p{Cc};/,]*)(.*)/su.exec(plainText(text, gap)) ?? [];
      const isCut = value.length > MAX_LEAD_LENGTH && !rest.includes(";");
      return isCut || isOneOf(name, ids);
    }),
  );
}

function isOneOf(name: string, ids: readonly string[]): boolean {
  const claimed = foldName(name);
  return claimed !== "" && ids.some((id) => foldName(id) === claimed);
}

function dkimText(result: DkimResult): string {
  const { domain, selector, algorithm, fingerprint, status, unsignedBytes } = result;
  return (
    (status === "pass" && unsignedBytes === 0 ? "dkim=pass" : outcome("dkim", result)) +
    property("header.d", domain) +
    property("header.s", selector) +
    property("header.a", algorithm) +
    (BASE64.test(fingerprint) ? ` header.b="${fingerprint.slice(0, MAX_VALUE_LENGTH)}"` : "")
  );
}

function dmarcText(result: DmarcResult): string {
  return (
    outcome("dmarc", result) + property("header.from", result.domain) + property("policy.dmarc", result.policy ?? "")
  );
}

/** The comment gets no ";" or "=" either, for Sieve scripts and simple parsers just search for "dmarc=pass". */
function outcome(method: string, { status, reason }: { status: string; reason: string }): string {
  const comment = reason.slice(0, MAX_COMMENT_LENGTH).replace(UNFIT_FOR_COMMENT, " ").trim();
  return comment ? `${method}=${status} (${comment})` : `${method}=${status}`;
}

/** A value that is no plain name is left out: cut or cleaned, it would name somebody else. */
function property(name: string, value: string): string {
  return value.length <= MAX_VALUE_LENGTH && PLAIN_VALUE.test(value) ? ` ${name}=${value}` : "";
}

/** One result, with the semicolon that ends what came before. A word that is too long gets a line of its own. */
function folded(result: string): string {
  let lines = ";\r\n\t";
  let start = 0;
  while (result.length - start > FOLD_AT) {
    const fitting = result.lastIndexOf(" ", start + FOLD_AT);
    const end = fitting > start ? fitting : result.indexOf(" ", start);
    if (end < 0) break;
    lines += `${result.slice(start, end)}\r\n\t `;
    start = end + 1;
  }
  return lines + result.slice(start);
}

/** Undoes quoting, and puts `gap` in the place of each comment. */
function plainText(text: string, gap: string): string {
  let plain = "";
  let depth = 0;
  for (const [token] of text.matchAll(/\\.?|[()]|[^\\()"]+/gs)) {
    if (token === "(") {
      if (depth++ === 0) plain += gap;
    } else if (token === ")") {
      depth = Math.max(depth - 1, 0);
    } else if (depth === 0) {
      plain += token.replace(/^\\/, "");
    }
  }
  return plain;
}

function toAscii(name: string): string {
  return (/\P{ASCII}/u.test(name) && domainToASCII(name)) || name;
}

function foldName(name: string): string {
  return toAscii(name).toLowerCase().replace(/\.$/, "");
}
