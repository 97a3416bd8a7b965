// Reads the DKIM signatures that nearly all signers write: in ASCII, faultless, and without `l=`. mailauth takes as long
// to read one as OpenSSL takes to verify it. It reads all the others, so each fault is found and worded there.
import type { Signature } from "mailauth/lib/tools.js";
import { isWithin } from "../mail/domains.js";

const NAME = "dkim-signature:";
/** One tag, with its value as written. */
const TAG = /[ \t\r\n]*([a-z]+)=([^;]*)(?:;[ \t\r\n]*|$)/y;
const SPACE = /\s+/g;
const ALGORITHM = /^(rsa|ed25519)-sha256$/;
const CANONICALIZATION = /^(relaxed|simple)(?:\/(relaxed|simple))?$/;
const HOST = /^[\w-]+(?:\.[\w-]+)*$/;
const TIME = /^\d{1,12}$/;
const IDENTITY = /^(?:[\w+-]+(?:\.[\w+-]+)*)?@((?:[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?\.)+[a-z]{1,63})$/i;
const SIGNS_FROM = /(?:^|:)from(?::|$)/i;

/** As after mailauth's `prepareSignature`. `line` is a DKIM-Signature field in ASCII, without its line end. */
export function readUsualSignature(line: string): Signature | undefined {
  if (line[NAME.length - 1] !== ":") return undefined;
  const tags = new Map<string, string>();
  let withoutValue = "";
  for (TAG.lastIndex = NAME.length; TAG.lastIndex < line.length; ) {
    const tag = TAG.exec(line);
    const name = tag?.[1] as string;
    if (!tag || tags.has(name)) return undefined;
    const value = tag[2] as string;
    tags.set(name, value);
    if (name !== "b") continue;
    const start = line.indexOf("=", tag.index) + 1;
    withoutValue = line.slice(0, start) + line.slice(start + value.length);
  }

  const [a = "", d = "", s = "", i] = [tags.get("a"), tags.get("d"), tags.get("s"), tags.get("i")];
  const [t, x] = [tags.get("t"), tags.get("x")];
  const signAlgo = ALGORITHM.exec(a)?.[1];
  const methods = CANONICALIZATION.exec(tags.get("c") ?? "simple");
  const h = unspaced(tags.get("h"));
  if (!signAlgo || !methods || !withoutValue || tags.has("l") || !SIGNS_FROM.test(h.value)) return undefined;
  if (!HOST.test(d) || !HOST.test(s) || !TIME.test(t ?? "0") || !TIME.test(x ?? "0")) return undefined;
  const identityDomain = i && IDENTITY.exec(i)?.[1];
  if (i !== undefined && !(identityDomain && isWithin(identityDomain.toLowerCase(), d.toLowerCase()))) return undefined;

  const [b, bh] = [unspaced(tags.get("b")), unspaced(tags.get("bh"))];
  return {
    parsed: { a: { value: a }, d: { value: d }, s: { value: s }, i: { value: i ?? "" }, h, b, bh },
    original: line,
    withoutValue,
    type: "DKIM",
    algorithm: a,
    signAlgo,
    hashAlgo: "sha256",
    headerCanon: methods[1] as Signature["headerCanon"],
    bodyCanon: (methods[2] ?? "simple") as Signature["bodyCanon"],
    signingDomain: d,
    selector: s,
    identityDomain,
    timestamp: t ? new Date(Number(t) * 1000) : null,
    expiration: x ? new Date(Number(x) * 1000) : null,
    maxBodyLength: "",
    warnings: [],
  };
}

function unspaced(written = ""): { value: string } {
  return { value: written.replace(SPACE, "") };
}
