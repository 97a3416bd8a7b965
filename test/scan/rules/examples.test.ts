import { describe, expect, test } from "vitest";
import { builtIn, judgeExample } from "../../support/example.js";

const { rules, composites, groups } = builtIn({
  trusted_forwarders: "forwarder.example",
  arc: { whitelisted_signers: "forwarder.example" },
});

// Composites that leave their parts in place let every rule be seen.
const keepingParts = composites.map((composite) => ({
  ...composite,
  expression: composite.expression.replace(/[~^]/g, ""),
  policy: "leave",
}));

/** Each rule runs whatever its guard says, and fails if the guard would have hidden a hit. */
const unguarded = rules.map(({ onlyIf, ...rule }) => ({
  ...rule,
  check(mail) {
    const finding = rule.check(mail);
    if (onlyIf && !onlyIf(mail) && [finding].flat().some(Boolean)) throw new Error("its guard hides a hit");
    return finding;
  },
}));

async function symbolsOf(example) {
  const { symbols, failures } = await judgeExample(example, { rules: unguarded, composites: keepingParts, groups });
  expect(failures).toEqual([]);
  return symbols.map(({ name }) => name);
}

test("the message that examples start from hits nothing", async () => {
  expect(await symbolsOf({})).toEqual([]);
});

const offline = [...rules, ...composites].filter(({ network }) => !network);

describe.each(offline.map(({ name, examples }) => [name, examples]))("%s", (name, examples) => {
  test("hits and misses as its examples say", async () => {
    expect(examples?.hits.length).toBeGreaterThan(0);
    expect(examples?.misses.length).toBeGreaterThan(0);
    for (const example of examples.hits) expect(await symbolsOf(example), JSON.stringify(example)).toContain(name);
    for (const example of examples.misses) {
      expect(await symbolsOf(example), JSON.stringify(example)).not.toContain(name);
    }
  });
});
