// The values in a report, from whatever a stranger wrote there.
import { asciiHost, MAX_HOST_LENGTH } from "../../mail/domains.js";
import { printable } from "../../util/printable.js";
import { MAX_COUNT, MAX_DAYS_COVERED, MAX_ROWS } from "../limits.js";
import { DAY_SECONDS } from "../report.js";

const MAX_TEXT = 100;
/** As seconds, this is beyond the year 5000. */
const MILLISECONDS_FROM = 1e11;

/** Its message says why, and can follow the name of a file. */
export class Unreadable extends Error {}

export const tooManyRows = (): Error => new Unreadable(`it has over ${MAX_ROWS.toLocaleString("en")} rows`);

export const textOf = (value: unknown): string =>
  typeof value === "string" || typeof value === "number" ? printable(String(value).trim(), MAX_TEXT) : "";

/** "" for what is no name in DNS. Some reporters give a whole address. */
export function domainOf(value: unknown): string {
  if (typeof value !== "string" || value.length > 2 * MAX_HOST_LENGTH) return "";
  const name = asciiHost(value.slice(value.lastIndexOf("@") + 1).trim());
  return name.length <= MAX_HOST_LENGTH && /^\w[\w-]*(\.[\w-]+)*$/.test(name) ? name : "";
}

export function countOf(value: unknown): number {
  const written = textOf(value);
  if (/^\d+$/.test(written) && Number(written) <= MAX_COUNT) return Number(written);
  throw new Unreadable(`it has ${JSON.stringify(written)} where a count belongs`);
}

export function periodOf(first: unknown, last: unknown): { begin: number; end: number } {
  const [begin, end] = [secondsOf(first), secondsOf(last)];
  if (!(begin > 0 && end >= begin)) throw new Unreadable("it does not say which days it covers");
  if (end - begin > MAX_DAYS_COVERED * DAY_SECONDS) throw new Unreadable(`it covers over ${MAX_DAYS_COVERED} days`);
  return { begin, end };
}

function secondsOf(value: unknown): number {
  const written = textOf(value);
  if (/^\d{4}-\d\d-\d\d/.test(written)) return Math.floor(Date.parse(written) / 1000);
  const number = /^\d{1,13}(\.\d+)?$/.test(written) ? Number(written) : Number.NaN;
  return Math.floor(number >= MILLISECONDS_FROM ? number / 1000 : number);
}
