import type { HourOfTraffic } from "../dist/state/counts.js";
import { type Answer, get } from "./api.js";
import { chart, columnsOf, SERIES, totalsOf } from "./chart.js";
import { summaryOf } from "./doctor.js";
import { type Child, card, fill, h } from "./dom.js";
import { entryRow } from "./message.js";
import { counted, number, size, type Tone, when } from "./words.js";

const RANGES = { 1: "24 hours", 7: "7 days", 30: "30 days" };
const LATEST = 6;

export async function overview() {
  const found = await get("overview");
  if (!found.hours) return health(found);
  const latest = (await get("history")).entries.slice(0, LATEST);
  return [
    h("div.split", {}, traffic(found.hours), health(found)),
    latest.length > 0 &&
      card(
        "Latest mail",
        h(
          "div.rows",
          {},
          latest.map((entry) => entryRow(entry)),
        ),
      ),
  ];
}

function traffic(hours: readonly HourOfTraffic[]) {
  const body = h("div");
  const buttons = Object.entries(RANGES).map(([days, label]) =>
    h("button", { type: "button", value: days, onclick: () => show(days) }, label),
  );
  function show(days: string) {
    for (const button of buttons) button.setAttribute("aria-pressed", String(button.value === days));
    const columns = columnsOf(hours, Number(days));
    const totals = totalsOf(columns.flatMap((column) => column.hours));
    const tile = ([tone, count]: [Tone, number]) =>
      h(`li.${tone}`, {}, h("b", {}, number(count)), h("span", {}, SERIES[tone]));
    fill(body, h("ul.totals", {}, totals.map(tile)), chart(columns));
  }
  show("1");
  return card("", h("div.heading", {}, h("h2", {}, "Traffic"), h("div.choices", {}, buttons)), body);
}

function health({ store, learning, held = 0, signed, observe_only, doctor }: Answer<"overview">) {
  const item = (tone: Tone, title: string, ...text: Child[]) =>
    h(`li.${tone}`, {}, h("b", {}, title), h("span", {}, text));
  const usage = [store.kind === "sqlite" ? "SQLite" : "Redis", store.bytes && size(store.bytes)].filter(Boolean);
  const lessons = learning && `${number(learning.spam)} spam and ${number(learning.ham)} ham learned. `;
  const examined = doctor && summaryOf(doctor.findings);
  const toDoctor = (label: string) => h("a", { href: "#doctor" }, label);
  const items = [
    examined
      ? item(examined.tone, `The doctor found ${examined.text}`, when(doctor.time), " · ", toDoctor("Check again"))
      : item("wait", "The setup has not been checked here", toDoctor("Ask the doctor")),
    store.trouble
      ? item("bad", "The store has trouble", store.trouble)
      : item(store.warning ? "junk" : "good", "The store works", store.warning ?? usage.join(", ")),
    observe_only && item("junk", "Only observing", "Nothing is refused while observe_only is set."),
    learning &&
      item(
        learning.is_active ? "good" : "junk",
        learning.is_active ? "The classifiers are at work" : "The classifiers need lessons",
        lessons,
        learning.missing,
      ),
    signed.length > 0
      ? item("good", "Outgoing mail is signed", signed.join(", "))
      : item("junk", "Outgoing mail is not signed", "dkim_signing has no key."),
    held > 0 &&
      item(
        "wait",
        `${counted(held, "refused message")} held`,
        h("a", { href: "#history?action=held" }, "Look through"),
      ),
  ];
  return card("Health", h("ul.health", {}, items));
}
