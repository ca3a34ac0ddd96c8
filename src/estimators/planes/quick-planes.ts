// Takes a sample, and gives a good maximum of a few planes in one greedy pass: first by random splits, and then by the
// best hinge in each cell. It is the fallback of a stopped exact fit.
import type { Clock } from "../../numeric/clock.js";
import { fromRows, rowOf, rowTimes } from "../../numeric/dense.js";
import { Random } from "../../numeric/random.js";
import { meanAbsolute } from "../../numeric/sizes.js";
import { clamp, indicesWhere } from "../../numeric/vectors.js";
import { highestPlanes, type MaxAffine, planeCount } from "../problem/max-affine.js";
import { type Sample, thinned } from "../problem/sample.js";
import { planeBounds } from "../problem/shape.js";
import { fitAffine } from "./affine.js";
import { TIE_BREAK } from "./best-planes.js";
import { bestSplit } from "./best-split.js";
import { Descent, type DescentSettings, ridgeAround } from "./descent.js";
import { grow } from "./growth.js";

/** Random splits give the first planes, on few rows. */
const FIRST = { rows: 2000, planes: 8, tries: 2 };
/** Then each of some passes bends every plane where it gains most. */
const BENDING = { rows: 10_000, passes: 6 };
const MOST_PLANES = 20;
/** A cell is split along an axis, or along one of so many random directions. */
const RANDOM_DIRECTIONS = 8;
/** The shares of the estimated bend that are tried, in turn. */
const LENGTHS = [1, 0.3, 0.1];
const AFTER_SPLIT: readonly DescentSettings[] = [{ steps: 6, tolerance: 1e-6, smoothing: 0.1 }];
const AT_LAST: readonly DescentSettings[] = [{ steps: 20, tolerance: 1e-6, smoothing: 3e-2 }];
/** Steps are damped as by this many more rows in each cell. */
const DAMPING_ROWS = 1;
/** The last descent works on at most so many. */
const LAST_ROWS = 50_000;

/** A good maximum of a few planes in little time. It is one greedy pass, and if stopped gives what it has. */
export async function growPlanes(sample: Sample, clock: Clock): Promise<{ fitted: MaxAffine; loss: number }> {
  const random = new Random(0);
  const first = thinned(sample, FIRST.rows);
  const affine = await fitAffine(first);
  const ridge = ridgeAround(sample, affine, TIE_BREAK);
  const growing = new Descent(first, clock, ridge);
  const sizes = { from: 1, to: FIRST.planes, tries: FIRST.tries };
  let { fitted } = await grow(growing, growing.stateOf(affine.fitted), sizes, random);
  const damped = { ...ridge, damping: ridgeAround(sample, affine, DAMPING_ROWS).strength };
  const descent = new Descent(thinned(sample, BENDING.rows), clock, damped);
  for (let pass = 0; pass < BENDING.passes && !clock.expired; pass++) {
    const bent = descent.stateOf(bendCells(descent, fitted, random));
    // Refitting all cells may raise the loss at first, but it escapes points where the descent would stall.
    const after = await descent.descend(descent.refitCells(bent), AFTER_SPLIT);
    ({ fitted } = after.cost < bent.cost ? after : await descent.descend(bent, AFTER_SPLIT));
  }
  const settling = new Descent(thinned(sample, LAST_ROWS), clock, damped);
  const last = await settling.descend(settling.stateOf(fitted), AT_LAST);
  const { cost } = new Descent(sample, clock).stateOf(last.fitted);
  return { fitted: last.fitted, loss: cost };
}

/** Bends each cell's plane upward at its best split, the most promising first, as far as that lowers the loss. */
function bendCells(descent: Descent, fitted: MaxAffine, random: Random): MaxAffine {
  const { sample, loss } = descent;
  const { x, linear, y, weights } = sample;
  const { cells, heights } = highestPlanes(fitted.planes, x);
  const residuals = heights.map((height, i) => y[i] - height - rowTimes(linear, i, fitted.coefficients));
  const gradients = residuals.map((residual, i) => weights[i] * loss.derivative(residual, i));
  const planes = Array.from({ length: planeCount(fitted) }, (_, cell) => rowOf(fitted.planes, cell));
  const along = (entry: (axis: number) => number): number[] => Array.from({ length: x.width }, (_, k) => entry(k));
  const axes = Array.from({ length: x.width }, (_, axis) => along((k) => Number(k === axis)));
  const splits = planes.map((plane, cell) => {
    const members = indicesWhere(cells.length, (row) => cells[row] === cell);
    const directions = [...axes, ...Array.from({ length: RANDOM_DIRECTIONS }, () => along(() => random.normal()))];
    const tried = directions.map((direction) => bestSplit(x, gradients, members, direction));
    return { plane, ...tried.reduce((a, b) => (b.gain > a.gain ? b : a)) };
  });

  const { lower, upper } = planeBounds(sample.shape);
  // In standardized units a deviance has the mean curvature of a square.
  const residualPerGradient = sample.deviance
    ? 1 / 2
    : meanAbsolute(residuals, weights) / meanAbsolute(gradients, weights);
  const rises = new Float64Array(cells.length);
  /** How much the loss falls if a plane is added. It leaves in `rises` how far that raises each row. */
  function gainOf(plane: Float64Array): number {
    const slopes = plane.subarray(1);
    let gain = 0;
    for (let i = 0; i < rises.length; i++) {
      rises[i] = Math.max(0, plane[0] + rowTimes(x, i, slopes) - heights[i]);
      if (rises[i] > 0) gain += weights[i] * (loss.value(residuals[i], i) - loss.value(residuals[i] - rises[i], i));
    }
    return gain;
  }
  for (const { plane, direction, threshold, slope } of splits.sort((a, b) => b.gain - a.gain)) {
    if (slope === 0 || planes.length === MOST_PLANES) break;
    const hinge = [-threshold, ...direction];
    const bent = LENGTHS.map((length) =>
      plane.map((entry, k) => clamp(entry + length * residualPerGradient * slope * hinge[k], lower[k], upper[k])),
    ).find((candidate) => gainOf(candidate) > 0);
    if (!bent) continue;
    planes.push(bent);
    for (let i = 0; i < rises.length; i++) {
      heights[i] += rises[i];
      residuals[i] -= rises[i];
    }
  }
  return { ...fitted, planes: fromRows(planes) };
}
