import { expect, test } from "vitest";
import { FeatureTable } from "../../dist/learn/model/feature-table.js";
import { copyFeatures, featuresOf } from "../../dist/learn/model/features.js";
import { fit } from "../../dist/learn/model/fit.js";
import { withSlotsInOrderOfUse } from "../../dist/learn/model/slot-order.js";
import { mix } from "../../dist/learn/tokens/word-list.js";

function examples(per_user) {
  return Array.from({ length: 40 }, (_, n) => {
    const hashes = Int32Array.from({ length: 80 }, (_, at) => mix((mix(n * 100 + at) % 150) + (n % 2) * 60));
    const words = { hashes, formsStart: 10, subjectStart: 15, textStart: 20, footerStart: 80 };
    const features = copyFeatures(featuresOf(words, 77, { window: 2, per_user }));
    return { kind: n % 2 ? "spam" : "ham", features, strength: 4, author: n, isAutomatic: false };
  });
}

test.each([false, true])("renumbering the slots changes nothing in a fit, with per_user %s", (perUser) => {
  const [plain, ordered, lessons] = [new FeatureTable(), new FeatureTable(), examples(perUser)];
  const all = lessons.map(({ features }) => features);
  const expected = fit(plain, examples(perUser));
  expect(expected.shares.some(Boolean)).toBe(true);
  expect(withSlotsInOrderOfUse(ordered, all, () => fit(ordered, lessons))).toEqual(expected);
  expect(ordered.encode().equals(plain.encode())).toBe(true);
  expect(Buffer.compare(ordered.rarities, plain.rarities)).toBe(0);
});
