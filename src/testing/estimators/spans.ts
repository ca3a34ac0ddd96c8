// The directions in which rows differ, measured so that neither a stray code nor a near-dependence hides one.
import { addUp, type ReferenceProblem } from "./regression.js";

/** Columns that miss a dependence by less than this share of their widths are dependent. */
const DEPENDENT = 1e-8;

/** A column, or a combination of columns, by row. */
export interface Span {
  readonly values: readonly number[];
  /** The size of the terms behind each value, to which its round-off is relative. */
  readonly sizes: readonly number[];
  /** The range that the rows would have without their strays. */
  readonly width: number;
}

/** Which rows count, and whether the origin is fixed. If it is not, an intercept absorbs any shift of a column. */
type Frame = Pick<ReferenceProblem, "weights" | "isHomogeneous">;

export function spansOf(rows: readonly (readonly number[])[], frame: Frame): Span[] {
  const columns = rows[0].map((_, k) => rows.map((row) => row[k]));
  return columns.map((column) => spanOf(column, frame));
}

/** A column's offsets from the median of its distinct values, or from a fixed origin. */
function spanOf(column: readonly number[], { weights, isHomogeneous }: Frame): Span {
  const ascending = (values: Iterable<number>): number[] => [...values].sort((a, b) => a - b);
  const distinct = ascending(new Set(column.filter((_, i) => weights[i] > 0)));
  const [below, above] = [distinct[(distinct.length - 1) >> 1], distinct[distinct.length >> 1]];
  const middle = isHomogeneous ? 0 : Math.abs(below) < Math.abs(above) ? below : above;
  const distances = ascending(distinct.map((value) => Math.abs(value - middle)).filter((distance) => distance > 0));
  const values = column.map((value) => value - middle);
  return { values, sizes: values.map(Math.abs), width: 4 * (distances.at((distances.length - 1) >> 1) ?? 0) };
}

/** What each column adds to those before it, by Gram–Schmidt with far rows damped. A dependent column adds nothing. */
export function independentSpans(columns: readonly Span[], { weights, isHomogeneous }: Frame): Span[] {
  const varying = columns.filter(({ width }) => width > 0);
  const damping = weights.map((weight, i) =>
    weight > 0 ? 1 / Math.max(1, ...varying.map(({ sizes, width }) => (sizes[i] / width) ** 2)) : 0,
  );
  const mean = (term: (row: number) => number): number =>
    addUp(damping.map((share, i) => share * term(i))) / addUp(damping);
  const intercept: Span[] = isHomogeneous
    ? []
    : [{ values: weights.map(() => 1), sizes: weights.map(() => 0), width: 1 }];
  const found: Span[] = [];
  for (const column of varying) {
    let { values, sizes } = column;
    const widthOf = (): number => 4 * Math.sqrt(mean((i) => values[i] ** 2));
    // A column that only a stray row moves is narrow once that row is damped, and still a dimension.
    const whole = Math.min(column.width, widthOf());
    for (const earlier of [...intercept, ...found]) {
      const share = mean((i) => values[i] * earlier.values[i]) / mean((i) => earlier.values[i] ** 2);
      values = values.map((value, i) => value - share * earlier.values[i]);
      sizes = sizes.map((size, i) => size + Math.abs(share) * earlier.sizes[i]);
    }
    const width = widthOf();
    if (width > DEPENDENT * whole) found.push({ values, sizes, width });
  }
  return found;
}
