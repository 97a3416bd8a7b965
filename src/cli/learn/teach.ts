import { backlogOf, MAX_FOLLOWED } from "../../learn/lessons/backlog.js";
import { compactLesson, type Kind, Teacher } from "../../learn/lessons/teacher.js";
import { refit } from "../../learn/model/refit.js";
import type { Config } from "../../settings/schema.js";
import type { Store } from "../../store/store.js";
import { snakeKeys } from "../../util/snake-keys.js";
import type { ConfigOptions } from "../options.js";
import { withStore } from "../with-store.js";
import { bookmarkIn } from "./imap/bookmarks.js";
import { type ImapOptions, prepareImap } from "./imap/login.js";
import { messagesWithProgress } from "./read-messages.js";

export interface TeachOptions extends ConfigOptions, ImapOptions {
  readonly all?: boolean;
  readonly json?: boolean;
}

/** Writes that are asked for together share a transaction or a round trip. */
const BATCH = 100;
/** A model of this many lessons is fitted in a moment. */
const SMALL_MODEL = 500;
/** Fewer lessons than this are left for the running filter to fit, so that a mail program need not wait. */
const BULK = 20;

export async function teach(verb: Kind | "forget", paths: readonly string[], options: TeachOptions): Promise<void> {
  if (paths.length === 0 && process.stdin.isTTY) throw new Error("Name a message or a folder, or pipe a message in.");
  const openImap = await prepareImap(paths, options);
  await withStore(options, "command", async (store, config) => {
    const teacher = new Teacher(config, { store });
    const user = userAddress(options.user, config);
    const outcomes: boolean[] = [];
    const batch: Buffer[] = [];
    const flush = async (): Promise<void> => {
      const taught = batch
        .splice(0)
        .map((lesson) =>
          verb === "forget" ? teacher.forget(lesson, { user }) : teacher.learn(verb, lesson, { user }),
        );
      outcomes.push(...(await Promise.all(taught)));
    };
    const { per_user, max_learns } = config.classifier;
    const run = { verb, user: per_user ? user : undefined, readsAll: options.all === true, flush };
    const reading = {
      newest: verb === "forget" ? undefined : max_learns,
      bookmarkOf: (folder: string) => bookmarkIn(store, folder, run),
    };
    const imap = await openImap?.(config.max_message);
    try {
      const readImap = imap && ((url: string) => imap.read(url, reading));
      for await (const { message } of messagesWithProgress(paths.length > 0 ? paths : ["-"], verb, readImap)) {
        if (batch.push(compactLesson(message, config)) === BATCH) await flush();
      }
    } finally {
      await imap?.close();
    }
    await flush();
    // An IMAP folder with nothing new in it is no mistake.
    if (outcomes.length === 0 && !imap) throw new Error("No message was found, so nothing has changed.");

    const changed = outcomes.filter(Boolean).length;
    await fitIfDue(config, store, outcomes.length >= BULK);
    const status = await teacher.status();
    const unchanged = outcomes.length - changed;
    if (options.json) return console.log(JSON.stringify({ changed, unchanged, ...snakeKeys(status) }));
    console.log(`${summaryOf(verb, changed, unchanged)} Postern now knows ${status.spam} spam and ${status.ham} ham.`);
    if (status.missing) console.log(status.missing);
  });
}

function userAddress(user: string | undefined, { classifier, domains }: Config): string | undefined {
  if (!classifier.per_user || user === undefined || user.includes("@")) return user;
  if (domains[0]) return `${user}@${domains[0]}`;
  throw new Error(`Give --user as an address, or set "domains" so that "${user}" can be completed.`);
}

async function fitIfDue({ classifier }: Config, store: Store, isBulk: boolean): Promise<void> {
  const { changes, fitted, fewest, hasOtherSettings } = await backlogOf(classifier, store);
  if (changes === 0 && !hasOtherSettings) return;
  const isNeeded = fewest < classifier.min_learns || changes > MAX_FOLLOWED / 2;
  if (isBulk || isNeeded || fitted <= SMALL_MODEL) await refit(classifier, store);
}

function summaryOf(verb: Kind | "forget", changed: number, unchanged: number): string {
  if (changed + unchanged === 0)
    return verb === "forget" ? "There was no message to forget." : "There was no new message.";
  const messages = `${changed} message${changed === 1 ? "" : "s"}`;
  const done = verb === "forget" ? `Forgot ${messages}` : `Learned ${messages} as ${verb}`;
  const state = verb === "forget" ? "not learned" : "already known";
  return unchanged === 0 ? `${done}.` : `${done}; ${unchanged} ${unchanged === 1 ? "was" : "were"} ${state}.`;
}
