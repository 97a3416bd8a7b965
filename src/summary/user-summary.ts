// One user's summary: it is made, sent, and noted as sent.
import { type HeldMessage, keptSeconds } from "../state/held.js";
import { keyOf } from "../state/keys.js";
import { heldByUser, likeliestMistakesFirst, whyLocked } from "./refused.js";
import { send } from "./send.js";
import { alone, coveredIn, issueToken, type Site } from "./site.js";
import { requestAddress } from "./users.js";
import { type Letter, userSummary } from "./wording.js";

export const MAX_SHOWN = 50;

const shownOf = (messages: readonly HeldMessage[]): HeldMessage[] =>
  likeliestMistakesFirst(messages).slice(0, MAX_SHOWN);

function letterOf({ config, settings, now }: Site, user: string, messages: readonly HeldMessage[], token: string) {
  const shown = shownOf(messages);
  const until = Math.min(
    now().getTime() + settings.held.expire * 1000,
    ...shown.map(({ time }) => Date.parse(time) + keptSeconds(settings) * 1000),
  );
  const link = config.url && `${config.url.replace(/\/+$/, "")}/${token}/`;
  return userSummary({ user, shown, total: messages.length, link, until });
}

async function sendAbout(site: Site, user: string, messages: readonly HeldMessage[], id?: string): Promise<void> {
  const ids = shownOf(messages).flatMap((message) => (whyLocked(message) ? [] : message.id));
  // The reply's token stands in the mail log, so it must not open the links.
  const reply = await issueToken(site, { kind: "reply", address: user, ids });
  const link = site.config.url ? await issueToken(site, { kind: "link", address: user, ids }) : "";
  const replyTo = requestAddress(site.config, user, reply);
  await send(site, letterOf(site, user, messages, link), { to: user, replyTo, id });
}

function noteCovered({ store, settings }: Site, user: string, messages: readonly HeldMessage[]): Promise<void> {
  const ids = messages.map(({ id }) => id);
  return coveredIn(store).put(user, ids, 2 * keptSeconds(settings));
}

/** All that is held for the user. Its links lead nowhere. */
export async function previewSummary(site: Site, user: string): Promise<Letter | undefined> {
  const messages = (await heldByUser(site)).get(user);
  return messages && letterOf(site, user, messages, "TOKEN");
}

/** All that is held for the user, whether or not a summary has named it. False if there is nothing. */
export async function sendSummaryNow(site: Site, user: string): Promise<boolean> {
  const messages = (await heldByUser(site)).get(user);
  if (!messages) return false;
  await sendAbout(site, user, messages);
  await noteCovered(site, user, messages);
  return true;
}

/**
 * Sends what was refused before `due` and is in no summary yet, and gives its number. So it can be called at any time
 * and on any host: what is covered is noted only once smtpd has the mail.
 */
export async function sendDueSummary(site: Site, user: string, held: readonly HeldMessage[], due: number) {
  const uncovered = async () => {
    const ids = new Set(await coveredIn(site.store).get(user));
    const fresh = held.filter(({ id, time }) => !ids.has(id) && Date.parse(time) < due);
    return { fresh, covered: held.filter(({ id }) => ids.has(id)) };
  };
  if ((await uncovered()).fresh.length === 0) return 0;
  return alone(site, `summary ${user}`, async () => {
    const { fresh, covered } = await uncovered();
    if (fresh.length === 0) return 0;
    // If the process dies before the note is written, the second copy has the Message-ID of the first.
    await sendAbout(site, user, fresh, keyOf(user, ...fresh.map(({ id }) => id)));
    await noteCovered(site, user, [...covered, ...fresh]);
    return fresh.length;
  });
}
