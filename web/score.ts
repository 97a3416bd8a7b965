import type { HistoryEntry } from "../dist/state/history.js";
import { h, note } from "./dom.js";
import { signed } from "./words.js";

/** Small scores should look small. */
const SHORTEST_SCALE = 4;

type Scored = Pick<HistoryEntry, "score" | "reject_score" | "symbols" | "skipped"> & {
  readonly required_score?: number | null;
};

/** A score as the sum of its reasons: bars to the right speak for spam, and to the left against it. */
export function scoreBars({ score, required_score: junk, reject_score: refused, symbols, skipped = [] }: Scored) {
  const scores = symbols.map((symbol) => symbol.score);
  const left = -Math.min(0, ...scores);
  const span = left + Math.max(SHORTEST_SCALE, ...scores);
  const percent = (points: number) => `${(100 * points) / span}%`;
  const row = ({ name, score, description, options }: Scored["symbols"][number]) =>
    h(
      "li",
      {},
      h(
        "div.reason",
        {},
        h("span", {}, description || name),
        h(
          "small",
          {},
          h("code", {}, h("a", { href: `#rules?${new URLSearchParams({ text: name })}` }, name)),
          options.length > 0 && h("bdi", {}, options.join(" · ")),
        ),
      ),
      h(
        "div.track",
        { "aria-hidden": "true" },
        h("i.zero", { style: { left: percent(left) } }),
        h(`i.bar.${score > 0 ? "bad" : "good"}`, {
          style: { left: percent(left + Math.min(score, 0)), width: percent(Math.abs(score)) },
        }),
      ),
      h("span.points", {}, signed(score)),
    );
  const thresholds = [
    typeof junk === "number" && junk !== refused && `junk from ${junk}`,
    typeof refused === "number" && `refused from ${refused}`,
  ];
  const scale = h("span", {}, ` ${thresholds.filter(Boolean).join(", ")}`);
  return h(
    "div.score",
    {},
    score !== undefined && h("h3", {}, `Score ${score.toFixed(2).replace("-", "−")}`, scale),
    symbols.length > 0 ? h("ul", {}, symbols.map(row)) : score !== undefined && note("No rule had anything to say."),
    skipped.map(({ rule, reason }) => note(`${rule} was skipped: ${reason}`)),
  );
}
