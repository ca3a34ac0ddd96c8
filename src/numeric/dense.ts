/** A dense table of numbers, stored row after row. */
export interface Matrix {
  readonly width: number;
  readonly values: Float64Array;
}

export function rowOf({ width, values }: Matrix, row: number): Float64Array {
  return values.subarray(row * width, (row + 1) * width);
}

export function selectRows({ width, values }: Matrix, rows: ArrayLike<number>): Matrix {
  const selected = new Float64Array(rows.length * width);
  for (let i = 0; i < rows.length; i++) {
    for (let k = 0; k < width; k++) selected[i * width + k] = values[rows[i] * width + k];
  }
  return { width, values: selected };
}

/** The product of one row with a vector. */
export function rowTimes({ width, values }: Matrix, row: number, vector: ArrayLike<number>): number {
  let total = 0;
  for (let k = 0; k < width; k++) total += values[row * width + k] * vector[k];
  return total;
}

/** Takes at least one row. */
export function fromRows(rows: readonly ArrayLike<number>[]): Matrix {
  const width = rows[0].length;
  const values = new Float64Array(rows.length * width);
  rows.forEach((row, i) => values.set(row, i * width));
  return { width, values };
}

export function fromColumns(columns: readonly Float64Array[]): Matrix {
  const width = columns.length;
  const values = new Float64Array(width * (columns.at(0)?.length ?? 0));
  columns.forEach((column, k) => {
    for (let i = 0; i < column.length; i++) values[i * width + k] = column[i];
  });
  return { width, values };
}
