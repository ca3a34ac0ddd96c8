// Takes a maximum of planes, and gives one of lower loss nearby. It is the least-squares partition algorithm of Magnani
// and Boyd (2009), with reweighting for other losses and a line search.
import type { Clock } from "../../numeric/clock.js";
import { selectRows } from "../../numeric/dense.js";
import { roughQuantile } from "../../numeric/sizes.js";
import { clamp, indicesWhere, rescale } from "../../numeric/vectors.js";
import { Deviance } from "../problem/deviance.js";
import { Loss } from "../problem/pieces.js";
import { totalLoss } from "../problem/regression.js";
import { CellFitter, type Ridge } from "./cell-fitter.js";
import { type CellPartition, partitionOf } from "./link.js";
import { type MaxAffine, planeCount } from "../problem/max-affine.js";
import { lossFor, type Sample } from "../problem/sample.js";

/** The line search keeps the step length within this range. */
const LENGTHS = { least: 1 / 20, most: 16 };
/** Reweighting divides by residuals. As y is near 1, any below this are round-off. */
const LEAST_RESIDUAL = 1e-15;
const MEDIAN_SAMPLE = 101;
/** Under a deviance, no row pulls its plane further than this in η, since some steps are taken untested. */
const LONGEST_STEP = 5;

/** A function with each row in the cell of its highest plane. `cost` is the total loss with the ridge. */
export interface DescentState extends CellPartition {
  readonly cost: number;
}

/** The settings of one run of the descent. */
export interface DescentSettings {
  readonly steps: number;
  /** A step that gains less than this share of the cost is the last. */
  readonly tolerance: number;
  /** A kink in the loss is smoothed over this share of the typical residual. */
  readonly smoothing: number;
}

export const ROUGH: readonly DescentSettings[] = [{ steps: 6, tolerance: 1e-3, smoothing: 0.1 }];
export const FINE: readonly DescentSettings[] = [1e-1, 1e-2, 1e-4].map((smoothing) => ({
  steps: 40,
  tolerance: 1e-6,
  smoothing,
}));

/**
 * Alternates between fitting a plane to each cell and assigning each row to its highest plane. It takes only steps that
 * lower the loss.
 */
export class Descent {
  readonly loss: Loss;
  /** Whether reweighting is exact, so that a step has the right length unless rows change cells. */
  private readonly isQuadratic: boolean;
  private readonly fitter: CellFitter;
  private readonly weights: Float64Array;

  constructor(
    readonly sample: Sample,
    readonly clock: Clock,
    private readonly ridge: Ridge = { strength: 0, center: new Float64Array(sample.x.width + 1) },
  ) {
    this.loss = lossFor(sample);
    this.fitter = new CellFitter(sample, ridge);
    this.weights = new Float64Array(sample.y.length);
    this.isQuadratic = this.loss.lower === -Infinity && this.loss.upper === Infinity;
  }

  /** Evaluates a function on the sample. Planes that are highest at no row are dropped. */
  stateOf(given: MaxAffine): DescentState {
    const { cells, residuals, linkDerivatives } = partitionOf(given, this.sample);
    const fitted = withoutIdlePlanes(given, cells);
    const { width, values } = fitted.planes;
    let penalty = 0;
    for (let p = 0; p < values.length; p++)
      if (p % width > 0) penalty += (values[p] - this.ridge.center[p % width]) ** 2;
    const loss = totalLoss({ weights: this.sample.weights, loss: this.loss }, residuals);
    return { fitted, cells, residuals, linkDerivatives, cost: loss + (this.ridge.strength * penalty) / 2 };
  }

  /** Fits the cells of any partition once, whether or not that gains. */
  refitCells(partition: CellPartition): DescentState {
    return this.move(partition.fitted, this.direction(partition, 1), 1);
  }

  /** Descends under each of the settings in turn, as far as the clock allows. */
  async descend(start: DescentState, efforts: readonly DescentSettings[]): Promise<DescentState> {
    let state = start;
    for (const effort of efforts) state = await this.iterate(state, effort);
    return state;
  }

  private async iterate(start: DescentState, { steps, tolerance, smoothing }: DescentSettings): Promise<DescentState> {
    let state = start;
    let length = 1;
    for (let step = 0; step < steps && !(await this.clock.shouldStop()); step++) {
      const direction = this.direction(state, smoothing);
      let next = this.move(state.fitted, direction, length);
      const isFirstTry = next.cost < state.cost;
      while (!(next.cost <= state.cost)) {
        length /= length > 1 ? 2 : 4;
        if (length < LENGTHS.least) return state;
        next = this.move(state.fitted, direction, length);
      }
      // Reweighting takes short steps near a kink, so a small gain means little while the steps still grow.
      const isGrowing = isFirstTry && length < (this.isQuadratic ? 1 : LENGTHS.most);
      const isLast = !isGrowing && state.cost - next.cost <= tolerance * state.cost;
      state = next;
      if (isLast) break;
      if (isGrowing) length *= 2;
    }
    return state;
  }

  private direction(partition: CellPartition, smoothing: number): MaxAffine {
    const { residuals } = partition;
    if (this.loss instanceof Deviance) {
      const { weights, steps } = this.loss.newtonRows(this.sample.weights, residuals, LONGEST_STEP);
      return this.fitter.step({ ...partition, residuals: steps }, rescale(weights, 2));
    }
    const floor = LEAST_RESIDUAL + (this.isQuadratic ? 0 : smoothing * typicalResidual(residuals));
    const { weights } = this;
    for (let i = 0; i < weights.length; i++) {
      const residual = residuals[i] > 0 ? Math.max(residuals[i], floor) : Math.min(residuals[i], -floor);
      weights[i] = (this.sample.weights[i] * this.loss.derivative(residual)) / residual;
    }
    return this.fitter.step(partition, weights);
  }

  private move({ planes, coefficients }: MaxAffine, direction: MaxAffine, length: number): DescentState {
    const { lower, upper } = this.fitter.bounds;
    const { width } = planes;
    const values = planes.values.slice();
    for (let p = 0; p < values.length; p++) {
      values[p] = clamp(values[p] + length * direction.planes.values[p], lower[p % width], upper[p % width]);
    }
    return this.stateOf({
      planes: { width, values },
      coefficients: coefficients.map((value, k) => value + length * direction.coefficients[k]),
    });
  }
}

/** The median size of the residuals, estimated from a few. */
export function typicalResidual(residuals: Float64Array): number {
  return roughQuantile(residuals.length, (i) => Math.abs(residuals[i]), 0.5, MEDIAN_SAMPLE);
}

/** Renumbers `cells` in place to match. */
function withoutIdlePlanes(fitted: MaxAffine, cells: Int32Array): MaxAffine {
  const index = new Int32Array(planeCount(fitted));
  for (let i = 0; i < cells.length; i++) index[cells[i]] = 1;
  if (!index.includes(0)) return fitted;
  const used = indicesWhere(index.length, (plane) => index[plane] > 0);
  used.forEach((plane, rank) => (index[plane] = rank));
  for (let i = 0; i < cells.length; i++) cells[i] = index[cells[i]];
  return { ...fitted, planes: selectRows(fitted.planes, used) };
}

/** A ridge toward an affine fit's slopes, as strong as `rows` pseudo-observations in each cell, at distance 1. */
export function ridgeAround({ pieces }: Sample, affine: CellPartition, rows: number): Ridge {
  const size = typicalResidual(affine.residuals) + LEAST_RESIDUAL;
  const curvature = (2 * new Loss(pieces).ofSize(size)) / size ** 2;
  const derivative = affine.linkDerivatives ? typicalResidual(affine.linkDerivatives) : 1;
  return { strength: rows * curvature * derivative ** 2, center: affine.fitted.planes.values };
}
