// Takes a positive definite Q, and gives a large diagonal D with Q − D still positive semidefinite. On Q scaled to a unit
// diagonal, Newton's method maximizes trace D + μ (log det (Q − D) + Σ log d) for a falling μ (Frangioni and Gentile
// 2007). For a covariance of a few factors plus specific risks, it recovers those risks.

/** The work grows with the cube of the size, so a larger matrix is left whole. */
const MOST_COLUMNS = 400;
const BARRIER = { first: 0.1, last: 1e-9, factor: 0.1, mostSteps: 12, centred: 0.5 };
/** A matrix with no more room than this on its unit diagonal counts as singular. */
const LEAST_ROOM = 1e-6;

type Dense = readonly Float64Array[];

/** D is zero outside the `wanted` positions. It is undefined if Q is singular or too large. */
export function separableDiagonal(matrix: Dense, wanted: readonly number[]): Float64Array | undefined {
  if (matrix.length > MOST_COLUMNS) return undefined;
  const scale = matrix.map((line, k) => line[k]);
  const unit = matrix.map((line, i) => line.map((entry, j) => entry / Math.sqrt(scale[i] * scale[j])));
  const factorLess = (d: readonly number[]): Dense | undefined => {
    const rest = unit.map((line) => line.slice());
    wanted.forEach((j, k) => (rest[j][j] -= d[k]));
    return d.every((entry) => entry > 0) ? cholesky(rest) : undefined;
  };
  let room = 1 / 2;
  while (room >= LEAST_ROOM && !factorLess(wanted.map(() => room))) room /= 4;
  let d = wanted.map(() => room / 2);
  let factor = room >= LEAST_ROOM ? factorLess(d) : undefined;
  if (!factor) return undefined;

  for (let mu = BARRIER.first * room; mu >= BARRIER.last; mu *= BARRIER.factor) {
    for (let count = 0, decrement = Infinity; count < BARRIER.mostSteps && decrement > BARRIER.centred; count++) {
      const current: Dense = factor;
      const inverse = wanted.map((j) =>
        solve(
          current,
          Float64Array.from(scale, (_, i) => Number(i === j)),
        ),
      );
      const gradient = Float64Array.from(wanted, (j, k) => 1 / mu - inverse[k][j] + 1 / d[k]);
      const curvature = cholesky(
        inverse.map((line, k) => Float64Array.from(wanted, (j, l) => line[j] ** 2 + (k === l ? 1 / d[k] ** 2 : 0))),
      );
      if (!curvature) break;
      const step = solve(curvature, gradient);
      decrement = step.reduce((total, entry, k) => total + entry * gradient[k], 0);
      // A step keeps clear of the boundary if one that is a fifth longer is still inside.
      const moved = (length: number): number[] => d.map((entry, k) => entry + length * step[k]);
      let length = 1;
      while (length > BARRIER.last && !factorLess(moved(1.2 * length))) length *= 0.6;
      const next = factorLess(moved(length));
      if (next) [d, factor] = [moved(length), next];
    }
  }
  const diagonal = new Float64Array(matrix.length);
  wanted.forEach((j, k) => (diagonal[j] = d[k] * scale[j]));
  return diagonal;
}

/** The lower factor, in place, or undefined if the matrix is not positive definite. */
function cholesky(matrix: Dense): Dense | undefined {
  for (const [i, line] of matrix.entries()) {
    for (let j = 0; j <= i; j++) {
      const other = matrix[j];
      let rest = line[j];
      for (let k = 0; k < j; k++) rest -= line[k] * other[k];
      line[j] = j < i ? rest / other[j] : Math.sqrt(rest);
    }
    if (!(line[i] > 0)) return undefined;
  }
  return matrix;
}

function solve(factor: Dense, right: Float64Array): Float64Array {
  const x = right.slice();
  for (let i = 0; i < x.length; i++) {
    const line = factor[i];
    for (let k = 0; k < i; k++) x[i] -= line[k] * x[k];
    x[i] /= line[i];
  }
  for (let i = x.length - 1; i >= 0; i--) {
    const line = factor[i];
    x[i] /= line[i];
    for (let k = 0; k < i; k++) x[k] -= line[k] * x[i];
  }
  return x;
}
