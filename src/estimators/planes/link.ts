import { rowTimes } from "../../numeric/dense.js";
import { evaluateOn, highestPlanes, type MaxAffine } from "../problem/max-affine.js";
import type { Sample } from "../problem/sample.js";
import type { Standardized } from "../problem/standard/standardize.js";

/** The logarithm is exact down to this share of the least y. */
const FLOOR = 1e-2;

/** Under a multiplicative error, the loss is that of ln y − ln f − λᵀz. A height h stands for `offset` + `sign` · h. */
export interface LogLink {
  readonly offset: number;
  /** −1 where a concave function is fitted upside down. */
  readonly sign: number;
  /** Below this the logarithm is mirrored, so that a function that crosses zero has a large loss and not an infinite one. */
  readonly floor: number;
}

/** A sample whose error may be multiplicative. Its subsamples keep the link. */
export interface LinkedSample extends Sample {
  readonly link?: LogLink;
}

/** The link for data that was standardized column by column, with `y` as given. Its floor is above zero if all y are. */
export function logLinkOf({ sample, rows, yUnit }: Standardized, y: Float64Array): LogLink {
  const [sign, unit] = [Math.sign(yUnit), Math.abs(yUnit)];
  const least = rows.reduce((best, row, i) => (y[row] < y[rows[best]] ? i : best), 0);
  const size = y[rows[least]] / unit;
  const offset = sample.shape.throughOrigin ? 0 : size - sign * sample.y[least];
  return { offset, sign, floor: FLOOR * size };
}

/** A function, the plane that each row is to be fitted by, and the row's residual from that plane. */
export interface CellPartition {
  readonly fitted: MaxAffine;
  readonly cells: Int32Array;
  readonly residuals: Float64Array;
  /** Under a link: how fast each residual falls as the plane rises. Otherwise that is 1. */
  readonly linkDerivatives?: Float64Array;
}

/** Gives each row to its highest plane. */
export function partitionOf(fitted: MaxAffine, sample: LinkedSample): CellPartition {
  const { x, y, linear, link } = sample;
  if (!link) return { fitted, ...evaluateOn(fitted, sample) };
  const { offset, sign, floor } = link;
  const { cells, heights: residuals } = highestPlanes(fitted.planes, x);
  const linkDerivatives = new Float64Array(y.length);
  for (let i = 0; i < y.length; i++) {
    const value = offset + sign * residuals[i];
    linkDerivatives[i] = 1 / (value < floor ? 2 * floor - value : value);
    const ratio = (offset + sign * y[i]) / (value < floor ? floor * floor * linkDerivatives[i] : value);
    residuals[i] = sign * Math.log(ratio) - rowTimes(linear, i, fitted.coefficients);
  }
  return { fitted, cells, residuals, linkDerivatives };
}
