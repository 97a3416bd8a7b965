// minimalist's way to prove an admin: "{pwd: secret}" anywhere in the header.
import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { promisify } from "node:util";

export const PASSWORD_HASH = /^scrypt1:[\da-f]{32}:[\da-f]{64}$/;
/** One that lacks its closing brace is a password all the same. */
export const PASSWORD_FRAGMENT = /\{\s{0,9}pwd\s{0,9}:([^{}"<]*)\}|\{\s{0,9}pwd\s{0,9}:\s{0,9}([^\s}]*)\}?/gi;

const SALT_BYTES = 16;
const KEY_BYTES = 32;

function derive(password: string, salt: Buffer): Promise<Buffer> {
  return promisify<string, Buffer, number, Buffer>(scrypt)(password.trim().normalize(), salt, KEY_BYTES);
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(SALT_BYTES);
  return `scrypt1:${salt.toString("hex")}:${(await derive(password, salt)).toString("hex")}`;
}

export async function isPassword(password: string, hash: string): Promise<boolean> {
  const [, salt = "", key = ""] = hash.split(":");
  return timingSafeEqual(await derive(password, Buffer.from(salt, "hex")), Buffer.from(key, "hex"));
}

/** For any text from a header that is logged, stored or shown. */
export function withoutPasswords(text: string): string {
  return text.includes("{") ? text.replace(PASSWORD_FRAGMENT, "") : text;
}
