// smtpd's envelopes, which root can read. It writes one for each place that a recipient leads to, after all aliases and
// .forward files, as soon as it accepts the recipient. So they tell where a message would go before it is queued.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";

export const SPOOL = "/var/spool/smtpd";

export interface Envelope {
  /** "mda" for a delivery, "mta" for relaying, or "bounce". */
  readonly type: string;
  /** The name of the action in smtpd.conf. */
  readonly action: string;
  /** The last address on the way. */
  readonly address: string;
  readonly user: string | undefined;
  /** Set if an alias or a .forward file names a command or a file. */
  readonly command: string | undefined;
  /** Why the last try failed. */
  readonly error: string | undefined;
}

/** Of a message that is still being received. Empty if they cannot be read, as in an encrypted queue. */
export function incomingEnvelopes(id: string): Envelope[] {
  try {
    return envelopesIn(join(SPOOL, "incoming", id));
  } catch {
    return [];
  }
}

/** Empty once the message, and any bounce of it, has left the queue. */
export function queuedEnvelopes(id: string): Envelope[] {
  for (;;) {
    const folder = join(SPOOL, "queue", id.slice(0, 2), id);
    try {
      return envelopesIn(folder);
    } catch (error) {
      const { code, path } = error as NodeJS.ErrnoException;
      if (code !== "ENOENT") throw error;
      if (path === folder) return [];
      // One has just been delivered, or has made way for a bounce.
    }
  }
}

function envelopesIn(folder: string): Envelope[] {
  const names = readdirSync(folder).filter((name) => /^[\da-f]{16}$/.test(name));
  return names.map((name) => envelopeOf(readFileSync(join(folder, name))));
}

function envelopeOf(bytes: Buffer): Envelope {
  const isCompressed = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const lines = (isCompressed ? gunzipSync(bytes) : bytes).toString().split("\n");
  const value = (key: string) => lines.find((line) => line.startsWith(`${key}: `))?.slice(key.length + 2);
  const [type, action = "", address] = ["type", "dispatcher", "dest"].map(value);
  if (!type || !address) throw new Error("an envelope in smtpd's queue cannot be read");
  return { type, action, address, user: value("mda-user"), command: value("mda-exec"), error: value("errorline") };
}
