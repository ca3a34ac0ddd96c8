import { ModelError, UnsupportedError } from "../errors.js";
import type { Form } from "./algebra/form.js";
import type { Quadratic } from "./algebra/quadratic.js";
import type { Names } from "./names.js";
import type { Problem, QuadraticRow } from "./problem.js";
import { coneSides, quadraticFault, statementOf } from "./storage/quadratics.js";
import type { Store } from "./store.js";

/** The model's quadratic constraints. Each is checked again, since an edit of a bound can undo a cone. */
export function quadraticRowsOf(store: Store): QuadraticRow[] {
  return [...store.rows.quadratics].flatMap(([id, quadratic]) => {
    const row = store.rows.position(id);
    if (row < 0) return [];
    const fault = quadraticFault(store, quadratic, statementOf(store, id));
    if (fault) throw new ModelError(`The constraint ${store.rows.name(id)} ${fault}.`);
    return { ...quadratic, row, cone: coneSides(store, quadratic) };
  });
}

/** Σ part² − height² ≤ 0, for a height that is never negative. */
export function normRow(row: number, parts: readonly Form[], height: Form): QuadraticRow {
  const axis: Quadratic["axis"] = { weight: -1, left: height, right: height };
  const squares = parts.map((part) => ({ weight: 1, left: part, right: part }));
  return { row, sign: 1, products: [...squares, axis], axis, cone: [height, height] };
}

/** For whatever reads only the linear part of a problem's rows. `need` is a clause such as "dualize needs an LP". */
export function refuseQuadratics(
  { quadratics }: Problem,
  names: Names & { constraintCount: number },
  need: string,
): void {
  if (!quadratics) return;
  const [{ row, axis }] = quadratics;
  const isNorm = axis && row >= names.constraintCount;
  const what = isNorm ? `the norm ${names.column(axis.left.columns[0])}` : `the quadratic constraint ${names.row(row)}`;
  throw new UnsupportedError(`${need}, but this model has ${what}.`);
}
