// What users read. Summaries are plain text, and nothing that a stranger wrote may become a link in them.

import type { HeldMessage } from "../state/held.js";
import { counted } from "../util/counted.js";
import { printable } from "../util/printable.js";
import { whyLocked } from "./refused.js";
import type { Frequency, Request } from "./site.js";

const MAX_QUOTED = 100;
/** Stands in the first line of all our mail, so that a reply's quotation is known even without marks. */
export const SIGN = "mail filter";

export interface Letter {
  readonly subject: string;
  readonly text: string;
}

export type Outcome = "released" | "had it" | "unknown" | "gone" | "malware" | "blocked" | "busy" | "later" | "failed";

export const OUTCOMES: Readonly<Record<Outcome, string>> = {
  released: "It is on its way to your mailbox.",
  "had it": "It has been released to you already.",
  unknown: "The summary has no message with this number.",
  gone: "It is no longer kept. Ask the sender to send it again.",
  malware: "It may hold malware, so only your postmaster can release it.",
  blocked: "Your postmaster blocks such mail, and only they can release it.",
  busy: "It is being released right now.",
  later: "It could not be released just now. Try again later, or ask your postmaster.",
  failed: "The mail server did not take it. Ask your postmaster.",
};

/** Mail programs make a link of anything like a host name, an address or a network path, even in plain text. */
export function withoutLinks(text: string): string {
  const visible = text.normalize("NFKC").replace(/\p{Default_Ignorable_Code_Point}/gu, "");
  return printable(visible, MAX_QUOTED)
    .replace(/\S+/g, (word) => (/^\P{L}?\d+([.,:]\d+){1,2}\P{L}?$/u.test(word) ? word : brokenUp(word)))
    .trim();
}

const brokenUp = (word: string): string =>
  word.replace(/[.。](?=[\p{L}\p{N}%_-])|:(?=.)|(?<=[/\\])[/\\]|@(?![^@]*\.[\p{L}\p{N}])/gu, "[$&]");

/** In the host's time. */
export function timeOf(time: string | number): string {
  const date = new Date(time);
  const [weekday, month] = date.toDateString().split(" ");
  return `${weekday} ${date.getDate()} ${month}, ${date.toTimeString().slice(0, "00:00".length)}`;
}

/** The subject stands in quotes, so that no wrapped part of it can pass for a request. */
export function describe({ from, authenticated, subject, time }: HeldMessage): string[] {
  return [
    `From: ${from ? withoutLinks(from) : "nobody"}${authenticated ? "" : " (may be forged)"}`,
    `Subject: "${withoutLinks(subject ?? "")}"`,
    `Refused: ${timeOf(time)}`,
  ];
}

export const entry = (label: string, lines: readonly string[]): string =>
  lines.map((line, index) => `${(index === 0 ? label : "").padEnd(4)}${line}`).join("\n");

export const paragraphs = (...all: readonly (string | false | undefined)[]): string => all.filter(Boolean).join("\n\n");

interface Listing {
  readonly user: string;
  /** Those that the user may release come first. */
  readonly shown: readonly HeldMessage[];
  readonly total: number;
  /** A message's link is this and its number. */
  readonly link: string | undefined;
  readonly until: number;
}

export function userSummary({ user, shown, total, link, until }: Listing): Letter {
  const entries = shown.map((message, index) => {
    const lock = whyLocked(message);
    if (lock) return entry("-", [...describe(message), OUTCOMES[lock]]);
    return entry(`${index + 1}.`, [...describe(message), ...(link ? [`Release: ${link}${index + 1}`] : [])]);
  });
  const text = paragraphs(
    `The ${SIGN} refused ${counted(total, "message")} for ${user}.\nThe likeliest mistakes come first.`,
    shown.some((message) => !whyLocked(message)) &&
      `To get a message, ${link ? "open its link, or " : ""}reply with its number in the first line.\n` +
        `For several, write the numbers with spaces between. Do so before ${timeOf(until)}.`,
    ...entries,
    total > shown.length && `Not shown: ${total - shown.length} more. Your postmaster can search them.`,
    // A mail program may wrap the last words out of its quotation, so they must not be a request.
    'Reply with "daily", "weekly" or "stop" to change how often this mail comes.' +
      (link ? "\nDo not forward it: whoever has a link can release that message to you." : ""),
  );
  return { subject: `${counted(total, "message")} refused for ${user}`, text };
}

export interface Result {
  readonly number: number;
  readonly outcome: Outcome;
  readonly message?: HeldMessage | undefined;
}

const answer = (subject: string, ...text: string[]): Letter => ({
  subject,
  text: paragraphs(`The ${SIGN} has read your request.`, ...text),
});

export function releaseAnswer(results: readonly Result[]): Letter {
  const released = results.filter(({ outcome }) => outcome === "released").length;
  return answer(
    `Released ${released} of ${counted(results.length, "message")}`,
    ...results.map(({ number, outcome, message }) =>
      entry(`${number}.`, [...(message ? describe(message) : []), OUTCOMES[outcome]]),
    ),
  );
}

export function choiceAnswer(user: string, choice: Frequency, address: string): Letter {
  const when = choice === "daily" ? "each day" : "each Monday";
  return answer(
    `Your summary of refused mail is ${choice}`,
    choice === "off" ? `${user} gets no more summaries.` : `${user} gets a summary ${when}, if mail was refused.`,
    `To change that, write "daily", "weekly" or "stop" to ${address}.`,
  );
}

export const nowAnswer = (user: string, isSent: boolean): Letter =>
  isSent
    ? answer("Your summary is on its way", "It comes in a mail of its own.")
    : answer("No refused mail", `No refused mail is kept for ${user}.`);

export const PLEASE_CONFIRM: Letter = {
  subject: "A request to the mail filter is waiting",
  text: `The ${SIGN} has done nothing yet. It asks you to confirm in a mail of its own.`,
};

export function question(user: string, author: string, request: Request, asked: readonly Omit<Result, "outcome">[]) {
  const wishes = {
    release: "to release this mail:",
    now: "for a summary of refused mail.",
    daily: "for a daily summary of refused mail.",
    weekly: "for a weekly summary of refused mail.",
    off: "to stop the summaries of refused mail.",
  };
  const text = paragraphs(
    `The ${SIGN} cannot tell whether a request for ${user} came from you.\n` +
      `It names "${withoutLinks(author)}" as its author, and asks ${wishes[request.kind]}`,
    ...asked.map(({ number, message }) => entry(`${number}.`, message ? describe(message) : [OUTCOMES.gone])),
    'If that was you, reply with "yes" in the first line. If not, ignore this mail.',
  );
  return { subject: "Confirm your request to the mail filter", text };
}
