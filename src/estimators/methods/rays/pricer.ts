import type { Column, Pricing } from "../../../decomp/loop/roles.js";
import { addConstant, concat, indicesWhere } from "../../../numeric/vectors.js";
import { residualsOf, totalLoss } from "../../problem/regression.js";
import type { Envelope, Facets, Surface } from "../envelope/envelope.js";
import type { Task } from "../method.js";

/** Smaller weights in a convex combination are round-off. */
const LEAST_WEIGHT = 1e-13;
/** How exactly a ray must write its site as a combination of others, in standardized coordinates. */
const BLOCK_TOLERANCE = 2e-10;
/** A site this close to the envelope, relative to its height, is on it. */
const ON_ENVELOPE = 1e-13;
/** A ray's depth is divided by the size of its cell to this power. */
const LOCALITY = 0.8;
/** Steps of the search for the best vertical shift of an envelope. */
const SHIFT_STEPS = 8;
const SITES_PER_SLICE = 4096;

/** A fit, with its linear coefficients, total loss, and scale for the gap. */
interface Candidate {
  /** Absent for the trend, which is level in standardized units. */
  readonly surface?: Surface;
  readonly coefficients: Float64Array;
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

  constructor(
    private readonly task: Task,
    private readonly envelope: Envelope,
  ) {
    const { linear, y } = task.regression;
    const coefficients = new Float64Array(linear.width);
    this.best = { coefficients, loss: totalLoss(task.regression, y), scale: task.measure.scale(y) };
  }

  async price(duals: Float64Array): Promise<Pricing<Column>> {
    const { envelope } = this;
    const { regression, measure, clock } = this.task;
    const heights = duals.slice(0, regression.siteCount);
    const coefficients = duals.slice(regression.siteCount);
    let isComplete = true;
    const lowered = await envelope.withHelpers(async () => {
      const whole = await envelope.evaluate(heights);
      for (const level of envelope.local) isComplete &&= whole !== undefined && (await envelope.update(level));
      return whole;
    });
    if (!lowered) return { columns: [], bound: -Infinity, duals };
    const rays: Column[] = [];
    isComplete &&= await clock.inSlices(envelope.pointCount, SITES_PER_SLICE, (from, to) =>
      this.addRays(rays, from, to),
    );
    const columns = isComplete ? rays.concat(this.floorRays(heights)) : [];

    // An envelope lies under its heights, so it fits better once it is raised.
    const residuals = residualsOf(regression, lowered, coefficients);
    const shift = regression.shape.throughOrigin ? 0 : this.bestShift(residuals, heights, lowered);
    addConstant(residuals, -shift);
    addConstant(lowered, shift);
    const loss = totalLoss(regression, residuals);
    if (loss < this.best.loss)
      this.best = { surface: envelope.capture(shift), coefficients, loss, scale: measure.scale(residuals) };
    return { columns, bound: -loss, duals: concat(lowered, coefficients) };
  }

  /**
   * One ray for each site above the envelope. The deepest rays all end in the same few low sites, which teaches the
   * master little and fills its factor. So a ray within a cell of neighbours is preferred unless it is far shallower.
   */
  private addRays(columns: Column[], from: number, to: number): void {
    const { heights, size, whole, local } = this.envelope;
    const levels = [...local, whole];
    const discounts = levels.map(({ cellSize }) => cellSize ** -LOCALITY);
    for (let site = from; site < to; site++) {
      let best: Facets | undefined;
      for (let level = 0, bestScore = 0; level < levels.length; level++) {
        const depth = heights[site] - levels[level].planes[site * size] - ON_ENVELOPE * (1 + Math.abs(heights[site]));
        if (depth * discounts[level] <= bestScore || !this.isBalanced(levels[level], site)) continue;
        bestScore = depth * discounts[level];
        best = levels[level];
      }
      if (best) columns.push(this.ray(best, site));
    }
  }

  /** The rays that hold up heights which lie below every allowed plane through the origin. */
  private floorRays(heights: Float64Array): Column[] {
    const { floors } = this.envelope;
    const sunk = indicesWhere(floors.length, (site) => heights[site] < floors[site]);
    return Array.from(sunk, (site) => ({ key: -1 - site, cost: -floors[site], rows: [site], values: [-1] }));
  }

  /** Whether a site's weights satisfy its block's rows. A ray that does not would mislead the master. */
  private isBalanced({ supports, weights }: Facets, site: number): boolean {
    const { size, points, pointCount, origin } = this.envelope;
    const width = size - 1;
    // What the site holds of itself is no part of the ray, and the master may multiply the rest by any weight.
    let length = 0;
    for (let p = site * size; p < (site + 1) * size; p++) if (supports[p] !== site) length += Math.abs(weights[p]);
    const tolerance = BLOCK_TOLERANCE * Math.min(1, length);
    for (let k = 0; k < width; k++) {
      let moment = 0;
      for (let p = site * size; p < (site + 1) * size; p++) {
        const support = supports[p];
        if (weights[p] <= LEAST_WEIGHT && support !== origin) continue;
        if (support < pointCount) moment += weights[p] * (points[support * width + k] - points[site * width + k]);
        else if (support === pointCount + k) moment += weights[p];
        else if (support === pointCount + width + k) moment -= weights[p];
      }
      if (!(Math.abs(moment) <= tolerance)) return false;
    }
    return true;
  }

  /** The site comes first among the rows of its ray. */
  private ray({ supports, weights }: Facets, site: number): Column {
    const { size, slopeCosts, pointCount, origin } = this.envelope;
    const rows = [site];
    const values = [1];
    let cost = 0;
    let toOrigin = 0;
    // The key packs the site with an order-free hash of its supports.
    let hash = 0;
    for (let p = site * size; p < (site + 1) * size; p++) {
      const support = supports[p];
      if (support === origin) toOrigin = weights[p];
      if (support === origin || weights[p] <= LEAST_WEIGHT || support >= pointCount + slopeCosts.length) continue;
      hash = (hash + scramble(support + 1)) >>> 0;
      if (support >= pointCount) {
        cost += weights[p] * slopeCosts[support - pointCount];
      } else if (support !== site) {
        rows.push(support);
        values.push(-weights[p]);
      }
    }
    const key = hash * pointCount + site;
    if (site === origin) return { key, cost, rows: rows.slice(1), values: values.slice(1) };
    // Summing the weights again makes the column exactly blind to a constant.
    values[0] = 1 - values.reduce((total, value) => total + value) + toOrigin;
    // Copies have no room to spare, and a master holds very many.
    return { key, cost, rows: rows.slice(), values: values.slice() };
  }

  /** Bisects on the derivative of the loss, between no shift and a few times the mean drop to the envelope. */
  private bestShift(residuals: Float64Array, heights: Float64Array, lowered: Float64Array): number {
    const { weights, loss } = this.task.regression;
    let low = 0;
    let high = 0;
    for (let site = 0; site < heights.length; site++) high += (2 * (heights[site] - lowered[site])) / heights.length;
    for (let step = 0; step < SHIFT_STEPS; step++) {
      const middle = (low + high) / 2;
      let pull = 0;
      for (let i = 0; i < residuals.length; i++) pull += weights[i] * loss.derivative(residuals[i] - middle);
      if (pull > 0) low = middle;
      else high = middle;
    }
    return low;
  }
}

function scramble(value: number): number {
  const once = Math.imul(value, 0x9e3779b1);
  const twice = Math.imul(once ^ (once >>> 15), 0x85ebca6b);
  return (twice ^ (twice >>> 13)) >>> 0;
}
