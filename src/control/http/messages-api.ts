// The page's routes for the history, and for learning or releasing a message in it.
import { accessEntries } from "../../state/access.js";
import { type HeldMessage, openHeld } from "../../state/held.js";
import { type NumberedEntry, openHistory } from "../../state/history.js";
import { keptLessons } from "../../state/lessons.js";
import { whyNotHeld } from "../../state/not-held.js";
import type { Context } from "../context.js";
import { RequestError } from "../request-error.js";
import type { Upload } from "../scan/upload.js";
import { accessEntryOf } from "./page-api.js";
import { get, oneOf, post, type Request, type Routes } from "./request.js";

const PAGE_LENGTH = 50;
const ID = /^\w{1,32}$/;

export const MESSAGE_ROUTES = {
  "/api/history": get(history),
  "/api/message": get(message),
  "/api/learn": post(learn),
  "/api/release": post(releaseHeld),
} satisfies Routes;

/** A message from our own store, which is not compressed and has passed the size limit. */
export const storedUpload = (bytes: Buffer): Upload => ({ bytes, limit: bytes.length });

async function history({ query }: Request, { settings, store }: Context) {
  const text = query.get("text")?.trim() ?? "";
  const action = query.get("action") ?? "";
  const before = Math.trunc(Number(query.get("before"))) || undefined;
  const limit = PAGE_LENGTH + 1;
  const found: readonly NumberedEntry[] =
    action === "held"
      ? (await openHeld(settings, store).list()).filter(
          (held) => held.number < (before ?? Infinity) && mentions(held, text),
        )
      : await openHistory(settings, store).search({ text, action, before, limit });
  const entries = await openHeld(settings, store).withReleases(found.slice(0, PAGE_LENGTH));
  return { entries, next: found.length > PAGE_LENGTH ? entries.at(-1)?.number : undefined };
}

function mentions({ id, ip, sender, from, subject, recipients, symbols }: HeldMessage, text: string): boolean {
  const values = [id, ip, sender, from, subject, ...recipients, ...symbols.map(({ name }) => name)];
  return values.some((value) => value?.toLowerCase().includes(text.toLowerCase()));
}

/** What the page shows beside a history entry: the held copy, and whether its sender is allowed or blocked. */
async function message({ query }: Request, context: Context) {
  const { settings, store, scanPool } = context;
  const id = query.get("id") ?? "";
  const found = await openHeld(settings, store).get(id);
  const sender = await accessEntryOf(query.get("sender") ?? "").catch(() => undefined);
  return {
    held: found && {
      released: found.held.released,
      is_released: found.held.recipients.every((recipient) => found.held.released.includes(recipient)),
      // A message that the scanner cannot read can still be released.
      preview: await scanPool.run("preview", storedUpload(found.message)).catch(() => undefined),
    },
    not_held: !found && query.get("refused") ? await whyNotHeld(id, settings, store) : undefined,
    can_learn: found !== undefined || (await keptLesson(id, context)) !== undefined,
    sender,
    access: (await accessEntries(store).all()).find(({ entry }) => entry === sender),
  };
}

async function keptLesson(id: string, { settings, store }: Context): Promise<Buffer | undefined> {
  return ID.test(id) ? keptLessons(settings, store).get(id) : undefined;
}

async function learn(request: Request, context: Context) {
  const { settings, store, scanPool, learning, log } = context;
  const { id, kind } = await request.fields("id", "kind");
  const action = oneOf("kind", kind, ["spam", "ham", "forget"]);
  const found = await openHeld(settings, store).get(id);
  const lesson = found ? await scanPool.run("lesson", storedUpload(found.message)) : await keptLesson(id, context);
  if (!lesson)
    throw new RequestError(404, 'Nothing is left of this message to learn from. Give it to "postern learn".');
  const changed = await learning.teach(action, lesson);
  log.info({ id }, `controller: ${action === "forget" ? "forgotten" : `learned as ${action}`}`);
  return { changed };
}

/** Two clicks must not deliver a message twice. */
const releasing = new Set<string>();

async function releaseHeld(request: Request, { settings, store }: Context) {
  const id = (await request.fields("id")).id.toLowerCase();
  if (releasing.has(id)) throw new RequestError(409, "It is being released.");
  releasing.add(id);
  try {
    const held = openHeld(settings, store);
    const { recipients, released } = (await held.get(id))?.held ?? {};
    if (!recipients) throw new RequestError(404, await whyNotHeld(id, settings, store));
    if (recipients.every((each) => released?.includes(each)))
      throw new RequestError(409, "It has been released already.");
    const { release } = await import("../../state/release.js");
    const failed = (await release(held, id, settings.held.smtp)).find(({ problem }) => problem);
    if (failed) throw new RequestError(502, `It was not released to ${failed.recipient}: ${failed.problem}`);
    return { recipients };
  } finally {
    releasing.delete(id);
  }
}
