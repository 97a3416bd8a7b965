// Finds the columns of a sheet that may say who has left. No list of words covers every language, so the shape of a
// column decides, and the user is asked. Known words only spare a question, or add one.
import type { Row } from "./csv-rows.js";
import { filledCells, foldTitle, type MemberTable } from "./member-table.js";

export interface StatusColumn {
  /** Counted from 1. */
  readonly column: number;
  /** "column 3" in a sheet without titles. */
  readonly title: string;
  /** The commonest first. An empty cell is EMPTY, and a date is PAST or FUTURE. `isGone` marks a word known to mean so. */
  readonly values: readonly { readonly value: string; readonly rows: number; readonly isGone: boolean }[];
}

/** By the number of a column, the values whose rows are to be added. */
export type StatusChoices = ReadonlyMap<number, readonly string[]>;

type Triple = [number, number, number];

export const EMPTY = "(empty)";
export const PAST = "(a past date)";
export const FUTURE = "(a future date)";
export const YES = /^(yes|y|true|1|x|ja|wahr|request|bounces)$/i;
export const NO = /^(|no|n|false|0|nein|falsch)$/i;
export const ISO_DATE = /^\d{4}-\d\d-\d\d(T[\d:.]+Z)?$/;
const DATE = /^(?:\d{1,4}[-./年] ?\d{1,2}[-./月] ?\d{1,4}[.日]?|\d{1,2}[- ]\p{L}{3,9}[- ]\d{2,4})(?:[ T][\d:.]+Z?)?$/u;
/** A year of two digits that would be further ahead is in the last century. */
const MAX_YEARS_AHEAD = 10;
/** A status has no more values than this. */
const MAX_VALUES = 12;

/** The patterns from here on are for text in lower case and without anything but letters. */
const GONE = /^(unsubscribed?|cleaned|(hard)?bounced|opt(ed)?out|complained|abgemeldet|ausgetragen)$/;
const NOT_ACTIVE = /^(no[nt]subscribed|pending|unconfirmed|inactive|cancell?ed|left|removed|deleted|archived|blocked)$/;
const ACTIVE = /^(subscribed|active|aktiv|confirmed)$/;
const CONSENT = /^(e?mail|newsletter)?(subscribed|opt(ed)?in)$/;
const STATUS_TITLE = /stat[uo]|estado|[ée]tat|mailinglist|newsletter|verteiler|consent|статус|状态|状態|상태/;
const END_TITLE =
  /until|expir|paid(to|thr)|enddate|^bis$|(mitglied|gültig|bezahlt)bis|ablauf|jusqu|hasta|scadenza|期限|만료/;
const LEAVING =
  /resigned|deceased|^died|lapsed|expelled|^former|ausgetreten|verstorben|gekündigt|décédé|démission|fallecid|выбыл|退会|탈퇴/;
const OTHER_TITLE = new RegExp(
  "^(town|city|country|county|street|zip(code)?|post(al)?code|company|organi[sz]ation|title|salutation|gender|sex|age|id" +
    "|(date(of)?)?birth(day|date)?|dob|joined|(member)?since|(wohn)?ort|stadt|land|stra(ß|ss)e|plz|anrede|firma" +
    "|geburts(tag|datum)|eintritt(sdatum)?|ville|pays|ciudad|città|отчество|город|адрес|城市|地址|住所|주소" +
    "|(home|street|postal|mailing)?add?ress?e?|.*(phone|mobile?|tel[eé]fon[oe]?)(number|nummer)?|tel|телефон|电话|電話|전화)$",
);

export function statusValue(cell = ""): string {
  return cell === "" ? EMPTY : DATE.test(cell) ? (isPast(cell) ? PAST : FUTURE) : cell.normalize().toLowerCase();
}

/** Only if it is so in every reading: 3/4 may be March or April, and the name of a month may be in any language. */
function isPast(date: string): boolean {
  const now = new Date();
  const [first = "", second = "", third = ""] = date.match(/\d+|\p{L}{3,}/gu) ?? [];
  const isYearFirst = first.length > 2 || date.includes("年");
  const [written, month, day] = (isYearFirst ? [first, second, third] : [third, second, first]).map(Number) as Triple;
  const isThisCentury = 2000 + written <= now.getFullYear() + MAX_YEARS_AHEAD;
  const year = written >= 100 ? written : written + (isThisCentury ? 2000 : 1900);
  const readings = [{ month: month || 12, day }];
  if (!isYearFirst && month && (month > 12 || !date.includes("."))) readings.push({ month: day, day: month });
  return readings.every((each) => each.month > 12 || new Date(year, each.month - 1, each.day + 1) <= now);
}

/** What other list programs write for those who have left, or never agreed. It needs no question. */
export function saysGone(cell: string, title: string | undefined): boolean {
  if (cell === "") return false;
  if (title === undefined) return GONE.test(foldTitle(cell));
  if (GONE.test(title)) return YES.test(cell) || ISO_DATE.test(cell);
  if (CONSENT.test(title) && NO.test(cell)) return true;
  const isStatus = CONSENT.test(title) || /status|^state$|subscription/.test(title);
  return isStatus && [GONE, NOT_ACTIVE].some((words) => words.test(foldTitle(cell)));
}

/** For an example in the question, which people will copy. It decides nothing. */
export function soundsGone({ value, isGone }: StatusColumn["values"][number]): boolean {
  return isGone || value === PAST || LEAVING.test(foldTitle(value));
}

function saysActive(cell: string, title: string | undefined): boolean {
  if (title !== undefined && GONE.test(title)) return NO.test(cell);
  if (title !== undefined && CONSENT.test(title) && YES.test(cell)) return true;
  return ACTIVE.test(foldTitle(cell));
}

/** Every column that is not read as something else, and whether the user must choose among its values. */
export function otherColumns(all: readonly Row[], table?: MemberTable): (StatusColumn & { mayBeStatus: boolean })[] {
  const rows = all.filter(({ cells, hasHash }) => !hasHash && cells.some((cell) => cell.includes("@")));
  const filled = filledCells(rows);
  for (const index of table?.columns.values() ?? []) filled.delete(index);
  return [...filled]
    .sort(([a], [b]) => a - b)
    .map(([index, cells]) => {
      const counts = new Map(cells.length < rows.length ? [[EMPTY, rows.length - cells.length]] : []);
      for (const value of cells.map(statusValue)) counts.set(value, (counts.get(value) ?? 0) + 1);
      const title = table && (table.titles.cells[index] ?? "");
      const folded = title && foldTitle(title);
      const gone = new Set(cells.filter((cell) => saysGone(cell, folded)).map(statusValue));
      const values = [...counts].map(([value, count]) => ({ value, rows: count, isGone: gone.has(value) }));
      values.sort((a, b) => b.rows - a.rows);
      const mayBeStatus = looksLikeStatus(cells, values, folded);
      return { column: index + 1, title: title || `column ${index + 1}`, values, mayBeStatus };
    });
}

/** `cells` are those that are not empty. */
function looksLikeStatus(cells: readonly string[], values: StatusColumn["values"], title: string | undefined): boolean {
  const unclear = cells.filter((cell) => !saysGone(cell, title) && !saysActive(cell, title));
  if (unclear.length === 0 || mostAreAddresses(cells)) return false;
  if (unclear.some((cell) => LEAVING.test(foldTitle(cell)))) return true;
  if (title && STATUS_TITLE.test(title)) return values.length > 1 || !YES.test(cells[0] ?? "");
  if (title && END_TITLE.test(title)) return values.some(({ value }) => value !== FUTURE);
  if (values.length < 2 || values.length > MAX_VALUES || (title && OTHER_TITLE.test(title))) return false;
  const repeats = values.some(({ value, rows }) => value !== EMPTY && rows > 1);
  const isFlag = cells.every((cell) => YES.test(cell) || NO.test(cell));
  if (cells.every((cell) => /^[\d\s+()/.,-]+$/.test(cell) && !DATE.test(cell))) {
    const isOpen = values.some(({ value }) => value === EMPTY || Number(value) > new Date().getFullYear());
    const areYears = isOpen && cells.every((cell) => /^(19|20)\d\d$/.test(cell));
    return isFlag || areYears || (repeats && cells.every((cell) => cell.length === 1));
  }
  // Without titles, the other cells are the name.
  return title !== undefined || repeats || isFlag;
}

function mostAreAddresses(cells: readonly string[]): boolean {
  return cells.filter((cell) => cell.includes("@")).length * 2 > cells.length;
}
