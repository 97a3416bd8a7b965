import fc from "fast-check";
import { expect, test } from "vitest";
import { withCrlf } from "../../dist/mail/line-ends.js";

test("each bare LF gets a CR, and nothing else changes", () => {
  const property = fc.property(fc.string({ unit: fc.constantFrom("\r", "\n", "a", "\xff") }), (text) => {
    expect(withCrlf(Buffer.from(text, "latin1")).toString("latin1")).toBe(text.replace(/\r?\n/g, "\r\n"));
  });
  fc.assert(property, { seed: 1 });
});
