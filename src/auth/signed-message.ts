import { createHash, verify } from "node:crypto";
import { DkimVerifier } from "mailauth/lib/dkim/dkim-verifier.js";
import {
  formatRelaxedLine,
  KEY_ERROR_COMMENTS,
  normalizeDomainName,
  type PublicKey,
  type Signature,
  stripSignatureValue,
  toALabel,
} from "mailauth/lib/tools.js";
import { readHeaderSection } from "../mail/header-section.js";
import type { HeaderField } from "../mail/types.js";
import { reasonOf } from "../util/reason.js";
import { type BodyHash, bodyHashFor } from "./body-hash.js";
import type { Deadline } from "./deadline.js";
import { keyIn } from "./public-keys.js";
import type { DkimResult } from "./results.js";
import { canonicalField } from "./signing/canonical.js";

export type Verification = Pick<DkimResult, "status" | "unsignedBytes" | "reason">;

const MAX_HEADER_BYTES = 1024 * 1024;
const MAX_FIELDS = 5000;
/** Each canonicalization and each `l=` takes a pass over the body of its own. */
const MAX_BODY_HASHES = 4;
/** All fields are looked through for each name in `h=`. */
const MAX_SIGNED_NAMES = 500;
/** mailauth trims a tag or a field name in time that is quadratic in its runs of white space. */
const MAX_SPACE_RUN = 128;
const LONG_SPACE_RUN = new RegExp(`[^ \\t\\r\\n][ \\t\\r\\n]{${MAX_SPACE_RUN + 1}}`);
const NON_ASCII = /[^\0-\x7f]/;
const [LF, CR, COLON] = [0x0a, 0x0d, 0x3a];

const FOREIGN_IDENTITY = unverified("permerror", "i= is not within the signing domain");
export const BODY_CHANGED = unverified("fail", "the body was changed after signing");

/**
 * Verifies DKIM signatures and ARC message signatures. mailauth's verifier would parse
 * the header again, walk over the body byte by byte, fetch keys one after another and take any number of signatures.
 */
export class SignedMessage {
  readonly fields: readonly HeaderField[];
  readonly #body: Buffer;
  readonly #hasPaddedName: boolean;
  readonly #deadline: Deadline;
  readonly #limitsHit: Set<string>;
  readonly #bodyHashes = new Map<string, BodyHash | undefined | Promise<BodyHash | undefined>>();

  /** Undefined when the header is too large, which `limitsHit` then says. */
  static read(
    raw: Buffer,
    known: readonly HeaderField[],
    deadline: Deadline,
    limitsHit: Set<string>,
  ): SignedMessage | undefined {
    let length = 0;
    for (const field of known) length += field.raw.length;
    // The message's reader leaves out fields past its own limit.
    const isWhole = raw[length - 1] === LF && raw[length] === CR && raw[length + 1] === LF;
    const { fields, end, bodyStart } = isWhole
      ? { fields: known, end: length, bodyStart: length + 2 }
      : readHeaderSection(raw, 0, Math.min(raw.length, 2 * MAX_HEADER_BYTES));
    if (end > MAX_HEADER_BYTES || fields.length > MAX_FIELDS) {
      limitsHit.add(`a signed header of more than ${MAX_FIELDS} fields or ${MAX_HEADER_BYTES} bytes`);
      return undefined;
    }
    return new SignedMessage(fields, raw.subarray(bodyStart), deadline, limitsHit);
  }

  private constructor(fields: readonly HeaderField[], body: Buffer, deadline: Deadline, limitsHit: Set<string>) {
    this.fields = fields;
    this.#body = body;
    this.#hasPaddedName = fields.some(({ name, raw }) => raw.indexOf(":") - name.length > MAX_SPACE_RUN);
    this.#deadline = deadline;
    this.#limitsHit = limitsHit;
  }

  /** The signatures that are handed in first get the body hashes, when there are not enough for all. */
  async verify(signature: Signature): Promise<Verification> {
    if (!signature.withoutValue) prepare(signature);
    const fault = signature.skip ?? signature.invalid;
    if (fault) return unverified("permerror", fault);
    if (this.#hasPaddedName) return unverified("permerror", "a field name is padded with white space");
    if (signature.hashAlgo === "sha1") return unverified("permerror", "SHA-1 is too weak (RFC 8301)");
    if (signedNames(signature).length > MAX_SIGNED_NAMES) {
      return this.#skip(`a signature over more than ${MAX_SIGNED_NAMES} fields`);
    }

    const kind = `${signature.bodyCanon} ${signature.maxBodyLength}`;
    if (!this.#bodyHashes.has(kind)) {
      if (this.#bodyHashes.size >= MAX_BODY_HASHES)
        return this.#skip(`more than ${MAX_BODY_HASHES} different body hashes`);
      this.#bodyHashes.set(kind, bodyHashFor(signature, this.#body, this.#deadline));
    }
    const body = await this.#bodyHashes.get(kind);
    if (!body) return this.#skip("a body that could not be hashed in time");
    const expected = signature.parsed.bh?.value;
    if (!expected) return unverified("permerror", "the signature has no body hash");
    // This holds with or without a key, and whether DNS answers or not.
    if (body.hash !== expected) return BODY_CHANGED;

    const { unsignedBytes } = body;
    const reason = unsignedBytes ? `the last ${unsignedBytes} bytes of the body are not signed` : "verified";
    return (await this.headerFault(signature)) ?? { status: "pass", unsignedBytes, reason };
  }

  /** Undefined if the signature would pass with the body that it was made for. Call it after `verify`. */
  async headerFault(signature: Signature): Promise<Verification | undefined> {
    const { warnings, selector, signingDomain, identityDomain } = signature;
    // mailauth's lenient mode only warns of these, but RFC 6376 section 6.1 forbids them for good reason.
    if (warnings.includes("missing-h"))
      return unverified("permerror", "the signature does not say which fields it signs");
    if (warnings.includes("identity-domain")) return FOREIGN_IDENTITY;

    const { code, records } = await this.#deadline.lookUp(toALabel(`${selector}._domainkey.${signingDomain}`), "TXT");
    if (code) return withoutKey(code);
    let key: PublicKey;
    try {
      key = await keyIn(records);
    } catch (error) {
      return withoutKey((error as NodeJS.ErrnoException).code ?? reasonOf(error));
    }
    const forbidsSubdomains = identityDomain && key.flags.includes("s");
    if (forbidsSubdomains && normalizeDomainName(identityDomain) !== normalizeDomainName(signingDomain)) {
      return FOREIGN_IDENTITY;
    }
    return signatureFault(signature, signedHeader(signature, this.fields), key);
  }

  #skip(limit: string): Verification {
    this.#limitsHit.add(limit);
    return unverified("temperror", `not checked: ${limit}`);
  }
}

/** That step uses nothing of a verifier but its mode, and making one is dear. */
function prepare(signature: Signature): void {
  DkimVerifier.prototype.prepareSignature.call({ strict: false }, signature);
}

function signedNames({ parsed }: Signature): string[] {
  return String(parsed.h?.value).toLowerCase().split(":");
}

/** What the signature is made over (RFC 6376, 3.7). Each mention of a name takes the next such field from the bottom. */
function signedHeader(signature: Signature, fields: readonly HeaderField[]): Buffer {
  const { headerCanon, original, withoutValue } = signature;
  const unused = fields.map(({ name }) => name);
  let text = "";
  for (const name of signedNames(signature)) {
    const index = name ? unused.lastIndexOf(name) : -1;
    if (index < 0) continue;
    unused[index] = "";
    text += canonicalForm(fields[index] as HeaderField, headerCanon);
  }
  if (withoutValue) {
    text += canonicalField({ name: "dkim-signature", raw: `${withoutValue}\r\n` }, headerCanon);
    return Buffer.from(text.slice(0, -2), "latin1");
  }
  const own = stripSignatureValue(headerCanon === "relaxed" ? formatRelaxedLine(original) : bytesOf(original));
  return Buffer.concat([Buffer.from(text, "latin1"), own]);
}

/** The signer's way holds for the fields that it would sign: with nothing before the colon, and a line end. */
function canonicalForm(field: HeaderField, method: Signature["headerCanon"]): string {
  const { name, raw } = field;
  if (raw.charCodeAt(name.length) === COLON && raw.endsWith("\r\n")) return canonicalField(field, method);
  const line = lineOf(field);
  return `${(method === "relaxed" ? formatRelaxedLine(line) : bytesOf(line)).toString("latin1")}\r\n`;
}

function signatureFault(signature: Signature, header: Buffer, { publicKey }: PublicKey): Verification | undefined {
  const { algorithm, signAlgo, timestamp, expiration } = signature;
  const value = Buffer.from(String(signature.parsed.b?.value ?? ""), "base64");
  try {
    const matches =
      signAlgo === "rsa"
        ? verify(algorithm, header, publicKey, value)
        : verify(null, createHash("sha256").update(header).digest(), publicKey, value);
    if (!matches) return unverified("fail", "the signature does not match the header");
  } catch (error) {
    return unverified("permerror", reasonOf(error));
  }
  if (expiration && expiration.getTime() < Date.now()) return unverified("permerror", "expired");
  return expiration && timestamp && expiration < timestamp ? unverified("permerror", "invalid expiration") : undefined;
}

function withoutKey(code: string): Verification {
  if (code === "ESHORTKEY") return unverified("permerror", "the key is too short (RFC 8301)");
  const fault = KEY_ERROR_COMMENTS.get(code);
  return fault ? unverified("permerror", fault) : unverified("temperror", `DNS failure: ${code}`);
}

/** A field without its line end, for mailauth. That takes bytes, but ASCII may as well stay text. */
export function lineOf({ raw }: HeaderField): string | Buffer {
  const line = raw.endsWith("\r\n") ? raw.slice(0, -2) : raw;
  return NON_ASCII.test(line) ? Buffer.from(line, "latin1") : line;
}

function bytesOf(line: string | Buffer): Buffer {
  return typeof line === "string" ? Buffer.from(line, "latin1") : line;
}

/** No signer writes such a field, and it must not reach mailauth's tag parser. */
export function isPadded(line: string | Buffer): boolean {
  return LONG_SPACE_RUN.test(typeof line === "string" ? line : line.toString("latin1"));
}

export function unverified(status: Exclude<Verification["status"], "pass">, reason: string): Verification {
  return { status, unsignedBytes: 0, reason };
}
