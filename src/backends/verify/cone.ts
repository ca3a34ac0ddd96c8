import { accurateProduct } from "../../numeric/compensated.js";
import { multiply, multiplyTransposed, scaleMatrix, type SparseMatrix } from "../../numeric/sparse.js";
import { clamp, dot, filled, maxNorm } from "../../numeric/vectors.js";
import { type Cone, withSubstitution } from "./substitution.js";
import { TOLERANCES } from "./tolerances.js";

/** Entries below these shares of the largest are taken for noise, one guess after another. */
const NOISE_LEVELS = [0, 1e-12, 1e-9, 1e-6];
/** A sum within this share of its terms was meant to be zero, and is held there. */
const NEARLY_ZERO = 1e-9;
/** An entry that a projection shrinks below this share was noise. */
const VANISHED = 1e-6;
/** A guess that misses the cone by more than this share of its largest sum is not worth projecting. */
const NEAR = 1e-4;
const PROJECTIONS = 8;
/** One projection takes at most so many steps, and on a large matrix visits at most so many entries. */
const MOST = { steps: 2000, entries: 5e7 };
/** The share of its gradient that one projection leaves. */
const REDUCTION = 1e-10;

interface ConePoint {
  readonly point: Float64Array;
  /** matrix × point, with zero for what is only rounding. */
  readonly product: Float64Array;
}

/** Points near a solver's guess that lie in the cone up to rounding. There may be none. */
export function* pointsOfCone(cone: Cone, guess: Float64Array): Generator<ConePoint> {
  const signed = guess.map((entry, j) => clamp(entry, cone.lower[j], cone.upper[j]));
  const largest = maxNorm(signed);
  if (guess.length !== cone.lower.length || !Number.isFinite(largest)) return;
  const starts = NOISE_LEVELS.map((level) => signed.map((entry) => (Math.abs(entry) > level * largest ? entry : 0)));
  const distinct = starts.filter((start, k) => start.some((entry, j) => entry !== (k > 0 ? starts[k - 1][j] : 0)));
  // Substitution costs one pass over the matrix, and a projection hundreds.
  for (const rounds of [0, PROJECTIONS]) {
    for (const start of distinct) {
      const found = project(cone, rounds === 0 ? withSubstitution(cone, start) : start, rounds);
      if (found) yield found;
    }
  }
}

/** Changes each entry by as small a share of itself as will bring the violated rows to zero. Units play no part. */
function project({ matrix, rowLower, rowUpper }: Cone, start: Float64Array, rounds: number): ConePoint | undefined {
  const isHeld = new Uint8Array(matrix.rowCount);
  let point = start;
  for (let round = 0, stalls = 0; ; round++) {
    const sums = accurateProduct(matrix, point);
    const shares = sums.sizes.map((size, i) => (size > 0 ? sums.at(i) / size : 0));
    const product = shares.map((share, i) => (Math.abs(share) <= TOLERANCES.certificate ? 0 : sums.at(i)));
    const holds = (i: number): boolean => rowLower[i] <= product[i] && product[i] <= rowUpper[i];
    if (product.every((_, i) => holds(i))) return { point, product };
    const miss = product.reduce((most, sum, i) => (holds(i) ? most : Math.max(most, Math.abs(sum))), 0);
    if (round === rounds || stalls === 2 || miss > NEAR * maxNorm(sums.sizes)) return undefined;

    shares.forEach((share, i) => {
      const isTight = Math.abs(share) <= NEARLY_ZERO && (rowLower[i] === 0 || rowUpper[i] === 0);
      if (isTight || !holds(i)) isHeld[i] = 1;
    });
    const weights = sums.sizes.map((size, i) => (isHeld[i] && size > 0 ? 1 / size : 0));
    const { x: cuts, hasConverged } = leastSquares(
      scaleMatrix(matrix, weights, point),
      shares.map((share, i) => share * isHeld[i]),
    );
    if (!hasConverged) stalls++;
    point = point.map((entry, j) => (1 - cuts[j] > VANISHED ? entry - entry * cuts[j] : 0));
  }
}

/** The shortest x that minimizes ‖matrix x − target‖, by conjugate gradients. */
function leastSquares(matrix: SparseMatrix, target: Float64Array): { x: Float64Array; hasConverged: boolean } {
  const [x, residual] = [filled(matrix.columnCount, 0), target.slice()];
  const direction = multiplyTransposed(matrix, residual);
  let steepness = dot(direction, direction);
  const goal = REDUCTION ** 2 * steepness;
  const steps = Math.min(MOST.steps, MOST.entries / matrix.values.length);
  for (let step = 0; step < steps && steepness > goal; step++) {
    const image = multiply(matrix, direction);
    const length = steepness / dot(image, image);
    for (let j = 0; j < x.length; j++) x[j] += length * direction[j];
    for (let i = 0; i < image.length; i++) residual[i] -= length * image[i];
    const gradient = multiplyTransposed(matrix, residual);
    const ratio = dot(gradient, gradient) / steepness;
    for (let j = 0; j < x.length; j++) direction[j] = gradient[j] + ratio * direction[j];
    steepness *= ratio;
  }
  return { x, hasConverged: !(steepness > goal) };
}
