/** Compressed sparse columns: column j holds entries `starts[j]` up to `starts[j + 1]`, with no row twice. */
export interface SparseMatrix {
  /** The number of rows. */
  readonly rowCount: number;
  /** The number of columns. */
  readonly columnCount: number;
  /** Where each column's entries start, and then where the last one ends. */
  readonly starts: Int32Array;
  /** The row of each entry. */
  readonly rows: Int32Array;
  /** The value of each entry. */
  readonly values: Float64Array;
}

/** Collects a matrix column by column. */
export class MatrixBuilder {
  private readonly starts = [0];
  private readonly rows: number[] = [];
  private readonly values: number[] = [];

  constructor(private readonly rowCount: number) {}

  /** Adds an entry to the open column. Zeros are left out. */
  add(row: number, value: number): void {
    if (value === 0) return;
    this.rows.push(row);
    this.values.push(value);
  }

  endColumn(): void {
    this.starts.push(this.rows.length);
  }

  build(): SparseMatrix {
    return {
      rowCount: this.rowCount,
      columnCount: this.starts.length - 1,
      starts: new Int32Array(this.starts),
      rows: new Int32Array(this.rows),
      values: new Float64Array(this.values),
    };
  }
}

/** A x */
export function multiply(matrix: SparseMatrix, x: ArrayLike<number>): Float64Array {
  const { starts, rows, values } = matrix;
  const product = new Float64Array(matrix.rowCount);
  for (let j = 0; j < matrix.columnCount; j++) {
    for (let p = starts[j]; p < starts[j + 1]; p++) product[rows[p]] += values[p] * x[j];
  }
  return product;
}

/** Aᵀ y */
export function multiplyTransposed(matrix: SparseMatrix, y: ArrayLike<number>): Float64Array {
  const { starts, rows, values } = matrix;
  const product = new Float64Array(matrix.columnCount);
  for (let j = 0; j < matrix.columnCount; j++) {
    for (let p = starts[j]; p < starts[j + 1]; p++) product[j] += values[p] * y[rows[p]];
  }
  return product;
}

/** Aᵀ, with the entries of each column in increasing order. */
export function transpose(matrix: SparseMatrix): SparseMatrix {
  const { rowCount, columnCount } = matrix;
  const size = matrix.starts[columnCount];
  const starts = new Int32Array(rowCount + 1);
  for (let p = 0; p < size; p++) starts[matrix.rows[p] + 1]++;
  for (let i = 0; i < rowCount; i++) starts[i + 1] += starts[i];
  const next = starts.slice();
  const rows = new Int32Array(size);
  const values = new Float64Array(size);
  for (let j = 0; j < columnCount; j++) {
    for (let p = matrix.starts[j]; p < matrix.starts[j + 1]; p++) {
      const slot = next[matrix.rows[p]]++;
      rows[slot] = j;
      values[slot] = matrix.values[p];
    }
  }
  return { rowCount: columnCount, columnCount: rowCount, starts, rows, values };
}

/** The given columns, in the given order. */
export function selectColumns(matrix: SparseMatrix, columns: ArrayLike<number>): SparseMatrix {
  const starts = new Int32Array(columns.length + 1);
  for (let k = 0; k < columns.length; k++) {
    starts[k + 1] = starts[k] + matrix.starts[columns[k] + 1] - matrix.starts[columns[k]];
  }
  const rows = new Int32Array(starts[columns.length]);
  const values = new Float64Array(rows.length);
  for (let k = 0; k < columns.length; k++) {
    for (let from = matrix.starts[columns[k]], to = starts[k]; to < starts[k + 1]; from++, to++) {
      rows[to] = matrix.rows[from];
      values[to] = matrix.values[from];
    }
  }
  return { rowCount: matrix.rowCount, columnCount: columns.length, starts, rows, values };
}

/** The matrices side by side. */
export function joinColumns(...parts: [SparseMatrix, ...SparseMatrix[]]): SparseMatrix {
  const columnCount = parts.reduce((count, part) => count + part.columnCount, 0);
  const starts = new Int32Array(columnCount + 1);
  const rows = new Int32Array(parts.reduce((count, part) => count + part.starts[part.columnCount], 0));
  const values = new Float64Array(rows.length);
  let column = 0;
  for (const part of parts) {
    const offset = starts[column];
    for (let j = 1; j <= part.columnCount; j++) starts[++column] = offset + part.starts[j];
    rows.set(part.rows, offset);
    values.set(part.values, offset);
  }
  return { rowCount: parts[0].rowCount, columnCount, starts, rows, values };
}

/** The same entries in a matrix with at least as many rows and columns. */
export function enlarge(matrix: SparseMatrix, rowCount: number, columnCount: number): SparseMatrix {
  const starts = new Int32Array(columnCount + 1).fill(matrix.starts[matrix.columnCount]);
  starts.set(matrix.starts);
  return { ...matrix, rowCount, columnCount, starts };
}

/** The entries of `top` above those of `bottom`. */
export function joinRows(top: SparseMatrix, bottom: SparseMatrix): SparseMatrix {
  return transpose(joinColumns(transpose(top), transpose(bottom)));
}

/** One column for each of `rows`, holding `value` in that row. */
export function unitColumns(rowCount: number, rows: Int32Array, value: number): SparseMatrix {
  const starts = Int32Array.from({ length: rows.length + 1 }, (_, column) => column);
  return { rowCount, columnCount: rows.length, starts, rows, values: new Float64Array(rows.length).fill(value) };
}

export function forEachEntry(matrix: SparseMatrix, visit: (row: number, column: number, value: number) => void): void {
  const { starts, rows, values } = matrix;
  for (let j = 0; j < matrix.columnCount; j++) {
    for (let p = starts[j]; p < starts[j + 1]; p++) visit(rows[p], j, values[p]);
  }
}

/** diag(rowFactors) A diag(columnFactors). Passing the matrix's own values as `scaled` changes it in place. */
export function scaleMatrix(
  matrix: SparseMatrix,
  rowFactors: ArrayLike<number>,
  columnFactors: ArrayLike<number>,
  scaled: Float64Array = new Float64Array(matrix.values.length),
): SparseMatrix {
  const { starts, rows, values } = matrix;
  for (let j = 0; j < matrix.columnCount; j++) {
    for (let p = starts[j]; p < starts[j + 1]; p++) scaled[p] = rowFactors[rows[p]] * values[p] * columnFactors[j];
  }
  return { ...matrix, values: scaled };
}
