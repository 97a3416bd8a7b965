// The operator's summary: counts, refused mail, posts that wait, and the doctor's faults.

import { hostname } from "node:os";
import { heldOf } from "../lists/tables.js";
import type { Finding } from "../process/ask-doctor.js";
import { sumOf, trafficByHour } from "../state/counts.js";
import type { HeldMessage } from "../state/held.js";
import { jsonTable } from "../store/json.js";
import { counted } from "../util/counted.js";
import { printable } from "../util/printable.js";
import { likeliestMistakesFirst, whyLocked } from "./refused.js";
import { send } from "./send.js";
import { alone, type Site } from "./site.js";
import { describe, entry, type Letter, paragraphs, timeOf, withoutLinks } from "./wording.js";

const MAX_REFUSED = 20;
const MAX_RECIPIENTS = 3;
const MAX_FINDING = 600;
const HOUR_MS = 3_600_000;

export type Doctor = () => Promise<readonly Finding[]>;

interface Period {
  readonly since: number;
  readonly until: number;
}

interface Faults {
  readonly fresh: readonly Finding[];
  /** How many more were reported before. */
  readonly known: number;
}

/** "sent" has the end of the last summary. Each host has a row for its own doctor's last run. */
const marksIn = ({ store }: Site) =>
  jsonTable<{ readonly until: number; readonly faults?: readonly string[] }>(store.table("summary-operator"));

/** A fault stays the same while its counts and ages change. */
const nameOf = ({ check, text }: Finding): string => `${check} ${text.replace(/(?<![\w.:])\d+(\.\d)?(?= |%)/g, "N")}`;

const faultsOf = async (doctor: Doctor): Promise<Finding[]> =>
  (await doctor()).filter(({ level }) => level === "fault");

const lengthOf = ({ config }: Site): number => (config.operator_every === "day" ? 24 : 7 * 24) * HOUR_MS;

/** The last day or week up to now, with every fault. */
export async function currentOperatorSummary(site: Site, doctor: Doctor): Promise<Letter> {
  const until = site.now().getTime();
  const faults = { fresh: await faultsOf(doctor), known: 0 };
  return (await letterOf(site, { since: until - lengthOf(site), until }, faults)).letter;
}

/** The doctor runs once a day on each host. A new fault does not wait for a weekly summary. Gives whether it sent. */
export async function sendDueOperatorSummary(site: Site, doctor: Doctor, due: { day: number; week: number }) {
  const { operator, operator_every } = site.config;
  if (!operator) return false;
  const marks = marksIn(site);
  const host = `doctor ${hostname()}`;
  const until = due[operator_every];
  const checked = await marks.get(host);
  if (checked && checked.until >= due.day && ((await marks.get("sent"))?.until ?? 0) >= until) return false;
  const faults = await faultsOf(doctor);
  return alone(site, "operator", async () => {
    const [sent, before] = await marks.getMany(["sent", host]);
    const since = sent?.until ?? until - lengthOf(site);
    const fresh = faults.filter((fault) => !before?.faults?.includes(nameOf(fault)));
    const period = since < until ? { since, until } : undefined;
    const { letter, hasNews } = await letterOf(site, period, { fresh, known: faults.length - fresh.length });
    if (hasNews) await send(site, letter, { to: operator });
    if (period) await marks.put("sent", { until });
    await marks.put(host, { until: due.day, faults: faults.map(nameOf) });
    return hasNews;
  });
}

/** Without a period it tells only of faults. */
async function letterOf(site: Site, period: Period | undefined, { fresh, known }: Faults) {
  const isInPeriod = ({ time }: HeldMessage): boolean =>
    period !== undefined && Date.parse(time) >= period.since && Date.parse(time) < period.until;
  const refused = period ? (await site.held.list()).filter((each) => isInPeriod(each) && isWaiting(each)) : [];
  const counts = period ? await countsIn(site, period) : [];
  const waiting = period ? await waitingForModerators(site) : [];
  const hasNews = fresh.length + refused.length + waiting.length > 0 || counts.some(([, count]) => count > 0);
  const headline = [
    ...(fresh.length > 0 ? [counted(fresh.length, "fault")] : []),
    ...counts.slice(0, 3).map(([name, count]) => `${count} ${name}`),
  ];
  const text = paragraphs(
    fresh.length > 0 && `The doctor has found ${counted(fresh.length, "fault")} on ${hostname()}:`,
    ...fresh.map(({ check, text, fix }) =>
      entry(
        "-",
        [`${check}: ${text}`, ...(fix ? [fix] : [])].map((line) => printable(line, MAX_FINDING)),
      ),
    ),
    known > 0 && `Reported before, and not mended yet: ${counted(known, "fault")}. Run "postern doctor".`,
    period && `Mail from ${timeOf(period.since)} to ${timeOf(period.until)}:`,
    counts.map(([name, count]) => `${`${count}`.padStart(7)} ${name}`).join("\n"),
    waiting.length > 0 && `Waiting for a moderator ("postern list held" shows them):\n\n${waiting.join("\n")}`,
    refused.length > 0 && 'Refused mail, the likeliest mistakes first. "postern held release ID" delivers one.',
    ...likeliestMistakesFirst(refused).slice(0, MAX_REFUSED).map(refusedEntry),
    refused.length > MAX_REFUSED && `Not shown: ${refused.length - MAX_REFUSED} more. See "postern held list".`,
  );
  return { letter: { subject: `Postern on ${hostname()}: ${headline.join(", ")}`, text }, hasNews };
}

const isWaiting = ({ recipients, released }: HeldMessage): boolean =>
  recipients.some((recipient) => !released.includes(recipient));

function refusedEntry(message: HeldMessage): string {
  const { id, score = "unknown", recipients } = message;
  const more = recipients.length > MAX_RECIPIENTS ? ` and ${recipients.length - MAX_RECIPIENTS} more` : "";
  const to = `To: ${recipients.slice(0, MAX_RECIPIENTS).map(withoutLinks).join(", ")}${more}`;
  const lock = whyLocked(message);
  return entry("-", [`ID ${id}, score ${score}${lock ? `, ${lock}` : ""}`, to, ...describe(message)]);
}

/** Mail is counted by the hour. An hour belongs to the period in which it begins. */
async function countsIn({ store }: Site, { since, until }: Period): Promise<[name: string, count: number][]> {
  const hours = await trafficByHour(store, Math.ceil((until - since) / HOUR_MS) + 1, new Date(until - 1));
  const sum = sumOf(...hours.filter(({ hour }) => Date.parse(hour) >= since).map(({ counts }) => counts));
  const total = (...names: string[]): number => names.reduce((all, name) => all + (sum[name] ?? 0), 0);
  return [
    ["delivered", total("inbound no action")],
    ["junk", total("inbound add header", "inbound rewrite subject")],
    ["refused", total("inbound reject")],
    ["deferred", total("inbound soft reject", "inbound greylist")],
    ["released", total("inbound released", "outbound released")],
    ["sent", total("outbound no action")],
  ];
}

async function waitingForModerators({ store, lists }: Site): Promise<string[]> {
  const lines: string[] = [];
  for (const list of lists.managed) {
    const counts = { post: 0, subscription: 0 };
    for await (const [, { kind }] of heldOf(store, list).entries()) counts[kind]++;
    const what = `${counted(counts.post, "post")}, ${counted(counts.subscription, "request")} to join`;
    if (counts.post + counts.subscription > 0) lines.push(entry("-", [`${list.address}: ${what}`]));
  }
  return lines;
}
