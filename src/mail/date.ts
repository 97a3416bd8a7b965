const MAX_LENGTH = 100;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const WEEKDAYS = "sun mon tue wed thu fri sat".split(" ");
const DATE = /^(?:([a-z]{3}),? ?)?(\d\d?) ([a-z]{3}) (\d{2,4}) (\d\d?):(\d\d)(?::(\d\d))?(?:\.\d+)?(?: ([^\s(]+))?/i;
const NAMED_ZONES = new Map(
  Object.entries({
    ut: 0,
    utc: 0,
    gmt: 0,
    z: 0,
    edt: -4,
    est: -5,
    cdt: -5,
    cst: -6,
    mdt: -6,
    mst: -7,
    pdt: -7,
    pst: -8,
  }),
);

export interface WrittenDate {
  readonly date: Date;
  /** What no working clock would have written, in words. */
  readonly fault: string | undefined;
}

/** A date of RFC 5322, section 3.3. `Date.parse` guesses at anything, and takes a missing zone for this host's. */
export function parseDate(text: string): WrittenDate | undefined {
  const match = DATE.exec(
    text
      .slice(0, MAX_LENGTH)
      .trim()
      .replace(/\s{2,}|[^\S ]/g, " "),
  );
  if (!match) return undefined;
  const {
    1: weekday,
    2: day,
    3: monthName = "",
    4: year = "",
    5: hour,
    6: minute,
    7: second = "0",
    8: zone = "",
  } = match;
  const month = MONTHS.indexOf(monthName.toLowerCase());
  if (month < 0) return undefined;

  const local = new Date(Date.UTC(fullYear(year), month, Number(day), Number(hour), Number(minute), Number(second)));
  const offset = minutesEast(zone);
  const date = new Date(local.getTime() - (offset ?? 0) * 60_000);
  if (offset === undefined) return { date, fault: "no real time zone" };
  if (local.getUTCDate() !== Number(day) || Number(minute) > 59) return { date, fault: "no real day or time" };
  const isRightWeekday = !weekday || weekday.toLowerCase() === WEEKDAYS[local.getUTCDay()];
  return { date, fault: isRightWeekday ? undefined : "the wrong day of the week" };
}

function fullYear(written: string): number {
  const year = Number(written);
  if (written.length === 4) return year;
  return year + (year < 50 ? 2000 : 1900);
}

function minutesEast(zone: string): number | undefined {
  if (/^[+-](?:0\d|1[0-4])(?:00|30|45)$/.test(zone)) return Math.trunc(Number(zone) / 100) * 60 + (Number(zone) % 100);
  const named = NAMED_ZONES.get(zone.toLowerCase());
  if (named !== undefined) return named * 60;
  // Other names are ambiguous, and count as universal time (section 4.3).
  return /^[A-Z]{2,4}T$/.test(zone) ? 0 : undefined;
}

export const formatDate = (date: Date): string => date.toUTCString().replace("GMT", "+0000");
