// Changing a threshold or a weight. Its effect on the history is shown first, and only then can it be applied.
import { type Answer, type Fields, post } from "./api.js";
import { fill, form, h, note, statusLine } from "./dom.js";
import { entryRow } from "./message.js";
import { counted, number, points } from "./words.js";

type Effect = Answer<"effect">;

const FIRST_ROWS = 5;

export const scoreOrOff = (value: number | null | undefined) => String(value ?? "off").replace("-", "−");

function moveOf({ from, to, count }: Effect["moves"][number], { messages }: Effect) {
  const found = messages.filter((each) => each.from.outcome === from && each.to.outcome === to);
  const row = (each: (typeof found)[number]) =>
    entryRow(
      each.entry,
      each.from.score === each.to.score ? undefined : `${points(each.from.score)} → ${points(each.to.score)}`,
    );
  const rows = h("div.rows", {}, found.slice(0, FIRST_ROWS).map(row));
  const end = h("div.end");
  function showAll() {
    rows.append(...found.slice(FIRST_ROWS).map(row));
    fill(end, count > found.length && note(`These are the newest ${found.length}.`));
  }
  fill(end, found.length > FIRST_ROWS && h("button", { type: "button", onclick: showAll }, "Show more"));
  return [h("h3", {}, `${number(count)} ${to} instead of ${from}`), rows, end];
}

function summaryOf({ judged, moves }: Effect) {
  if (judged === 0) return "The history has no incoming mail to try this on.";
  const changed = moves.reduce((sum, { count }) => sum + count, 0);
  return `This would have changed the verdict on ${number(changed)} of ${counted(judged, "message")} in the history.`;
}

/** `label` is what is changed, such as "The junk threshold". `onApplied` gets a sentence that says what was done. */
export function effectPanel(onApplied: (text: string) => Promise<void>) {
  const { element: status, button, run } = statusLine();
  const result = h("div.effect");
  const clear = () => void fill(result);

  async function show(label: string, change: Fields) {
    clear();
    const effect = await post("effect", change);
    if (effect.from === effect.to && change.change !== "undo") return `${label} is ${scoreOrOff(effect.to)} already.`;
    async function apply() {
      const { from, to } = await post("adjust", change);
      clear();
      await onApplied(`${label} is now ${scoreOrOff(to)}; it was ${scoreOrOff(from)}.`);
      return "";
    }
    fill(
      result,
      effect.moves.map((move) => moveOf(move, effect)),
      effect.judged > 0 && note(effect.caveats.join(" ")),
      h(
        "div.toolbar",
        {},
        button(`Change from ${scoreOrOff(effect.from)} to ${scoreOrOff(effect.to)}`, apply, ".primary"),
        button("Cancel", clear),
      ),
    );
    return summaryOf(effect);
  }

  return {
    element: h("div", {}, status, result),
    undoButton: (label: string, name: string) => button("Undo", () => show(label, { name, change: "undo" })),

    /** A field with the value in force. */
    field(label: string, name: string, value: number | null, prompt: string) {
      const input = h("input", { required: true, value: value ?? "off", autocomplete: "off", oninput: clear });
      return form(
        () => run(() => show(label, { name, value: input.value })),
        h("label.field", {}, h("span", {}, prompt), input),
        h("button", { type: "submit" }, "Preview"),
      );
    },
  };
}
