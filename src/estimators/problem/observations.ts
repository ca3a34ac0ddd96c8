import * as t from "io-ts";
import { InputError } from "../../errors.js";
import { fromColumns, type Matrix, selectRows } from "../../numeric/dense.js";
import { filled, gather } from "../../numeric/vectors.js";
import { objectWith, strings } from "../../schema/codecs.js";
import { optional, record } from "../../schema/record.js";
import { ENCODINGS } from "./encodings.js";
import { type Level, readGroups, type RowGroups } from "./levels.js";

/** Squares and sums of larger numbers would overflow. */
const LARGEST_VALUE = 1e150;

/** One array of numbers for each observation, or one number each where there is a single column. */
export type Rows = readonly ArrayLike<number>[] | ArrayLike<number>;

/**
 * The rows to fit. Replicated rows, and constant or collinear columns, need no preparation. Under the logistic loss,
 * `Response` may include booleans.
 */
export interface Data<Response extends number | boolean = number> {
  /** The predictors: an array for each row, or a number for each row if there is one predictor. */
  readonly x: Rows;
  /** The response in each row. */
  readonly y: ArrayLike<Response>;
  /** Column names, for messages, `monotone` and saved fits. They default to x1, x2, …, y and z1, z2, … */
  readonly names?: Partial<ColumnNames>;
}

export const COLUMN_OPTIONS = t.partial({
  /** One weight ≥ 0 for each row. A row of weight 0 is only predicted. */
  weights: objectWith<ArrayLike<number>>("an array with one number a row", "length"),
  /**
   * Under the Poisson loss: the time or size over which each row was counted. The fit is then of the mean for an
   * exposure of 1. A row with an exposure of 0 must have a count of 0, and gets no weight.
   */
  exposure: objectWith<ArrayLike<number>>("an array with one number a row", "length"),
  /** Columns z that enter as f(x) + coefficientsᵀz. */
  linear: objectWith<Rows>("an array with one entry a row", "length"),
  /**
   * A level for each row. Each level gets its own f and terms, and the linear terms stay shared. The result's `levels`
   * lists them, and `level(name)` gives the function of one.
   */
  by: objectWith<ArrayLike<Level>>("an array with one level a row", "length"),
});

export const COLUMN_NAMES = record({
  /** The predictors. */
  x: strings,
  /** The response. */
  y: t.string,
  /** The linear terms. A category has one for each level but the first, such as "region=North". */
  linear: strings,
  /** The column of the weights, if the rows had any. */
  weights: optional(t.string),
  /** The column of the exposures, if the rows had any. */
  exposure: optional(t.string),
  /** The column whose levels each have their own function, if the rows had levels. */
  by: optional(t.string),
  /** For the columns that `selectData` did not take as they are. */
  encodings: optional(ENCODINGS),
});

/** What a fit calls its columns. */
export interface ColumnNames extends t.TypeOf<typeof COLUMN_NAMES> {}

/** Checked data in typed arrays. */
export interface Observations {
  readonly names: ColumnNames;
  readonly x: Matrix;
  readonly linear: Matrix;
  readonly y: Float64Array;
  readonly weights: Float64Array;
  readonly by?: RowGroups;
  /** Under a deviance: what each row adds to the fitted η, such as the logarithm of its exposure. */
  readonly offset?: Float64Array;
}

/** Copies the user's data, and throws an InputError that names the row and column of the first fault. */
export function readObservations(data: Data<number | boolean>, options: t.TypeOf<typeof COLUMN_OPTIONS>): Observations {
  if (!isArrayLike(data?.x) || !isArrayLike(data.y))
    throw new InputError("the data must be an object with arrays x and y");
  const extra = Object.keys(data).find((key) => Object.hasOwn(COLUMN_OPTIONS.props, key));
  if (extra) throw new InputError(`${extra} belongs in the options, not in the data`);
  const count = data.y.length;
  if (count === 0) throw new InputError("the data has no rows");

  const names = {
    x: nameColumns(data.x, data.names?.x, "x"),
    y: data.names?.y ?? "y",
    linear: nameColumns(options.linear ?? [], data.names?.linear, "linear"),
    ...(options.weights && { weights: data.names?.weights ?? "weights" }),
    ...(options.exposure && { exposure: data.names?.exposure ?? "exposure" }),
    ...(options.by && { by: data.names?.by ?? "group" }),
    ...(data.names?.encodings && { encodings: structuredClone(data.names.encodings) }),
  };
  const all = [...names.x, ...names.linear];
  const repeated = all.find((name, k) => all.indexOf(name) !== k);
  if (repeated !== undefined) throw new InputError(`two columns are named "${repeated}"`);

  const x = readMatrix(data.x, "x", names.x, count);
  if (x.width === 0) throw new InputError("x has no columns");
  const observations = {
    names,
    x,
    y: readMatrix(asNumbers(data.y), "y", [names.y], count).values,
    linear: options.linear ? readMatrix(options.linear, "linear", names.linear, count) : fromColumns([]),
    weights: options.weights ? readWeights(options.weights, count) : filled(count, 1),
    ...(options.by && { by: readGroups(options.by, names.by ?? "", count) }),
  };
  return options.exposure ? withExposure(observations, options.exposure) : observations;
}

/** True is 1 and false is 0. Anything else is left for `readMatrix` to judge. */
function asNumbers(y: ArrayLike<number | boolean>): ArrayLike<number> {
  if (!Array.isArray(y)) return y as ArrayLike<number>;
  return y.map((value: number | boolean) => (typeof value === "boolean" ? Number(value) : value));
}

/** Takes each row's exposure as its offset. A row without exposure tells nothing, so it loses its weight. */
export function withExposure<T extends Pick<Observations, "names" | "weights">>(
  data: T,
  given: ArrayLike<number>,
): T & Required<Pick<Observations, "offset">> {
  const { exposure: name = "exposure" } = data.names;
  const exposure = readMatrix(given, "exposure", [name], data.weights.length).values;
  const negative = exposure.findIndex((value) => value < 0);
  if (negative >= 0) throw new RowError(negative, name, `the exposure ${exposure[negative]} is negative`);
  const weights = data.weights.map((weight, row) => (exposure[row] > 0 ? weight : 0));
  if (!weights.some((weight) => weight > 0))
    throw new InputError("no row has both an exposure and a weight above zero");
  return { ...data, weights, offset: exposure.map(Math.log) };
}

function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function nameColumns(rows: Rows, given: readonly string[] | undefined, what: "x" | "linear"): readonly string[] {
  const first: unknown = rows[0];
  const width = isArrayLike(first) ? first.length : Math.min(1, rows.length);
  if (given && given.length !== width) {
    throw new InputError(`${given.length} names were given for the ${width} columns of ${what}`);
  }
  return given ? [...given] : Array.from({ length: width }, (_, k) => `${what === "x" ? "x" : "z"}${k + 1}`);
}

function readMatrix(rows: Rows, what: string, names: readonly string[], count: number): Matrix {
  if (rows.length !== count) throw new InputError(`${what} has ${rows.length} rows, but y has ${count}`);
  const width = names.length;
  const values = new Float64Array(count * width);
  for (let i = 0; i < count; i++) {
    const row: unknown = rows[i];
    const isArray = typeof row !== "number" && isArrayLike(row);
    const length = isArray ? row.length : 1;
    if (length !== width) throw new InputError(`row ${i + 1} of ${what} has ${length} values, not ${width}`);
    for (let k = 0; k < width; k++) {
      const value = isArray ? row[k] : row;
      if (typeof value !== "number" || !(Math.abs(value) <= LARGEST_VALUE)) {
        const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
        const fault = Number.isFinite(value) ? `is beyond the limit of ±${LARGEST_VALUE}` : "is not a finite number";
        throw new InputError(`row ${i + 1}, column "${names[k]}": ${shown} ${fault}`);
      }
      values[i * width + k] = value;
    }
  }
  return { width, values };
}

function readWeights(given: ArrayLike<number>, count: number): Float64Array {
  const weights = readMatrix(given, "weights", ["weights"], count).values;
  const negative = weights.findIndex((weight) => weight < 0);
  if (negative >= 0) throw new InputError(`row ${negative + 1}: the weight ${weights[negative]} is negative`);
  if (!weights.some((weight) => weight > 0)) throw new InputError("all weights are zero");
  return weights;
}

/** The data with only some of the columns of x. */
export function withPredictors(data: Observations, columns: readonly number[]): Observations {
  const { names, x, y } = data;
  const values = new Float64Array(y.length * columns.length);
  for (let row = 0, p = 0; row < y.length; row++) {
    for (const column of columns) values[p++] = x.values[row * x.width + column];
  }
  return { ...data, names: { ...names, x: columns.map((k) => names.x[k]) }, x: { width: columns.length, values } };
}

/** Some rows of the data, without their levels. */
export function selectObservations(data: Observations, rows: Int32Array): Observations {
  const { names, x, linear, y, weights, offset } = data;
  return {
    names,
    x: selectRows(x, rows),
    linear: selectRows(linear, rows),
    y: gather(y, rows),
    weights: gather(weights, rows),
    ...(offset && { offset: gather(offset, rows) }),
  };
}

export function columnValues({ x, y }: Pick<Observations, "x" | "y">, column: number): Float64Array {
  return y.map((_, row) => x.values[row * x.width + column]);
}

/** A fault in one cell of the data. A caller that knows the rows by other numbers, as in a file, can restate it. */
export class RowError extends InputError {
  /** `row` counts from 0. */
  constructor(
    readonly row: number,
    private readonly column: string,
    private readonly fault: string,
  ) {
    super(`row ${row + 1}, column "${column}": ${fault}`);
  }

  renumbered(rowNumber: number): RowError {
    return new RowError(rowNumber - 1, this.column, this.fault);
  }
}
