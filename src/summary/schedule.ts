// Sends the summaries that are due, and sleeps until the next are.
import type { Logger } from "pino";
import { StoreUnavailable } from "../store/store.js";
import { reasonOf, stackOf } from "../util/reason.js";
import { type Doctor, sendDueOperatorSummary } from "./operator-summary.js";
import { heldByUser } from "./refused.js";
import { NotTaken } from "./send.js";
import { choicesIn, type Site } from "./site.js";
import { sendDueSummary } from "./user-summary.js";
import { frequencyOf } from "./users.js";

/** The service starts before smtpd takes mail. */
const START_MS = 3000;
const RETRY_MS = 300_000;
/** In a domain that takes mail for any name, a spammer chooses how many "users" there are. */
const MAX_BY_DOMAIN = 1000;
const MONDAY = 1;

/** The last daily and weekly moments that have come, and the next, in the host's time. */
export function dueTimes(now: Date, hour: number): { day: number; week: number; next: number } {
  const at = (days: number): Date => new Date(now.getFullYear(), now.getMonth(), now.getDate() + days, hour);
  const last = at(0) <= now ? 0 : -1;
  const sinceMonday = (at(last).getDay() - MONDAY + 7) % 7;
  return { day: at(last).getTime(), week: at(last - sinceMonday).getTime(), next: at(last + 1).getTime() };
}

/** False if something must be tried again soon. */
export async function sendDue(site: Site, doctor: Doctor, log: Logger, stopping?: AbortSignal): Promise<boolean> {
  const { config, store } = site;
  const due = dueTimes(site.now(), config.hour);
  let isDone = true;

  async function attempt(to: string, work: () => Promise<number | boolean | "busy">): Promise<void> {
    try {
      const sent = await work();
      if (sent === "busy") isDone = false;
      else if (sent) log.info({ to: `<${to}>` }, "summary: sent");
    } catch (error) {
      if (error instanceof StoreUnavailable) throw error;
      const isFinal = error instanceof NotTaken && error.isFinal;
      isDone &&= isFinal;
      const details = { to: `<${to}>`, because: reasonOf(error), stack: stackOf(error) };
      log.warn(details, `summary: not sent; it is tried again ${isFinal ? "tomorrow" : "in five minutes"}`);
    }
  }

  let byDomain = 0;
  // Real users get the most mail, so the limit falls on made-up names.
  for (const [user, held] of [...(await heldByUser(site))].sort(([, a], [, b]) => b.length - a.length)) {
    if (stopping?.aborted) return false;
    const choice = await choicesIn(store).get(user);
    const frequency = frequencyOf(config, user, choice);
    const isNamed = choice !== undefined || config.daily.includes(user) || config.weekly.includes(user);
    if (frequency === "off" || (!isNamed && ++byDomain > MAX_BY_DOMAIN)) continue;
    await attempt(user, () => sendDueSummary(site, user, held, frequency === "daily" ? due.day : due.week));
  }
  if (byDomain > MAX_BY_DOMAIN)
    log.warn(`summary: ${byDomain - MAX_BY_DOMAIN} addresses got none. Name the users in place of their domain`);
  if (config.operator) await attempt(config.operator, () => sendDueOperatorSummary(site, doctor, due));
  return isDone;
}

/** The function returned stops it, and waits for the summary in hand. */
export function keepSending(site: Site, doctor: Doctor, log: Logger): () => Promise<void> {
  const stop = new AbortController();
  let running: Promise<void> | undefined;
  let timer = setTimeout(start, START_MS);

  function start(): void {
    running = round();
  }

  async function round(): Promise<void> {
    const { next } = dueTimes(site.now(), site.config.hour);
    const isDone = await sendDue(site, doctor, log, stop.signal).catch((error) => {
      // The store logs its own trouble.
      if (!(error instanceof StoreUnavailable)) log.error({ stack: stackOf(error) }, `summary: ${reasonOf(error)}`);
      return false;
    });
    const waitMs = Math.max(next - site.now().getTime(), 0);
    if (!stop.signal.aborted) timer = setTimeout(start, isDone ? waitMs : Math.min(waitMs, RETRY_MS));
  }

  return async () => {
    stop.abort();
    clearTimeout(timer);
    await running;
  };
}
