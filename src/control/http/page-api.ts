// The page's routes for sessions, the overview, senders and scans. Nothing under /api/ is a stable interface.
import type { LearningStatus } from "../../learn/lessons/teacher.js";
import { accessWarning } from "../../scan/access-advice.js";
import { type AccessEntry, accessEntries } from "../../state/access.js";
import { readAccessEntry } from "../../state/access-entry.js";
import { trafficByHour } from "../../state/counts.js";
import { type Overview, overviewForJson, overviewOf } from "../../state/overview.js";
import { reasonOf } from "../../util/reason.js";
import { snakeKeys } from "../../util/snake-keys.js";
import { type Context, VERSION } from "../context.js";
import { RequestError } from "../request-error.js";
import { lastExamination } from "./doctor-api.js";
import { get, oneOf, post, type Request, type Routes, type SnakeKeys } from "./request.js";

const MAX_HOURS = 31 * 24;
const MAX_SHOWN_ENTRIES = 500;

type OverviewJson = Pick<Overview, "held"> & { readonly store: SnakeKeys<Overview["store"]> };

export const PAGE_ROUTES = {
  "/api/session": get((_, { settings }) => ({ version: VERSION, has_lists: Object.keys(settings.list).length > 0 })),
  // A token in a header, not a cookie: a browser would send that to every other port of this host too.
  "/api/login": post((request, { access }) => {
    if (request.header("session"))
      throw new RequestError(400, "A session cannot open another. Give the password alone.");
    return { session: access.openSession() };
  }),
  "/api/logout": post((request, { access }) => {
    access.closeSession(request.header("session") ?? "");
    return {};
  }),
  "/api/overview": get(overview),
  "/api/senders": get(senders),
  "/api/access": post(changeAccess),
  "/api/scan": post(scan),
} satisfies Routes;

async function overview(_: Request, context: Context) {
  const { settings, store, learning, now } = context;
  const found = await overviewOf(settings, store, now());
  const stored = found.store.readable && {
    hours: await trafficByHour(store, MAX_HOURS, now()),
    learning: snakeKeys(await learning.status()) as SnakeKeys<LearningStatus>,
  };
  const signed = [...new Set(settings.signing.keys.map(({ domain }) => domain))];
  const { observe_only } = settings;
  return {
    ...(overviewForJson(found) as OverviewJson),
    ...stored,
    signed,
    observe_only,
    doctor: lastExamination(context),
  };
}

/** The fields are named as in a history entry, so that the page shows both alike. */
async function scan(request: Request, { scanPool }: Context) {
  const checked = await request.withMessage((upload) => scanPool.run("check", upload));
  const { verdict, thresholds, passedOver, action, subject, from } = checked;
  const { score, required, symbols, failures, why } = verdict;
  const scored = { score, required_score: required, reject_score: thresholds.reject, symbols, skipped: failures };
  return { action, subject, from, why, allow_passed_over: passedOver, ...scored };
}

async function senders({ query }: Request, { settings, store }: Context) {
  const text = query.get("text")?.toLowerCase() ?? "";
  const found = (await accessEntries(store).all()).filter(({ entry }) => entry.includes(text));
  found.sort((a, b) => b.added.localeCompare(a.added));
  const entries = found
    .slice(0, MAX_SHOWN_ENTRIES)
    .map((each) => ({ ...each, warning: accessWarning(each, settings) }));
  return { entries, total: found.length };
}

/** The normal form of an address, domain or network as typed. */
export async function accessEntryOf(typed: string): Promise<string> {
  try {
    return readAccessEntry(typed);
  } catch (error) {
    throw new RequestError(400, reasonOf(error));
  }
}

async function changeAccess(request: Request, { settings, store, log }: Context) {
  const fields = await request.fields("entry", "kind", "change");
  const kind: AccessEntry["kind"] = oneOf("kind", fields.kind, ["allow", "block"]);
  const change = oneOf("change", fields.change || "add", ["add", "add unauthenticated", "remove"]);
  const entry = await accessEntryOf(fields.entry);
  const unauthenticated = (kind === "allow" && change === "add unauthenticated") || undefined;
  if (change === "remove") await accessEntries(store).remove(entry, kind);
  const replaced = change === "remove" ? undefined : await accessEntries(store).add({ entry, kind, unauthenticated });
  log.info(`controller: ${entry} is ${change === "remove" ? "no longer " : ""}${kind}ed`);
  return {
    entry,
    replaced,
    warning: change === "remove" ? undefined : accessWarning({ entry, kind, unauthenticated }, settings),
  };
}
