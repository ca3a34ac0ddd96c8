// Takes a problem's quadratic objective and rows, and gives each as a sum of squares of linear forms: below a linear
// function, or below the product of two that are never negative.
import type { Form } from "../../model/algebra/form.js";
import { senseSign } from "../../model/algebra/objective.js";
import { expand, formRange, isSquare, scaledForm } from "../../model/algebra/quadratic.js";
import type { Problem, QuadraticRow } from "../../model/problem.js";
import { separableDiagonal } from "./diagonal.js";
import { type HessianBlock, blocksOf, type Square, squaresOf } from "./squares.js";
import { switchesOf } from "./switches.js";

/** Beside a separable diagonal, squares with less than this share of the matrix are a remainder. */
const REMAINDER = 1e-3;

/** Squares that are approximated together. If they vanish unless a binary is 1, that is their `switch`. */
export interface SquareGroup {
  readonly squares: readonly Form[];
  readonly switch?: number;
}

/** sign × the quadratic part of a row or of the objective is Σ squares + rest, less the product of `cone`. */
export interface Conic {
  /** Absent for the objective. */
  readonly source?: QuadraticRow;
  readonly sign: 1 | -1;
  readonly groups: readonly SquareGroup[];
  readonly rest: Form;
  /** Then the squares are all that the row has, with its side as one of them. */
  readonly cone?: readonly [Form, Form];
}

export type ConeForm = Conic & Required<Pick<Conic, "cone" | "source">>;

export function isCone(conic: Conic | undefined): conic is ConeForm {
  return conic?.cone !== undefined;
}

/** The objective is included if `withObjective` is set. A row that has no finite side is left out. */
export function conicsOf(problem: Problem, withObjective: boolean): Conic[] {
  const { hessian, quadratics = [], rowLower, rowUpper, logic } = problem;
  const switches = switchesOf(problem);
  const conditional = new Set(logic?.indicators.map(({ row }) => row));
  const conics = quadratics
    .filter(({ row }) => conditional.has(row) || rowLower[row] > -Infinity || rowUpper[row] < Infinity)
    .map((source) => ofRow(problem, source, switches));
  if (!hessian || !withObjective) return conics;
  const sign = senseSign(problem.sense);
  const blocks = blocksOf({ ...hessian, values: hessian.values.map((entry) => sign * entry) });
  const costs = new Map(Array.from(problem.cost, (cost, column) => [column, sign * cost]));
  return [...conics, { sign, ...factored(problem, blocks, switches, costs) }];
}

function ofRow(problem: Problem, source: QuadraticRow, switches: ReadonlyMap<number, number>): Conic {
  const { row, sign, axis, cone } = source;
  const products = source.products.filter((product) => product !== axis);
  const side = sign > 0 ? problem.rowUpper[row] : -problem.rowLower[row];
  const constant = cone && side < 0 ? [{ squares: [{ ...NOTHING, constant: Math.sqrt(-side) }] }] : [];
  const own = cone ? new Map<number, number>() : switches;
  if (products.every((product) => isSquare(product) && sign * product.weight >= 0)) {
    const groups = products.map(({ weight, left }) => alone(scaledForm(left, Math.sqrt(sign * weight)), own));
    return { source, sign, cone, groups: [...groups, ...constant], rest: NOTHING };
  }
  const { hessian, columns, linear, constant: level } = expand(products, sign);
  const blocks = blocksOf(hessian, (position) => columns[position]);
  const { groups, rest } = factored(problem, blocks, own, new Map(linear));
  return {
    source,
    sign,
    cone,
    groups: [...groups, ...constant],
    rest: {
      constant: level + rest.constant,
      columns: [...linear.keys(), ...Array.from(rest.columns)],
      coefficients: [...linear.values(), ...Array.from(rest.coefficients)],
    },
  };
}

const NOTHING: Form = { constant: 0, columns: [], coefficients: [] };

function alone(form: Form, switches: ReadonlyMap<number, number>): SquareGroup {
  const isOneColumn = form.columns.length === 1 && form.constant === 0;
  return { squares: [form], switch: isOneColumn ? switches.get(form.columns[0]) : undefined };
}

/**
 * The blocks as Σ squares + rest. Columns with a switch get squares of their own, as large as the matrix allows. Other
 * squares are centred where they and the linear terms beside them are least, if the bounds allow that point.
 */
function factored(
  { lower, upper }: Problem,
  blocks: readonly HessianBlock[],
  switches: ReadonlyMap<number, number>,
  linear: Map<number, number>,
): Pick<Conic, "groups" | "rest"> {
  const rest = { constant: 0, columns: [] as number[], coefficients: [] as number[] };
  const centred = ({ form }: Square): Form => {
    const shift = (linear.get(form.columns[0]) ?? 0) / (2 * form.coefficients[0]);
    const [least, most] = formRange(form, lower, upper);
    if (shift === 0 || -shift < least || -shift > most) return form;
    rest.constant -= shift ** 2;
    Array.from(form.columns).forEach((column, k) => {
      const [before, taken] = [linear.get(column) ?? 0, 2 * shift * form.coefficients[k]];
      linear.set(column, before - taken);
      rest.columns.push(column);
      rest.coefficients.push(-taken);
    });
    return { ...form, constant: shift };
  };
  const groups = blocks.flatMap((block): SquareGroup[] => {
    const { columns, entries } = block;
    const wanted = [...columns.keys()].filter((k) => switches.has(columns[k]));
    if (wanted.length === 0) return squaresOf(block).map((square) => ({ squares: [centred(square)] }));
    const diagonal = columns.length > 1 ? separableDiagonal(entries, wanted) : undefined;
    const squares = squaresOf(block, diagonal);
    if (!diagonal) return squares.map(({ form }) => alone(form, switches));
    const remainder = squares.filter(({ share }) => share < REMAINDER).map(({ form }) => form);
    return [
      ...wanted.map((k) =>
        alone({ constant: 0, columns: [columns[k]], coefficients: [Math.sqrt(diagonal[k])] }, switches),
      ),
      ...squares.filter(({ share }) => share >= REMAINDER).map(({ form }) => ({ squares: [form] })),
      ...(remainder.length > 0 ? [{ squares: remainder }] : []),
    ];
  });
  return { groups, rest };
}
