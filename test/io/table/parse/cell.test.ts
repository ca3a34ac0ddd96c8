import fc from "fast-check";
import { expect, test } from "vitest";
import { readCell } from "../../../../src/io/table/parse/cell.js";

test("a decimal is read to the last bit, however many digits it has", () => {
  const decimals = fc.stringMatching(/^-?(?:\d{1,19}|\d{0,12}\.0{0,20}\d{1,12}|\d{1,5}\.)$/, { size: "max" });
  const property = fc.property(decimals, (text) => {
    expect(readCell(text)).toMatchObject({ value: Number(text), mark: text.includes(".") ? "point" : undefined });
  });
  fc.assert(property, { numRuns: 3000, examples: [["-0"], ["9007199254740993"], ["0.1"], ["999999999999999.9"]] });
});

test.each([
  ["", "missing"],
  ["-", "missing"],
  [".", "missing"],
  ["-.", "text"],
  ["1.2.3", "text"],
  ["1-2", "text"],
])("%o is %s", (text, kind) => expect(readCell(text)).toBe(kind));

test("only a point that could separate thousands is ambiguous", () => {
  const texts = ["1.234", "-12.345", "0.234", "1234.567", "1.23"];
  expect(texts.map((text) => readCell(text).ambiguous)).toEqual([true, true, false, false, false]);
});
