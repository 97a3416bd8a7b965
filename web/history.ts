import type { Outcome } from "../dist/state/outcome.js";
import { get } from "./api.js";
import { card, form, h, pagedRows, searchBox } from "./dom.js";
import { entryRow } from "./message.js";

const FILTERS: Record<Outcome | "" | "held", string> = {
  "": "All mail",
  delivered: "Delivered",
  junk: "Junk",
  refused: "Refused",
  held: "Refused and held",
  released: "Released",
  deferred: "Deferred or greylisted",
  sent: "Sent",
};

export async function historyView(query: URLSearchParams) {
  const text = searchBox("Search by address, subject, IP address, id or rule", search, query.get("text") ?? "");
  const options = Object.entries(FILTERS).map(([value, label]) =>
    h("option", { value, selected: value === query.get("action") }, label),
  );
  const action = h("select", { "aria-label": "Show", onchange: search }, options);
  const wanted = () => ({ text: text.value, action: action.value });
  const rows = pagedRows(
    (before?: number) => get("history", { ...wanted(), before }),
    (entry) => entryRow(entry),
    () => (text.value || action.value ? "No message matches." : "No mail has come yet."),
  );
  function search(): Promise<void> {
    if (text.isConnected) history.replaceState(null, "", `#history?${new URLSearchParams(wanted())}`);
    return rows.reload();
  }
  await search();
  return card("", form(search, text, action), rows.element);
}
