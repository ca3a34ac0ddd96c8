// Takes a backend, and gives one that solves each master in units in which no multiplier has a curvature above 1. Under
// a deviance they span twelve orders of magnitude, and a solver that regularizes by the largest would flatten the rest.
import type { Backend } from "../../backends/backend.js";
import type { Problem } from "../../model/problem.js";
import { multiply, type SparseMatrix } from "../../numeric/sparse.js";
import { filled } from "../../numeric/vectors.js";

/** The masters' Hessians must be diagonal, and their bounds 0 or infinite where there is curvature. */
export function withUnitCurvature(backend: Backend): Backend {
  return {
    name: backend.name,
    capabilities: backend.capabilities,
    async solve(problem, settings) {
      const { cost, matrix, hessian } = problem;
      if (!hessian) return backend.solve(problem, settings);
      const units = multiply(hessian, filled(cost.length, 1)).map((curvature) => 1 / Math.sqrt(Math.max(1, curvature)));
      const scaled: Problem = {
        ...problem,
        cost: cost.map((value, j) => value * units[j]),
        matrix: scaleColumns(matrix, units),
        hessian: scaleColumns(scaleColumns(hessian, units), units),
      };
      const outcome = await backend.solve(scaled, { ...settings, master: undefined });
      if (!("values" in outcome) || !outcome.values) return outcome;
      return { ...outcome, values: outcome.values.map((value, j) => value * units[j]) };
    },
  };
}

function scaleColumns(matrix: SparseMatrix, factors: Float64Array): SparseMatrix {
  const values = matrix.values.slice();
  factors.forEach((factor, j) => {
    for (let p = matrix.starts[j]; p < matrix.starts[j + 1]; p++) values[p] *= factor;
  });
  return { ...matrix, values };
}
