import { boxedCone } from "../../backends/verify/certificates.js";
import type { Form } from "../../model/algebra/form.js";
import type { Problem, QuadraticRow } from "../../model/problem.js";
import { transpose } from "../../numeric/sparse.js";
import { combine, type GeneratedRow, rowForm, withRows } from "../roles.js";
import { type Conic, isCone } from "./conic-form.js";

/**
 * The directions, with no entry beyond ±1, along which a continuous problem has no end, and their linear objective. A
 * sum of squares must stay as it is along them. A cone loses its constants.
 */
export function recessionOf(problem: Problem, conics: readonly Conic[]): Problem {
  const direction = (form: Form): Form => ({ ...form, constant: 0 });
  const linear = boxedCone(problem);
  const [rows, quadratics]: [GeneratedRow[], QuadraticRow[]] = [[], []];
  const { rowLower, rowUpper } = linear;
  const byRow = transpose(problem.matrix);
  for (const conic of conics) {
    const { source, sign, rest } = conic;
    if (!source || !Number.isFinite((sign > 0 ? rowUpper : rowLower)[source.row])) continue;
    const squares = conic.groups.flatMap((group) => group.squares.map(direction));
    if (isCone(conic)) {
      const [left, right] = conic.cone.map(direction);
      const sides = [left, conic.cone[0] === conic.cone[1] ? left : right] as const;
      const axis = { weight: -sign, left, right: sides[1] };
      const products = [...squares.map((form) => ({ weight: sign, left: form, right: form })), axis];
      quadratics.push({ row: source.row, sign, products, axis, cone: sides });
      continue;
    }
    for (const form of squares) rows.push({ form, lower: 0, upper: 0 });
    rows.push({
      form: direction(
        combine([
          [sign, rowForm(byRow, source.row)],
          [1, rest],
        ]),
      ),
      lower: -Infinity,
      upper: 0,
    });
    [rowLower[source.row], rowUpper[source.row]] = [-Infinity, Infinity];
  }
  return { ...withRows(linear, rows), quadratics };
}
