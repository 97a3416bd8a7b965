// Reports as they are stored. Every text in them was written by a stranger, and is short and printable by now.
import type { DmarcPolicy } from "../auth/results.js";

export const DAY_SECONDS = 86_400;

interface Heading {
  /** The domain that it is about. */
  readonly domain: string;
  /** Who says that they wrote it. */
  readonly reporter: string;
  readonly id: string;
  /** The time that it covers, in seconds since 1970. */
  readonly begin: number;
  readonly end: number;
}

export interface Signature {
  readonly domain: string;
  readonly selector?: string;
  readonly passes: boolean;
}

/** Messages from one address that fared alike. */
export interface DmarcRow {
  readonly ip: string;
  readonly count: number;
  /** The domain in From. */
  readonly from: string;
  /** Whether each passed and was aligned with From. One of them is enough for DMARC. */
  readonly dkim: boolean;
  readonly spf: boolean;
  /** The domain for which SPF passed, aligned or not. */
  readonly envelope?: string;
  readonly signatures: readonly Signature[];
  /** The receiver took them for forwarded mail, or for posts to a list. */
  readonly isForwarded?: boolean;
}

export interface DmarcReport extends Heading {
  readonly kind: "dmarc";
  /** The tags of our record, as the reporter saw them. */
  readonly tags: Readonly<Record<string, string>>;
  readonly rows: readonly DmarcRow[];
  /** The messages of the rows for which there was no room. */
  readonly omitted?: { readonly passed: number; readonly failed: number };
}

export interface TlsFailure {
  /** Such as "certificate-expired". */
  readonly type: string;
  readonly host: string;
  readonly count: number;
}

export interface TlsReport extends Heading {
  readonly kind: "tls";
  readonly successful: number;
  readonly failed: number;
  readonly rows: readonly TlsFailure[];
}

export type Report = DmarcReport | TlsReport;

export const POLICIES: readonly DmarcPolicy[] = ["none", "quarantine", "reject"];

export const passes = (row: DmarcRow): boolean => row.dkim || row.spf;

export const sumOf = <Item>(items: readonly Item[], amount: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + amount(item), 0);

export const dateOf = (seconds: number): string => new Date(seconds * 1000).toISOString().slice(0, 10);

/** The UTC day of its middle: reporters' days begin at any hour. */
export const dayOf = ({ begin, end }: Heading): number => Math.floor((begin + end) / 2 / DAY_SECONDS);

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return groups;
}
