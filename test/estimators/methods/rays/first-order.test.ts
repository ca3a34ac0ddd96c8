import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { bowl, plant } from "../../../../bench/data-sets.js";
import { UnsupportedError } from "../../../../src/errors.js";
import { HybridGradient } from "../../../../src/estimators/methods/rays/first-order/hybrid-gradient.js";
import { LeverageMaster } from "../../../../src/estimators/methods/rays/leverage-master.js";
import * as plan from "../../../../src/estimators/methods/rays/plan.js";
import { fit } from "../../../../src/index.js";
import { checkCertificate, estimatorInvariants } from "../../../../src/testing/index.js";

const RUNS = Number(process.env.RUNS ?? 20);

afterEach(() => vi.restoreAllMocks());

/** Fits data of any size as if it were large. */
async function firstOrder(data, options, anneals) {
  const planned = vi.spyOn(plan, "planMasters").mockReturnValue({ startsFirstOrder: true, patience: anneals ? 60 : 0 });
  try {
    return await fit(data, { ...options, method: "decomposition" });
  } finally {
    planned.mockRestore();
  }
}

describe.each([
  ["hands over", false],
  ["anneals", true],
])("a first-order master that %s", (_, anneals) => {
  // It stops just inside its gap, in whose scale an outlier counts 30 times. The kit forgives an outlier nothing.
  const estimator = (data, options) => firstOrder(data, { ...options, gap: 1e-6 / 30 }, anneals);
  const references = { "the interior-point master": (data, options) => fit(data, options) };
  for (const { name, property } of estimatorInvariants(estimator, { references, certified: true })) {
    test(name, () => fc.assert(property, { numRuns: RUNS }));
  }
});

const { x, y } = bowl(250, 3);
const positive = x.map((point) => point.map((value) => value + 2));
const terms = bowl(250, 2, 1).x;

describe.each([
  ["absolute error", { x, y }, {}],
  ["least squares", { x, y }, { loss: "ls" }],
  ["a quantile", { x, y }, { loss: "quantile", tau: 0.8 }],
  ["an expectile", { x, y }, { loss: "expectile", tau: 0.2 }],
  ["Huber's loss", { x, y }, { loss: "huber", delta: 0.2 }],
  ["weights", { x, y }, { weights: terms.map(([z]) => 10 ** z) }],
  ["replicates", { x: x.map((point) => point.map((value) => Math.round(2 * value))), y }, {}],
  ["linear terms", { x, y: y.map((value, i) => value + 3 * terms[i][0]) }, { linear: terms }],
  ["slope bounds", { x, y }, { maxSlope: 0.8, monotone: "increasing" }],
  ["constant returns", { x: positive, y: y.map((value, i) => value + positive[i][0]) }, { returns: "constant" }],
])("with %s", (_, data, options) => {
  test("annealing proves a gap of 1e-5 without a factorization", async () => {
    const { objective } = await fit(data, options);
    const factored = vi.spyOn(LeverageMaster.prototype, "solve");
    const asked = { ...options, gap: 1e-5 };
    const result = await firstOrder(data, asked, true);
    expect(factored).not.toHaveBeenCalled();
    expect(result.status).toBe("optimal");
    expect(Math.abs(result.objective / objective - 1)).toBeLessThan(1e-5);
    expect(1 - checkCertificate(data, asked, result) / objective).toBeLessThan(1e-5);
  });

  test("a hand-over leaves the interior-point master under half of its rounds", async () => {
    const { rounds } = await fit(data, options);
    const factored = vi.spyOn(LeverageMaster.prototype, "solve");
    const result = await firstOrder(data, options, false);
    expect(result.status).toBe("optimal");
    expect(factored.mock.calls.length).toBeLessThan(rounds / 2);
    expect(checkCertificate(data, options, result) / result.objective).toBeCloseTo(1, 5);
  });
});

test("a fit whose factor would be too large keeps its function and its true bound", async () => {
  const data = plant(300);
  const { objective } = await fit(data);
  vi.spyOn(LeverageMaster.prototype, "solve").mockRejectedValue(new UnsupportedError("the factor is too large"));
  const result = await firstOrder(data, {}, false);
  expect(result.status).toBe("failure");
  expect(result.objective / objective).toBeCloseTo(1, 4);
  expect(checkCertificate(data, {}, result)).toBeCloseTo(result.bound, 6);
});

test("every round's loss and bound enclose the optimum, across the hand-over", async () => {
  const data = plant(300);
  const { objective, bound } = await fit(data, { gap: 1e-8 });
  const seen = [];
  const result = await firstOrder(data, { onProgress: (progress) => seen.push(progress) }, false);
  expect(seen.map(({ round }) => round)).toEqual(Array.from({ length: result.rounds }, (_, k) => k + 1));
  expect(seen.filter((round) => round.objective < bound || round.bound > objective)).toEqual([]);
});

test("a repair proves the gap in fewer rounds than scaling the weights alone", async () => {
  const data = bowl(1500, 2);
  const repaired = await fit(data, { gap: 1e-4 });
  vi.spyOn(HybridGradient.prototype, "approachRows").mockResolvedValue();
  const scaled = await fit(data, { gap: 1e-4 });
  expect([repaired.status, scaled.status]).toEqual(["optimal", "optimal"]);
  expect(repaired.rounds).toBeLessThan(scaled.rounds);
  expect(1 - checkCertificate(data, { gap: 1e-4 }, repaired) / repaired.objective).toBeLessThan(1e-4);
});

test("steps that overflow leave the fit to the interior-point master", async () => {
  const data = bowl(600, 2);
  const factored = vi.spyOn(LeverageMaster.prototype, "solve");
  vi.spyOn(HybridGradient.prototype, "optimize").mockResolvedValue(undefined);
  expect((await fit(data, { gap: 1e-9 })).status).toBe("optimal");
  expect(factored).toHaveBeenCalled();
});

test("a wide gap keeps far fewer planes", async () => {
  const data = bowl(3000, 2);
  const [wide, narrow] = [await fit(data, { gap: 1e-2 }), await fit(data)];
  expect(wide.status).toBe("optimal");
  expect(wide.planes.length).toBeLessThan(narrow.planes.length / 2);
});
