import { expect, test } from "vitest";
import { judgeExample } from "../support/example.js";
import ham from "./samples/structure-ham.js";
import spam from "./samples/structure-spam.js";

async function verdictOn(sample) {
  const { action, symbols } = await judgeExample(sample);
  return { action, why: symbols.map(({ name, score }) => `${name}=${score}`).join(" ") };
}

test.each(Object.entries(ham))("ham passes: %s", async (_, sample) => {
  const { action, why } = await verdictOn(sample);
  expect(action, why).toBe("no action");
});

test.each(Object.entries(spam))("spam is flagged: %s", async (_, sample) => {
  const { action, why } = await verdictOn(sample);
  expect(action, why).not.toBe("no action");
});
