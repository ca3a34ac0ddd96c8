import { rowTimes } from "../../numeric/dense.js";
import { clamp, total } from "../../numeric/vectors.js";
import type { FitOptions } from "../options.js";
import { describeLoss } from "../problem/loss.js";
import type { Observations } from "../problem/observations.js";
import type { Loss } from "../problem/pieces.js";

/** The Hessian of (ln y − ln f)² is 1 + r times its Gauss–Newton approximation. That factor is clamped to this range. */
const CURVATURE = { least: 0.3, most: 3 };

/** A function f by its values at the rows, and the coefficients λ of the linear terms. */
export interface LogPoint {
  readonly heights: readonly number[];
  readonly coefficients: readonly number[];
}

/** The problem  min Σ w_i loss(ln y_i − ln f(X_i) − λᵀz_i), which is not convex. */
export class LogRegression {
  readonly loss: Loss;

  constructor(
    private readonly data: Observations,
    private readonly options: FitOptions,
  ) {
    this.loss = describeLoss(options);
  }

  /** The mean loss, which is infinite unless f is above zero at every row that counts. */
  lossAt(point: LogPoint): number {
    const { weights } = this.data;
    let sum = 0;
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] === 0) continue;
      if (!(point.heights[i] > 0)) return Infinity;
      sum += weights[i] * this.loss.value(this.residual(point, i));
    }
    return sum / total(weights);
  }

  /**
   * With ln f ≈ ln f₀ + (f − f₀) / f₀, a residual is 1 / f₀ times that of an ordinary fit, whose linear terms are f₀ z.
   * Their coefficients are the change in λ. That fit has the same gradient at the point, so the step to its optimum
   * is a descent direction. `fixesTerms` keeps λ as it is.
   */
  linearize(point: LogPoint, fixesTerms: boolean): { data: Observations; options: FitOptions } {
    const { data, options, loss } = this;
    const linear = fixesTerms ? { width: 0, values: new Float64Array() } : data.linear;
    const [y, weights, terms] = [data.y.slice(), data.weights.slice(), linear.values.slice()];
    const isHuber = options.loss === "huber";
    const isQuadratic = loss.quadraticRange > 0;
    for (let i = 0; i < y.length; i++) {
      if (weights[i] === 0) continue;
      const [height, r] = [point.heights[i], this.residual(point, i)];
      const curvature = isQuadratic && !isHuber ? clamp(1 + r, CURVATURE.least, CURVATURE.most) : 1;
      y[i] = height * (1 + r / curvature);
      // Relative to one height, so that no units of y can make the weights overflow.
      weights[i] *= curvature * (data.y[0] / height) ** (isQuadratic ? 2 : 1);
      // Huber's δ cannot differ by row, so that loss is replaced by the parabola that touches it at r.
      if (isHuber) weights[i] *= Math.min(1, loss.quadraticRange / Math.abs(r));
      for (let k = 0; k < linear.width; k++) terms[i * linear.width + k] *= height;
    }
    const names = fixesTerms ? { ...data.names, linear: [] } : data.names;
    return {
      data: { ...data, names, y, weights, linear: { width: linear.width, values: terms } },
      options: isHuber ? { ...options, loss: "ls", delta: undefined } : options,
    };
  }

  private residual({ heights, coefficients }: LogPoint, row: number): number {
    return Math.log(this.data.y[row] / heights[row]) - rowTimes(this.data.linear, row, coefficients);
  }
}
