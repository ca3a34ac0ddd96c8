import { type DualPoint } from "../dual-bound.js";
import { intervalStarts, type Series } from "./series.js";

/*
 * Hinges (x − x_k)⁺ are the extreme rays of the convex functions on a line, so multipliers t with Σ t = 0 are priced
 * by their hinge sums, which take two cumulative sums. For slopes in [l, u], the most that tᵀg can be is
 *
 *     u · max_k Σ t_i (x_i − x_k)⁺  −  l · max_k Σ t_i (x_k − x_i)⁺.
 *
 * The two sums differ by the constant Σ t x. Each is accurate near the end that it starts from.
 */

interface HingeSums {
  readonly rightward: Float64Array;
  readonly leftward: Float64Array;
}

export class Hinges {
  private readonly meanX: number;
  private readonly totalWeight: number;
  private readonly squaresX: number;
  /** Multipliers strictly inside the dual cone. Adding a little of them repairs nearly feasible ones. */
  private readonly remedy: Float64Array;
  private readonly remedySums: HingeSums;

  constructor(private readonly series: Series) {
    const { x, weights, leastSlope, greatestSlope } = series;
    this.totalWeight = weights.reduce((total, weight) => total + weight);
    this.meanX = x.reduce((total, value, i) => total + weights[i] * value, 0) / this.totalWeight;
    this.squaresX = x.reduce((total, value, i) => total + weights[i] * (value - this.meanX) ** 2, 0);
    // Minus a function that the shape allows in any amount.
    const direction = leastSlope > -Infinity ? -1 : 1;
    const isFree = leastSlope === -Infinity && greatestSlope === Infinity;
    this.remedy = this.balanced(x.map((value, i) => weights[i] * (isFree ? -value * value : direction * value)));
    this.remedySums = sumHinges(x, this.remedy);
  }

  /** In each interval, the observation where a new knot gains most, if any gains. Also the nearest feasible dual point. */
  price(given: Float64Array, knots: readonly number[]): { entering: number[]; point: Omit<DualPoint, "coefficients"> } {
    const multipliers = this.balanced(given);
    const sums = sumHinges(this.series.x, multipliers);
    const entering = this.bestKnots(sums, knots);
    const dose = this.dose(sums);
    const { leastSlope, greatestSlope } = this.series;
    const { remedy, remedySums } = this;
    let [right, left] = [0, 0];
    for (let i = 0; i < multipliers.length; i++) {
      multipliers[i] += dose * remedy[i];
      right = Math.max(right, sums.rightward[i] + dose * remedySums.rightward[i]);
      left = Math.max(left, sums.leftward[i] + dose * remedySums.leftward[i]);
    }
    const cost =
      (greatestSlope < Infinity ? greatestSlope * right : 0) - (leastSlope > -Infinity ? leastSlope * left : 0);
    return { entering, point: { multipliers, cost } };
  }

  /** Removes Σ t, and also Σ t x if all slopes are allowed. */
  private balanced(t: Float64Array): Float64Array {
    const { x, weights, leastSlope, greatestSlope } = this.series;
    let [total, moment] = [0, 0];
    for (let i = 0; i < t.length; i++) {
      total += t[i];
      moment += t[i] * (x[i] - this.meanX);
    }
    const level = total / this.totalWeight;
    const tilt = leastSlope === -Infinity && greatestSlope === Infinity ? moment / this.squaresX : 0;
    const result = new Float64Array(t.length);
    for (let i = 0; i < t.length; i++) result[i] = t[i] - weights[i] * (level + tilt * (x[i] - this.meanX));
    return result;
  }

  /** How much of the remedy brings to zero or below every sum that an infinite slope multiplies. */
  private dose(sums: HingeSums): number {
    const { x, leastSlope, greatestSlope } = this.series;
    if (leastSlope > -Infinity && greatestSlope < Infinity) return 0;
    const turn = leastSlope > -Infinity ? 0 : greatestSlope < Infinity ? x.length : x.length >> 1;
    const { rightward, leftward } = this.remedySums;
    let dose = 0;
    for (let i = 0; i < x.length; i++) {
      const excess = i < turn ? sums.leftward[i] : sums.rightward[i];
      const cure = -(i < turn ? leftward[i] : rightward[i]);
      // With all slopes allowed the sums at both ends are zero, whatever round-off says.
      const isEnd = turn % x.length > 0 && (x[i] === x[0] || x[i] === x[x.length - 1]);
      if (excess > dose * cure && excess > 0 && !isEnd) dose = excess / Math.max(cure, 0);
    }
    return dose;
  }

  /** The master has priced the knots, so a hinge gains where its sum exceeds the largest at a knot. */
  private bestKnots({ rightward, leftward }: HingeSums, knots: readonly number[]): number[] {
    const { x } = this.series;
    const starts = intervalStarts(this.series, knots);
    const entering: number[] = [];
    const atKnots = Array.from(starts, (start) => Math.min(start, x.length - 1));
    const [rightLevel, leftLevel] = [rightward, leftward].map((sums) =>
      atKnots.reduce((most, i) => Math.max(most, sums[i]), 0),
    );
    for (let k = 0; k + 1 < knots.length; k++) {
      let [best, greatest] = [-1, 0];
      for (let i = starts[k]; i < starts[k + 1]; i++) {
        const gain = Math.max(rightward[i] - rightLevel, leftward[i] - leftLevel);
        if (gain <= greatest || x[i] === knots[k] || x[i] === knots[k + 1]) continue;
        best = i;
        greatest = gain;
      }
      if (best >= 0) entering.push(x[best]);
    }
    return entering;
  }
}

function sumHinges(x: Float64Array, t: Float64Array): HingeSums {
  const rightward = new Float64Array(x.length);
  const leftward = new Float64Array(x.length);
  for (let i = 1, total = t[0]; i < x.length; total += t[i++])
    leftward[i] = leftward[i - 1] + total * (x[i] - x[i - 1]);
  for (let i = x.length - 2, total = t[i + 1]; i >= 0; total += t[i--]) {
    rightward[i] = rightward[i + 1] + total * (x[i + 1] - x[i]);
  }
  return { rightward, leftward };
}
