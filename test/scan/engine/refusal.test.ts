import { expect, test } from "vitest";
import { GROUP_LIMITS } from "../../../dist/scan/rules/index.js";
import { fromKim, scoring, spf, startHost } from "../../state/support.js";
import { judgeWith } from "../../support/engine.js";

const SOFT = new Set(["wording", "statistics", "reputation"]);
const FACTS = { message: { raw: Buffer.alloc(0), links: [] } };

/** One rule for each group, named after it, with that score. */
function judge(scores, { isProved = true, config, checkAll } = {}) {
  const rules = Object.entries(scores).map(([group, score]) => ({
    ...{ name: group === "trust" ? "KNOWN_SENDER" : group.toUpperCase(), group, score, description: "" },
    ...{ junkAtMost: SOFT.has(group), network: group === "trust", check: async () => true },
  }));
  return judgeWith({ rules, mayRefuse: () => isProved }, FACTS, { config, checkAll });
}

test.each([
  [{ statistics: 14, links: 2 }, "reject", "the evidence is learning 14.0, links 2.0"],
  [{ wording: 9, rbl: 6 }, "reject", "the evidence is wording 9.0, DNS lists 6.0"],
  [{ statistics: 14, headers: 1, sender: 1 }, "reject", "the evidence is learning"],
  [{ statistics: 25, links: 1.9 }, "add header", "only learning speaks clearly"],
  [{ wording: 15, combined: 3 }, "add header", "only wording speaks clearly"],
  [{ statistics: 12, links: 2, wanted: -1, mine: 1.9 }, "add header", undefined],
  [{ mine: 15 }, "reject", "the evidence is your own rules 15.0"],
  [{ statistics: 20, links: 7, mine: 20, trust: -4 }, "add header", "from someone you write to"],
])("%j gives %s", async (scores, action, why) => {
  for (const checkAll of [true, false]) {
    const verdict = await judge(scores, { checkAll });
    expect(verdict).toMatchObject({ action, why: why && expect.stringContaining(why) });
  }
});

test("learners that have not proved themselves neither refuse nor confirm", async () => {
  const why = expect.stringContaining("counts only towards junk so far");
  expect(await judge({ statistics: 20, links: 7 }, { isProved: false })).toMatchObject({ action: "add header", why });
});

test("actions.cautious leaves wording and learning out, and the rest in", async () => {
  const config = { actions: { cautious: true } };
  const why = expect.stringContaining("actions.cautious");
  expect(await judge({ statistics: 14, wording: 9, links: 7 }, { config })).toMatchObject({
    action: "add header",
    why,
  });
  expect(await judge({ sender: 7, links: 7, headers: 1 }, { config })).toMatchObject({ action: "reject" });
});

test("structure alone cannot reach the default threshold", () => {
  const most = ["headers", "structure", "html", "bulk"].reduce((sum, group) => sum + GROUP_LIMITS[group].max_score, 0);
  expect(most).toBeLessThan(15);
});

test("a proved correspondent's mail is junk at worst, and a forger's is refused", async () => {
  const { send, judged } = await startHost({ zone: { "example.net": spf("192.0.2.10") } });
  expect(await judged(scoring(20))).toMatch(/inbound: reject .*why="the evidence is your own rules/);
  await send(scoring(0, { From: "kim@example.org", To: "sam@example.net" }), fromKim(["sam@example.net"]));
  expect(await judged(scoring(20))).toMatch(/inbound: add header .*not refused: it is from someone you write to/);
  expect((await send(scoring(20), { ip: "198.51.100.7" })).refusal).toMatch(/^550 /);
});

test("a retired rule's name is taken with a warning", async () => {
  const source = { rules: [], retired: { OLD_RULE: "it told nothing" } };
  const config = { symbols: { OLD_RULE: { weight: 1 } } };
  const warnings = [];
  expect((await judgeWith(source, FACTS, { config, warning: (_, text) => warnings.push(text) })).score).toBe(0);
  expect(warnings).toEqual([expect.stringContaining("OLD_RULE is retired")]);
});
