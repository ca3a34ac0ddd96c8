/*
 * Newton's method on the optimality conditions of a continuous problem, with an active set that starts from a
 * relaxation's duals. Tangents alone reach an optimum slowly, and its coordinates only to the root of the gap. The
 * tangents at the true optimum, with its multipliers, prove it at once. Nothing here is trusted: its point is checked like any other.
 */
import { rowActivity } from "../../backends/verify/feasibility.js";
import { senseSign } from "../../model/algebra/objective.js";
import { formAt } from "../../model/algebra/quadratic.js";
import type { Problem } from "../../model/problem.js";
import type { Clock } from "../../numeric/clock.js";
import { forEachEntry, multiply, type SparseMatrix, transpose } from "../../numeric/sparse.js";
import { clamp, concat, filled, maxNorm } from "../../numeric/vectors.js";
import { type GeneratedRow, rowForm, withRows } from "../roles.js";
import { type Conic, isCone } from "./conic-form.js";
import { type Local, localQuadratic, RoundCone } from "./derivatives.js";
import { SymmetricSystem } from "./symmetric-system.js";

const MOST_STEPS = 20;
/** It has converged when a step is below this share of the point. Each step squares the error. */
const CONVERGED = 1e-7;
/** A bound is let go once its multiplier has the wrong sign by this share of its terms. */
const PRESSURE = 1e-10;
/** A row is violated only beyond this share of its terms. */
const NOISE = 1e-12;
/** Added to the diagonal, relative to the problem's own scale, against flat directions and dependent rows. */
const REGULARIZATION = 1e-10;

/** A constraint that is held at its side. `sign` is 1 at an upper side, −1 at a lower one, and 0 in an equation. */
interface Active {
  readonly sign: number;
  readonly at: (x: Float64Array) => Local;
  multiplier: number;
  /** `at` of the current point, once that is known. */
  local?: Local;
}

/** A point that the steps have settled on, and what would prove it optimal. */
export interface Polished {
  readonly values: Float64Array;
  /** Absent if a cone is at its apex, where it has no tangent of its own. */
  readonly linearization?: () => Linearization;
}

/** The optimum near a relaxation's point and duals, or undefined if the steps do not settle. */
export async function polish(
  problem: Problem,
  conics: readonly Conic[],
  values: Float64Array,
  duals: Float64Array,
  clock: Clock,
): Promise<Polished | undefined> {
  const newton = new Newton(problem, conics, values, duals);
  const point = await newton.run(clock);
  return point && { values: point, linearization: newton.pinned.size > 0 ? undefined : () => newton.linearize(point) };
}

/** A feasible point near the given one, or undefined if none is found. */
export function project(
  problem: Problem,
  conics: readonly Conic[],
  values: Float64Array,
  clock: Clock,
): Promise<Float64Array | undefined> {
  return new Newton(problem, conics, values).run(clock);
}

/** A relaxation with one tangent for each quadratic row that binds, and none for the others. */
export interface Linearization {
  readonly problem: Problem;
  readonly duals: Float64Array;
  /** The same duals, for the quadratic rows as the model states them. */
  readonly ownDuals: Float64Array;
}

class Newton {
  private readonly x: Float64Array;
  private readonly byRow: SparseMatrix;
  private readonly conics: ReadonlyMap<number | undefined, Conic>;
  private readonly cones: ReadonlyMap<number, RoundCone>;
  /** By row. The equations that hold a cone at its apex have negative keys. */
  private readonly active = new Map<number, Active>();
  /** The rows of those cones. */
  readonly pinned = new Set<number>();
  /** For each column, 1 or −1 if it is held at its upper or lower bound. */
  private readonly held: Int8Array;
  private readonly isProjection: boolean;

  constructor(
    private readonly problem: Problem,
    conics: readonly Conic[],
    values: Float64Array,
    duals?: Float64Array,
  ) {
    const { lower, upper, rowLower, rowUpper } = problem;
    const x = (this.x = values.slice());
    this.byRow = transpose(problem.matrix);
    this.conics = new Map(conics.map((conic) => [conic.source?.row, conic]));
    this.cones = new Map(conics.filter(isCone).map((conic) => [conic.source.row, new RoundCone(conic)]));
    this.isProjection = !duals;
    this.held = Int8Array.from(x, (value, j) =>
      !duals && lower[j] < upper[j] ? 0 : value <= lower[j] ? -1 : value >= upper[j] ? 1 : 0,
    );
    const nearZero = NOISE * maxNorm(x);
    rowLower.forEach((side, row) => {
      const multiplier = -senseSign(problem.sense) * (duals?.[row] ?? 0);
      const cone = this.cones.get(row);
      if (cone && cone.sizeAt(x) <= nearZero) this.pinApex(row, cone);
      else if (side === rowUpper[row]) this.activate(row, 0, multiplier);
      else if (multiplier !== 0) this.activate(row, Math.sign(multiplier), multiplier);
    });
  }

  async run(clock: Clock): Promise<Float64Array | undefined> {
    this.addViolated();
    for (let count = 0; count < MOST_STEPS; count++) {
      // A projection is what makes a stopped solve's point usable.
      if ((await clock.shouldStop()) && (!this.isProjection || clock.graceLeft <= 0)) return undefined;
      const length = this.step();
      if (!Number.isFinite(length)) return undefined;
      const changes = this.addViolated() + (this.isProjection ? 0 : this.release());
      if (changes === 0 && length <= CONVERGED * maxNorm(this.x)) return this.onBounds();
    }
    return undefined;
  }

  linearize(point: Float64Array): Linearization {
    const { problem, active, conics } = this;
    const sign = senseSign(problem.sense);
    const ownDuals = filled(problem.rowLower.length, 0);
    const [tangents, prices]: [GeneratedRow[], number[]] = [[], []];
    for (const [row, { at, multiplier }] of active) {
      const [conic, cone] = [conics.get(row), this.cones.get(row)];
      // A cone's row is ‖parts‖² − height², which is 2 height times the form that has the multiplier.
      ownDuals[row] = (-sign * multiplier) / (conic && cone ? 2 * conic.sign * formAt(cone.mean, point) : 1);
      if (!conic) continue;
      const { excess, gradient } = at(point);
      const form = { ...gradient, constant: excess - formAt({ ...gradient, constant: 0 }, point) };
      tangents.push(
        cone || conic.sign > 0 ? { form, lower: -Infinity, upper: 0 } : { form, lower: 0, upper: Infinity },
      );
      prices.push(-sign * multiplier);
    }
    const curved = new Set(problem.quadratics?.map(({ row }) => row));
    const unlessCurved = (list: Float64Array, other: number): Float64Array =>
      list.map((own, row) => (curved.has(row) ? other : own));
    const sides = {
      rowLower: unlessCurved(problem.rowLower, -Infinity),
      rowUpper: unlessCurved(problem.rowUpper, Infinity),
    };
    const linear = withRows({ ...problem, ...sides, quadratics: undefined }, tangents);
    return { problem: linear, duals: concat(unlessCurved(ownDuals, 0), prices), ownDuals };
  }

  /** A column that a row holds at its bound is there only to within round-off. */
  private onBounds(): Float64Array {
    const { lower, upper } = this.problem;
    const noise = Number.EPSILON * maxNorm(this.x);
    return this.x.map((value, j) =>
      value - lower[j] <= noise ? lower[j] : upper[j] - value <= noise ? upper[j] : value,
    );
  }

  private activate(row: number, sign: number, multiplier: number): void {
    const side = sign < 0 ? this.problem.rowLower[row] : this.problem.rowUpper[row];
    const [conic, cone] = [this.conics.get(row), this.cones.get(row)];
    if (cone) {
      const scale = 2 * formAt(cone.mean, this.x);
      this.active.set(row, { sign: 1, at: (x) => cone.local(x), multiplier: Math.abs(multiplier) * scale });
      return;
    }
    const linear = { ...rowForm(this.byRow, row), constant: -side };
    const products = conic?.source?.products ?? [];
    this.active.set(row, { sign, at: (x) => localQuadratic(linear, products, x), multiplier });
  }

  private pinApex(row: number, { forms, mean }: RoundCone): void {
    for (const form of [...forms, mean]) {
      this.active.set(-1 - this.active.size, { sign: 0, at: (x) => localQuadratic(form, [], x), multiplier: 0 });
    }
    this.pinned.add(row);
  }

  /** Holds each bound and row that the point has crossed, and returns how many. */
  private addViolated(): number {
    const { problem, x, held, active } = this;
    const { lower, upper, rowLower, rowUpper } = problem;
    let count = 0;
    x.forEach((value, j) => {
      x[j] = clamp(value, lower[j], upper[j]);
      if (x[j] === value) return;
      held[j] = Math.sign(value - x[j]);
      count++;
    });
    const activity = rowActivity(problem, x);
    for (const row of rowLower.keys()) {
      const [value, noise] = [activity.at(row), NOISE * activity.sizes[row]];
      const sign = value > rowUpper[row] + noise ? 1 : value < rowLower[row] - noise ? -1 : 0;
      if (sign === 0 || active.has(row) || this.pinned.has(row)) continue;
      this.activate(row, sign, 0);
      count++;
    }
    return count;
  }

  /** Lets go of each bound and row whose multiplier has the wrong sign, and returns how many. */
  private release(): number {
    const { problem, held, active } = this;
    const { slopes, sizes } = this.lagrangian(this.locals());
    const before = active.size;
    for (const [row, { sign, multiplier }] of active) if (sign * multiplier < 0) active.delete(row);
    let count = before - active.size;
    held.forEach((side, j) => {
      if (side * slopes[j] <= PRESSURE * sizes[j] || problem.lower[j] === problem.upper[j]) return;
      held[j] = 0;
      count++;
    });
    return count;
  }

  private locals(): [Active, Local][] {
    return Array.from(this.active.values(), (it) => [it, (it.local ??= it.at(this.x))]);
  }

  /** The gradient of the cost plus the multiples of the active constraints, and the size of each entry's terms. */
  private lagrangian(locals: readonly (readonly [Active, Local])[]): { slopes: Float64Array; sizes: Float64Array } {
    const { cost, hessian, sense } = this.problem;
    const bend = hessian ? multiply(hessian, this.x) : filled(cost.length, 0);
    const slopes = cost.map((entry, j) => senseSign(sense) * (entry + bend[j]));
    const sizes = cost.map((entry, j) => Math.abs(entry) + Math.abs(bend[j]));
    for (const [{ multiplier }, { gradient }] of locals) {
      for (let k = 0; k < gradient.columns.length; k++) {
        slopes[gradient.columns[k]] += multiplier * gradient.coefficients[k];
        sizes[gradient.columns[k]] += Math.abs(multiplier * gradient.coefficients[k]);
      }
    }
    return { slopes, sizes };
  }

  /** Moves the point and the multipliers. Returns the length of the move, or NaN if there is none. */
  private step(): number {
    const { problem, x, held, isProjection } = this;
    const free = [...x.keys()].filter((j) => held[j] === 0);
    const places = new Int32Array(x.length).fill(-1);
    free.forEach((j, k) => (places[j] = k));
    const locals = this.locals();
    const system = new SymmetricSystem(free.length + locals.length);
    const { slopes, sizes } = this.lagrangian(locals);
    const scale = isProjection ? 1 : (maxNorm(sizes) || 1) / (maxNorm(x) || 1);
    free.forEach((j, k) => {
      system.add(k, k, ((isProjection ? 1 : REGULARIZATION) * scale) / 2);
      system.right[k] = isProjection ? 0 : -slopes[j];
    });
    if (problem.hessian && !isProjection) {
      forEachEntry(problem.hessian, (i, j, entry) =>
        system.add(places[i], places[j], (senseSign(problem.sense) * entry) / 2),
      );
    }
    for (const [k, [{ multiplier }, { excess, gradient, curvature }]] of locals.entries()) {
      const row = free.length + k;
      let size = 0;
      for (let p = 0; p < gradient.columns.length; p++) {
        const place = places[gradient.columns[p]];
        system.add(row, place, gradient.coefficients[p]);
        if (place >= 0) size = Math.max(size, Math.abs(gradient.coefficients[p]));
      }
      // A row of held columns cannot move, and keeps its multiplier.
      system.add(row, row, size > 0 ? (-REGULARIZATION * size ** 2) / scale / 2 : 1);
      system.right[row] = size > 0 ? -excess : 0;
      for (const product of isProjection || multiplier === 0 ? [] : curvature) {
        if (!system.addProduct(multiplier, product, places)) return NaN;
      }
    }
    const move = system.solve();
    if (!move) return NaN;
    free.forEach((j, k) => (x[j] += move[k]));
    locals.forEach(([it], k) => {
      it.multiplier += move[free.length + k];
      it.local = undefined;
    });
    return maxNorm(move.subarray(0, free.length));
  }
}
