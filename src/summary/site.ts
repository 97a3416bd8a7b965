// What every part of the summaries works with, and what they keep in the store.
import { randomBytes } from "node:crypto";
import { createLists, type Lists } from "../lists/list.js";
import type { ListsConfig } from "../lists/schema.js";
import type { ScanConfig } from "../scan/scanner.js";
import { type Held, openHeld } from "../state/held.js";
import { keyOf } from "../state/keys.js";
import { jsonTable } from "../store/json.js";
import type { Store } from "../store/store.js";
import type { SummaryConfig, SummarySection } from "./schema.js";

const MAX_ENTRIES = 100_000;
/** Each guess takes an SMTP or HTTP request, and a local part has room for little more. */
const TOKEN_BYTES = 10;
export const TOKEN = String.raw`[\da-f]{${2 * TOKEN_BYTES}}`;
/** Longer than smtpd takes over a message. A process that dies holds up the work for this long. */
export const LOCK_SECONDS = 600;

export type SummarySettings = SummaryConfig &
  ListsConfig &
  Omit<ScanConfig, "configDir"> & { readonly configFile?: string | undefined };

export interface Site {
  readonly settings: SummarySettings;
  readonly config: SummarySection;
  readonly lists: Lists;
  readonly held: Held;
  readonly store: Store;
  now(): Date;
}

export type Frequency = "daily" | "weekly" | "off";

/** What a user asks for by mail. The numbers are those of one summary. */
export type Request =
  { readonly kind: "release"; readonly numbers: readonly number[] } | { readonly kind: Frequency | "now" };

/** What a token stands for. `ids` are the held messages of one summary, in the order of their numbers. */
export type Grant = { readonly address: string; readonly ids: readonly string[] } & (
  | { readonly kind: "reply" | "link" }
  | { readonly kind: "confirm"; readonly request: Request }
);

/** Undefined if the configuration has no `summary` section. */
export function siteOf(settings: SummarySettings, { store, now }: Pick<Site, "store" | "now">): Site | undefined {
  const config = settings.summary;
  return config && { settings, config, lists: createLists(settings), held: openHeld(settings, store), store, now };
}

/** By address, what users have chosen for themselves. */
export const choicesIn = (store: Store) => jsonTable<Frequency>(store.table("summary-choices"));

/** By address, the ids of the held messages that its summaries have covered. */
export const coveredIn = (store: Store) =>
  jsonTable<readonly string[]>(store.table("summary-covered", { maxEntries: MAX_ENTRIES }));

/** By address and day, how often its reader was asked to confirm. */
export const questionsIn = (store: Store) =>
  jsonTable<number>(store.table("summary-questions", { maxEntries: MAX_ENTRIES }));

/** By a hash of the token, so that a backup holds none. */
const grantsIn = (store: Store) => jsonTable<Grant>(store.table("summary-tokens", { maxEntries: MAX_ENTRIES }));

export async function issueToken({ store, settings }: Site, grant: Grant): Promise<string> {
  const token = randomBytes(TOKEN_BYTES).toString("hex");
  await grantsIn(store).put(keyOf(token), grant, settings.held.expire);
  return token;
}

export const grantOf = ({ store }: Site, token: string): Promise<Grant | undefined> =>
  grantsIn(store).get(keyOf(token));

export const revokeToken = ({ store }: Site, token: string): Promise<boolean> => grantsIn(store).delete(keyOf(token));

/** Does `work` unless another process or host is at the same thing. */
export async function alone<Result>(
  { store }: Site,
  what: string,
  work: () => Promise<Result>,
): Promise<Result | "busy"> {
  const locks = jsonTable<true>(store.table("summary-locks"));
  const key = keyOf(what);
  if (!(await locks.update(key, (old) => (old ? undefined : { value: true, ttlSeconds: LOCK_SECONDS })))) return "busy";
  try {
    return await work();
  } finally {
    await locks.delete(key);
  }
}
