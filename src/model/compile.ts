import { ModelError } from "../errors.js";
import { enlarge, transpose } from "../numeric/sparse.js";
import { requireConvex } from "./algebra/objective.js";
import { withRowsAndPieces } from "./epigraph.js";
import { type Curve, type Indicator, isOrderedSet, type Logic, unlessEmpty } from "./logic/logic.js";
import { Model } from "./model.js";
import type { Names } from "./names.js";
import type { Problem } from "./problem.js";
import { quadraticRowsOf } from "./quadratic-rows.js";
import { boundsFault } from "./storage/bounds.js";
import { isSwitch } from "./storage/columns.js";
import type { Store } from "./store.js";

export type { Names };

/**
 * A snapshot of the model as sparse arrays. Column j is the variable with index j, and row i the constraint. Any
 * further columns and rows state `abs`, `max`, `min`, `norm`, `piecewise` and fits. If the result has `logic`, its rows and
 * bounds alone are only a relaxation of the model. If it has `quadratics`, they are not even that.
 * `forAnyBounds` asks for rows that stay right if the bounds of variables are widened.
 */
export function compile(model: Model, { forAnyBounds = false } = {}): Problem {
  if (!(model instanceof Model)) throw new ModelError("Expected a Model.");
  const { store } = model;
  const { columnCount, rows } = store;
  const { sense, offset, hessian, pieces, squares } = store.objective;
  const integer = store.types.toArray().map((type) => Math.min(type, 1));
  const quadratics = quadraticRowsOf(store);
  const own = {
    sense,
    offset,
    cost: store.cost.toArray(),
    lower: store.lower.toArray(),
    upper: store.upper.toArray(),
    hessian: hessian && enlarge(hessian, columnCount, columnCount),
    integer: integer.includes(1) ? integer : undefined,
    ...(quadratics.length > 0 && { quadratics }),
  };
  const entries = rows.asAdded(columnCount);
  if (!entries || pieces || squares) {
    const { problem, curves, indicators } = withRowsAndPieces(store, own, forAnyBounds);
    return withLogic(store, problem, curves, indicators);
  }
  const matrix = transpose(entries);
  return withLogic(store, { ...own, rowLower: rows.lower.toArray(), rowUpper: rows.upper.toArray(), matrix }, []);
}

/** Moves the sides that do not always hold from a fresh problem into its logic. */
function withLogic(store: Store, problem: Problem, curves: Curve[], ofPieces: Indicator[] = []): Problem {
  const { lower, upper, rowLower, rowUpper, integer } = problem;
  const indicators: Indicator[] = [];
  const sets: Logic["sets"][number][] = [];
  for (const [id, logic] of store.rows.logic) {
    const row = store.rows.position(id);
    if (row < 0) continue;
    if (isOrderedSet(logic)) sets.push({ ...logic, columns: [...logic.columns], row });
    else if (isSwitch(store, logic.column))
      indicators.push({ ...logic, row, lower: rowLower[row], upper: rowUpper[row] });
    else {
      const name = store.columnName(logic.column);
      throw new ModelError(`The constraint ${store.rows.name(id)} depends on ${name}, which is no longer binary.`);
    }
    [rowLower[row], rowUpper[row]] = [-Infinity, Infinity];
  }
  const semicontinuous = [...store.semicontinuous]
    .filter((column) => store.mayBeZero(column) && (lower[column] > 0 || upper[column] < 0))
    .sort((a, b) => a - b)
    .map((column) => ({ column, lower: lower[column], upper: upper[column] }));
  for (const { column } of semicontinuous) {
    [lower[column], upper[column]] = [Math.min(0, lower[column]), Math.max(0, upper[column])];
  }
  const logic = unlessEmpty({ indicators: indicators.concat(ofPieces), sets, semicontinuous, curves });
  return logic ? { ...problem, logic, integer: integer ?? new Uint8Array(lower.length) } : problem;
}

/** The inverse of `compile`, for a problem without logic. */
export function modelFromProblem(problem: Problem, names: Names): Model {
  const { sense, offset, cost, lower, upper, rowLower, rowUpper, hessian, integer } = problem;
  const model = new Model();
  const { store } = model;
  for (let j = 0; j < cost.length; j++) {
    const fault = boundsFault(lower[j], upper[j]);
    if (fault) throw new ModelError(`The variable ${names.column(j)} ${fault}.`);
    store.addColumn(lower[j], upper[j], integer?.[j] === 1 ? "integer" : "continuous", names.column);
  }
  const { starts, rows, values } = transpose(problem.matrix);
  for (let i = 0; i < rowLower.length; i++) {
    const fault = boundsFault(rowLower[i], rowUpper[i]);
    if (fault) throw new ModelError(`The constraint ${names.row(i)} ${fault}.`);
    const columns = rows.subarray(starts[i], starts[i + 1]);
    const coefficients = values.subarray(starts[i], starts[i + 1]);
    store.rows.add({ columns, coefficients }, rowLower[i], rowUpper[i], names.row(i));
  }
  store.cost.data.set(cost);
  store.objective = { sense, offset, hessian };
  requireConvex(store, store.objective);
  return model;
}
