import fc from "fast-check";
import { expect, test } from "vitest";
import { bowl } from "../../../bench/data-sets.js";
import { principalAxes } from "../../../src/estimators/problem/standard/axes.js";
import { dot } from "../../../src/numeric/vectors.js";

const COUNT = 200;

test("principal axes are at right angles and keep each real dimension, however thin, but no other", () => {
  const thicknesses = fc.array(fc.constantFrom(1, 1e-3, 1e-7, 0), { minLength: 1, maxLength: 9 });
  const property = fc.property(thicknesses, fc.nat(), (thickness, seed) => {
    // Each column is the one before it, plus so much of its own.
    const rows = bowl(COUNT, thickness.length + 1, seed).x.map(([value, ...own]) => [
      value,
      ...own.map((part, k) => (value += thickness[k] * part)),
    ]);
    const matrix = { width: rows[0].length, values: new Float64Array(rows.flat()) };
    const { center, directions, coordinates } = principalAxes(matrix, COUNT);
    expect(coordinates).toHaveLength(1 + thickness.filter(Boolean).length);
    const offset = rows[0].map((value, k) => value - center[k]);
    coordinates.forEach((column, a) => {
      expect(dot(directions[a], offset)).toBeCloseTo(column[0], 6);
      coordinates.forEach((other, b) => expect(dot(column, other) / COUNT).toBeCloseTo(Number(a === b), 7));
    });
  });
  fc.assert(property, { numRuns: 60 });
});
