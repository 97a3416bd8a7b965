import { hash } from "node:crypto";

/** A key of fixed length for text from mail. It also keeps the store from being an address book. */
export function keyOf(...parts: readonly string[]): string {
  return hash("sha256", parts.join("\0"), "base64url").slice(0, 22);
}
