import fc from "fast-check";
import { dot, Model } from "../../src/index.js";

export const RUNS = { seed: 7, numRuns: 20 };
export const BACKENDS = ["highs", "glpk", "yalps"];

const small = fc.integer({ min: -4, max: 4 });
export const vector = fc.array(small, { minLength: 3, maxLength: 3 });

/** Three integers in small ranges, under a few rows a·x ≤ b. */
export const programs = fc.record({
  ranges: fc.array(fc.tuple(fc.integer({ min: -1, max: 1 }), fc.integer({ min: 1, max: 2 })), {
    minLength: 3,
    maxLength: 3,
  }),
  rows: fc.array(fc.tuple(vector, fc.integer({ min: -3, max: 8 })), { maxLength: 3 }),
  costs: fc.tuple(vector, vector),
  backend: fc.constantFrom(...BACKENDS),
});

export const at = (coefficients, point) => coefficients.reduce((total, a, j) => total + a * point[j], 0) + 0;

export function build({ ranges, rows }, type = "integer") {
  const model = new Model();
  const x = ranges.map(([lower, width], j) => model.variable(`x${j}`, { type, lower, upper: lower + width }));
  const constraints = rows.map(([a, b]) => model.constrain(dot(a, x).le(b)));
  const box = ranges.reduce(
    (points, [lower, width]) => points.flatMap((p) => Array.from({ length: width + 1 }, (_, k) => [...p, lower + k])),
    [[]],
  );
  return { model, x, constraints, box, feasible: box.filter((point) => rows.every(([a, b]) => at(a, point) <= b)) };
}

export async function collect(list) {
  const all = [];
  for await (const item of list) all.push(item);
  return all;
}

export const pointOf = (plan, x) => x.map((variable) => plan.value(variable) + 0);
export const sorted = (points) => points.map(String).sort();
