// How outcomes, numbers, times and facts are written on the page.
import type { Action } from "../dist/scan/engine/actions.js";
import type { Outcome } from "../dist/state/outcome.js";
import type { PassedOver } from "../dist/state/passed-over.js";
import type { Answer } from "./api.js";
import { type Child, h } from "./dom.js";

/** A colour, by its class in the style sheets. */
export type Tone = "good" | "junk" | "bad" | "wait" | "sent";

export interface Badge {
  readonly label: string;
  readonly tone: Tone;
}

type Named = [label: Capitalize<Outcome> | "Greylisted", tone: Tone];

/** What each action is called here, and its colour. */
const OUTCOMES: Readonly<Record<string, Named>> = {
  "no action": ["Delivered", "good"],
  released: ["Released", "good"],
  summary: ["Delivered", "good"],
  "add header": ["Junk", "junk"],
  "rewrite subject": ["Junk", "junk"],
  greylist: ["Greylisted", "wait"],
  "soft reject": ["Deferred", "wait"],
  reject: ["Refused", "bad"],
} satisfies Record<Action | "greylist" | "released" | "summary", Named>;

interface Judged {
  readonly direction?: string;
  readonly action: string;
  readonly summary?: string;
  readonly released?: readonly string[];
}

export function outcomeOf({ direction, action, summary, released }: Judged): Badge {
  if (summary?.includes(": to be held")) return { label: "Moderated", tone: "wait" };
  const [label, tone] = OUTCOMES[released?.length ? "released" : action] ?? [action, "wait"];
  return direction === "outbound" && tone === "good" ? { label: "Sent", tone: "sent" } : { label, tone };
}

export const badge = ({ label, tone }: Badge) => h(`span.badge.${tone}`, {}, label);

export const number = (value: number) => value.toLocaleString();
export const counted = (count: number, noun: string) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
export const points = (score: number) => score.toFixed(1).replace("-", "−");
export const signed = (score: number) => `${score > 0 ? "+" : ""}${score.toFixed(2).replace("-", "−")}`;

export const passedOverText = ({ entry }: PassedOver) =>
  `${entry} is allowed, but the entry was passed over, as neither SPF nor DKIM proves who sent this.`;

export function size(bytes: number) {
  if (bytes < 1024) return `${bytes} bytes`;
  return bytes < 2 ** 20 ? `${Math.round(bytes / 1024)} KB` : `${(bytes / 2 ** 20).toFixed(1)} MB`;
}

export function when(iso: string) {
  const time = new Date(iso);
  const isToday = time.toDateString() === new Date().toDateString();
  const day: Intl.DateTimeFormatOptions = isToday ? {} : { month: "short", day: "numeric" };
  const text = time.toLocaleString([], { ...day, hour: "2-digit", minute: "2-digit", hourCycle: "h23" });
  return h("time", { datetime: iso, title: time.toLocaleString() }, text);
}

/** Pairs of a name and a value. Those without a value are left out. */
export function facts(pairs: Readonly<Record<string, Child>>) {
  const known = Object.entries(pairs).filter(([, value]) => value);
  return h(
    "dl.facts",
    {},
    known.map(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]),
  );
}

export function previewOf({ text, attachments }: Answer<"post">) {
  return [
    h("pre.mail", { tabindex: 0, role: "region", "aria-label": "The text of the message" }, text || "(no text)"),
    facts({ Attached: attachments.join(", ") }),
  ];
}
