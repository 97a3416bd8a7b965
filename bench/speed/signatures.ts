// Saved mail has signatures whose keys are gone. A filter must do the whole work of verifying, so they are made anew.
import { createPrivateKey, generatePrimeSync } from "node:crypto";
import { dkimSign } from "mailauth/lib/dkim/sign.js";

const SIGNATURE = /^(DKIM-Signature|ARC-Seal|ARC-Message-Signature):.*\n(?:[ \t].*\n)*/gim;
const EXPONENT = 65537n;

/** By the name of their DNS record. */
export const keys = new Map();
const primes = [];

function newPrime() {
  const prime = generatePrimeSync(1024, { bigint: true });
  // The product of two must have all 2,048 bits.
  return prime >> 1022n === 3n && prime % EXPONENT !== 1n ? prime : newPrime();
}

const inverse = (value, modulus) =>
  value === 1n ? 1n : modulus - (inverse(modulus % value, value) * modulus - 1n) / value;

/** Each key differs, so that no cache of keys helps. They share primes, as hundreds of real ones take a minute to make. */
function newKey(number) {
  const row = Math.floor((1 + Math.sqrt(1 + 8 * number)) / 2);
  while (primes.length <= row) primes.push(newPrime());
  const [p, q] = [primes[row], primes[number - (row * (row - 1)) / 2]];
  const d = inverse(EXPONENT, (p - 1n) * (q - 1n));
  const numbers = { n: p * q, e: EXPONENT, d, p, q, dp: d % (p - 1n), dq: d % (q - 1n), qi: inverse(q % p, p) };
  const encode = (hex) => Buffer.from(hex.length % 2 ? `0${hex}` : hex, "hex").toString("base64url");
  const key = Object.fromEntries(Object.entries(numbers).map(([name, value]) => [name, encode(value.toString(16))]));
  return createPrivateKey({ format: "jwk", key: { kty: "RSA", ...key } }).export({ type: "pkcs8", format: "pem" });
}

function keyOf(selector, domain) {
  const name = `${selector}._domainkey.${domain}`.toLowerCase();
  if (!keys.has(name)) keys.set(name, newKey(keys.size));
  return keys.get(name);
}

/** With the same domains, selectors and canonical forms. ARC sets get a key, but stay broken. */
export async function signedAnew(message) {
  const end = message.indexOf("\n\n") + 1;
  const signatureData = [];
  const header = message.slice(0, end).replace(SIGNATURE, (field, name) => {
    const tag = (letter) => new RegExp(`[:;]\\s*${letter}=([\\w./-]+)`).exec(field)?.[1];
    const [signingDomain, selector, canonicalization = "simple/simple"] = ["d", "s", "c"].map(tag);
    if (!signingDomain || !selector) return field;
    const privateKey = keyOf(selector, signingDomain);
    if (/^arc/i.test(name)) return field;
    signatureData.push({ signingDomain, selector, canonicalization, privateKey });
    return "";
  });
  return signed(header + message.slice(end), signatureData);
}

async function signed(message, signatureData) {
  if (signatureData.length === 0) return message;
  const { signatures } = await dkimSign(Buffer.from(message.replaceAll("\n", "\r\n"), "latin1"), { signatureData });
  return `${signatures.replaceAll("\r\n", "\n")}${message}`;
}
