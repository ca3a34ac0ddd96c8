// The logistic and Poisson losses. See "Probabilities and counts" in docs/internals/algorithm.md.
import { clamp, dot, filled, gather, total } from "../../numeric/vectors.js";
import { FAMILIES, type Family, type Link } from "./link.js";
import type { Observations } from "./observations.js";
import { Loss, type LossPiece } from "./pieces.js";

/** A response that is all at one end of its range starts this far out in η, where its deviance is within any gap. */
const FAR_OUT = 40;
/**
 * Newton's weights are at least this many resolutions, since smaller means do not count in the gap. That holds back a
 * row far out in η, which may have to move in proportion. So beyond `upTo` the least weight falls as 1 / |η|.
 */
const LEAST_VARIANCE = { size: 1e-10, upTo: 25 };
/**
 * A deviance of 0 may be approached but never reached. So in the scale of the gap, a row at an end of the range counts
 * as this many resolutions at least.
 */
const END_ROW_SCALE = 1e-3;

/** A deviance as plain data. Row i has η = baseline_i − slope · residual, and its loss is its deviance over `unit`. */
export interface DevianceRows {
  readonly link: Link;
  readonly observed: Float64Array;
  readonly baseline: Float64Array;
  readonly slope: number;
  readonly unit: number;
  /** The size against which a mean is small: the typical variance, or 1 if that is less. */
  readonly resolution: number;
}

/**
 * A loss that differs from row to row. Its pieces are those of the least squares that approximate it at the constant
 * fit, and serve only to choose units and solvers.
 */
export class Deviance extends Loss {
  override readonly naturalScale = 1;
  /** The residuals of the best fit so far, at which a bound is charged for its round-off. */
  center: Float64Array | undefined;
  private readonly family: Family;

  constructor(
    pieces: readonly LossPiece[],
    readonly deviance: DevianceRows,
  ) {
    super(pieces);
    this.family = FAMILIES[deviance.link];
  }

  override value(residual: number, row: number): number {
    const { observed, unit } = this.deviance;
    return (2 * this.family.deviance(observed[row], this.eta(residual, row))) / unit;
  }

  override derivative(residual: number, row: number): number {
    const { observed, slope, unit } = this.deviance;
    return (2 * slope * this.family.error(observed[row], this.eta(residual, row))) / unit;
  }

  /** A t beyond its range counts as the nearest within it, and `overshoot` tells the difference. */
  override conjugate(t: number, row: number): number {
    const { observed, baseline, unit } = this.deviance;
    const mean = clamp(this.meanOf(t, row), 0, this.family.most);
    return (2 * ((observed[row] - mean) * baseline[row] - this.family.dual(observed[row], mean))) / unit;
  }

  /** How far t lies beyond the range of the row's derivative. */
  overshoot(t: number, row: number): number {
    const { slope, unit } = this.deviance;
    const mean = this.meanOf(t, row);
    return (2 * Math.abs(slope) * Math.max(0, -mean, mean - this.family.most)) / unit;
  }

  override inUnits(residualUnit: number, lossUnit: number): Deviance {
    const { slope, unit } = this.deviance;
    const rows = { ...this.deviance, slope: slope * residualUnit, unit: unit * lossUnit };
    return new Deviance(super.inUnits(residualUnit, lossUnit).pieces, rows);
  }

  override select(rows: ArrayLike<number>): Deviance {
    const { observed, baseline } = this.deviance;
    const selected = { observed: gather(observed, rows), baseline: gather(baseline, rows) };
    return new Deviance(this.pieces, { ...this.deviance, ...selected });
  }

  /**
   * The weighted least squares that match the loss to second order at some residuals: each row's weight, and the step
   * that its fitted value would take if it were free. A row whose step would exceed `longest` gets more weight instead.
   */
  newtonRows(
    weights: Float64Array,
    residuals: Float64Array,
    longest: number,
  ): Record<"weights" | "steps", Float64Array> {
    const { observed, slope, unit, resolution } = this.deviance;
    const found = { weights: new Float64Array(weights.length), steps: new Float64Array(weights.length) };
    for (let row = 0; row < weights.length; row++) {
      const eta = this.eta(residuals[row], row);
      const error = this.family.error(observed[row], eta);
      const least = LEAST_VARIANCE.size * resolution * Math.min(1, LEAST_VARIANCE.upTo / Math.abs(eta));
      const variance = Math.max(this.family.variance(eta), Math.abs(error) / longest, least);
      found.weights[row] = (weights[row] * variance * slope * slope) / unit;
      found.steps[row] = error / variance / slope;
    }
    return found;
  }

  /** The least total loss by which a gap is measured. */
  leastScale(weights: Float64Array): number {
    const { observed, unit, resolution } = this.deviance;
    let atEnds = 0;
    for (let row = 0; row < weights.length; row++) {
      if (observed[row] === 0 || observed[row] === this.family.most) atEnds += weights[row];
    }
    return (END_ROW_SCALE * resolution * atEnds) / unit;
  }

  /** 1 more than the largest size of η at the center. */
  get reach(): number {
    return (
      1 + (this.center?.reduce((most, residual, row) => Math.max(most, Math.abs(this.eta(residual, row))), 0) ?? 0)
    );
  }

  eta(residual: number, row: number): number {
    return this.deviance.baseline[row] - this.deviance.slope * residual;
  }

  /** The mean at which a row's derivative is t. */
  private meanOf(t: number, row: number): number {
    const { observed, slope, unit } = this.deviance;
    return observed[row] - (t * unit) / (2 * slope);
  }
}

/** The deviance of some data, and the `y` from which its residuals are counted: a constant η that fits the mean. */
export function devianceOf(
  link: Link,
  { y, weights, offset = filled(y.length, 0) }: Pick<Observations, "y" | "weights" | "offset">,
): { y: Float64Array; loss: Deviance } {
  const family = FAMILIES[link];
  const weight = total(weights);
  const mean = clamp(dot(weights, y) / weight, 0, family.most);
  const level = link === "log" ? logMeanExp(offset, weights) : dot(weights, offset) / weight;
  const isAtEnd = mean === 0 || mean === family.most;
  const start = (isAtEnd ? Math.sign(family.link(mean)) * FAR_OUT : family.link(mean)) - level;
  const variance = isAtEnd ? 1 : family.variance(family.link(mean));
  const baseline = offset.map((shift) => shift + start);
  const rows = { link, observed: y, baseline, slope: 1, unit: 1, resolution: Math.min(1, variance) };
  const loss = new Deviance([{ lower: -Infinity, upper: Infinity, curvature: 1 / (2 * variance) }], rows);
  return { y: filled(y.length, start), loss };
}

/** The logarithm of the weighted mean of e to some powers. */
function logMeanExp(powers: Float64Array, weights: Float64Array): number {
  const largest = powers.reduce((most, power, row) => (weights[row] > 0 ? Math.max(most, power) : most), -Infinity);
  const scaled = powers.map((power) => Math.exp(Math.min(0, power - largest)));
  return largest + Math.log(dot(weights, scaled) / total(weights));
}
