import fc from "fast-check";
import { expect, test } from "vitest";
import { roughOrder, splitAt } from "../../src/numeric/order.js";

const sizes = fc.array(fc.nat(50), { minLength: 1, maxLength: 200 });

test("sizes are ordered, and ties keep their positions", () => {
  fc.assert(
    fc.property(sizes, (list) => {
      const expected = [...list.keys()].sort((a, b) => list[a] - list[b]);
      expect([...roughOrder(Float64Array.from(list, (size) => size / 7))]).toEqual(expected);
    }),
    { seed: 1 },
  );
});

test("sizes that overflowed come last", () => {
  expect([...roughOrder(Float64Array.of(Infinity, 1e300, NaN, 0))]).toEqual([3, 1, 0, 2]);
});

test("a split keeps every entry, with the lower keys first", () => {
  fc.assert(
    fc.property(sizes, fc.nat(), (keys, draw) => {
      const [list, rank] = [Int32Array.from(keys.keys()), draw % keys.length];
      splitAt(list, rank, Float64Array.from(keys.flatMap((key) => [-key, key])), 2, 1);
      const arranged = Array.from(list, (entry) => keys[entry]);
      expect(Math.max(...arranged.slice(0, rank))).toBeLessThanOrEqual(Math.min(...arranged.slice(rank)));
      expect([...list.sort()]).toEqual([...keys.keys()]);
    }),
    { seed: 1 },
  );
});
