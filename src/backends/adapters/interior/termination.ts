import { clamp, maxNorm } from "../../../numeric/vectors.js";
import type { Iterate, Residuals } from "./newton.js";
import type { StandardForm } from "./standard-form.js";

/** The relative residuals and gap of an optimal point. */
const TOLERANCE = 1e-10;
/** Tighter, since the error of a degenerate QP's solution is the square root of this. */
const COMPLEMENTARITY_TOLERANCE = 1e-13;
/** When progress ends short of the goal, the best point still counts as optimal within this. Callers verify it. */
const FALLBACK_TOLERANCE = 1e-7;
/** The smallest residual worth asking of double precision. */
const LEAST_RESIDUAL = 1e-14;
/** The largest residual that any gap excuses. */
const LOOSEST = 0.1;
/** An objective that vanishes, as that of an exact fit does, is resolved as if it had this size. */
const LEAST_OBJECTIVE = 1e-5;
const MAX_ITERATIONS = 300;
/** Iterations without a better point after which the method gives up; fewer once the best point is acceptable. */
const PATIENCE = 30;
const PATIENCE_WHEN_ACCEPTABLE = 3;
/** A gap or an objective past this size means that the problem is infeasible or unbounded. */
const DIVERGED = 1e40;

export interface PathEnd {
  readonly status: "optimal" | "undecided" | "limit";
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** Decides when the method ends, and keeps the best point in case it ends short of the goal. */
export class Termination {
  /** The largest primal residual that an optimum near the last point may have. */
  primalTolerance = 0;
  private readonly best: { readonly x: Float64Array; readonly y: Float64Array };
  private bestDistance = Infinity;
  private lastProgress = 0;
  private infeasibilityToBeat = Infinity;
  private isAcceptable = false;
  private iteration = 0;
  private readonly rhsSize: number;

  /** `absoluteGap` is in the units of the form. */
  constructor(
    private readonly form: StandardForm,
    private readonly point: Iterate,
    private readonly absoluteGap: number | undefined,
    private readonly rowSlack = 1,
  ) {
    this.best = { x: point.x.slice(), y: point.y.slice() };
    this.rhsSize = 1 + maxNorm(form.rhs);
  }

  /** Judges the point by its residuals, once in each iteration. Returns the result if the method is to end. */
  judge(residuals: Residuals): PathEnd | undefined {
    const { point, best } = this;
    const iteration = this.iteration++;
    const distance = this.distanceToGoal(residuals);
    if (distance <= 1) return { status: "optimal", x: point.x.slice(), y: point.y.slice() };
    const isAcceptable = this.relativeError(residuals) <= FALLBACK_TOLERANCE;
    if (isAcceptable === this.isAcceptable ? distance < this.bestDistance : isAcceptable) {
      best.x.set(point.x);
      best.y.set(point.y);
      this.bestDistance = distance;
      this.lastProgress = iteration;
      this.isAcceptable = isAcceptable;
    }
    // On the way to large duals the gap grows for a long while, and only the residuals show that there is progress.
    const infeasibility = Math.max(residuals.primalError / this.rhsSize, residuals.dualError);
    if (!this.isAcceptable && infeasibility > TOLERANCE && infeasibility < this.infeasibilityToBeat) {
      this.infeasibilityToBeat = infeasibility / 2;
      this.lastProgress = iteration;
    }
    const hasStalled = iteration - this.lastProgress >= (this.isAcceptable ? PATIENCE_WHEN_ACCEPTABLE : PATIENCE);
    const hasDiverged = !(residuals.gap + Math.abs(residuals.objective) < DIVERGED);
    if (!hasStalled && !hasDiverged && iteration < MAX_ITERATIONS) return undefined;
    return { ...best, status: this.isAcceptable ? "optimal" : "undecided" };
  }

  interrupt(): PathEnd {
    return { ...this.best, status: "limit" };
  }

  /** The largest error as a multiple of its tolerance. */
  private distanceToGoal(residuals: Residuals): number {
    const { absoluteGap, rhsSize } = this;
    const { primalError, dualError, gap, complementarity, objective } = residuals;
    if (absoluteGap) {
      // The residuals may be as large, relatively, as the gap is: their cost is then of its order.
      const share = clamp(absoluteGap / (1 + Math.abs(objective)), LEAST_RESIDUAL, LOOSEST);
      this.primalTolerance = Math.min(LOOSEST, this.rowSlack * share) * rhsSize;
      return Math.max(primalError / this.primalTolerance, dualError / Math.max(share, TOLERANCE), gap / absoluteGap);
    }
    this.primalTolerance = TOLERANCE * rhsSize;
    // Complementarity has no floor of round-off, so it can follow an objective that is small or cancels its constant.
    const net = Math.min(Math.abs(objective), Math.abs(objective + this.form.offset));
    return Math.max(
      this.relativeError(residuals) / TOLERANCE,
      complementarity / (net + LEAST_OBJECTIVE) / COMPLEMENTARITY_TOLERANCE,
    );
  }

  private relativeError(residuals: Residuals): number {
    const { primalError, dualError, gap, objective } = residuals;
    return Math.max(primalError / this.rhsSize, dualError, gap / (1 + Math.abs(objective)));
  }
}
