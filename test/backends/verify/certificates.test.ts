import { describe, expect, it } from "vitest";
import { farkasVector, improvingRay } from "../../../src/backends/verify/certificates.js";
import { feasibilityFault } from "../../../src/backends/verify/feasibility.js";
import { compile, Model } from "../../../src/model/index.js";

const provesInfeasibility = (problem, weights) => farkasVector(problem, weights) !== undefined;
const isImprovingDirection = (problem, direction) => improvingRay(problem, direction) !== undefined;

const of = (...values) => Float64Array.from(values);

function problemOf(rows, objective = () => 0) {
  const model = new Model();
  const variables = model.variables("x", [2], { lower: 0 });
  for (const row of rows(...variables)) model.constrain(row);
  model.maximize(objective(...variables));
  return compile(model);
}

describe("a Farkas vector", () => {
  const parallel = (slope) => problemOf((x, y) => [x.minus(y).ge(1), x.le(y.times(slope)), x.plus(y).ge(0.5)]);

  it("is accepted through a solver's noise", () => {
    expect(provesInfeasibility(parallel(1), of(1, -1, 0))).toBe(true);
    expect(provesInfeasibility(parallel(1), of(1 + 1e-7, -1, 1e-9))).toBe(true);
  });

  it("is refused with the wrong signs, and where the rows meet far away", () => {
    expect(provesInfeasibility(parallel(1), of(-1, 1, 0))).toBe(false);
    expect(provesInfeasibility(parallel(1), of(NaN, -1, 0))).toBe(false);
    expect(provesInfeasibility(parallel(1 + 1e-12), of(1, -1, 0))).toBe(false);
  });

  it("is refused where only rounding makes the contradiction", () => {
    const between = (lower) => problemOf((x) => [x.ge(lower), x.le(0.3)]);
    expect(provesInfeasibility(between(0.1 + 0.2), of(1, -1))).toBe(false);
    expect(provesInfeasibility(between(0.3 + 1e-12), of(1, -1))).toBe(true);
  });
});

describe("a ray", () => {
  const strip = (slope, gain) => problemOf((x, y) => [x.minus(y).le(1), x.ge(y.times(slope))], gain);

  it("is accepted through a solver's noise", () => {
    expect(
      isImprovingDirection(
        strip(1, (x) => x),
        of(1, 1 - 1e-7),
      ),
    ).toBe(true);
  });

  it("is refused where the strip closes far away, or where it gains nothing", () => {
    expect(
      isImprovingDirection(
        strip(1 + 1e-12, (x) => x),
        of(1, 1),
      ),
    ).toBe(false);
    expect(
      isImprovingDirection(
        strip(1, (x, y) => x.minus(y)),
        of(1, 1 - 1e-7),
      ),
    ).toBe(false);
  });
});

it("lets large terms excuse their rounding, and no more", () => {
  const problem = problemOf((x, y) => [x.ge(1.7e12), y.minus(x).ge(60)]);
  expect(feasibilityFault(problem, of(1.7e12, 1.7e12 + 60 - 2 ** -12))).toBeUndefined();
  expect(feasibilityFault(problem, of(1.7e12, 1.7e12 + 59.99))).toMatch(/constraint 1/);
  expect(feasibilityFault(problem, of(1.7e12 - 0.01, 1.7e12 + 60))).toMatch(/constraint 0/);
});

it("completes a Farkas vector whose tail a solver has cut off", () => {
  const model = new Model();
  const x = model.variables("x", [200]);
  for (let t = 0; t < 200; t++) model.constrain(x.at(t).eq(t === 0 ? 1 : x.at(t - 1).times(0.7)));
  const target = model.constrain(x.at(199).eq(1));
  const weights = Float64Array.from({ length: 201 }, (_, t) => (t === 200 ? 1 : t > 120 ? -(0.7 ** (199 - t)) : 0));
  expect(provesInfeasibility(compile(model), weights)).toBe(true);
  target.rhs = 0.7 ** 199;
  expect(provesInfeasibility(compile(model), weights)).toBe(false);
});
