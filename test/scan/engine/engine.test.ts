import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { parseMessage } from "../../../src/mail/message.ts";
import { engineWith, judgeWith } from "../../support/engine.js";

const facts = { message: parseMessage(Buffer.from("Subject: x\r\n\r\nx\r\n")) };
const rule = (name, score, more) => ({ name, score, group: "g", description: name, check: () => true, ...more });
const judge = (rules, options) => judgeWith({ rules }, facts, options);
const scores = ({ symbols }) => Object.fromEntries(symbols.map(({ name, score }) => [name, score]));
const scoresWith = async (rules, config) => scores(await judge(rules, { config }));

describe("scores", () => {
  const thrice = rule("A", 2, { check: () => [{ evidence: "x", weight: 0.5 }, "y", "y"] });

  test("the weightiest hit counts, or all of them without one_shot", async () => {
    expect((await judge([thrice])).symbols).toMatchObject([{ score: 2, options: ["x", "y"] }]);
    expect(await scoresWith([thrice], { symbols: { A: { one_shot: false } } })).toEqual({ A: 5 });
  });

  test("a weight outside 0 to 1 cannot spoil the sum", async () => {
    const weights = [Number.NaN, -3, 7].map((weight, index) => rule(`W${index}`, 2, { check: () => ({ weight }) }));
    expect(await scoresWith(weights)).toEqual({ W0: 0, W1: 0, W2: 2 });
  });

  test("weights are overridden, and rules and groups turned off", async () => {
    const rules = [rule("A", 1), rule("B", 1), rule("C", 1), rule("D", 1, { group: "h" })];
    const group = { g: { symbols: { B: { score: -2 } } }, h: { enabled: false } };
    expect(await scoresWith(rules, { symbols: { A: { weight: 3 }, C: { enabled: false } }, group })).toEqual({
      A: 3,
      B: -2,
    });
  });

  test("a group's limits shrink its symbols alike", async () => {
    const rules = [rule("A", 6), rule("B", 2), rule("C", -4), rule("D", 1, { group: "h" })];
    expect(await scoresWith(rules, { group: { g: { max_score: 4, min_score: -1 } } })).toEqual({
      A: 3,
      B: 1,
      C: -1,
      D: 1,
    });
  });

  test("grow_factor raises each further sign of spam", async () => {
    const rules = [rule("A", 1), rule("B", 4), rule("C", 2), rule("D", -1)];
    expect(await scoresWith(rules, { actions: { grow_factor: 1.5 } })).toEqual({ B: 4, C: 3, A: 2.25, D: -1 });
  });

  test.each([
    [[rule("A", 5.99)], "no action"],
    [[rule("A", 6)], "add header"],
    [[rule("A", 15)], "reject"],
    [[rule("A", 0, { action: "add header" }), rule("B", -9)], "add header"],
    [[rule("A", 0, { action: "add header" }), rule("B", 20)], "reject"],
    [[rule("A", 14), rule("B", 20, { junkAtMost: true })], "add header"],
    [[rule("A", 16), rule("B", -3, { junkAtMost: true })], "add header"],
    [[rule("A", 0, { stage: "prefilter", action: "no action" }), rule("B", 20, { action: "reject" })], "no action"],
    [["reject", "no action"].map((action, index) => rule(`P${index}`, 0, { stage: "prefilter", action })), "no action"],
  ])("action %#", async (rules, action) => {
    for (const checkAll of [true, false]) expect((await judge(rules, { checkAll })).action).toBe(action);
  });

  test("a misspelt name is refused with the right one", () => {
    expect(() => judge([rule("MISSING_DATE", 1)], { config: { symbols: { MISING_DATE: {} } } })).toThrow(
      /MISSING_DATE/,
    );
  });
});

describe("composites", () => {
  const rules = [
    rule("A", 1, { check: () => "x" }),
    rule("B", 2),
    rule("N", -4, { group: "h" }),
    rule("MISS", 8, { check() {} }),
  ];
  const compose = (composites) => scoresWith(rules, { composites });

  test.each([
    ["A & B", {}, { C: 10, N: -4 }],
    ["A and not MISS", {}, { C: 10, B: 2, N: -4 }],
    ["-A && ~B", {}, { C: 12, A: 1, N: -4 }],
    ["A & -B", { policy: "remove_weight" }, { C: 10, A: 0, B: 2, N: -4 }],
    ["^A & B", { policy: "leave" }, { C: 10, B: 2, N: -4 }],
    ["(A & MISS) | B", {}, { C: 10, A: 1, N: -4 }],
    ["A + B + MISS >= 2", {}, { C: 10, N: -4 }],
    ["g+:g & -g-:h", {}, { C: 10, N: -4 }],
    ["A[x]", {}, { C: 10, B: 2, N: -4 }],
    ["A[y] | g+:h | A + B > 2 | !B", {}, { A: 1, B: 2, N: -4 }],
  ])("%s %o", async (expression, more, expected) => {
    expect(await compose({ C: { expression, score: 10, ...more } })).toEqual(expected);
  });

  test("one may build on another, and a part that one keeps is kept", async () => {
    const composites = { OUTER: { expression: "INNER & -A", score: 5 }, INNER: { expression: "A & B", score: 3 } };
    expect(await compose(composites)).toEqual({ OUTER: 5, A: 1, N: -4 });
  });

  test("a part that loses its weight loses its action", async () => {
    const config = { composites: { C: { expression: "A & B" } } };
    expect((await judge([rule("A", 6, { action: "reject" }), rule("B", 0)], { config })).action).toBe("no action");
  });

  test.each([
    [{ X: { expression: "Y" }, Y: { expression: "A & !X" } }, /X -> Y -> X form a cycle/],
    [{ X: { expression: "A B" } }, /expected an operator such as & or \| at "B"/],
    [{ X: { expression: "(A &" } }, /expected an operand at the end/],
    [{ X: { expression: `${"(".repeat(1000)}A` } }, /nested/],
    [{ A: { expression: "B" } }, /already a symbol A/],
  ])("a fault is named: %#", (composites, message) => {
    expect(() => judge(rules, { config: { composites } })).toThrow(message);
  });

  test("any text is an expression or a clear fault", () => {
    const text = fc.array(fc.constantFrom(..."AB!&|+()<>=~^-[] 2", "g:g", "not ")).map((pieces) => pieces.join(""));
    const isSound = async (expression) => {
      try {
        return Number.isFinite((await judge(rules, { config: { composites: { X: { expression } } } })).score);
      } catch (error) {
        return /expected|no symbol|no group/.test(error.message);
      }
    };
    return fc.assert(fc.asyncProperty(text, isSound), { seed: 1, numRuns: 500 });
  });
});

describe("the scheduler", () => {
  const sees = (name) => (mail) => mail.symbols().some((symbol) => symbol.name === name);

  test("waits for what a rule needs, and shows post-filters the composites", async () => {
    const rules = [
      rule("POST", 1, { stage: "postfilter", check: sees("C") }),
      rule("LOCAL", 1, { after: ["NET"], check: sees("NET") }),
      rule("NET", 1, { network: true, check: () => sleep(5, true) }),
    ];
    const config = { composites: { C: { expression: "-LOCAL" } } };
    expect(await scoresWith(rules, config)).toEqual({ POST: 1, LOCAL: 1, NET: 1, C: 0 });
  });

  test("refuses a cycle of needs", () => {
    expect(() => judge([rule("A", 1, { after: ["B"] }), rule("B", 1, { after: ["A"] })])).toThrow(/cycle/);
  });

  test("runs network rules side by side, and none offline", async () => {
    let release;
    const released = new Promise((resolve) => {
      release = resolve;
    });
    const rules = [rule("A", 1, { check: () => released }), rule("B", 1, { check: () => release(true) ?? true })];
    const network = rules.map((each) => ({ ...each, network: true }));
    expect(await judge(network, { offline: true })).toMatchObject({ symbols: [], failures: [] });
    expect(await scoresWith(network)).toEqual({ A: 1, B: 1 });
  });

  test("a rule that throws, is late or runs away loses only its own symbol", async () => {
    const events = [];
    const late = (mail) => {
      mail.onDone(() => events.push(`cleaned up, aborted: ${mail.signal.aborted}`));
      return new Promise(() => {});
    };
    const stats = new Map();
    const verdict = await judge(
      [
        rule("THROWS", 1, { check: () => JSON.parse("{") }),
        rule("REJECTS", 1, { check: () => Promise.reject("no") }),
        rule("RUNAWAY", 1, { untrusted: true, check: () => /^(a+)+$/i.test(`${"a".repeat(80)}!`) }),
        rule("NEXT", 1, { untrusted: true }),
        rule("LATE", 1, { network: true, check: late }),
        rule("AFTER", 1, { after: ["LATE"] }),
      ],
      { timeoutMs: 50, stats },
    );
    expect(scores(verdict)).toEqual({ NEXT: 1, AFTER: 1 });
    expect(verdict.failures.map(({ rule }) => rule).sort()).toEqual(["LATE", "REJECTS", "RUNAWAY", "THROWS"]);
    expect(events).toEqual(["cleaned up, aborted: true"]);
    expect(stats.get("NEXT")).toMatchObject({ runs: 1, hits: 1 });
    expect(stats.get("RUNAWAY")).toMatchObject({ runs: 1, failures: 1 });
  });

  test("a rule whose guard is not met is not called, and counts as run", async () => {
    const [onlyIf, check, stats] = [vi.fn(() => false), vi.fn(), new Map()];
    const rules = [
      rule("A", 1, { onlyIf, check }),
      rule("B", 1, { onlyIf, check }),
      rule("C", 1, { onlyIf: () => true }),
    ];
    expect(scores(await judge(rules, { stats }))).toEqual({ C: 1 });
    expect([onlyIf.mock.calls.length, check.mock.calls.length, stats.get("B").runs]).toEqual([1, 0, 1]);
  });

  test("a sample of the messages is timed, and stands for all", async () => {
    let now = 0;
    const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
    onTestFinished(() => clock.mockRestore());
    const stats = new Map();
    const engine = engineWith({ rules: [rule("A", 1, { check: () => ++now > 0 })] }, { checkAll: false, stats });
    for (let count = 0; count < 320; count++) await engine(facts, 5000);
    expect(stats.get("A")).toEqual({ runs: 320, hits: 320, failures: 0, milliseconds: 320 });
  });

  test("asks the network no more once a refusal is certain", async () => {
    const rules = [rule("A", 20), rule("NET", 1, { network: true })];
    expect(scores(await judge(rules, { checkAll: false }))).toEqual({ A: 20 });
    const rescued = [...rules, rule("ALLOW", -10, { network: true })];
    expect(await judge(rescued, { checkAll: false })).toMatchObject({ action: "add header" });
  });

  test("stopping early never changes the action", async () => {
    const names = ["A", "B", "C", "D", "E", "F"];
    const anyRule = fc.record({
      score: fc.constantFrom(-9, -2, 0, 3, 9, 16),
      hits: fc.integer({ min: 0, max: 2 }),
      shots: fc.integer({ min: 1, max: 2 }),
      group: fc.constantFrom("g", "h", "wording", "links"),
      network: fc.boolean(),
      junkAtMost: fc.constantFrom(false, false, false, true),
      stage: fc.constantFrom("filter", "filter", "postfilter"),
      action: fc.constantFrom(undefined, undefined, undefined, undefined, "add header", "reject"),
    });
    const atom = (from) =>
      fc.tuple(fc.constantFrom("", "-", "~", "^", "!"), fc.constantFrom(...from)).map((pair) => pair.join(""));
    const composite = (from) =>
      fc.record({
        expression: fc.tuple(atom(from), fc.constantFrom(" & ", " | "), atom(from)).map((parts) => parts.join("")),
        score: fc.constantFrom(-9, 0, 9),
        group: fc.constantFrom("g", "h"),
      });
    const anyConfig = fc.record({
      composites: fc.record({ X: composite([...names, "g+:g"]), Y: composite([...names, "X"]) }),
      actions: fc.record({ grow_factor: fc.constantFrom(1, 1.3) }),
      group: fc.record({
        g: fc.record({ max_score: fc.constantFrom(null, 10), min_score: fc.constantFrom(null, -3) }),
      }),
    });
    let stops = 0;
    const agrees = async (drawn, config) => {
      const rules = drawn.map(({ hits, ...more }, index) =>
        rule(names[index], 0, { ...more, check: async () => Array(hits).fill("x") }),
      );
      rules.push(rule("IN_G", 0, { check() {} }));
      const stats = new Map();
      const [early, full] = [await judge(rules, { config, checkAll: false, stats }), await judge(rules, { config })];
      if ([...stats.values()].some(({ runs }) => runs === 0)) stops++;
      return early.action === full.action;
    };
    const property = fc.asyncProperty(fc.array(anyRule, { minLength: 6, maxLength: 6 }), anyConfig, agrees);
    await fc.assert(property, { seed: 1, numRuns: 3000 });
    expect(stops).toBeGreaterThan(100);
  });
});
