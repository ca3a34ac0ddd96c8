// Takes a deviance and a fit, and gives the weighted least squares that a master solves in its place. Restating the
// master at each better fit makes the rounds of a method Newton steps too.
import { Deviance } from "./deviance.js";
import { Loss } from "./pieces.js";
import { type Regression, totalLoss } from "./regression.js";

/** This limit on a row's own step in η only keeps the master's costs moderate. */
const LONGEST_STEP = 1e3;
/** A step must gain this share of what the least squares promise for it, or it is halved, at most so many times. */
const LINE_SEARCH = { share: 0.25, halvings: 30 };

const SQUARES = new Loss([{ lower: -Infinity, upper: Infinity, curvature: 1 / 2 }]);

type LossRows = Pick<Regression, "y" | "weights" | "loss">;

/** A fit by its residuals and its total loss. */
interface Iterate {
  readonly residuals: Float64Array;
  readonly loss: number;
}

/** The second-order expansion of a deviance at a fit. */
export class Expansion {
  /** What a master takes in the place of the regression's own. */
  readonly model: LossRows;
  private readonly steps: Float64Array;

  private constructor(
    private readonly rows: LossRows,
    deviance: Deviance,
    private readonly fit: Iterate,
  ) {
    const { weights, steps } = deviance.newtonRows(rows.weights, fit.residuals, LONGEST_STEP);
    this.steps = steps;
    this.model = { y: steps.map((step, i) => rows.y[i] - fit.residuals[i] + step), weights, loss: SQUARES };
    deviance.center = fit.residuals;
  }

  /** Undefined for any other loss, which a master states exactly. */
  static at(rows: LossRows, fit: Iterate): Expansion | undefined {
    return rows.loss instanceof Deviance ? new Expansion(rows, rows.loss, fit) : undefined;
  }

  /** Restates a fit's residuals as those of the least squares. */
  modelResiduals(residuals: Float64Array): Float64Array {
    return residuals.map((residual, i) => residual - this.fit.residuals[i] + this.steps[i]);
  }

  /** The share of the way toward a proposal that is worth going. It is 1 unless Newton's step overshoots. */
  lengthToward(proposal: Iterate): number {
    const { fit, steps, model, rows } = this;
    let [slope, curvature] = [0, 0];
    for (let i = 0; i < steps.length; i++) {
      const change = proposal.residuals[i] - fit.residuals[i];
      slope += 2 * model.weights[i] * steps[i] * change;
      curvature += model.weights[i] * change * change;
    }
    if (!(slope + curvature < 0)) return 1;
    for (let length = 1, { loss } = proposal; length >= 2 ** -LINE_SEARCH.halvings;) {
      if (loss - fit.loss <= LINE_SEARCH.share * length * (slope + length * curvature)) return length;
      length /= 2;
      loss = totalLoss(rows, between(fit.residuals, proposal.residuals, length));
    }
    return 1;
  }
}

/** The point at a share of the way from one vector to another. */
export function between(from: Float64Array, to: Float64Array, length: number): Float64Array {
  return from.map((value, k) => value + length * (to[k] - value));
}
