import { setImmediate } from "node:timers/promises";
import { dkimBody } from "mailauth/lib/dkim/body/index.js";
import type { Signature } from "mailauth/lib/tools.js";
import type { Deadline } from "./deadline.js";
import { hashBody } from "./signing/canonical.js";

export interface BodyHash {
  readonly hash: string;
  /** What lies behind the end that `l=` sets. */
  readonly unsignedBytes: number;
}

/** The deadline is looked at between slices of the body. */
const SLICE_BYTES = 128 * 1024;
const LF = 0x0a;

/** The value that `bh=` should have. Undefined when the time is up. */
export function bodyHashFor(
  { bodyCanon, maxBodyLength }: Signature,
  body: Buffer,
  deadline: Deadline,
): BodyHash | undefined | Promise<BodyHash | undefined> {
  if (maxBodyLength !== "") return hashStart(body, bodyCanon, maxBodyLength, deadline);
  if (body.length > 0 && deadline.hasPassed()) return undefined;
  return { hash: hashBody([body], bodyCanon), unsignedBytes: 0 };
}

/** Our signer knows no `l=`. Slices end with a line, for mailauth's hasher copies an unfinished line anew with each. */
async function hashStart(
  body: Buffer,
  method: string,
  length: number,
  deadline: Deadline,
): Promise<BodyHash | undefined> {
  const hasher = dkimBody(method, "sha256", length);
  for (let start = 0; start < body.length; ) {
    if (start > 0) await setImmediate();
    if (deadline.hasPassed()) return undefined;
    const end = body.indexOf(LF, start + SLICE_BYTES) + 1 || body.length;
    hasher.update(body.subarray(start, end));
    start = end;
  }
  const hash = hasher.digest("base64");
  return { hash, unsignedBytes: hasher.canonicalizedLength - hasher.bodyHashedBytes };
}
