import fc from "fast-check";
import { senseSign } from "../../model/algebra/objective.js";
import { modelFromProblem } from "../../model/compile.js";
import type { Model } from "../../model/model.js";
import type { Problem, Sense } from "../../model/problem.js";
import { MatrixBuilder, multiply, multiplyTransposed, type SparseMatrix } from "../../numeric/sparse.js";
import { concat, dot, filled } from "../../numeric/vectors.js";

/** A small model whose answer is known without any solver. */
export interface KnownProgram {
  /** The model to solve. */
  readonly model: Model;
  /** The status that a solve must report. */
  readonly status: "optimal" | "infeasible" | "unbounded";
  /** The optimal value, if there is one. */
  readonly objective?: number;
  /** How far from it a right answer may be, where that is not 1e-6 of the larger of it and 1. */
  readonly tolerance?: number;
}

/** The share of an objective by which a right answer may miss it. */
export const ACCURACY = 1e-6;

/** Where a row or column stands at the planted point. A distance of 0 makes that bound active. */
interface Position {
  readonly below: number;
  readonly above: number;
  readonly multiplier: number;
}

/** Whole numbers only, so that the planted answer is exact. */
interface Recipe {
  readonly sense: Sense;
  readonly offset: number;
  readonly point: number[];
  readonly direction: number[];
  readonly columns: Position[];
  readonly rows: (Position & { readonly entries: number[] })[];
  /** The Hessian is ± the sum of the outer products of these. */
  readonly factors: number[][];
}

const small = fc.integer({ min: -4, max: 4 });
const entry = fc.oneof(fc.constant(0), small, small);
const distance = fc.constantFrom(0, 0, 1, 3, Infinity, Infinity);
const position = { below: distance, above: distance, multiplier: small };

function recipes(maxColumns: number, maxRows: number): fc.Arbitrary<Recipe> {
  return fc.integer({ min: 1, max: maxColumns }).chain((count) => {
    const each = <Value>(value: fc.Arbitrary<Value>): fc.Arbitrary<Value[]> =>
      fc.array(value, { minLength: count, maxLength: count });
    return fc.record({
      sense: fc.constantFrom<Sense>("minimize", "maximize"),
      offset: small,
      point: each(small),
      direction: each(small).filter((direction) => direction.some((step) => step !== 0)),
      columns: each(fc.record(position)),
      rows: fc.array(fc.record({ ...position, entries: each(entry) }), { maxLength: maxRows }),
      factors: fc.array(each(entry), { minLength: 1, maxLength: count }),
    });
  });
}

/** LPs with free, bounded and fixed variables and rows of every kind, often degenerate. By default of any status. */
export function linearPrograms(status?: KnownProgram["status"]): fc.Arbitrary<KnownProgram> {
  const makers = { optimal: withOptimum, infeasible: withContradiction, unbounded: withRay };
  const statuses = status ? fc.constant(status) : fc.constantFrom("optimal", "infeasible", "unbounded");
  return fc.tuple(statuses, recipes(6, 7)).map(([chosen, recipe]) => makers[chosen]({ ...recipe, factors: [] }));
}

/** Convex QPs with an optimum, whose Hessians are often singular. */
export function quadraticPrograms(): fc.Arbitrary<KnownProgram> {
  return recipes(5, 5).map(withOptimum);
}

/** Integer programs in a small box, solved by trying every point. Some are infeasible. */
export function integerPrograms(): fc.Arbitrary<KnownProgram> {
  return recipes(4, 4).map((recipe) => {
    const { point, direction } = recipe;
    // Half-integer centres make the relaxation fractional.
    const centre = point.map((value) => value / 2);
    const problem: Problem = {
      ...plant({ ...recipe, point: centre, factors: [] }),
      cost: Float64Array.from(direction),
      lower: Float64Array.from(centre, (value) => value - 2),
      upper: Float64Array.from(centre, (value) => value + 2),
      integer: new Uint8Array(point.length).fill(1),
    };
    const objectives = latticePoints(problem)
      .filter((x) => multiply(problem.matrix, x).every((v, i) => problem.rowLower[i] <= v && v <= problem.rowUpper[i]))
      .map((x) => problem.offset + dot(problem.cost, x));
    if (objectives.length === 0) return known(problem, "infeasible");
    return known(problem, "optimal", problem.sense === "minimize" ? Math.min(...objectives) : Math.max(...objectives));
  });
}

/** A problem for which the recipe's point and multipliers meet the Karush–Kuhn–Tucker conditions. */
function plant({ sense, offset, point, columns, rows, factors }: Recipe): Problem {
  const sign = senseSign(sense);
  const price = ({ below, above, multiplier }: Position): number =>
    (multiplier > 0 ? below : above) === 0 ? sign * multiplier : 0;
  const matrix = toMatrix(rows.length, point.length, (i, j) => rows[i].entries[j]);
  const hessian = toMatrix(
    point.length,
    point.length,
    (i, j) => sign * factors.reduce((total, f) => total + f[i] * f[j], 0),
  );
  const [activity, curvature] = [multiply(matrix, point), multiply(hessian, point)];
  return {
    sense,
    offset,
    cost: multiplyTransposed(matrix, rows.map(price)).map((value, j) => value + price(columns[j]) - curvature[j]),
    lower: Float64Array.from(point, (value, j) => value - columns[j].below),
    upper: Float64Array.from(point, (value, j) => value + columns[j].above),
    rowLower: activity.map((value, i) => value - rows[i].below),
    rowUpper: activity.map((value, i) => value + rows[i].above),
    matrix,
    hessian: hessian.values.length > 0 ? hessian : undefined,
  };
}

function withOptimum(recipe: Recipe): KnownProgram {
  const problem = plant(recipe);
  const curvature = recipe.factors.reduce((total, factor) => total + dot(factor, recipe.point) ** 2, 0);
  const objective = problem.offset + dot(problem.cost, recipe.point) + (senseSign(problem.sense) * curvature) / 2;
  return known(problem, "optimal", objective);
}

/** One more row asks for a better objective than the optimum. The new objective may well have an improving ray. */
function withContradiction(recipe: Recipe): KnownProgram {
  const problem = plant(recipe);
  const { rows, point } = recipe;
  const cost = problem.cost.map((value) => senseSign(problem.sense) * value);
  const contradicted = {
    ...problem,
    cost: Float64Array.from(recipe.direction),
    rowLower: concat(problem.rowLower, filled(1, -Infinity)),
    rowUpper: concat(problem.rowUpper, [dot(cost, point) - 1]),
    matrix: toMatrix(rows.length + 1, point.length, (i, j) => (i < rows.length ? rows[i].entries[j] : cost[j])),
  };
  return known(contradicted, "infeasible");
}

/** Every bound in the way of the direction is removed, and the objective points along it. */
function withRay(recipe: Recipe): KnownProgram {
  const { direction } = recipe;
  const open = <Place extends Position>(place: Place, step: number): Place => {
    return { ...place, below: step < 0 ? Infinity : place.below, above: step > 0 ? Infinity : place.above };
  };
  const problem = plant({
    ...recipe,
    columns: recipe.columns.map((column, j) => open(column, direction[j])),
    rows: recipe.rows.map((row) => open(row, dot(row.entries, direction))),
  });
  return known(
    { ...problem, cost: Float64Array.from(direction, (step) => -senseSign(problem.sense) * step) },
    "unbounded",
  );
}

export function known(problem: Problem, status: KnownProgram["status"], objective?: number): KnownProgram {
  return { model: modelFromProblem(problem, { column: (j) => `x${j}`, row: (i) => `c${i}` }), status, objective };
}

export function toMatrix(
  rowCount: number,
  columnCount: number,
  entryAt: (i: number, j: number) => number,
): SparseMatrix {
  const builder = new MatrixBuilder(rowCount);
  for (let j = 0; j < columnCount; j++) {
    for (let i = 0; i < rowCount; i++) builder.add(i, entryAt(i, j));
    builder.endColumn();
  }
  return builder.build();
}

export function latticePoints({ lower, upper }: Pick<Problem, "lower" | "upper">): number[][] {
  return lower.reduce<number[][]>(
    (points, bound, j) => {
      const first = Math.ceil(bound);
      const steps = Array.from({ length: Math.floor(upper[j]) - first + 1 }, (_, step) => first + step);
      return points.flatMap((point) => steps.map((value) => [...point, value]));
    },
    [[]],
  );
}
