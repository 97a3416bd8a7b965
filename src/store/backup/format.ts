import * as z from "zod";
import { isName, MAX_KEY_BYTES, MAX_NUMBER } from "../collections.js";

// A backup is lines of JSON; docs/store-formats.md describes them.

export const BACKUP_VERSION = 1;

/** The first key of a backup: of the store alone, or of a whole site, whose files come before the store. */
export const KINDS = ["postern_backup", "postern_site"] as const;

export type Kind = (typeof KINDS)[number];

const name = z.string().refine(isName);
const natural = z.int().min(0).max(MAX_NUMBER);
const amount = z.number().optional();
const limits = z.strictObject({ maxEntries: amount, maxBytes: amount, maxAgeSeconds: amount });
const key = z.string().refine((text) => Buffer.byteLength(text) <= MAX_KEY_BYTES);

export const lineSchema = z.union([
  z.strictObject({ key, expires: natural.optional(), value: z.string() }),
  z.strictObject({ number: natural.min(1), added: natural, value: z.string() }),
  z.strictObject({ table: name, limits }),
  z.strictObject({ journal: name, limits, last: natural }),
]);

export type Line = z.output<typeof lineSchema>;

export interface Totals {
  tables: number;
  entries: number;
  journals: number;
  records: number;
  /** Of the values. */
  bytes: number;
}

export const noTotals = (): Totals => ({ tables: 0, entries: 0, journals: 0, records: 0, bytes: 0 });

export function addTo(totals: Totals, line: Line): void {
  totals["key" in line ? "entries" : "number" in line ? "records" : "table" in line ? "tables" : "journals"]++;
  if ("value" in line) totals.bytes += Buffer.byteLength(line.value, "base64");
}
