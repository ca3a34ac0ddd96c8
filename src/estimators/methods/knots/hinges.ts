// The pricing step of the knot method. It takes the multipliers t of a master, and gives the knots that would lower the
// loss. It also makes t feasible for the full dual (4), so that it proves a bound.
import { addMultiple, clamp, dot, total } from "../../../numeric/vectors.js";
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
  /** A strictly feasible dual point. A short step toward it makes nearly feasible multipliers feasible. */
  private readonly interior: Float64Array;
  private readonly interiorSums: HingeSums;
  private readonly sums: HingeSums;

  constructor(private readonly series: Series) {
    const { x, weights, leastSlope } = series;
    const vector = (): Float64Array => new Float64Array(x.length);
    this.sums = { rightward: vector(), leftward: vector() };
    this.interiorSums = { rightward: vector(), leftward: vector() };
    this.interior = vector();
    // The negative of a function in the interior of the recession cone of the shape.
    const [square, line] = this.allowsAllSlopes ? [-1, 0] : [0, leastSlope > -Infinity ? -1 : 1];
    let squares = 0;
    for (let i = 0; i < x.length; i++) {
      squares += weights[i] * x[i] * x[i];
      this.interior[i] = weights[i] * x[i] * (square * x[i] + line);
    }
    this.totalWeight = total(weights);
    this.meanX = dot(weights, x) / this.totalWeight;
    this.squaresX = squares - this.totalWeight * this.meanX ** 2;
    this.balance(this.interior);
    sumHinges(x, this.interior, this.interiorSums);
  }

  private get allowsAllSlopes(): boolean {
    return this.series.leastSlope === -Infinity && this.series.greatestSlope === Infinity;
  }

  /** Returns the knots that would gain. Also repairs the multipliers, in place, and returns their cost. */
  price(multipliers: Float64Array, knots: readonly number[]): { entering: number[]; cost: number } {
    const { series, sums, interior, interiorSums } = this;
    this.balance(multipliers);
    if (series.isLevel) return { entering: [], cost: 0 };
    sumHinges(series.x, multipliers, sums);
    const entering = this.bestKnots(sums, knots);
    const step = this.stepToFeasible(sums);
    addMultiple(multipliers, step, interior);
    const charge = (slope: number, side: keyof HingeSums): number =>
      Number.isFinite(slope) ? slope * largestSum(sums[side], step, interiorSums[side]) : 0;
    return { entering, cost: charge(series.greatestSlope, "rightward") - charge(series.leastSlope, "leftward") };
  }

  /** Removes Σ t, and also Σ t x if all slopes are allowed. */
  private balance(t: Float64Array): void {
    const { meanX } = this;
    const { x, weights } = this.series;
    let moment = 0;
    for (let i = 0; i < t.length; i++) moment += t[i] * (x[i] - meanX);
    const level = total(t) / this.totalWeight;
    const tilt = this.allowsAllSlopes ? moment / this.squaresX : 0;
    for (let i = 0; i < t.length; i++) t[i] -= weights[i] * (level + tilt * (x[i] - meanX));
  }

  /** The least multiple of `interior` to add, so that no sum that an infinite slope multiplies is positive. */
  private stepToFeasible(sums: HingeSums): number {
    const { x, leastSlope, greatestSlope } = this.series;
    const need = (side: keyof HingeSums, from: number, to: number): number =>
      leastStep(sums[side].subarray(from, to), this.interiorSums[side].subarray(from, to));
    if (leastSlope > -Infinity) return greatestSlope < Infinity ? 0 : need("rightward", 0, x.length);
    if (greatestSlope < Infinity) return need("leftward", 0, x.length);
    // The two sums are equal, and zero at both ends whatever round-off says.
    const turn = clamp(x.length >> 1, x.lastIndexOf(x[0]) + 1, x.indexOf(x[x.length - 1]));
    return Math.max(need("leftward", 0, turn), need("rightward", turn, x.length));
  }

  /**
   * The master has priced the knots, so a hinge gains where its sum exceeds the largest at a knot. Each interval
   * offers its best hinge, and the points halfway from there to its knots if they gain too, which saves rounds.
   */
  private bestKnots({ rightward, leftward }: HingeSums, knots: readonly number[]): number[] {
    const { x } = this.series;
    const starts = intervalStarts(this.series, knots);
    const atKnots = Array.from(starts, (start) => Math.min(start, x.length - 1));
    const [rightLevel, leftLevel] = [rightward, leftward].map((sums) =>
      atKnots.reduce((most, i) => Math.max(most, sums[i]), 0),
    );
    const entering = new Set<number>();
    for (let k = 0; k + 1 < knots.length; k++) {
      const [sums, level] = 2 * starts[k] < x.length ? [leftward, leftLevel] : [rightward, rightLevel];
      const best = argMax(sums, starts[k], starts[k + 1]);
      for (const i of [best, (starts[k] + best) >> 1, (best + starts[k + 1]) >> 1]) {
        if (sums[i] > level && x[i] > knots[k] && x[i] < knots[k + 1]) entering.add(x[i]);
      }
    }
    return [...entering];
  }
}

function sumHinges(x: Float64Array, t: Float64Array, { rightward, leftward }: HingeSums): void {
  let leftTotal = 0;
  let rightTotal = 0;
  for (let i = 1, j = x.length - 2; j >= 0; i++, j--) {
    leftTotal += t[i - 1];
    rightTotal += t[j + 1];
    leftward[i] = leftward[i - 1] + leftTotal * (x[i] - x[i - 1]);
    rightward[j] = rightward[j + 1] + rightTotal * (x[j + 1] - x[j]);
  }
}

function leastStep(sums: Float64Array, interiorSums: Float64Array): number {
  let step = 0;
  for (let i = 0; i < sums.length; i++) {
    if (sums[i] > 0 && sums[i] + step * interiorSums[i] > 0) step = sums[i] / Math.max(-interiorSums[i], 0);
  }
  return step;
}

function largestSum(sums: Float64Array, step: number, interiorSums: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < sums.length; i++) largest = Math.max(largest, sums[i] + step * interiorSums[i]);
  return largest;
}

function argMax(values: Float64Array, from: number, to: number): number {
  let best = from;
  for (let i = from + 1; i < to; i++) if (values[i] > values[best]) best = i;
  return best;
}
