import { effectPanel, scoreOrOff } from "./adjust.js";
import { type Answer, get } from "./api.js";
import { card, expander, fill, h, note, pagedRows, searchBox } from "./dom.js";
import { counted, facts, number, signed, when } from "./words.js";

type InForce = Answer<"rules">;
type Rule = InForce["rules"][number];
type OnApplied = (text: string) => Promise<void>;

const PAGE_LENGTH = 10;

const microseconds = ({ runs, milliseconds = 0 }: Rule) => (runs ? (1000 * milliseconds) / runs : undefined);

const ORDERS: Readonly<Record<string, (a: Rule, b: Rule) => number>> = {
  "Most hits first": (a, b) => (b.hits ?? -1) - (a.hits ?? -1),
  "Highest weight first": (a, b) => b.score - a.score,
  "Lowest weight first": (a, b) => a.score - b.score,
  "Slowest first": (a, b) => (microseconds(b) ?? -1) - (microseconds(a) ?? -1),
  "By name": (a, b) => a.name.localeCompare(b.name),
};

const labelOf = (kind: "threshold" | "weight", name: string) =>
  kind === "threshold" ? `The ${name} threshold` : `The weight of ${name}`;

function ruleRow(rule: Rule, onApplied: OnApplied) {
  const { name, group, description, score, adjusted_from, hits, failures } = rule;
  const cells = [
    h("span.grow", {}, h("code", {}, name), h("small", {}, description)),
    h("span.points", {}, signed(score), h("small", {}, hits === undefined ? "–" : counted(hits, "hit"))),
  ];
  return expander("rule", cells, async () => {
    const panel = effectPanel(onApplied);
    return [
      facts({
        Group: group,
        "Adjusted from": adjusted_from !== undefined && signed(adjusted_from),
        Skipped: failures ? counted(failures, "time") : "",
        "Time a run": rule.runs ? `${microseconds(rule)?.toFixed(1)} µs` : "",
        Mail: h("a", { href: `#history?${new URLSearchParams({ text: name })}` }, "What it has hit"),
      }),
      panel.field(labelOf("weight", name), name, score, "Weight"),
      panel.element,
    ];
  });
}

function thresholdsCard({ thresholds }: InForce, onApplied: OnApplied) {
  const panel = effectPanel(onApplied);
  const others = Object.entries({
    "New senders wait": thresholds.greylist,
    "The subject is marked": thresholds.rewrite_subject,
    "Mail is deferred": thresholds.soft_reject,
  }).flatMap(([effect, from]) => (from === null ? [] : ` ${effect} from ${from}.`));
  return card(
    "Thresholds",
    h(
      "div.thresholds",
      {},
      panel.field(labelOf("threshold", "junk"), "junk", thresholds.add_header, "Junk from"),
      panel.field(labelOf("threshold", "refuse"), "refuse", thresholds.reject, "Refused from"),
    ),
    note("A refusal also takes two kinds of evidence. To refuse nothing for its score, write “off”.", others),
    panel.element,
  );
}

function adjustmentsCard({ adjustments }: InForce, onApplied: OnApplied) {
  const panel = effectPanel(onApplied);
  const row = ({ kind, name, value, adjusted_from: was, added }: InForce["adjustments"][number]) =>
    h(
      "div.line",
      {},
      h(
        "span.grow",
        {},
        `${labelOf(kind, name)} is ${scoreOrOff(value)}`,
        h("small", {}, was === undefined ? "no such rule is in force" : `in place of ${scoreOrOff(was)}`),
      ),
      when(added),
      panel.undoButton(labelOf(kind, name), name),
    );
  return (
    adjustments.length > 0 &&
    card("Adjusted", note("These override postern.conf."), h("div.rows", {}, adjustments.map(row)), panel.element)
  );
}

export async function rules(query: URLSearchParams) {
  let inForce = await get("rules");
  const [settings, status, count] = [h("div"), h("p.status", { role: "status", tabindex: -1 }), note()];
  const reload = (): Promise<void> => rows.reload();
  const text = searchBox("Search by name, group or description", reload, query.get("text") ?? "");
  const options = Object.keys(ORDERS).map((label) => h("option", {}, label));
  const order = h("select", { "aria-label": "Order", onchange: reload }, options);

  async function fetchPage(start = 0) {
    const words = text.value.toLowerCase().split(/\s+/);
    const matches = ({ name, group, description }: Rule) =>
      words.every((word) => `${name} ${group} ${description}`.toLowerCase().includes(word));
    const found = inForce.rules.filter(matches).sort(ORDERS[order.value]);
    count.textContent = `${number(found.length)} of ${number(inForce.rules.length)} rules. Open one to change its weight.`;
    const end = start + PAGE_LENGTH;
    return { entries: found.slice(start, end), next: end < found.length ? end : undefined };
  }
  const rows = pagedRows(
    fetchPage,
    (rule: Rule) => ruleRow(rule, onApplied),
    () => "No rule matches.",
  );
  function show() {
    fill(settings, thresholdsCard(inForce, onApplied), adjustmentsCard(inForce, onApplied));
    return reload();
  }
  async function onApplied(done: string): Promise<void> {
    inForce = await get("rules");
    await show();
    status.textContent = done;
    status.focus();
  }
  await show();
  return [status, settings, card("Weights", h("div.toolbar", {}, text, order), count, rows.element)];
}
