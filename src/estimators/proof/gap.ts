// Takes a fit's residuals, and gives the scale by which the difference between its loss and its bound is divided. See
// "The gap" in docs/internals/algorithm.md.
import { meanAbsolute, roughQuantile } from "../../numeric/sizes.js";
import { clamp } from "../../numeric/vectors.js";
import { Deviance } from "../problem/deviance.js";
import { INTERPOLATION, type Regression, RESPONSE_ROUND_OFF, totalLoss } from "../problem/regression.js";

/** A residual counts in full up to this multiple of the typical residual, or of y's scale if that is larger. */
const OUTLIER_CAP = 30;
/**
 * Round-off may move a fitted value by this share of y's mean deviation. The search uses a smaller share than the final
 * status does, to leave a margin.
 */
const OUTLIER_SHARE = { search: 1e-14, verdict: 1e-12 };
/** The scale is chosen so that an error of that size alone amounts to this gap. */
const USUAL_GAP = 1e-6;
/** The search closes the gap to this share of the tolerance, and merging planes and knots may use up most of the rest. */
const SEARCH_SHARE = 0.85;
const MERGE_SHARE = { planes: 0.1, terms: 0.04 };
/** Planes are merged at the first of these distances that the gap allows. */
const MERGE_DISTANCES = [1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11];
/** A wide gap starts with those of these that are at most `perGap` times it. */
const WIDE_DISTANCES = { all: [3e-2, 1e-2, 3e-3, 1e-3, 3e-4], perGap: 50 };

/** In standardized units: y's typical deviation from its trend, and y's mean size, which round-off is relative to. */
export interface Sizes {
  readonly typical: number;
  readonly magnitude: number;
}

/**
 * The scale of the relative gap. It is normally the loss itself. That fails when the loss is zero, and when one gross
 * outlier makes it so large that a millionth of it hides a bad fit of all other points.
 */
export class GapMeasure {
  private readonly meanDeviation: number;

  constructor(
    private readonly regression: Pick<Regression, "y" | "weights" | "loss">,
    readonly tolerance: number,
    readonly sizes: Sizes,
  ) {
    this.meanDeviation = meanAbsolute(regression.y, regression.weights);
  }

  get searchTolerance(): number {
    return SEARCH_SHARE * this.tolerance;
  }

  /**
   * The gap by which masters are steered. Under a deviance a wide gap proves nothing, since a rough t leaves its range
   * on the rows that are fitted as almost certain. So the search heads for the usual gap, and ends once it has a proof.
   */
  get steeringTolerance(): number {
    return this.regression.loss instanceof Deviance ? Math.min(this.tolerance, USUAL_GAP) : this.tolerance;
  }

  scale(residuals: Float64Array, purpose: keyof typeof OUTLIER_SHARE = "search"): number {
    const { weights, loss } = this.regression;
    const { typical } = this.sizes;
    const least = residuals.length * loss.ofSize(INTERPOLATION * typical);
    if (loss instanceof Deviance)
      return Math.max(totalLoss(this.regression, residuals), least, loss.leastScale(weights));
    const median = roughQuantile(residuals.length, (i) => Math.abs(residuals[i]), 0.5);
    // Where the loss is quadratic, an outlier moves the whole fit and so hides nothing.
    const cap = Math.max(OUTLIER_CAP * Math.max(typical, median), loss.quadraticRange);
    let capped = 0;
    for (let i = 0; i < residuals.length; i++) capped += weights[i] * loss.value(clamp(residuals[i], -cap, cap));
    const blur = this.lossOfError(residuals, OUTLIER_SHARE[purpose] * this.meanDeviation);
    return Math.max(capped, least, blur / USUAL_GAP);
  }

  /** Turns a difference in loss into the relative gap of a finished fit. Only the round-off of y is deducted. */
  finalGap(residuals: Float64Array): (difference: number) => number {
    const scale = this.scale(residuals, "verdict");
    const roundOff = this.lossOfError(residuals, RESPONSE_ROUND_OFF * this.sizes.magnitude);
    return (difference) => {
      const forgiven = Math.max(0, difference - roundOff) / scale;
      return forgiven <= this.tolerance ? forgiven : difference / scale;
    };
  }

  /** About how much the loss can grow when each residual is off by `error`. */
  private lossOfError(residuals: Float64Array, error: number): number {
    const { weights, loss } = this.regression;
    let gradient = 0;
    for (let i = 0; i < residuals.length; i++) gradient += weights[i] * Math.abs(loss.derivative(residuals[i], i));
    return Math.max(gradient * error, residuals.length * loss.ofSize(error));
  }

  /**
   * Tries ever finer simplifications of a fit, and returns the first whose loss is as good as that of the `exact`
   * residuals.
   */
  async simplifyWithinGap<T extends { residuals: Float64Array }>(
    exact: Float64Array,
    simplify: (distance: number) => T | Promise<T>,
    part: keyof typeof MERGE_SHARE = "planes",
  ): Promise<T> {
    const allowed = totalLoss(this.regression, exact) + MERGE_SHARE[part] * this.tolerance * this.scale(exact);
    const wide = WIDE_DISTANCES.all.filter((distance) => distance <= WIDE_DISTANCES.perGap * this.tolerance);
    for (const distance of [...wide, ...MERGE_DISTANCES]) {
      const simplified = await simplify(distance);
      if (totalLoss(this.regression, simplified.residuals) <= allowed) return simplified;
    }
    return simplify(0);
  }
}
