// The parts of addresses and links that cannot be forged. They are in lower case, as mail servers may fold it.
import { createHash, createHmac, randomBytes, timingSafeEqual } from "node:crypto";
import type { Store } from "../../store/store.js";
import { commandAddress } from "../addresses.js";
import { DAY } from "../defaults.js";
import type { List } from "../list.js";
import { secretsIn } from "./tables.js";

/** 64 bits, which can only be tried one SMTP or HTTP request at a time. Longer would overrun a local part. */
export const PART_LENGTH = 16;
const RETURN_PATH_DAYS = 14;
const RETURN_KINDS = { c: "copy", p: "probe", n: "notice" } as const;

export interface ReturnPath {
  readonly kind: (typeof RETURN_KINDS)[keyof typeof RETURN_KINDS];
  readonly memberId: string;
  readonly day: number;
}

/** Made on first use, and the same for every process and host that shares the store. */
export async function secretOf(store: Store): Promise<Buffer> {
  const table = secretsIn(store);
  const known = await table.get("key");
  if (known) return known;
  let secret: Buffer = randomBytes(32);
  await table.update("key", (old) => {
    secret = old ? Buffer.from(old) : secret;
    return old ? undefined : { value: secret };
  });
  return secret;
}

export function idOf(...parts: readonly string[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, PART_LENGTH);
}

export function randomId(): string {
  return randomBytes(PART_LENGTH / 2).toString("hex");
}

export function isSame(given: string, expected: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(expected)];
  return a.length === b.length && timingSafeEqual(a, b);
}

export function dayNumber(date: Date): number {
  return Math.floor(date.getTime() / 1000 / DAY);
}

/** `text` followed by its MAC. */
export function signed(secret: Buffer, purpose: string, list: List, text: string): string {
  const mac = createHmac("sha256", secret).update(JSON.stringify([purpose, list.address, text]));
  return text + mac.digest("hex").slice(0, PART_LENGTH);
}

/** The text of a token that `signed` made. */
export function verified(secret: Buffer, purpose: string, list: List, token: string): string | undefined {
  const text = token.slice(0, -PART_LENGTH);
  return isSame(token, signed(secret, purpose, list, text)) ? text : undefined;
}

export function leaveToken(secret: Buffer, list: List, address: string): string {
  return signed(secret, "leave", list, idOf(address));
}

export function returnPath(secret: Buffer, list: List, kind: ReturnPath["kind"], to: string, now: Date): string {
  const text = `${kind.charAt(0)}${idOf(to)}${dayNumber(now).toString(36)}`;
  return commandAddress(list, "bounces", signed(secret, "bounce", list, text));
}

export function readReturnPath(secret: Buffer, list: List, token: string, now: Date): ReturnPath | undefined {
  const text = verified(secret, "bounce", list, token);
  if (!text) return undefined;
  const day = Number.parseInt(text.slice(1 + PART_LENGTH), 36);
  const kind = RETURN_KINDS[text.charAt(0) as keyof typeof RETURN_KINDS];
  return dayNumber(now) - day > RETURN_PATH_DAYS ? undefined : { kind, memberId: text.slice(1, 1 + PART_LENGTH), day };
}
