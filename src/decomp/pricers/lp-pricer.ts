import type { Outcome, Session } from "../../backends/backend.js";
import { openSession } from "../../backends/sessions/open-session.js";
import type { Solver } from "../../backends/solver.js";
import { boxedCone } from "../../backends/verify/certificates.js";
import { admissibleDuals } from "../../backends/verify/optimality.js";
import type { Problem } from "../../model/problem.js";
import { clamp, dot, maxNorm } from "../../numeric/vectors.js";
import {
  boundedIn,
  denoiseReducedCost,
  lagrangian,
  leastProduct,
  type ReducedCosts,
  reducedCostsAt,
} from "../blocks/reduced-costs.js";
import type { Minimum } from "./pricer.js";

/** A value this close to a bound or to zero is put on it, so that a solver's noise makes no new column. */
const SNAP_DISTANCE = 1e-9;
/** Blocks beyond this many are solved from scratch: each LP kept in HiGHS takes over 100 kB of its 2 GiB. */
const MAX_WARM_BLOCKS = 1000;

/**
 * Minimizes changing costs over one polyhedron. Rays come from a second LP, over the recession cone cut off by a
 * unit box, so the backend need not give any; that LP always has an optimum.
 * In the first blocks, both LPs stay in their solver between calls.
 */
export class LpPricer {
  /** Every finite bound is zero, so the origin is the only point needed. */
  readonly isCone: boolean;
  private readonly isBounded: Uint8Array;
  private mayHaveRays: boolean;
  private points: Session | undefined;
  private rays: Session | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly solver: Solver,
    /** How many blocks come before this one. */
    private readonly index: number,
  ) {
    const { lower, upper, rowLower, rowUpper } = problem;
    this.isCone = [lower, upper, rowLower, rowUpper].every((bounds) =>
      bounds.every((end) => end === 0 || !Number.isFinite(end)),
    );
    this.isBounded = boundedIn(problem);
    this.mayHaveRays = this.isCone;
  }

  async minimize(objective: ReducedCosts): Promise<Minimum> {
    const minimum = await this.findMinimum(objective);
    if (this.index >= MAX_WARM_BLOCKS) this.dispose();
    return minimum;
  }

  dispose(): void {
    this.points?.dispose();
    this.rays?.dispose();
    this.points = this.rays = undefined;
  }

  private async findMinimum(objective: ReducedCosts): Promise<Minimum> {
    // Once a block has been unbounded, looking for a ray first spares the solver LPs that have no optimum.
    if (!this.mayHaveRays) {
      const minimum = await this.findPoint(objective.reducedCosts);
      if (minimum.kind !== "unknown") return minimum;
      this.mayHaveRays = true;
    }
    const cone = boxedCone(this.problem);
    this.rays ??= await openSession(this.solver.backend, cone);
    const outcome = await this.solve(this.rays, objective.reducedCosts);
    if (outcome.status !== "optimal" || !outcome.duals) return { kind: "unknown" };
    const ray = snap(cone, outcome.values);
    if (isImprovingRay(objective, ray)) return { kind: "ray", values: ray };
    if (this.isCone) return { kind: "point", values: ray.fill(0), least: 0, duals: outcome.duals };
    return this.findPoint(this.boundedCost(objective.reducedCosts, outcome.duals));
  }

  private async findPoint(cost: Float64Array): Promise<Minimum> {
    this.points ??= await openSession(this.solver.backend, this.problem);
    const outcome = await this.solve(this.points, cost);
    if (outcome.status !== "optimal") return { kind: outcome.status === "infeasible" ? "infeasible" : "unknown" };
    const values = snap(this.problem, outcome.values);
    const duals = outcome.duals && admissibleDuals(this.problem, outcome.duals);
    // The duals give the safer bound, unless an error too small to fail verification meets an infinite bound.
    const bound = duals ? lagrangian({ ...this.problem, cost, isExact: this.isBounded }, duals, 1) : -Infinity;
    return { kind: "point", values, least: bound > -Infinity ? bound : dot(cost, values), duals };
  }

  private solve(session: Session, cost: Float64Array): Promise<Outcome> {
    session.changeColumns(0, { cost });
    return session.solve({ ...this.solver.settings, ...this.solver.clock.remaining });
  }

  /**
   * A ray that the master uses has the reduced cost zero, or through rounding just below. The duals of the cone show which
   * costs that rounding is in; without it the block has a minimum.
   */
  private boundedCost(cost: Float64Array, coneDuals: Float64Array): Float64Array {
    const { lower, upper, matrix } = this.problem;
    const { reducedCosts } = reducedCostsAt({ cost, matrix }, admissibleDuals(this.problem, coneDuals), 1);
    return cost.map((entry, j) =>
      leastProduct(reducedCosts[j], lower[j], upper[j]) === -Infinity ? entry - reducedCosts[j] : entry,
    );
  }
}

/** For a direction within the unit box. One that improves reaches the box; a shorter one is a solver's noise. */
export function isImprovingRay({ reducedCosts, sizes }: ReducedCosts, ray: Float64Array): boolean {
  return maxNorm(ray) > 1 / 2 && denoiseReducedCost(dot(reducedCosts, ray), dot(sizes, ray.map(Math.abs))) < 0;
}

function snap({ lower, upper }: Problem, values: Float64Array): Float64Array {
  return values.map((value, j) => {
    const near = [lower[j], upper[j], 0].find((target) => Math.abs(value - target) <= SNAP_DISTANCE);
    return clamp(near ?? value, lower[j], upper[j]);
  });
}
