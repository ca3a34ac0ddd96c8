import { describe, expect, it } from "vitest";
import { assertOptimal, type Expression, fit, type FitOptions, Model, solve, sum } from "../../../src/index.js";
import { groupedData } from "./data.js";

/** The least mean loss, from a model with a height and a subgradient for each row, and a constraint for each pair. */
async function leastLoss({ x, y }: { x: number[][]; y: number[] }, options: FitOptions) {
  const { loss = "lad", tau = 0.5, shape, monotone, maxSlope, returns } = options;
  const by = Array.from(options.by ?? []);
  const linear = (options.linear ?? y.map(() => [])) as number[][];
  const weights = Array.from(options.weights ?? y.map(() => 1));
  const terms = (options.terms ?? {}) as Record<string, string>;
  const model = new Model();
  let count = 0;
  const variable = (lower = -Infinity, upper = Infinity) => model.variable(`v${count++}`, { lower, upper });

  /** The values of a function of some columns, which is convex times `curvature` within each level. */
  function shaped(columns: number[], curvature: number, direction: number, size = Infinity) {
    const heights = y.map(() => variable());
    y.forEach((_, i) => {
      const slopes = columns.map(() => variable(direction > 0 ? 0 : -size, direction < 0 ? 0 : size));
      if (returns) model.constrain(heights[i].eq(sum(columns, (k, c) => slopes[c].times(x[i][k]))));
      y.forEach((_, j) => {
        if (i === j || by[i] !== by[j]) return;
        const rise = heights[j].minus(heights[i]);
        const tangent = sum(columns, (k, c) => slopes[c].times(x[j][k] - x[i][k]));
        if (curvature !== 0) model.constrain(rise.minus(tangent).times(curvature).ge(0));
        else if (x[j][columns[0]] >= x[i][columns[0]]) model.constrain(rise.times(direction).ge(0));
      });
    });
    return heights;
  }
  const sign = (words: string, up: string, down: string) => Number(words.includes(up)) - Number(words.includes(down));
  const ofF = [...x[0].keys()].filter((k) => !(`x${k + 1}` in terms));
  const parts = [
    shaped(ofF, shape === "concave" ? -1 : 1, monotone ? 1 : 0, maxSlope as number | undefined),
    ...Object.entries(terms).map(([name, words]) =>
      shaped([Number(name[1]) - 1], sign(words, "convex", "concave"), sign(words, "increasing", "decreasing")),
    ),
  ];
  const coefficients = linear[0].map(() => variable());
  const losses = y.map((response, i): Expression => {
    const [above, below] = [variable(loss === "ls" ? -Infinity : 0), variable(0, loss === "ls" ? 0 : Infinity)];
    const value = sum(parts, (part) => part[i]).plus(sum(coefficients, (beta, k) => beta.times(linear[i][k])));
    model.constrain(value.plus(above).minus(below).eq(response));
    if (loss === "ls") return above.times(above);
    return loss === "lad" ? above.plus(below) : above.times(tau).plus(below.times(1 - tau));
  });
  model.minimize(sum(losses, (own, i) => own.times(weights[i])));
  const result = await solve(model, { backend: loss === "ls" ? "interior" : "highs" });
  assertOptimal(result);
  return result.objective / weights.reduce((a, b) => a + b);
}

const CASES: [name: string, columns: number, options: FitOptions][] = [
  ["a curve", 1, {}],
  ["a concave increasing curve", 1, { shape: "concave", monotone: "increasing", loss: "ls" }],
  ["a curve of bounded slope", 1, { maxSlope: 1.5, loss: "quantile", tau: 0.8 }],
  ["a surface", 2, {}],
  ["a surface by least squares", 2, { loss: "ls" }],
  ["a monotone surface in three columns", 3, { monotone: "increasing" }],
  ["a surface through the origin", 2, { returns: "constant" }],
  ["terms", 2, { terms: { x1: "convex", x2: "increasing" }, loss: "ls" }],
  ["a curve beside a term", 2, { terms: { x2: "concave-decreasing" } }],
  ["a surface beside a term", 3, { terms: { x1: "convex" }, loss: "quantile", tau: 0.3 }],
];

describe.each([
  ["alone", false],
  ["with shared linear terms", true],
])("a fit by level, %s", (_, isLinked) => {
  it.each(CASES)("reaches the optimum of the full model for %s", async (_, columns, own) => {
    const { data, by, linear, weights } = groupedData([22, 16, 11, 2, 1], columns);
    const options = { ...own, by, weights, linear: isLinked ? linear : undefined };
    const f = await fit(data, options);
    const least = await leastLoss(data, options);
    expect(f.status).toBe("optimal");
    expect(Math.abs(f.objective / least - 1)).toBeLessThan(2e-6);
    expect(Math.abs(f.bound / least - 1)).toBeLessThan(2e-6);
    data.x.forEach((point, i) => {
      expect(f.level(by[i]).predict(point, options.linear?.[i])).toBeCloseTo(f.fitted[i], 9);
    });
  });
});
