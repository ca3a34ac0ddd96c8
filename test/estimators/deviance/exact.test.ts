import { fit, InputError, Model, primalModel, solve, UnsupportedError } from "hullfit";
import { checkCertificate, VerificationError } from "hullfit/testing";
import { describe, expect, test } from "vitest";
import { bowlAt, draw, SMALL } from "./data.js";

const { x, yes, counts, odd, sizes } = SMALL;
const LOSSES = ["logistic", "poisson"];

async function proved(data, options) {
  const f = await fit(data, options);
  expect(f.status).toBe("optimal");
  checkCertificate(data, options, f);
  expect(f.fitted.every(Number.isFinite)).toBe(true);
  return f;
}

// The optima are from a log-barrier method in R 4, on the primal problem with every constraint written out.
const TERMS = { x1: "convex", x2: "increasing" };
const OPTIMA = [
  [yes, { loss: "logistic" }, 0.565579507],
  [yes, { loss: "logistic", shape: "concave" }, 0.878999209],
  [yes, { loss: "logistic", linear: odd, weights: sizes }, 0.644145887],
  [yes, { loss: "logistic", terms: TERMS }, 0.871997259],
  [counts, { loss: "poisson", exposure: sizes }, 0.744143728],
  [counts, { loss: "poisson", monotone: "increasing" }, 1.090746099],
  [counts, { loss: "poisson", monotone: "increasing", backend: "highs" }, 1.090746099],
  [counts, { loss: "poisson", terms: TERMS }, 0.762810593],
];

test.each(OPTIMA)("reaches the optimum of an independent solver, case %#", async (y, options, optimum) => {
  const { objective, bound } = await proved({ x, y }, options);
  expect(Math.abs(objective / optimum - 1)).toBeLessThan(1e-6);
  expect(bound).toBeLessThan(optimum + 1e-8);
});

test("one plane is the generalized linear model, as R's glm fits it", async () => {
  const rates = await fit({ x, y: counts }, { loss: "poisson", exposure: sizes, planes: 1 });
  expect(rates.objective).toBeCloseTo(1.338038704, 5);
  expect(rates.accuracy.explained).toBeCloseTo(1 - 1.338038704 / 1.386131184, 5);
  expect(rates.slopes([0, 0])).toEqual([-0.13178, 0.01563].map((slope) => expect.closeTo(slope, 3)));
  const odds = await fit({ x, y: yes }, { loss: "logistic", planes: 1 });
  expect(odds.accuracy).toMatchObject({ auc: expect.closeTo(0.62222, 4), explained: expect.closeTo(0.02745, 4) });
  expect((await fit({ x, y: yes }, { loss: "logistic" })).affineLoss).toBeCloseTo(1.286809, 3);
});

function poolAdjacentViolators(y) {
  const blocks = [];
  for (const value of y) {
    let block = { sum: value, size: 1 };
    while (blocks.length > 0 && blocks.at(-1).sum / blocks.at(-1).size > block.sum / block.size) {
      const last = blocks.pop();
      block = { sum: last.sum + block.sum, size: last.size + block.size };
    }
    blocks.push(block);
  }
  return blocks.flatMap(({ sum, size }) => Array(size).fill(sum / size));
}

describe.each(LOSSES)("the %s loss", (loss) => {
  test.each([30, 3000])("pools adjacent violators on %i rows", async (n) => {
    const drawn = draw(loss, n, 1, 1, ([dose]) => 3 * dose - 1);
    const order = [...drawn.y.keys()].sort((a, b) => drawn.x[a][0] - drawn.x[b][0]);
    const data = { x: order.map((row) => drawn.x[row]), y: order.map((row) => drawn.y[row]) };
    const { fitted } = await proved(data, { loss, terms: "increasing", gap: 1e-9 });
    expect(fitted).toEqual(poolAdjacentViolators(data.y).map((mean) => expect.closeTo(mean, 3)));
  });

  test.each([1, 2, 3, 4])("proves fits that separate rows, in %i dimensions", async (d) => {
    for (let seed = 0; seed < 8; seed++) {
      const data = draw(loss, [6, 25, 120, 400][seed % 4], d, seed);
      await proved(data, { loss, shape: seed < 4 ? "convex" : "concave" });
    }
  });

  test("ends with a finite function where there are no events, in all rows or in a level", async () => {
    const none = await proved({ x, y: yes.map(() => 0) }, { loss });
    expect(Math.max(...none.fitted)).toBeLessThan(1e-9);
    const y = yes.map((value, row) => value * (1 - odd[row]));
    for (const options of [{ linear: odd }, { by: odd }, { by: odd, linear: sizes, terms: TERMS }]) {
      const f = await proved({ x, y }, { loss, ...options });
      expect(Math.max(...f.fitted.filter((_, row) => odd[row]))).toBeLessThan(1e-5);
      expect(f.warnings.join()).toContain("separate from the rest");
    }
  });

  test("proves a wide gap too", async () => {
    const { gap, rounds } = await proved(draw(loss, 500, 3, 1), { loss, gap: 1e-2 });
    expect([gap <= 1e-2, rounds < 100]).toEqual([true, true]);
  });

  test("reports bounds that hold, and can be stopped", async () => {
    const data = draw(loss, 400, 2, 2);
    const reports = [];
    const { objective } = await fit(data, { loss, onProgress: (report) => reports.push(report) });
    expect(Math.max(...reports.map(({ bound }) => bound))).toBeLessThanOrEqual(objective * (1 + 1e-7));
    const stopper = new AbortController();
    const options = { loss, signal: stopper.signal, onProgress: ({ round }) => round === 3 && stopper.abort() };
    const stopped = await fit(data, options);
    expect(stopped.status).toBe("limit");
    expect(checkCertificate(data, options, stopped)).toBeLessThanOrEqual(objective);
  });

  test.each([{}, { terms: "convex" }, { terms: "smooth" }, { terms: { x1: "convex" } }])(
    "tunes %j to predict the true means",
    async (options) => {
      const f = await fit(draw(loss, 400, 2, 3), { loss, tune: true, ...options });
      const errors = draw(loss, 500, 2, 4).x.map((point) => Math.abs(f.predictLink(point) - bowlAt(point)));
      // The best constant is off by 0.52 on average.
      expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeLessThan(0.35);
    },
  );

  test("has a certificate that fails if it is changed", async () => {
    const data = { x, y: yes };
    const f = await fit(data, { loss });
    const { multipliers, flows } = f.certificate;
    const { status, objective, bound } = f;
    const methods = { predict: f.predict.bind(f), predictLink: f.predictLink.bind(f) };
    for (const factor of [0.9, 3]) {
      const scaled = (values) => values.map((value) => factor * value);
      const certificate = { multipliers: scaled(multipliers), flows: { ...flows, amount: scaled(flows.amount) } };
      const changed = { status, objective, bound, certificate, ...methods };
      expect(() => checkCertificate(data, { loss }, changed)).toThrow(VerificationError);
    }
  });

  test.each([
    [{ returns: "constant" }, /returns/],
    [{ error: "multiplicative" }, /error/],
    [{ interval: 0.5 }, /interval/],
    [{ method: "primal" }, /method/],
    [{ backend: "yalps" }, /yalps/],
  ])("refuses %j by name", async (options, name) => {
    const refusal = fit({ x, y: yes }, { loss, ...options });
    await expect(refusal).rejects.toThrow(UnsupportedError);
    await expect(refusal).rejects.toThrow(name);
    expect(() => primalModel({ x, y: yes }, { loss })).toThrow(`the ${loss} loss`);
  });
});

test("shares with weights fit as their trials do, and booleans as 0 and 1", async () => {
  const options = { loss: "logistic", shape: "concave", gap: 1e-9 };
  const shares = await proved({ x: [1, 2, 3], y: [1 / 4, 1 / 5, 2 / 3] }, { ...options, weights: [4, 5, 3] });
  const y = [true, false, false, false, true, false, false, false, false, true, true, false];
  const trials = await proved({ x: [1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3], y }, options);
  for (const dose of [1, 2, 3]) expect(trials.predict([dose])).toBeCloseTo(shares.predict([dose]), 4);
});

test("exposures may span many orders of magnitude, or be zero", async () => {
  const exposure = [1e-30, 1e-20, 1, 1e20, 0];
  const f = await proved(
    {
      x: [
        [3, 1],
        [3, 2],
        [3, 3],
        [3, 4],
        [3, 5],
      ],
      y: [4, 0, 1, 2, 0],
    },
    { loss: "poisson", exposure, terms: "convex" },
  );
  expect([f.fitted.reduce((sum, mean) => sum + mean), f.fitted[4]]).toEqual([expect.closeTo(7, 2), 0]);
});

test("the best point and a model's expression are those of the log odds", async () => {
  const f = await fit({ x: [1, 2, 3], y: [0.5, 0.1, 0.8] }, { loss: "logistic" });
  expect(await f.minimize()).toEqual({ point: [expect.closeTo(2, 4)], value: expect.closeTo(0.1, 5) });
  const model = new Model();
  const dose = model.variable("dose");
  model.constrain(f.at([dose]).le(0));
  model.maximize(dose);
  expect((await solve(model)).objective).toBeCloseTo(2 + Math.log(9) / Math.log(36), 4);
});

test.each([
  [[0, 2, 1], { loss: "logistic" }, /row 2, column "y": 2 is not between 0 and 1/],
  [[0, 1, -1], { loss: "poisson" }, /row 3, column "y": -1 is negative/],
  [[0, 1, 1], { loss: "poisson", exposure: [1, 0, 1] }, /row 2.*exposure is 0/],
  [[0, 1, 1], { loss: "poisson", exposure: [1, 1, -1] }, /row 3.*exposure -1 is negative/],
  [[0, 1, 1], { loss: "logistic", exposure: [1, 1, 1] }, /exposure applies only with.*poisson/],
])("refuses %j with %j", async (y, options, message) => {
  const refusal = fit({ x: [1, 2, 3], y }, options);
  await expect(refusal).rejects.toThrow(InputError);
  await expect(refusal).rejects.toThrow(message);
});

test("a yes or no under another loss is told of the logistic one, and not of too few rows", async () => {
  const { warnings } = await fit(draw("logistic", 500, 1, 1, () => -4));
  expect(warnings.join()).toContain("logistic");
  expect(warnings.join()).not.toContain("too few");
  expect((await fit({ x, y: counts })).warnings.join()).not.toContain("logistic");
});
