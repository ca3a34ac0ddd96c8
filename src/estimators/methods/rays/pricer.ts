// The pricing step of the decomposition. It takes the master's duals, and gives the rays of negative reduced cost, with
// the Lagrangian bound and the feasible fit that go with them.
import type { ColumnSet, Pricing } from "../../../decomp/loop/roles.js";
import { noColumns } from "../../../decomp/loop/column-pool.js";
import { addConstant, concat } from "../../../numeric/vectors.js";
import { between, Expansion } from "../../problem/expansion.js";
import { coefficientCount, residualsOf, totalLoss } from "../../problem/regression.js";
import type { Envelope, Surface } from "../envelope/envelope.js";
import type { MethodTask } from "../method.js";

/** Steps of the search for the best vertical shift of an envelope. */
const SHIFT_STEPS = 8;

/** What pricing needs of an envelope. One that cannot `capture` its surface gives a fit's coefficients, but no planes. */
export type PricingEnvelope = Pick<
  Envelope,
  "evaluate" | "local" | "update" | "listRays" | "withHelpers" | "steepness"
> &
  Partial<Pick<Envelope, "capture">>;

/** A fit, with the coefficients of its terms, total loss, and scale for the gap. */
interface Candidate {
  /** Absent for the trend, which is level in standardized units. */
  readonly surface?: Surface;
  /** Its heights at the sites. */
  readonly lowered: Float64Array;
  readonly coefficients: Float64Array;
  readonly residuals: Float64Array;
  readonly loss: number;
  readonly scale: number;
}

/**
 * Prices all blocks of (4) at once. The duals of the linking rows are heights g. The best ray of block i writes X_i
 * as the convex combination λ that holds the envelope of g there, and its column is e_i − Σ λ_j e_j.
 * That envelope is itself a feasible fit, so its loss is the bound of the round.
 * Under constant returns the origin takes up what the λ lack of 1. Its height is known, so it has no row.
 */
export class EnvelopePricer {
  best: Candidate;
  /** Under a deviance: the least squares that stand for it at the best fit. */
  expansion: Expansion | undefined;

  constructor(
    private readonly task: MethodTask,
    private readonly envelope: PricingEnvelope,
  ) {
    const { y, siteCount } = task.regression;
    const coefficients = new Float64Array(coefficientCount(task.regression));
    const [loss, scale] = [totalLoss(task.regression, y), task.measure.scale(y)];
    this.best = { lowered: new Float64Array(siteCount), coefficients, residuals: y, loss, scale };
    this.expansion = Expansion.at(task.regression, this.best);
  }

  async price(duals: Float64Array): Promise<Pricing<ColumnSet<number>>> {
    const { envelope } = this;
    const { regression } = this.task;
    const heights = duals.slice(0, regression.siteCount);
    const coefficients = duals.slice(regression.siteCount);
    const rowCount = regression.siteCount + regression.linear.width;
    let columns: ColumnSet<number> = noColumns(rowCount);
    const lowered = await envelope.withHelpers(async () => {
      const whole = await envelope.evaluate(heights);
      let isComplete = whole !== undefined;
      for (const level of envelope.local) isComplete &&= await envelope.update(level);
      if (isComplete) columns = envelope.listRays(rowCount);
      return whole;
    });
    if (!lowered) return { columns, bound: -Infinity, duals };

    const { best, expansion } = this;
    let found = this.offer(heights, lowered, coefficients);
    const length = expansion?.lengthToward(found) ?? 1;
    if (length < 1) {
      const nearer = between(best.lowered, lowered, length);
      const under = await envelope.withHelpers(() => envelope.evaluate(nearer));
      if (under) found = this.offer(nearer, under, between(best.coefficients, coefficients, length));
    }
    if (this.best !== best) this.expansion = Expansion.at(regression, this.best);
    return { columns, bound: -found.loss, duals: concat(found.lowered, found.coefficients) };
  }

  /** The fit that the envelope of some heights gives. It is kept if it is the best so far. */
  private offer(heights: Float64Array, lowered: Float64Array, coefficients: Float64Array): Omit<Candidate, "scale"> {
    const { regression, measure } = this.task;
    // An envelope lies under its heights, so it fits better once it is raised.
    const residuals = residualsOf(regression, lowered, coefficients);
    const shift = regression.shape.throughOrigin ? 0 : this.bestShift(residuals, heights, lowered);
    addConstant(residuals, -shift);
    addConstant(lowered, shift);
    const found = { lowered, coefficients, residuals, loss: totalLoss(regression, residuals) };
    if (found.loss < this.best.loss)
      this.best = { ...found, surface: this.envelope.capture?.(shift), scale: measure.scale(residuals) };
    return found;
  }

  /** Bisects on the derivative of the loss, between no shift and a few times the mean drop to the envelope. */
  private bestShift(residuals: Float64Array, heights: Float64Array, lowered: Float64Array): number {
    const { weights, loss } = this.task.regression;
    let low = 0;
    let high = 0;
    for (let site = 0; site < heights.length; site++) high += (2 * (heights[site] - lowered[site])) / heights.length;
    for (let step = 0; step < SHIFT_STEPS; step++) {
      const middle = (low + high) / 2;
      let gradient = 0;
      for (let i = 0; i < residuals.length; i++) gradient += weights[i] * loss.derivative(residuals[i] - middle, i);
      if (gradient > 0) low = middle;
      else high = middle;
    }
    return low;
  }
}
