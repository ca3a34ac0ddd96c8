import { maxNorm } from "../../model/vectors.js";
import { addMultiple, Iterate, type StepLengths, stepToBoundary } from "./iterate.js";
import type { KktSystem } from "./kkt-system.js";
import { type Residuals, subtractKkt } from "./residuals.js";
import type { StandardForm } from "./standard-form.js";

/** Gondzio's correctors aim this much further than the step at hand, and keep products within this factor of μ. */
const STEP_AMBITION = 0.25;
const CENTRAL_BAND = 10;
/** A step this long is not worth correcting. */
const LONG_STEP = 0.9;
const MAX_REFINEMENTS = 6;

/** Finds search directions: Mehrotra's predictor and corrector, then Gondzio's centrality correctors. */
export class Newton {
  step: Iterate;
  private trial: Iterate;
  /** The change wanted in each product slack · z. */
  private target: Float64Array;
  private trialTarget: Float64Array;
  private readonly barrier: Float64Array;
  private readonly dualRhs: Float64Array;
  private readonly primalRhs: Float64Array;

  constructor(
    private readonly form: StandardForm,
    private readonly kkt: KktSystem,
    private readonly point: Iterate,
    private readonly residuals: Residuals,
  ) {
    this.step = new Iterate(form);
    this.trial = new Iterate(form);
    this.target = new Float64Array(point.z.length);
    this.trialTarget = new Float64Array(point.z.length);
    this.barrier = new Float64Array(point.x.length);
    this.dualRhs = new Float64Array(point.x.length);
    this.primalRhs = new Float64Array(point.y.length);
  }

  factor(): void {
    const { barrier } = this;
    const { slack, z } = this.point;
    const { column } = this.form.bounds;
    barrier.set(this.kkt.regularization.primal);
    for (let k = 0; k < z.length; k++) barrier[column[k]] += z[k] / slack[k];
    this.kkt.factor(barrier);
  }

  /** The affine step, which aims at zero products. Returns the mean product μ that the corrector should aim at. */
  predict(): number {
    const { point, target, step } = this;
    const { slack, z } = point;
    for (let k = 0; k < z.length; k++) target[k] = -slack[k] * z[k];
    this.solve(target, step);
    const { complementarity } = this.residuals;
    if (complementarity === 0) return 0;
    const reduction = point.complementarityAfter(step, this.lengths(step)) / complementarity;
    return (Math.min(1, reduction) ** 3 * complementarity) / z.length;
  }

  /** Aims at products of μ, allowing for the predictor's second-order error. */
  correct(mu: number): void {
    const { target, step } = this;
    for (let k = 0; k < target.length; k++) target[k] += mu - step.slack[k] * step.z[k];
    this.solve(target, step);
  }

  /** Tries for a longer step by pulling the products that would block it back toward μ. Returns whether that worked. */
  recentre(mu: number): boolean {
    const { step, target, trialTarget, trial } = this;
    const { slack, z } = this.point;
    const before = this.lengths(step);
    if (Math.min(before.primal, before.dual) >= LONG_STEP) return false;
    const primal = Math.min(1, before.primal + STEP_AMBITION);
    const dual = Math.min(1, before.dual + STEP_AMBITION);
    const low = mu / CENTRAL_BAND;
    const high = mu * CENTRAL_BAND;
    for (let k = 0; k < z.length; k++) {
      const product = (slack[k] + primal * step.slack[k]) * (z[k] + dual * step.z[k]);
      trialTarget[k] =
        target[k] + (product < low ? low - product : product > high ? Math.max(high - product, -high) : 0);
    }
    this.solve(trialTarget, trial);
    const after = this.lengths(trial);
    if (!(after.primal + after.dual > before.primal + before.dual)) return false;
    [this.step, this.trial, this.target, this.trialTarget] = [trial, step, trialTarget, target];
    return true;
  }

  /** Iterative refinement, which undoes round-off until the step's error is within tolerance. Returns that error. */
  refine(tolerance: number): number {
    const { step, trial, dualRhs, primalRhs, barrier } = this;
    const { regularization } = this.kkt;
    let previous = Infinity;
    for (let round = 0; ; round++) {
      this.formDualRhs(this.target);
      primalRhs.set(this.residuals.primal);
      subtractKkt(this.form, step.x, step.y, primalRhs, dualRhs);
      if (regularization.dual > 0) addMultiple(primalRhs, -regularization.dual, step.y);
      let error = maxNorm(primalRhs);
      for (let j = 0; j < barrier.length; j++) {
        dualRhs[j] += barrier[j] * step.x[j];
        if (Math.abs(dualRhs[j]) > error * (1 + barrier[j])) error = Math.abs(dualRhs[j]) / (1 + barrier[j]);
      }
      if (round > 0 && !(error < previous)) {
        this.amendStep(-1);
        return previous;
      }
      if (error <= tolerance || error > previous / 2 || round === MAX_REFINEMENTS) return error;
      previous = error;
      this.kkt.solve(dualRhs, primalRhs, trial.x, trial.y);
      this.amendStep(1);
    }
  }

  /** The longest steps up to 1 that go at most `reach` of the way to the boundary. */
  lengths(step: Iterate, reach = 1): StepLengths {
    const primal = Math.min(1, reach * stepToBoundary(this.point.slack, step.slack));
    const dual = Math.min(1, reach * stepToBoundary(this.point.z, step.z));
    // With a Hessian, x enters the dual residual, which falls only if both steps are equal.
    return this.form.hessian ? { primal: Math.min(primal, dual), dual: Math.min(primal, dual) } : { primal, dual };
  }

  private amendStep(sign: number): void {
    addMultiple(this.step.x, sign, this.trial.x);
    addMultiple(this.step.y, sign, this.trial.y);
    this.completeStep(this.target, this.step);
  }

  private solve(target: Float64Array, step: Iterate): void {
    this.formDualRhs(target);
    this.kkt.solve(this.dualRhs, this.residuals.primal, step.x, step.y);
    this.completeStep(target, step);
  }

  private formDualRhs(target: Float64Array): void {
    const { dualRhs } = this;
    const { column, side } = this.form.bounds;
    const { slack } = this.point;
    dualRhs.set(this.residuals.dual);
    for (let k = 0; k < target.length; k++) dualRhs[column[k]] -= (side[k] * target[k]) / slack[k];
  }

  /** The slacks follow x, and z · dslack + slack · dz = target gives dz. */
  private completeStep(target: Float64Array, { x: dx, slack: dslack, z: dz }: Iterate): void {
    const { column, side } = this.form.bounds;
    const { slack, z } = this.point;
    for (let k = 0; k < target.length; k++) {
      const change = side[k] * dx[column[k]];
      dslack[k] = change;
      dz[k] = (target[k] - z[k] * change) / slack[k];
    }
  }
}
