import { rowActivity } from "../../backends/verify/feasibility.js";
import { TOLERANCES } from "../../backends/verify/tolerances.js";
import type { Form } from "../../model/algebra/form.js";
import { columnForm, formAt } from "../../model/algebra/quadratic.js";
import { inCaseOf } from "../../model/logic/cases.js";
import type { Problem } from "../../model/problem.js";
import { enlarge, MatrixBuilder, transpose } from "../../numeric/sparse.js";
import { concat, filled, total } from "../../numeric/vectors.js";
import { combine, type GeneratedRow, rowForm, type Separator, withRows } from "../roles.js";
import { type Conic, conicsOf, isCone } from "./conic-form.js";
import { OuterApproximation } from "./envelope.js";

/** A cost below this share of what it was has been taken into the squares whole. */
const CANCELLED = 1e-13;

/** The separator of convex quadratics, which also states a problem with their tangents in their place. */
export class Tangents implements Separator {
  readonly conics: readonly Conic[];
  /** A tangent is added only where it gains this share of its quadratic. */
  precision = 0;
  private readonly envelopes: readonly OuterApproximation[];
  /** The lower bound of each new column. */
  private readonly floors: number[] = [];
  private readonly definitions: { column: number; form: Form; row: GeneratedRow }[] = [];

  /** Unless `withObjective` is set, a quadratic objective is left to the backend. */
  constructor(
    private readonly problem: Problem,
    private readonly withObjective: boolean,
  ) {
    const addColumn = (floor: number): number => problem.cost.length + this.floors.push(floor) - 1;
    const addEqual = (form: Form): number => {
      const column = addColumn(-Infinity);
      const difference = combine([
        [1, form],
        [-1, columnForm(column)],
      ]);
      this.definitions.push({ column, form, row: { form: difference, lower: 0, upper: 0 } });
      return column;
    };
    this.conics = conicsOf(problem, withObjective);
    this.envelopes = this.conics.map(
      (conic) => new OuterApproximation(conic, { addHeight: () => addColumn(0), addEqual }),
    );
  }

  separate(values: Float64Array): number {
    return total(this.binding(values).map((envelope) => envelope.touch(values, this.precision)));
  }

  surround(values: Float64Array): void {
    for (const envelope of this.binding(values)) envelope.surround(values);
  }

  prune(rounds: number): void {
    for (const envelope of this.envelopes) envelope.prune(rounds);
  }

  /** A point of the problem, with the values of the new columns. */
  lift(values: Float64Array): Float64Array {
    const point = concat(values, filled(this.floors.length, 0));
    for (const { column, form } of this.definitions) point[column] = formAt(form, values);
    for (const envelope of this.envelopes) envelope.lift(point);
    return point;
  }

  /**
   * The linear relaxation of `stage`, which is the problem with other bounds or more rows. Its new columns and rows come
   * last, and `keys` has an object for each new row that stays the same from round to round.
   */
  relax(stage: Problem): { problem: Problem; keys: object[] } {
    if (this.envelopes.length === 0 && !stage.quadratics) return { problem: stage, keys: [] };
    const entries = [
      ...this.definitions.map(({ row }): [object, GeneratedRow] => [row, row]),
      ...this.envelopes.flatMap((envelope) => [...envelope.rows()]),
    ];
    const rows = entries.map(([, row]) => row);
    return { problem: withRows(this.withSums(stage), rows), keys: entries.map(([key]) => key) };
  }

  /** The duals of the problem's own rows, from those of a relaxation whose first new row is `first`. It ages the tangents. */
  readDuals(duals: Float64Array, first: number, values: Float64Array): Float64Array {
    const own = duals.slice(0, first);
    let next = first + this.definitions.length;
    for (const { conic, terms } of this.envelopes) {
      let direct = 0;
      for (const { tangents, column } of terms) {
        for (const tangent of tangents) {
          tangent.idle = duals[next] === 0 ? tangent.idle + 1 : 0;
          if (column === undefined) direct += duals[next];
          next++;
        }
      }
      if (!isCone(conic)) continue;
      // A cone's rows are its quadratic over its first side. At its apex the quadratic has no multiplier.
      const [{ row }, side] = [conic.source, formAt(conic.cone[0], values)];
      own[row] = side > 0 ? (own[row] + conic.sign * direct) / side : 0;
    }
    return own;
  }

  /** The envelopes of the objective, and of the rows that the point violates or rests on. */
  private binding(values: Float64Array): OuterApproximation[] {
    if (this.envelopes.length === 0) return [];
    const { rowLower, rowUpper } = inCaseOf(this.problem, values);
    const activity = rowActivity(this.problem, values);
    return this.envelopes.filter(({ conic: { source } }) => {
      if (!source) return true;
      const { row, sign } = source;
      const side = (sign > 0 ? rowUpper : rowLower)[row];
      return Number.isFinite(side) && sign * activity.minus(row, side) >= -TOLERANCES.primal * activity.sizes[row];
    });
  }

  /** The stage with the new columns, and with the sum of an envelope's columns in place of its quadratic. */
  private withSums(stage: Problem): Problem {
    const count = this.floors.length;
    const size = stage.cost.length + count;
    const [rowLower, rowUpper] = [stage.rowLower.slice(), stage.rowUpper.slice()];
    const cost = concat(stage.cost, filled(count, 0));
    let { offset } = stage;
    const additions = new Map<number, Form>();
    for (const { conic, sum } of this.envelopes) {
      const { source, sign, rest, cone } = conic;
      const isSmallCone = cone && sum.columns.length === 0;
      const form = combine(isSmallCone ? [] : [[sign, sum], cone ? [-sign, cone[1]] : [sign, rest]]);
      if (source) {
        additions.set(source.row, form);
        // The side of a cone is among its squares.
        if (cone) (sign > 0 ? rowUpper : rowLower)[source.row] = 0;
        continue;
      }
      offset += form.constant;
      Array.from(form.columns).forEach((j, k) => {
        const entry = form.coefficients[k];
        cost[j] = Math.abs(cost[j] + entry) > CANCELLED * Math.abs(entry) ? cost[j] + entry : 0;
      });
    }
    const byRow = transpose(stage.matrix);
    const rows = Array.from(rowLower, (lower, i): GeneratedRow => {
      const [own, added] = [rowForm(byRow, i), additions.get(i)];
      return {
        form: added
          ? combine([
              [1, own],
              [1, added],
            ])
          : own,
        lower,
        upper: rowUpper[i],
      };
    });
    const moved = (row: number, side: number): number => side - (additions.get(row)?.constant ?? 0);
    const { logic, hessian, integer } = stage;
    const indicators = logic?.indicators.map((it) => ({
      ...it,
      lower: moved(it.row, it.lower),
      upper: moved(it.row, it.upper),
    }));
    const frame: Problem = {
      sense: stage.sense,
      offset,
      cost,
      lower: concat(stage.lower, this.floors),
      upper: concat(stage.upper, filled(count, Infinity)),
      rowLower: new Float64Array(0),
      rowUpper: new Float64Array(0),
      matrix: new MatrixBuilder(0).build(),
      hessian: hessian && !this.withObjective ? enlarge(hessian, size, size) : undefined,
      integer: integer && Uint8Array.from(concat(integer, filled(count, 0))),
      logic: logic && indicators && { ...logic, indicators },
    };
    return withRows(frame, rows);
  }
}
