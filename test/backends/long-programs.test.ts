import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { findConflict, Model, sensitivity, solve, SolverError, sum } from "../../src/index.js";
import * as kit from "../../src/testing/backends/long-programs.js";
import { wrongVerdict } from "../../src/testing/backends/verdicts.js";

const KINDS = ["controlPrograms", "storagePrograms", "compoundingPrograms", "diffusionPrograms", "gainFlowPrograms"];

describe.each([undefined, "interior"])("with the backend %s", (backend) => {
  it.each(KINDS)("%s are solved", async (kind) => {
    const property = fc.asyncProperty(fc.noBias(kit[kind]({ maxLength: 300 })), async (program) => {
      const result = await solve(program.model, { backend });
      expect(result.message ?? result.status).toBe(program.status);
      expect(wrongVerdict(program, result)).toBeUndefined();
    });
    await fc.assert(property, { numRuns: 8, endOnFailure: true });
  });

  it("a stock that all but vanishes and then grows again is not lost on the way", async () => {
    const model = new Model();
    const stock = model.variables("stock", [61], { lower: 0 });
    model.constrain(stock.at(0).ge(1));
    for (let t = 1; t <= 60; t++) model.constrain(stock.at(t).ge(stock.at(t - 1).times(t <= 30 ? 0.5 : 2)));
    model.minimize(stock.at(60));
    expect((await solve(model, { backend })).objective).toBeCloseTo(1, 6);
  });
});

/** The least heat that keeps a room at 19 degrees or more. */
function heating(steps) {
  const model = new Model();
  const heat = model.variables("heat", [steps], { lower: 0, upper: 50 });
  const air = model.variables("air", [steps], { lower: 19 });
  const rows = [...heat].map((input, t) =>
    model.constrain(
      air.at(t).eq(
        sum([t === 0 ? 19 : air.at(t - 1)])
          .times(0.9)
          .plus(input.times(0.1)),
      ),
    ),
  );
  model.minimize(sum(heat));
  return { model, air, rows };
}

describe("sensitivity", () => {
  it("ranges a long chain", async () => {
    const { model, rows } = heating(700);
    const ranged = await sensitivity(model, { timeLimit: 600, signal: new AbortController().signal });
    expect(ranged.objective).toBeCloseTo(19 * 700, 6);
    // Free warmth of up to 1.9 degrees takes the place of heat, and the heater can make up for a loss of 3.1.
    expect(ranged.rhsRange(rows[350])).toEqual([expect.closeTo(-3.1, 9), expect.closeTo(1.9, 9)]);
  });

  it.each([{ timeLimit: 0 }, { signal: AbortSignal.abort() }])("stops at a limit (%#)", async (limits) => {
    expect(await sensitivity(heating(5).model, limits)).toEqual({ status: "limit" });
  });
});

describe("findConflict", () => {
  function tooWarm() {
    const { model, air } = heating(30);
    model.constrain(air.at(29).ge(49.5), { name: "sauna" });
    return model;
  }

  it("does not call a model feasible for want of time", async () => {
    await expect(findConflict(tooWarm(), { timeLimit: 0 })).rejects.toThrow(/stopped by its timeLimit/);
    await expect(findConflict(tooWarm(), { signal: AbortSignal.abort() })).rejects.toThrow(SolverError);
    await expect(findConflict(tooWarm(), { timelimit: 1 })).rejects.toThrow(/unknown option "timelimit"/);
  });

  it("returns what it has when it is stopped later, and says so", async () => {
    const whole = await findConflict(tooWarm(), { timeLimit: 600 });
    expect(whole).not.toHaveProperty("stopped");
    let looks = 0;
    const signal = {
      get aborted() {
        return ++looks > 20;
      },
    };
    const partial = await findConflict(tooWarm(), { signal });
    expect(partial.stopped).toBe(true);
    expect(partial.constraints.map(({ name }) => name)).toContain("sauna");
    expect(partial.bounds.length).toBeGreaterThan(whole.bounds.length);
  });
});
