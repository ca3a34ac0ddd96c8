import { describe, expect, it, vi } from "vitest";
import { highs } from "../../../../src/backends/adapters/highs/index.js";
import { interior } from "../../../../src/backends/adapters/interior/index.js";
import { EditableProblem } from "../../../../src/backends/sessions/editable-problem.js";
import { feasibilityFault } from "../../../../src/backends/verify/feasibility.js";
import { objectiveValue } from "../../../../src/backends/verify/optimality.js";
import { compile, Model, sum } from "../../../../src/model/index.js";
import { MatrixBuilder } from "../../../../src/numeric/sparse.js";
import { filled } from "../../../../src/numeric/vectors.js";

const ROWS = 30;
const BATCH = 12;

/** A master of column generation: t within a box, and rows that generated columns must balance. */
function master(curvature) {
  const model = new Model();
  const t = model.variables("t", [ROWS], { lower: -1, upper: 1 });
  for (const entry of t) model.constrain(entry.eq(0));
  const linear = sum(t, (entry, i) => entry.times(Math.sin(i * i)));
  model.minimize(curvature > 0 ? linear.plus(sum(t, (entry) => entry.square().times(curvature))) : linear);
  return compile(model);
}

function batch(round) {
  const matrix = new MatrixBuilder(ROWS);
  for (let k = 0; k < BATCH; k++) {
    const row = (7 * round + 5 * k) % (ROWS - 2);
    [-0.5, 1, -0.5].forEach((value, step) => matrix.add(row + step, value));
    matrix.endColumn();
  }
  return { cost: filled(BATCH, 0), lower: filled(BATCH, 0), upper: filled(BATCH, Infinity), matrix: matrix.build() };
}

describe.each([0, 0.5])("with curvature %d", (curvature) => {
  it.each([1e-3, 1e-8])("a warm session stays within %d of cold solves", async (absoluteGap) => {
    const session = await interior.open(master(curvature));
    const copy = new EditableProblem(master(curvature));
    for (let round = 0; round < 8; round++) {
      for (const target of [session, copy]) {
        target.addColumns(batch(round));
        if (round % 3 === 2) target.removeColumns(Int32Array.of(ROWS, ROWS + 3));
        if (round === 4) target.changeColumns(2, { cost: filled(3, 2), upper: filled(3, 0.25) });
      }
      const [warm, cold] = [await session.solve({ absoluteGap }), await interior.solve(copy.problem, {})];
      expect([warm.status, cold.status]).toEqual(["optimal", "optimal"]);
      const [reached, best] = [warm, cold].map(({ values }) => objectiveValue(copy.problem, values));
      expect(Math.abs(reached - best)).toBeLessThan(absoluteGap);
      expect(
        feasibilityFault(copy.problem, warm.values, { tolerance: absoluteGap, allowsNoise: true }),
      ).toBeUndefined();
    }
    session.dispose();
  });
});

it.each([interior, highs])("a session of $name takes a problem without columns", async (backend) => {
  const session = await backend.open(master(0));
  session.removeColumns(Int32Array.from({ length: ROWS }, (_, j) => j));
  expect(await session.solve({})).toMatchObject({ status: "optimal", values: filled(0, 0), duals: filled(ROWS, 0) });
  session.addColumns(batch(0));
  expect((await session.solve({})).status).toBe("optimal");
  session.dispose();
});

it("keeps no WebAssembly memory for each small session", async () => {
  const model = new Model();
  const x = model.variable("x", { lower: 0 });
  model.constrain(x.ge(1));
  model.minimize(x);
  const instantiate = vi.spyOn(WebAssembly, "instantiate");
  for (let k = 0; k < 5; k++) expect((await (await interior.open(compile(model))).solve({})).status).toBe("optimal");
  expect(instantiate.mock.calls.length).toBeLessThanOrEqual(1);
  instantiate.mockRestore();
});
