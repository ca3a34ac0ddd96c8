/*
 * The tangents of one convex quadratic. Each group of its squares has a column t of its own with Σ z² ≤ t r, and the
 * columns add up to the quadratic (Vielma, Dunning, Huchette and Lubin 2017). Here r is 1, a side of a cone, or the
 * binary that switches z off, which gives a perspective cut. For any slopes a, the tangent is t ≥ Σ (2 a z − a² r).
 */
import type { Form } from "../../model/algebra/form.js";
import { columnForm, formAt } from "../../model/algebra/quadratic.js";
import { powerOfTwo } from "../../numeric/sizes.js";
import { dot, maxNorm, total } from "../../numeric/vectors.js";
import { combine, type GeneratedRow } from "../roles.js";
import type { Conic } from "./conic-form.js";

/** A cone of no more squares than this needs no columns: its tangents bound its other side directly. */
const SMALL_CONE = 2;
/** A form with more entries than this gets a column, so that its tangents are short. */
const SHORT_FORM = 3;
/** The unit of the columns follows the quadratic's size when that has moved by this factor… */
const UNIT_DRIFT = 16;
/** …but stays above this share of what the steepest tangent reaches. */
const LEAST_UNIT = 1e-6;
/** Before a search, tangents are laid at these multiples of a typical slope: around a square's own, or for a switch. */
const AROUND = [-2, -1, -0.5, -0.25, 0.25, 0.5, 1, 2];
const SWITCHED_ON = [0.4, 0.6, 0.8, 1, 1.25, 1.55, 2];
/** A tangent is taken as if a switch were on by at least this much, which limits its slope. */
const LEAST_SWITCH = 0.02;

const ONE: Form = { constant: 1, columns: [], coefficients: [] };

export interface Tangent {
  readonly slopes: readonly number[];
  /** For how many rounds its dual has been zero. */
  idle: number;
}

interface Term {
  readonly squares: readonly Form[];
  /** The same forms, by their own columns where they have them. */
  readonly short: readonly Form[];
  readonly over: Form;
  readonly isSwitched: boolean;
  /** Absent in a small cone. */
  readonly column?: number;
  tangents: Tangent[];
}

/** Gives out the columns that a relaxation has beyond the problem's. */
export interface NewColumns {
  /** A column ≥ 0. */
  addHeight(): number;
  /** A column that equals the form. */
  addEqual(form: Form): number;
}

export class OuterApproximation {
  /** What a value of 1 in one of its columns stands for. It keeps their values near 1, whatever the model's units. */
  unit = 1;
  readonly terms: readonly Term[];

  constructor(
    readonly conic: Conic,
    columns: NewColumns,
  ) {
    const { groups, cone } = conic;
    const isSmall = cone && groups.length <= SMALL_CONE;
    const shortened = (form: Form): Form => {
      if (form.columns.length <= SHORT_FORM) return form;
      const size = maxNorm(form.coefficients);
      const column = columns.addEqual({ ...combine([[1 / size, form]]), constant: 0 });
      return { constant: form.constant, columns: [column], coefficients: [size] };
    };
    const all = isSmall ? [{ squares: groups.flatMap(({ squares }) => squares), switch: undefined }] : groups;
    this.terms = all.map(({ squares, switch: binary }) => ({
      squares,
      short: isSmall || squares.length === 1 ? squares.map(shortened) : squares,
      over: cone?.[0] ?? (binary === undefined ? ONE : columnForm(binary)),
      isSwitched: binary !== undefined,
      column: isSmall ? undefined : columns.addHeight(),
      tangents: [],
    }));
    // These keep a cone from being flat, so that the first relaxation is bounded where the cone bounds it.
    const slope = 1 / Math.sqrt(this.terms.length);
    for (const { squares, tangents } of cone ? this.terms : []) {
      for (const k of squares.keys()) {
        for (const own of [slope, -slope])
          tangents.push({ slopes: squares.map((_, l) => (l === k ? own : 0)), idle: 0 });
      }
    }
  }

  /** The sum of its columns, which stands for the sum of the squares, over the first side if it is a cone. */
  get sum(): Form {
    const columns = this.terms.flatMap(({ column }) => column ?? []);
    return { constant: 0, columns, coefficients: columns.map(() => this.unit) };
  }

  /** Each tangent as a row ≤ 0. */
  *rows(): Generator<[Tangent, GeneratedRow]> {
    for (const { short, over, column, tangents } of this.terms) {
      const [height, unit] = column === undefined ? [this.conic.cone?.[1] ?? ONE, 1] : [columnForm(column), this.unit];
      for (const tangent of tangents) {
        const { slopes } = tangent;
        const parts = short.map((form, k) => [(2 * slopes[k]) / unit, form] as const);
        const form = combine([...parts, [-dot(slopes, slopes) / unit, over], [-1, height]]);
        yield [tangent, { form, lower: -Infinity, upper: 0 }];
      }
    }
  }

  /** Adds the tangents at a point, where those so far fall short by more than this share of the sum. Returns how many. */
  touch(values: Float64Array, precision: number): number {
    const points = this.pointsAt(values);
    const size = total(points.map(({ height }) => height));
    let count = 0;
    for (const [k, { tangents, column }] of this.terms.entries()) {
      const { z, r, slopes, height } = points[k];
      const reach = (own: readonly number[]): number => 2 * dot(own, z) - dot(own, own) * r;
      const known = tangents.reduce(
        (most, tangent) => Math.max(most, reach(tangent.slopes)),
        column === undefined ? -Infinity : 0,
      );
      if (!(reach(slopes) - known > precision * Math.max(height, size / points.length))) continue;
      tangents.push({ slopes, idle: 0 });
      count++;
    }
    this.followSize(size);
    return count;
  }

  /** Adds tangents near a point, so that a search does not stray to wherever there are none yet. */
  surround(values: Float64Array): void {
    const points = this.pointsAt(values);
    const size = total(points.map(({ height }) => height));
    const switched = [...this.terms.keys()].filter((k) => this.terms[k].isSwitched);
    const amounts = switched.map((k) => values[this.terms[k].squares[0].columns[0]]);
    const amount =
      total(amounts.map(Math.abs)) / total(switched.map((k, l) => amounts[l] && Math.max(points[k].r, LEAST_SWITCH)));
    const signs = amounts.some((value) => value < 0) ? [1, -1] : [1];
    const spread = Math.sqrt(total(points.map(({ slopes }) => dot(slopes, slopes))) / points.length);
    for (const [k, { squares, isSwitched, tangents }] of this.terms.entries()) {
      if (squares.length > 1) continue;
      const [centre] = points[k].slopes;
      const slopes = isSwitched
        ? signs.flatMap((sign) => SWITCHED_ON.map((multiple) => sign * multiple * amount * squares[0].coefficients[0]))
        : AROUND.map((multiple) => centre + multiple * spread);
      for (const slope of slopes)
        if (Math.abs(slope) > spread / 10 && size > 0) tangents.push({ slopes: [slope], idle: 0 });
    }
  }

  /** Drops the tangents whose duals have been zero for this many rounds. */
  prune(rounds: number): void {
    for (const term of this.terms) term.tangents = term.tangents.filter(({ idle }) => idle < rounds);
  }

  /** Sets its columns in a point of the relaxation, from the problem's own. */
  lift(point: Float64Array): void {
    const points = this.pointsAt(point);
    this.terms.forEach(({ column }, k) => column !== undefined && (point[column] = points[k].height / this.unit));
  }

  /** For each term: its forms, its r, the slopes of its deepest tangent, and the height that those stand for. */
  private pointsAt(values: Float64Array): { z: number[]; r: number; slopes: number[]; height: number }[] {
    const forms = this.terms.map(({ squares }) => squares.map((form) => formAt(form, values)));
    const [first, second] = this.conic.cone?.map((side) => formAt(side, values)) ?? [];
    // A point outside a cone is moved onto it, by raising both sides alike.
    const length = Math.sqrt(total(forms.map((z) => dot(z, z))));
    const onCone = (Math.hypot(2 * length, first - second) + first - second) / 2;
    return this.terms.map(({ over }, k) => {
      const [z, r] = [forms[k], formAt(over, values)];
      const divisor = this.conic.cone ? onCone : Math.max(r, LEAST_SWITCH);
      const slopes = z.map((value) => (divisor > 0 ? value / divisor : 0));
      return { z, r, slopes, height: dot(slopes, z) };
    });
  }

  private followSize(size: number): void {
    const steepest = ({ tangents }: Term): number => maxNorm(tangents.map(({ slopes }) => dot(slopes, slopes)));
    const wanted = Math.max(size / this.terms.length, LEAST_UNIT * maxNorm(this.terms.map(steepest)));
    // The slopes of a cone do not grow with its size.
    if (this.conic.cone || wanted === 0) return;
    if (Math.max(wanted / this.unit, this.unit / wanted) > UNIT_DRIFT) this.unit = powerOfTwo(wanted);
  }
}
