import { enlarge, joinColumns, MatrixBuilder, type SparseMatrix, transpose } from "../numeric/sparse.js";
import { concat, filled, gather } from "../numeric/vectors.js";
import { type CurveSegment, type Side, stretchesOf } from "./algebra/curve.js";
import type { Form, Piece, Pieces } from "./algebra/form.js";
import { columnForm } from "./algebra/quadratic.js";
import { type Auxiliary, Layout, withLayout } from "./layout.js";
import type { Curve, Indicator } from "./logic/logic.js";
import { TruthRows } from "./logic/truth-rows.js";
import type { Problem } from "./problem.js";
import { normRow } from "./quadratic-rows.js";
import { sidesOfUse } from "./sides.js";
import type { BlockLabel, Store } from "./store.js";

/**
 * Compiles a model that was edited or has pieces, given its columns and the rest of its objective. Each piece becomes
 * a free column t with t ≥ each part of a maximum, or t ≤ each part of a minimum. That is exact in a convex model,
 * where nothing gains from a t beyond the piece. A piecewise-linear function has a row for its domain, and is such a
 * maximum or minimum of its lines if it bends the way that its use needs. Otherwise it is one of the `curves`. A norm
 * is a column t ≥ 0 with the quadratic row Σ part² ≤ t². A truth is a binary column with the rows of `TruthRows`,
 * some of which are `indicators`.
 */
export function withRowsAndPieces(
  store: Store,
  own: Omit<Problem, "matrix" | "rowLower" | "rowUpper">,
  forAnyBounds: boolean,
): { problem: Problem; curves: Curve[]; indicators: Indicator[] } {
  const { rows, objective } = store;
  const ids = rows.ids();
  const truths = new TruthRows(store, forAnyBounds);
  const lowering = new Lowering(store.columnCount, ids.length, sidesOfUse(store), truths);
  for (const id of ids) lowering.addRow(rows.form(id), rows.blocks.get(id));
  const columnsOf = (pieces: Pieces = new Map()): Map<number, number> =>
    new Map([...pieces].filter(([, weight]) => weight).map(([piece, weight]) => [lowering.columnOf(piece), weight]));
  const [costs, squares] = [columnsOf(objective.pieces), columnsOf(objective.squares)];

  const { auxiliaries } = lowering;
  const [rowLower, rowUpper, owners]: number[][] = [[], [], []];
  const curves: Curve[] = [];
  const indicators: Indicator[] = [];
  const quadratics = [...(own.quadratics ?? [])];
  // The list grows as inner pieces come to light.
  for (const [index, { piece, block, side, firstRow, rowCount }] of auxiliaries.entries()) {
    const column = store.columnCount + index;
    const addRow = (form: Form, lower: number, upper: number, auxiliary?: number): void => {
      lowering.addRow(form, block, auxiliary);
      rowLower.push(lower - form.constant);
      rowUpper.push(upper - form.constant);
      owners.push(index);
    };
    const addPart = (part: Form): void => addRow(part, side > 0 ? -Infinity : 0, side < 0 ? Infinity : 0, column);
    const { parts, segments } = piece;
    if (piece.truth) {
      for (const [k, { form, lower, upper, isConditional }] of truths.of(piece).entries()) {
        const sides = { lower: lower - form.constant, upper: upper - form.constant };
        if (isConditional) indicators.push({ row: firstRow + k, column, value: 1, ...sides });
        addRow(form, isConditional ? -Infinity : lower, isConditional ? Infinity : upper);
      }
      continue;
    }
    if (piece.isNorm) {
      addRow({ constant: 0, columns: [], coefficients: [] }, -Infinity, 0);
      const lowered = parts.map((part) => lowering.withoutPieces(part, block));
      quadratics.push(normRow(firstRow, lowered, columnForm(column)));
      continue;
    }
    if (!segments) {
      parts.forEach(addPart);
      continue;
    }
    const [argument] = parts;
    addRow(argument, segments[0].from, segments[segments.length - 1].to);
    if (rowCount > 1) for (const segment of segments) addPart(lineOf(segment, argument));
    else
      curves.push({ row: firstRow, column, side, segments: segments.map((own) => movedLeft(own, argument.constant)) });
  }

  const size = store.columnCount + auxiliaries.length;
  const cost = concat(own.cost, filled(auxiliaries.length, 0));
  for (const [column, weight] of costs) cost[column] = weight;
  const isBinary = auxiliaries.map(({ piece }) => Number(piece.truth !== undefined));
  const integer = own.integer ?? (isBinary.includes(1) ? filled(store.columnCount, 0) : undefined);
  const problem: Problem = {
    ...own,
    cost,
    lower: concat(
      own.lower,
      auxiliaries.map(({ piece }) => ((piece.isNorm ?? piece.truth) ? 0 : -Infinity)),
    ),
    upper: concat(
      own.upper,
      isBinary.map((flag) => (flag ? 1 : Infinity)),
    ),
    rowLower: concat(gather(rows.lower.data, ids), rowLower),
    rowUpper: concat(gather(rows.upper.data, ids), rowUpper),
    matrix: transpose({ ...lowering.rows.build(), rowCount: size }),
    hessian: withSquares(own.hessian, squares, store.columnCount, size),
    integer: integer && Uint8Array.from(concat(integer, isBinary)),
    ...(quadratics.length > 0 && { quadratics }),
  };
  const layout = new Layout(store, store.columnCount, ids.length, ids, auxiliaries, owners);
  return { problem: withLayout(problem, layout), curves, indicators };
}

function lineOf({ slope, x, y }: CurveSegment, { constant, columns, coefficients, pieces }: Form): Form {
  return {
    constant: y + slope * (constant - x),
    columns,
    coefficients: Array.from(coefficients, (coefficient) => slope * coefficient),
    pieces: pieces && new Map(Array.from(pieces, ([piece, weight]) => [piece, slope * weight])),
  };
}

function movedLeft(segment: CurveSegment, distance: number): CurveSegment {
  return { ...segment, from: segment.from - distance, to: segment.to - distance, x: segment.x - distance };
}

class Lowering {
  /** One column for each row of the problem. */
  readonly rows = new MatrixBuilder(0);
  readonly auxiliaries: Auxiliary[] = [];
  /** Each block has auxiliaries of its own, so that a piece ties no two together. */
  private readonly columns = new Map<BlockLabel | undefined, Map<Piece, number>>();
  /** But a function that needs integers is stated once, so that it has one value at a jump. */
  private readonly curves = new Map<Piece, number>();

  constructor(
    private readonly firstColumn: number,
    private nextRow: number,
    private readonly sides: ReadonlyMap<Piece, Side>,
    private readonly truths: TruthRows,
  ) {}

  columnOf(piece: Piece, block?: BlockLabel): number {
    const columns = this.columns.get(block) ?? new Map<Piece, number>();
    const known = columns.get(piece) ?? this.curves.get(piece);
    if (known !== undefined) return known;
    const column = this.firstColumn + this.auxiliaries.length;
    const { parts, segments, sign } = piece;
    const side = segments ? (this.sides.get(piece) ?? 0) : sign;
    const isCurve = segments && stretchesOf(segments, side).length > 1;
    const ownRows = isCurve || piece.isNorm ? 1 : parts.length + (segments?.length ?? 0);
    const rowCount = piece.truth ? this.truths.of(piece).length : ownRows;
    if (isCurve) this.curves.set(piece, column);
    this.columns.set(block, columns.set(piece, column));
    this.auxiliaries.push({ piece, block, side, firstRow: this.nextRow, rowCount });
    this.nextRow += rowCount;
    return column;
  }

  /** The form with the column of each piece in its place. */
  withoutPieces({ constant, columns, coefficients, pieces }: Form, block: BlockLabel | undefined): Form {
    const inner = [...(pieces ?? [])].filter(([, weight]) => weight !== 0);
    return {
      constant,
      columns: [...Array.from(columns), ...inner.map(([piece]) => this.columnOf(piece, block))],
      coefficients: [...Array.from(coefficients), ...inner.map(([, weight]) => weight)],
    };
  }

  /** The form without its constant, less the column `auxiliary` if there is one. */
  addRow({ columns, coefficients, pieces }: Form, block: BlockLabel | undefined, auxiliary?: number): void {
    for (let k = 0; k < columns.length; k++) this.rows.add(columns[k], coefficients[k]);
    for (const [piece, weight] of pieces ?? []) if (weight !== 0) this.rows.add(this.columnOf(piece, block), weight);
    if (auxiliary !== undefined) this.rows.add(auxiliary, -1);
    this.rows.endColumn();
  }
}

function withSquares(
  own: SparseMatrix | undefined,
  squares: ReadonlyMap<number, number>,
  ownSize: number,
  size: number,
): SparseMatrix | undefined {
  if (!own && squares.size === 0) return undefined;
  const diagonal = new MatrixBuilder(size);
  for (let column = ownSize; column < size; column++) {
    diagonal.add(column, 2 * (squares.get(column) ?? 0));
    diagonal.endColumn();
  }
  return joinColumns(enlarge(own ?? new MatrixBuilder(0).build(), size, ownSize), diagonal.build());
}
