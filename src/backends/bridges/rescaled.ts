import type { Problem } from "../../model/problem.js";
import { powerOfTwo, typicalSize } from "../../numeric/sizes.js";
import { forEachEntry, scaleMatrix } from "../../numeric/sparse.js";
import { concat, filled } from "../../numeric/vectors.js";
import { separateOptima, propagatedUnits } from "./propagated-units.js";
import { mapOutcome, type Reformulation } from "./reformulation.js";

const BALANCING_PASSES = 6;

/** The same problem in units that bring its numbers near 1. Factors are powers of two, so nothing is rounded. */
export function rescaled(original: Problem): Reformulation {
  const { rows, columns } = balance(original);
  // Integer variables fix their own unit.
  const unit = original.integer ? 1 : powerOfTwo(typicalBound(applyUnits(original, rows, columns, 1)));
  return inUnits(
    original,
    rows.map((factor) => factor / unit),
    columns.map((factor) => factor * unit),
  );
}

/** The same continuous problem in the units that its bounds suggest. Unlike balancing, these follow a long chain. */
export function inPropagatedUnits(original: Problem): Reformulation {
  const { rows, columns } = propagatedUnits(original);
  return inUnits(
    original,
    rows.map((unit) => 1 / powerOfTwo(unit)),
    columns.map(powerOfTwo),
  );
}

/** The same problem with its objective in another unit. */
export function withCostUnit(original: Problem, costUnit: number): Reformulation {
  return inUnits(original, filled(original.rowLower.length, 1), filled(original.cost.length, 1), costUnit);
}

function inUnits(
  original: Problem,
  rowFactors: Float64Array,
  columnUnits: Float64Array,
  costUnit = powerOfTwo(typicalCost(applyUnits(original, rowFactors, columnUnits, 1))),
): Reformulation {
  return {
    problem: applyUnits(original, rowFactors, columnUnits, costUnit),
    restore: (outcome) =>
      mapOutcome(
        outcome,
        (values) => values.map((value, column) => value * columnUnits[column]),
        (duals) => duals.map((dual, row) => dual * rowFactors[row] * costUnit),
        costUnit,
      ),
    embed: (values) => values.map((value, column) => value / columnUnits[column]),
  };
}

/** Factors that bring the geometric mean of each row and column of the matrix near 1. */
export function balance({ matrix, integer }: Problem): { rows: Float64Array; columns: Float64Array } {
  const logs = { ...matrix, values: matrix.values.map((value) => Math.log2(Math.abs(value) || 1)) };
  const negatedMeans = (count: number, fill: (add: (index: number, log: number) => void) => void): Float64Array => {
    const [totals, counts] = [filled(count, 0), filled(count, 0)];
    fill((index, log) => {
      totals[index] -= log;
      counts[index]++;
    });
    return totals.map((total, index) => total / (counts[index] || 1));
  };
  let rows = filled(matrix.rowCount, 0);
  let columns = filled(matrix.columnCount, 0);
  for (let pass = 0; pass < BALANCING_PASSES; pass++) {
    rows = negatedMeans(rows.length, (add) => forEachEntry(logs, (i, j, log) => add(i, log + columns[j])));
    columns = negatedMeans(columns.length, (add) => forEachEntry(logs, (i, j, log) => add(j, log + rows[i])));
    if (integer) columns = columns.map((log, j) => (integer[j] ? 0 : log));
  }
  return { rows: rows.map((log) => 2 ** Math.round(log)), columns: columns.map((log) => 2 ** Math.round(log)) };
}

function applyUnits(problem: Problem, rowFactors: Float64Array, units: Float64Array, costUnit: number): Problem {
  const costFactors = units.map((unit) => unit / costUnit);
  return {
    ...problem,
    offset: problem.offset / costUnit,
    cost: problem.cost.map((cost, j) => cost * costFactors[j]),
    lower: problem.lower.map((bound, j) => bound / units[j]),
    upper: problem.upper.map((bound, j) => bound / units[j]),
    rowLower: problem.rowLower.map((bound, i) => bound * rowFactors[i]),
    rowUpper: problem.rowUpper.map((bound, i) => bound * rowFactors[i]),
    matrix: scaleMatrix(problem.matrix, rowFactors, units),
    hessian: problem.hessian && scaleMatrix(problem.hessian, units, costFactors),
  };
}

/** Right-hand sides say more about the size of a solution than variable bounds, which are often mere caps. */
function typicalBound(problem: Problem): number {
  const { rowLower, rowUpper, lower, upper } = problem;
  return (
    typicalSize(concat(concat(rowLower, rowUpper), separateOptima(problem))) ?? typicalSize(concat(lower, upper)) ?? 1
  );
}

function typicalCost({ cost, hessian }: Problem): number {
  return (hessian && typicalSize(hessian.values)) ?? typicalSize(cost) ?? 1;
}
