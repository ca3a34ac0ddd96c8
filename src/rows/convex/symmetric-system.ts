import type { FormProduct } from "../../model/algebra/quadratic.js";
import { SparseLu } from "../../numeric/sparse-lu.js";
import { MatrixBuilder } from "../../numeric/sparse.js";
import { maxNorm } from "../../numeric/vectors.js";

/** A system of up to this many equations is kept dense, which is far faster for a covariance matrix. */
const DENSE_SIZE = 600;
/** A system is given up beyond these counts: of the entries added to it, and of the work of a sparse factorization. */
const MOST = { denseAdditions: 5e7, sparseAdditions: 3e6, work: 3e7 };
/** The few lines that are longer than this come last, and cause no more fill for their length. */
const LONG_LINE = 500;

/** A symmetric system of equations, collected entry by entry. */
export class SymmetricSystem {
  readonly right: Float64Array;
  private readonly dense: Float64Array[] | undefined;
  private readonly sparse: Map<number, number>[];
  private additions = 0;

  constructor(size: number) {
    this.right = new Float64Array(size);
    this.dense = size <= DENSE_SIZE ? Array.from({ length: size }, () => new Float64Array(size)) : undefined;
    this.sparse = Array.from({ length: this.dense ? 0 : size }, () => new Map<number, number>());
  }

  /** Adds to an entry and to its mirror image, and so twice to the diagonal. A negative index is passed over. */
  add(i: number, j: number, value: number): void {
    const { dense, sparse } = this;
    if (i < 0 || j < 0) return;
    if (dense) {
      dense[i][j] += value;
      dense[j][i] += value;
    } else {
      sparse[i].set(j, (sparse[i].get(j) ?? 0) + value);
      sparse[j].set(i, (sparse[j].get(i) ?? 0) + value);
    }
  }

  /** Adds a multiple of a product's second derivatives, with each column at its place. Returns false if there is no room. */
  addProduct(multiple: number, { weight, left, right }: FormProduct, places: Int32Array): boolean {
    for (let p = 0; p < left.columns.length; p++) {
      const [i, factor] = [places[left.columns[p]], multiple * weight * left.coefficients[p]];
      if (i < 0) continue;
      for (let q = 0; q < right.columns.length; q++)
        this.add(i, places[right.columns[q]], factor * right.coefficients[q]);
      this.additions += right.columns.length;
      if (this.additions > (this.dense ? MOST.denseAdditions : MOST.sparseAdditions)) return false;
    }
    return true;
  }

  /** Undefined if it is singular, or too large. It uses up the system. */
  solve(): Float64Array | undefined {
    const { dense, sparse, right } = this;
    if (dense) return eliminate(dense, right);
    if (sparse.reduce((work, { size }) => work + size * Math.min(size, LONG_LINE), 0) > MOST.work) return undefined;
    const builder = new MatrixBuilder(sparse.length);
    const units = new Float64Array(sparse.length);
    for (const [j, line] of sparse.entries()) {
      line.forEach((value, i) => {
        builder.add(i, value);
        units[j] = Math.max(units[j], Math.abs(value));
      });
      builder.endColumn();
    }
    return SparseLu.factor(builder.build(), units)?.solve(right);
  }
}

/** Gaussian elimination, in which entries compete as pivots in the units of their rows. */
function eliminate(lines: Float64Array[], right: Float64Array): Float64Array | undefined {
  const rows = lines.map((line, i) => ({ line, side: right[i], unit: maxNorm(line) }));
  for (let k = 0; k < rows.length; k++) {
    const sizeAt = (i: number): number => Math.abs(rows[i].line[k]) / rows[i].unit;
    let best = k;
    for (let i = k + 1; i < rows.length; i++) if (sizeAt(i) > sizeAt(best)) best = i;
    if (!(sizeAt(best) > 0)) return undefined;
    [rows[k], rows[best]] = [rows[best], rows[k]];
    const { line: pivot, side } = rows[k];
    for (let i = k + 1; i < rows.length; i++) {
      const { line } = rows[i];
      const multiple = line[k] / pivot[k];
      if (multiple === 0) continue;
      for (let j = k + 1; j < line.length; j++) line[j] -= multiple * pivot[j];
      rows[i].side -= multiple * side;
    }
  }
  const x = new Float64Array(rows.length);
  for (let k = rows.length - 1; k >= 0; k--) {
    const { line } = rows[k];
    let { side } = rows[k];
    for (let j = k + 1; j < x.length; j++) side -= line[j] * x[j];
    x[k] = side / line[k];
  }
  return x;
}
