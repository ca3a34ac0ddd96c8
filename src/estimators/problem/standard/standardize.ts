// Takes the data, the loss and the shape, and gives an equivalent convex regression in units near 1, with the maps back
// to the data's units. Solvers' tolerances are absolute, so without this they accept wrong answers on data in very
// large or small units. See "Preparation" in docs/internals/algorithm.md.
import { UnsupportedError } from "../../../errors.js";
import { fromColumns, selectRows } from "../../../numeric/dense.js";
import { clippedRootMeanSquare, meanAbsolute } from "../../../numeric/sizes.js";
import { clamp, dot, filled, gather, indicesWhere, rescale, total } from "../../../numeric/vectors.js";
import type { Certificate } from "../../proof/certificate.js";
import type { Sizes } from "../../proof/gap.js";
import { positionsByCode } from "../levels.js";
import { lossOfData, type LossOptions } from "../loss.js";
import { type MaxAffine, planeCount } from "../max-affine.js";
import type { Observations } from "../observations.js";
import type { Loss } from "../pieces.js";
import type { Regression } from "../regression.js";
import { lossFor, lossOf, plainLoss, type Sample } from "../sample.js";
import { boundsSlopes, describeShape, type Shape, type ShapeOptions } from "../shape.js";
import { levelTerms, selectTermRows, type TermData } from "../term.js";
import { TERM_SIGNS, type TermColumn, termColumns, type TermOptions } from "../term-shape.js";
import { type Axes, columnOfAxis, findAxes, shrinkStretchedAxes, toColumnSlopes, whitened } from "./axes.js";
import { centerResponse, detrend } from "./response.js";
import { groupByLevel, groupDirections, type Grouping, groupReplicates } from "./sites.js";
import { type RestoredTerm, restoreTerm, takeColumn } from "./term-columns.js";
import type { Trend } from "./trend.js";

/** The envelope kernel keeps the d + 1 rows of a block in one 64-bit mask. */
const MAX_DIMENSION = 60;
/** Under a quadratic loss, outliers set the scale when they make y's root mean square this many times the typical. */
const OUTLIER_RATIO = 30;

/** Choices in how the data is restated. None of them changes which function fits best. */
export interface ScalingChoices {
  /** Whether outliers in y may set its scale. Default true. */
  readonly followOutliers?: boolean;
  /** Whether far rows of x influence its scale. */
  readonly followFarRows?: boolean;
  /** Only shifts and scales x and y, with no rotation or detrending: a search bounds and splits column by column. */
  readonly keepColumns?: boolean;
}

/** A function in the data's units. Each plane is given by its value at `center` and its slopes. */
interface RestoredFunction {
  readonly center: number[];
  readonly planes: { value: number; slopes: number[] }[];
  readonly coefficients: number[];
  readonly terms?: RestoredTerm[];
}

/** The sample sorted by x, with replicates at one site. */
interface Grouped {
  readonly regression: Regression;
  /** The data's row for each of the regression's observations, and one row for each site. */
  readonly rows: Int32Array;
  readonly siteRows: Int32Array;
}

export function standardize(
  data: Observations,
  options: LossOptions & ShapeOptions & TermOptions,
  scaling?: ScalingChoices,
): Standardized {
  const { x } = data.names;
  const { y, loss } = lossOfData(data, options);
  return new Standardized({ ...data, y }, loss, describeShape(options, x), scaling, termColumns(options, x));
}

/**
 * A fit's data restated so that solvers handle it well, and the way back. Rows of zero weight are left out, x is
 * reduced to its affine hull, y loses its trend and gets a robust scale of 1, and a concave fit is mirrored. Under
 * constant returns there is no intercept to absorb a shift, so nothing is centered. The columns of terms are taken out
 * of x, where they then count as constant.
 *
 * Local descent works on `sample` and the exact methods on `regression`. Both hold the same rows in the same units, so
 * a `MaxAffine` of one is one of the other.
 */
export class Standardized {
  readonly sample: Sample;
  /** The data's row for each of the sample's. */
  readonly rows: Int32Array;
  readonly axes: Axes;
  /** By the rows of the sample. */
  readonly terms: readonly TermData[];
  /** y = trend + yUnit · standardized y. Negative for a concave fit. */
  readonly yUnit: number;
  /** The mean loss in the data's units is this times the total standardized loss. */
  readonly lossUnit: number;
  readonly sizes: Sizes;
  /** Whether outliers, rather than the typical row, would set the scale of the loss. */
  readonly hasOutliers: boolean;
  private readonly coordinates: readonly Float64Array[];
  private readonly linearAxes: Axes;
  private readonly trend: Trend;
  private readonly totalWeight: number;
  #grouped: Grouped | undefined;

  constructor(
    private readonly data: Omit<Observations, "names">,
    loss: Loss,
    private readonly shape: Shape,
    { followOutliers = true, followFarRows = false, keepColumns = false }: ScalingChoices = {},
    private readonly termColumns: readonly TermColumn[] = [],
  ) {
    const rows = (this.rows = indicesWhere(data.y.length, (i) => data.weights[i] > 0));
    const count = rows.length;
    const x = selectRows(data.x, rows);
    this.terms = termColumns.map(({ index, shape: name }) => {
      const { curvature, direction } = TERM_SIGNS[name];
      return { curvature: shape.sign * curvature, direction: shape.sign * direction, z: takeColumn(x, index) };
    });
    // Bounds on partial slopes tie the problem to the columns' own axes.
    const found = findAxes(x, count, keepColumns || boundsSlopes(shape) ? "columns" : "principal", shape.throughOrigin);
    const axes = (this.axes = followFarRows ? shrinkStretchedAxes(found) : found);
    // Data at a single point still gets one coordinate.
    this.coordinates = axes.coordinates.length > 0 ? axes.coordinates : [new Float64Array(count)];
    const linearAxes = whitened(findAxes(selectRows(data.linear, rows), count, "principal", shape.throughOrigin));
    this.linearAxes = linearAxes;

    const given = gather(data.y, rows);
    const weights = gather(data.weights, rows);
    this.totalWeight = total(weights);
    rescale(weights, count / this.totalWeight);
    const response = keepColumns ? centerResponse(given, shape) : detrend(given, { x, axes, linearAxes }, shape);
    const [y, typical] = [response.values, loss.naturalScale ?? response.typical];
    this.trend = response.trend;
    const overall = clippedRootMeanSquare(y, loss.quadraticRange);
    this.hasOutliers = overall > OUTLIER_RATIO * typical;
    const scale = this.hasOutliers && followOutliers ? overall : typical;
    this.yUnit = shape.sign * scale;
    this.lossUnit = loss.ofSize(scale) / count;
    this.sizes = { typical: typical / scale, magnitude: meanAbsolute(given, weights) / scale };
    this.sample = {
      x: fromColumns(this.coordinates),
      linear: fromColumns(linearAxes.coordinates),
      y: rescale(y, 1 / this.yUnit),
      weights,
      ...plainLoss(loss.select(rows).inUnits(this.yUnit, loss.ofSize(scale))),
      shape: this.standardShape(),
    };
  }

  /** Made on first use, since only the exact methods need the sorting. Throws if x has too many dimensions for them. */
  get grouped(): Grouped {
    return (this.#grouped ??= this.group());
  }

  /** The choices that would give this data other units than the default ones. */
  get otherScalings(): ScalingChoices[] {
    return [
      ...(this.hasOutliers ? [{ followOutliers: false }] : []),
      ...(this.axes.hasFarRows ? [{ followFarRows: true }] : []),
    ];
  }

  get regression(): Regression {
    return this.grouped.regression;
  }

  /** The mean loss, in the data's units, of residuals on the sample or on a part of it. */
  meanLoss(residuals: Float64Array, sample = this.sample): number {
    return (this.lossUnit * this.rows.length * lossOf(sample, residuals)) / total(sample.weights);
  }

  /** The standardized residuals at some rows of the data, from a function's heights at all of them. */
  residualsAt(heights: readonly number[], rows: Int32Array): Float64Array {
    const residuals = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) residuals[i] = this.data.y[rows[i]] - heights[rows[i]];
    return rescale(residuals, 1 / this.yUnit);
  }

  /** The slopes, in standardized units, of a plane that is level in the data's units. */
  get levelSlopes(): Float64Array {
    const slopes = new Float64Array(this.coordinates.length);
    this.trend.slopes
      .subarray(this.linearAxes.directions.length)
      .forEach((slope, k) => (slopes[k] = -slope / this.yUnit));
    return slopes;
  }

  /** The coefficients of the linear terms in the data's units. */
  restoreCoefficients(found: Float64Array): number[] {
    const alongAxes = found.map((value, k) => this.yUnit * value + (this.trend.slopes.at(k) ?? 0));
    return toColumnSlopes(this.linearAxes, alongAxes);
  }

  restoreFunction(found: MaxAffine): RestoredFunction {
    const { yUnit, trend, levelSlopes, shape } = this;
    const coefficients = this.restoreCoefficients(found.coefficients);
    const centred = this.terms.map((term, k) => restoreTerm(term, found.curves?.[k], this.sample.weights, yUnit));
    const terms = this.termColumns.map(({ column, shape }, k) => ({
      column,
      shape,
      knots: centred[k].knots,
      heights: centred[k].heights,
    }));
    const intercept =
      trend.intercept - dot(coefficients, this.linearAxes.center) + total(centred.map(({ mean }) => mean));
    const { width, values } = found.planes;
    const axisSlopes = new Float64Array(levelSlopes.length);
    const planes = Array.from({ length: planeCount(found) }, (_, index) => {
      for (let k = 0; k < axisSlopes.length; k++)
        axisSlopes[k] = yUnit * (values[index * width + k + 1] - levelSlopes[k]);
      const slopes = toColumnSlopes(this.axes, axisSlopes);
      // Adding 0 turns −0 into 0.
      for (let k = 0; k < slopes.length; k++) slopes[k] = clamp(slopes[k], shape.lower[k], shape.upper[k]) + 0;
      return { value: intercept + yUnit * values[index * width] + 0, slopes };
    });
    return { center: [...this.axes.center], planes, coefficients, ...(terms.length > 0 && { terms }) };
  }

  /** The certificate by the data's rows, in its units. */
  restoreCertificate({ multipliers: t, flows }: Certificate): Certificate {
    const { rows } = this.grouped;
    const unit = (this.lossUnit * this.totalWeight) / this.yUnit;
    const multipliers = new Float64Array(this.data.y.length);
    for (let i = 0; i < rows.length; i++) multipliers[rows[i]] = unit * t[i];
    if (!flows) return { multipliers };

    const { site, siteCount, multiples } = this.regression;
    // The observation that stands for each site is its first.
    const first = new Int32Array(siteCount);
    for (let i = site.length - 1; i >= 0; i--) first[site[i]] = i;
    const most = flows.amount.length + site.length - siteCount;
    const [from, to, amount] = [new Int32Array(most), new Int32Array(most), new Float64Array(most)];
    let count = 0;
    const send = (source: number, target: number, flow: number): void => {
      // A flow to the origin follows from the others and t, so it is left out.
      if (source === target || flow === 0) return;
      from[count] = rows[source];
      to[count] = rows[target];
      amount[count++] = (flow / (multiples?.[target] ?? 1)) * Math.abs(unit);
    };
    for (let k = 0; k < flows.amount.length; k++) send(first[flows.from[k]], first[flows.to[k]], flows.amount[k]);
    // A replicate passes its multiplier on to the row that stands for its site.
    for (let i = 0; i < t.length; i++) {
      const flow = t[i] * (multiples?.[i] ?? 1);
      if (flow > 0) send(i, first[site[i]], flow);
      else send(first[site[i]], i, -flow);
    }
    return {
      multipliers,
      flows: { from: from.slice(0, count), to: to.slice(0, count), amount: amount.slice(0, count) },
    };
  }

  private group(): Grouped {
    const { coordinates, rows } = this;
    const { y, weights, linear, shape } = this.sample;
    if (coordinates.length > MAX_DIMENSION) {
      throw new UnsupportedError(`x has ${coordinates.length} dimensions, above the limit of ${MAX_DIMENSION}`);
    }
    const sitesOf = (part: (values: Float64Array) => Float64Array): Grouping => {
      const [points, ties] = [coordinates.map(part), this.terms.at(0)?.z];
      const [{ length }] = points;
      return shape.throughOrigin
        ? groupDirections(points, length)
        : groupReplicates(points, length, ties && part(ties));
    };
    const { by } = this.data;
    const levels = by && positionsByCode(gather(by.codes, rows), by.levels.length);
    const { order, firsts, ...sites } = levels
      ? groupByLevel(levels, (points) => sitesOf((values) => gather(values, points)))
      : sitesOf((values) => values);
    const terms = levelTerms(selectTermRows(this.terms, order), linear.width);
    const sorted = { y: gather(y, order), weights: gather(weights, order), linear: selectRows(linear, order) };
    return {
      regression: { ...sites, ...sorted, terms, loss: lossFor(this.sample).select(order), shape },
      rows: order.map((i) => rows[i]),
      siteRows: firsts.map((i) => rows[i]),
    };
  }

  private standardShape(): Shape {
    const level = this.levelSlopes;
    const [lower, upper] = [filled(level.length, -Infinity), filled(level.length, Infinity)];
    const sides = [this.shape.lower, this.shape.upper];
    for (const [k, direction] of boundsSlopes(this.shape) ? this.axes.directions.entries() : []) {
      const column = columnOfAxis(direction);
      const ends = sides.map((side) => side[column] / direction[column] / this.yUnit + level[k]);
      lower[k] = Math.min(...ends);
      upper[k] = Math.max(...ends);
    }
    return { ...this.shape, sign: 1, lower, upper };
  }
}
