import { expect, test } from "vitest";
import { compilePhrases, facetFinder } from "../../../src/scan/rules/wording/facet-finder.ts";
import { stems } from "../../../src/scan/rules/wording/patterns.ts";
import { readTables } from "../../../src/scan/rules/wording/prebuilt.ts";
import { judgeExample } from "../../support/example.js";

const FRAUD = "My late client left the sum of $9,500,000. I will present you as his next of kin, and 40% is for you.";

async function wordingOf(example) {
  const { symbols } = await judgeExample(example);
  return symbols.filter(({ group }) => group === "wording").reduce((sum, { score }) => sum + score, 0);
}

test("several facets make junk; one, however often repeated, does not", async () => {
  expect(await wordingOf({ text: FRAUD })).toBeGreaterThanOrEqual(6);
  expect(await wordingOf({ text: "Who is the next of kin? ".repeat(20) })).toBeLessThan(2);
});

test("facets far apart in a digest do not add up", async () => {
  const text = ["Viagra", "Our online pharmacy"].join(` ${"so it is ".repeat(250)}`);
  expect(await wordingOf({ text })).toBe(0);
});

test.each([
  ["capitals", FRAUD.toUpperCase()],
  ["line breaks", FRAUD.replaceAll(" ", "\n")],
  ["invisible characters", FRAUD.replaceAll("e", "e\u200b")],
  ["look-alike letters", FRAUD.replaceAll("e", "\u0435")],
])("%s hide nothing", async (_, text) => {
  expect(await wordingOf({ text })).toBe(await wordingOf({ text: FRAUD }));
});

test("what is quoted or forwarded is not a correspondent's wording, and half a stranger's", async () => {
  const text = `Is this real?\n\n-------- Forwarded Message --------\n${FRAUD}`;
  for (const example of [{ text: `Is this real?\n> ${FRAUD}` }, { headers: { Subject: "Fwd: Hello" }, text }]) {
    expect(await wordingOf({ ...example, proved: { author: true } })).toBe(0);
    expect(await wordingOf(example)).toBeCloseTo((await wordingOf({ text: FRAUD })) / 2, 1);
  }
});

test("wording does not count towards a refusal", async () => {
  const headers = { To: "undisclosed-recipients:;", "Reply-To": "desk@gmail.com" };
  const { score, action } = await judgeExample({ headers, text: FRAUD });
  expect(score).toBeGreaterThan(15);
  expect(action).toBe("add header");
});

test("a pattern bridges a few words, but not from one text to the next", () => {
  const find = facetFinder(compilePhrases([{ offer: "(cheap|free) ~ pills" }]));
  const phrases = (text) => find(text).map(({ phrase }) => phrase());
  expect(phrases("Cheap, and good, pills")).toEqual(["cheap ... pills"]);
  expect(phrases("free one two three four five six seven pills")).toEqual([]);
  expect([phrases("free"), phrases("pills")]).toEqual([[], []]);
});

test("a pattern with & matches in either order", () => {
  const find = facetFinder(compilePhrases([{ offer: "cheap & pills" }]));
  expect(["cheap blue pills", "pills, very cheap", "cheap"].map((text) => find(text).length)).toEqual([1, 1, 0]);
});

test("by stems, the endings of words make no difference, but their beginnings do", () => {
  const find = facetFinder(compilePhrases([{ offer: "nowych klientów; учетная запись; 계정 정지" }], stems), stems);
  const texts = [
    "NOWYCH KLIENTACH",
    "nowych klie\u200bntach",
    "учетной записи",
    "계정이 정지되었습니다",
    "nowych klinik",
  ];
  expect(texts.map((text) => find(text).length)).toEqual([1, 1, 1, 1, 0]);
});

test("the build has made the tables of the phrases", () => {
  const find = facetFinder(readTables("western"));
  expect(find(FRAUD).map(({ phrase }) => phrase())).toContainEqual(expect.stringContaining("next of kin"));
  expect(readTables("others")).toHaveLength(compilePhrases([]).length);
  expect(readTables("none")).toBeUndefined();
});
