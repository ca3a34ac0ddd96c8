import { maxNorm } from "../../model/vectors.js";
import type { Settings } from "../backend.js";
import { Clock } from "../clock.js";
import type { Iterate } from "./iterate.js";
import type { KktSystem } from "./kkt-system.js";
import { Newton } from "./newton.js";
import { Residuals } from "./residuals.js";
import type { StandardForm } from "./standard-form.js";

/** The relative residuals and gap of an optimal point. */
const TOLERANCE = 1e-10;
/** When progress ends short of the goal, the best point still counts as optimal within this. Callers verify it. */
const FALLBACK_TOLERANCE = 1e-7;
/** The smallest residual worth asking of double precision. */
const ROUND_OFF = 1e-14;
const MAX_ITERATIONS = 300;
/** Iterations without a better point after which the method gives up; fewer once the best point is acceptable. */
const PATIENCE = 30;
const PATIENCE_WHEN_ACCEPTABLE = 3;
/** Iterates past this size mean that the problem is infeasible or unbounded. */
const DIVERGED = 1e20;
/** The share of the way to the boundary that a step goes. */
const REACH = 0.995;
const CENTRALITY_CORRECTORS = 1;

export interface Run {
  readonly status: "optimal" | "undecided" | "limit";
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** The primal–dual predictor–corrector method, from a given interior point. */
export async function followCentralPath(
  form: StandardForm,
  kkt: KktSystem,
  point: Iterate,
  settings: Settings,
): Promise<Run> {
  const clock = new Clock(settings);
  const residuals = new Residuals(form);
  const newton = new Newton(form, kkt, point, residuals);
  const best = { x: point.x.slice(), y: point.y.slice(), distance: Infinity, acceptable: false, iteration: 0 };
  const rhsSize = maxNorm(form.rhs);

  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    residuals.update(point);
    const sizes = { primal: 1 + rhsSize, objective: 1 + Math.abs(residuals.objective) };
    const goal = tolerances(
      sizes,
      TOLERANCE,
      settings.absoluteGap && settings.absoluteGap / Math.abs(form.objectiveUnit),
    );
    const distance = distanceTo(goal, residuals);
    if (distance <= 1) return { status: "optimal", x: point.x, y: point.y };
    if (distance < best.distance) {
      best.x.set(point.x);
      best.y.set(point.y);
      Object.assign(best, {
        distance,
        iteration,
        acceptable: distanceTo(tolerances(sizes, FALLBACK_TOLERANCE), residuals) <= 1,
      });
    }
    const stalled = iteration - best.iteration >= (best.acceptable ? PATIENCE_WHEN_ACCEPTABLE : PATIENCE);
    if (stalled || !(residuals.gap + sizes.objective < DIVERGED ** 2)) break;
    if (await clock.shouldStop()) return { ...best, status: "limit" };

    newton.factor();
    const mu = newton.predict();
    newton.correct(mu);
    for (let k = 0; k < CENTRALITY_CORRECTORS && newton.recentre(mu); k++);
    newton.refine(Math.max(goal.primal, residuals.primalError) / 10);
    point.advance(newton.step, newton.lengths(newton.step, REACH));
  }
  return { ...best, status: best.acceptable ? "optimal" : "undecided" };
}

interface Tolerances {
  readonly primal: number;
  readonly dual: number;
  readonly gap: number;
}

/** With an absolute gap, the residuals may be as large, relatively, as that gap is: their cost is then of its order. */
function tolerances(sizes: { primal: number; objective: number }, relative: number, absoluteGap?: number): Tolerances {
  const gap = absoluteGap ?? relative * sizes.objective;
  const share = Math.max(gap / sizes.objective, ROUND_OFF);
  return { primal: share * sizes.primal, dual: Math.max(share, relative), gap };
}

/** The largest error as a multiple of its tolerance. */
function distanceTo({ primal, dual, gap }: Tolerances, residuals: Residuals): number {
  return Math.max(residuals.primalError / primal, residuals.dualError / dual, residuals.gap / gap);
}
