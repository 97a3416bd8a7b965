import { h } from "./dom.js";

/** What each action is called here, and its colour. */
const OUTCOMES = {
  "no action": ["Delivered", "good"],
  released: ["Released", "good"],
  "add header": ["Junk", "junk"],
  "rewrite subject": ["Junk", "junk"],
  greylist: ["Greylisted", "wait"],
  "soft reject": ["Deferred", "wait"],
  reject: ["Refused", "bad"],
};

export function outcomeOf({ direction, action, summary }) {
  if (summary?.includes(": to be held")) return { label: "Moderated", tone: "wait" };
  const [label, tone] = OUTCOMES[action] ?? [action, "wait"];
  return direction === "outbound" && tone === "good" ? { label: "Sent", tone: "sent" } : { label, tone };
}

export const badge = ({ label, tone }) => h(`span.badge.${tone}`, {}, label);

export const number = (value) => value.toLocaleString();
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
export const signed = (score) => `${score > 0 ? "+" : ""}${score.toFixed(2).replace("-", "−")}`;

export function size(bytes) {
  if (bytes < 1024) return `${bytes} bytes`;
  return bytes < 2 ** 20 ? `${Math.round(bytes / 1024)} KB` : `${(bytes / 2 ** 20).toFixed(1)} MB`;
}

export function when(iso) {
  const time = new Date(iso);
  const isToday = time.toDateString() === new Date().toDateString();
  const day = isToday ? {} : { month: "short", day: "numeric" };
  const text = time.toLocaleString([], { ...day, hour: "2-digit", minute: "2-digit", hourCycle: "h23" });
  return h("time", { datetime: iso, title: time.toLocaleString() }, text);
}

/** Pairs of a name and a value. Those without a value are left out. */
export function facts(pairs) {
  const known = Object.entries(pairs).filter(([, value]) => value);
  return h(
    "dl.facts",
    {},
    known.map(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]),
  );
}

export function previewOf({ text, attachments }) {
  return [
    h("pre.mail", { tabindex: 0, role: "region", "aria-label": "The text of the message" }, text || "(no text)"),
    facts({ Attached: attachments.join(", ") }),
  ];
}
