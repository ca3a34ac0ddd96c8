import { Floats, floats } from "../memory";
import { Form } from "./form";
import { Iterate, Step } from "./iterate";
import { KktSystem } from "./kkt-system";
import { Residuals } from "./residuals";
import { addMultiple, copy, maxNorm } from "./vectors";

/** Gondzio's correctors aim this much further than the step at hand, and keep products within this factor of μ. */
const STEP_AMBITION: f64 = 0.25;
const CENTRAL_BAND: f64 = 10;
/** A step this long is not worth correcting. */
const LONG_STEP: f64 = 0.9;
const MAX_REFINEMENTS = 6;

/** Finds search directions: Mehrotra's predictor and corrector, then Gondzio's centrality correctors. */
export class Newton {
  step: Step;
  private trial: Step;
  private barrier: Floats;
  private delta: f64 = 0;
  private dualRhs: Floats;
  private primalRhs: Floats;

  constructor(
    private form: Form,
    private kkt: KktSystem,
    private point: Iterate,
    private residuals: Residuals,
  ) {
    this.step = new Step(form);
    this.trial = new Step(form);
    this.barrier = floats(form.cost.length);
    this.dualRhs = floats(form.cost.length);
    this.primalRhs = floats(form.rhs.length);
  }

  /** Replaces x by the nearest point with A x = rhs, and y by the duals with the least reduced costs. */
  project(delta: f64): void {
    const point = this.point;
    this.kkt.factor(this.barrier.fill(1), delta);
    addMultiple(this.dualRhs.fill(0), -1, point.x);
    this.kkt.solve(this.dualRhs, this.form.rhs, point.x, this.trial.y);
    this.kkt.solve(this.form.cost, this.primalRhs.fill(0), this.trial.x, point.y);
  }

  /** The arguments regularize the eliminated columns, and the kept columns and the rows. */
  factor(leastCurvature: f64, delta: f64): void {
    const barrier = this.barrier.fill(leastCurvature);
    const slack = this.point.slack;
    const z = this.point.z;
    const column = this.form.column;
    for (let k = 0; k < this.kkt.kept.length; k++) barrier[this.kkt.kept[k]] = delta;
    for (let k = 0, count = z.length; k < count; k++) barrier[column[k]] += z[k] / slack[k];
    this.delta = delta;
    this.kkt.factor(barrier, delta);
  }

  /** The affine step, which aims at zero products. Returns the complementarity that it would leave. */
  predict(): f64 {
    const step = this.step;
    const slack = this.point.slack;
    const z = this.point.z;
    for (let k = 0, count = z.length; k < count; k++) step.target[k] = -slack[k] * z[k];
    this.solve(step);
    const primal = step.primalLength;
    const dual = step.dualLength;
    let total: f64 = 0;
    for (let k = 0, count = z.length; k < count; k++) total += this.productAfter(k, primal, dual);
    return total;
  }

  /** Aims at products of μ, allowing for the predictor's second-order error. */
  correct(mu: f64): void {
    const step = this.step;
    for (let k = 0, count = step.z.length; k < count; k++) step.target[k] += mu - step.slack[k] * step.z[k];
    this.solve(step);
  }

  /** Tries for a longer step by pulling the products that would block it back toward μ. Returns whether that worked. */
  recentre(mu: f64): bool {
    const step = this.step;
    const trial = this.trial;
    if (min(step.primalLength, step.dualLength) >= LONG_STEP) return false;
    const primal = min(1, step.primalLength + STEP_AMBITION);
    const dual = min(1, step.dualLength + STEP_AMBITION);
    const low = f64x2.splat(mu / CENTRAL_BAND);
    const high = f64x2.splat(mu * CENTRAL_BAND);
    for (let k = 0, count = step.z.length; k < count; k++) {
      // The vector forms of min and max do not branch, and these branches could not be predicted.
      const product = f64x2.splat(this.productAfter(k, primal, dual));
      const pull = f64x2.sub(f64x2.pmin(f64x2.pmax(product, low), high), product);
      trial.target[k] = step.target[k] + f64x2.extract_lane(f64x2.pmax(pull, f64x2.neg(high)), 0);
    }
    this.solve(trial);
    if (!(trial.primalLength + trial.dualLength > step.primalLength + step.dualLength)) return false;
    this.step = trial;
    this.trial = step;
    return true;
  }

  /** Iterative refinement, which undoes round-off until the step's error is within tolerance. Returns that error. */
  refine(tolerance: f64): f64 {
    let error = this.measureStep();
    for (let round = 0, previous = Infinity; round < MAX_REFINEMENTS; round++) {
      if (error <= tolerance || error > previous / 2) break;
      previous = error;
      this.kkt.solve(this.dualRhs, this.primalRhs, this.trial.x, this.trial.y);
      this.amendStep(1);
      error = this.measureStep();
      if (error < previous) continue;
      this.amendStep(-1);
      return previous;
    }
    return error;
  }

  /** Leaves what the step misses of the Newton equations in the right-hand sides, and returns its size. */
  private measureStep(): f64 {
    const step = this.step;
    const dualRhs = this.dualRhs;
    const barrier = this.barrier;
    this.formDualRhs(step.target);
    copy(this.primalRhs, this.residuals.primal, step.y.length);
    this.form.subtractKkt(step.x, step.y, this.primalRhs, dualRhs);
    addMultiple(this.primalRhs, -this.delta, step.y);
    let error = maxNorm(this.primalRhs);
    for (let j = 0, count = barrier.length; j < count; j++) {
      const miss = dualRhs[j] + barrier[j] * step.x[j];
      dualRhs[j] = miss;
      if (abs(miss) > error * (1 + barrier[j])) error = abs(miss) / (1 + barrier[j]);
    }
    return error;
  }

  private amendStep(sign: f64): void {
    addMultiple(this.step.x, sign, this.trial.x);
    addMultiple(this.step.y, sign, this.trial.y);
    this.step.complete(this.form, this.point);
  }

  @inline
  private productAfter(k: i32, primal: f64, dual: f64): f64 {
    return (this.point.slack[k] + primal * this.step.slack[k]) * (this.point.z[k] + dual * this.step.z[k]);
  }

  private solve(step: Step): void {
    this.formDualRhs(step.target);
    this.kkt.solve(this.dualRhs, this.residuals.primal, step.x, step.y);
    step.complete(this.form, this.point);
  }

  private formDualRhs(target: Floats): void {
    const dualRhs = this.dualRhs;
    const column = this.form.column;
    const side = this.form.side;
    const slack = this.point.slack;
    copy(dualRhs, this.residuals.dual, dualRhs.length);
    for (let k = 0, count = target.length; k < count; k++) dualRhs[column[k]] -= (side[k] * target[k]) / slack[k];
  }
}
