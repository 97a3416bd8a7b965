// Refused mail, kept so that a wrong verdict can be undone.
import { randomBytes } from "node:crypto";
import { jsonTable, toJson } from "../store/json.js";
import type { Store } from "../store/store.js";
import type { HistoryEntry } from "./history.js";
import type { StateConfig } from "./schema.js";

const MAX_MESSAGES = 20_000;
const INDEX = { name: "held-index", maxEntries: MAX_MESSAGES };
/** One message must not push out all the others. */
const SHARE_OF_ONE = 1 / 4;
/** The index is outside `max_size`, and a thousand long recipients for each message would fill the store. */
const MAX_RECIPIENT_BYTES = 16 * 1024;
const PASS_SECONDS = 600;
const WEEK_SECONDS = 7 * 86_400;

export interface HeldMessage extends HistoryEntry {
  /** In the journal of messages. */
  readonly number: number;
  /** The recipients who have had it since. */
  readonly released: readonly string[];
  /** A block entry or a rule's own action refused it, and not its score. */
  readonly isOrdered?: boolean;
}

export type Releases = Partial<Pick<HeldMessage, "released">>;

/** The right to deliver one message to one recipient, once. */
export type Pass = { readonly recipient: string } & (
  | {
      /** Of a held message. */
      readonly id: string;
      /** Who asked for it, unless the operator did. */
      readonly user?: string;
    }
  | {
      /** A mail that Postern wrote, such as a summary, in latin1. */
      readonly text: string;
    }
);

type HeldConfig = Pick<StateConfig, "held"> & { readonly summary?: unknown };

/** A weekly summary names mail that is a week old, and its reader needs time too. */
export function keptSeconds({ held, summary }: HeldConfig): number {
  return held.expire + (summary ? WEEK_SECONDS : 0);
}

export type Held = ReturnType<typeof openHeld>;

export function openHeld(settings: HeldConfig, store: Store) {
  const config = { ...settings.held, expire: keptSeconds(settings) };
  const limits = { maxEntries: MAX_MESSAGES, maxBytes: config.max_size, maxAgeSeconds: config.expire };
  const messages = store.journal("held", limits, INDEX);
  const index = jsonTable<HeldMessage>(store.table(INDEX.name, INDEX));
  const passes = jsonTable<Pass>(store.table("held-passes", { maxEntries: MAX_MESSAGES }));

  return {
    /** Why a message is too big to be held, if it is. */
    misfit(size: number, recipients: readonly string[]): string | undefined {
      if (size > config.max_size * SHARE_OF_ONE) return "it is over a quarter of held.max_size";
      return toJson(recipients).length > MAX_RECIPIENT_BYTES ? "its recipients take over 16 KB" : undefined;
    },

    /** `entry` must name every recipient. `json` is the entry, for a caller who has it in that form. */
    async keep(entry: Omit<HeldMessage, "number" | "released">, message: Buffer, json = JSON.stringify(entry)) {
      await messages.append(message, (number) => ({
        key: entry.id,
        value: Buffer.from(`${json.slice(0, -1)},"number":${number},"released":[]}`),
        ttlSeconds: config.expire,
      }));
    },

    /** The newest first. */
    async list(): Promise<HeldMessage[]> {
      const all: HeldMessage[] = [];
      for await (const [oldest] of messages.read()) {
        for await (const [, held] of index.entries()) if (held.number >= oldest) all.push(held);
        break;
      }
      return all.sort((a, b) => b.number - a.number);
    },

    async get(id: string): Promise<{ held: HeldMessage; message: Buffer } | undefined> {
      const held = /^\w{1,32}$/.test(id) ? await index.get(id.toLowerCase()) : undefined;
      const message = held && (await messages.get(held.number));
      return held && message && { held, message };
    },

    /** The entries, and for each refused one that is still held, who has had it since. */
    async withReleases<Entry extends HistoryEntry>(entries: readonly Entry[]): Promise<(Entry & Releases)[]> {
      const ids = entries.filter(({ action }) => action === "reject").map(({ id }) => id);
      const found = new Map((await index.getMany(ids)).map((held) => [held?.id, held?.released]));
      return entries.map((entry) => (entry.size === undefined ? entry : { ...entry, released: found.get(entry.id) }));
    },

    markReleased: (id: string, ...recipients: string[]): Promise<boolean> =>
      index.update(
        id,
        (held) =>
          held && { value: { ...held, released: [...held.released, ...recipients] }, ttlSeconds: config.expire },
      ),

    async issuePass(pass: Pass): Promise<string> {
      const token = randomBytes(16).toString("hex");
      await passes.put(token, pass, PASS_SECONDS);
      return token;
    },

    async usePass(token: string): Promise<Pass | undefined> {
      const pass = /^[\da-f]{32}$/.test(token) ? await passes.get(token) : undefined;
      return pass && (await passes.delete(token)) ? pass : undefined;
    },
  };
}

/** The field that carries a pass from `postern held release` to the filter. */
export const PASS_FIELD = "X-Postern-Release";

/** The status with which the filter refuses to release malware to a user. */
export const MALWARE_STATUS = "5.7.0";

export function noSuchHeld(id: string): Error {
  return new Error(`No message ${id} is held. It may have expired: "postern held list" shows those that are.`);
}
