import { positionIn } from "../numeric/sorted.js";
import type { JumpChoice, Side } from "./algebra/curve.js";
import { type Choices, Evaluator, type Piece } from "./algebra/form.js";
import type { Problem } from "./problem.js";
import type { BlockLabel, Store } from "./store.js";

/** The epigraph variable of a piece. Its rows begin at `firstRow`. */
export interface Auxiliary {
  readonly piece: Piece;
  readonly block: BlockLabel | undefined;
  readonly side: Side;
  readonly firstRow: number;
  readonly rowCount: number;
}

/** For each row and column of an edited problem, its index before the edits, or −1 if it is new. */
export interface Origins {
  /** The earlier index of each row. */
  readonly rows: Int32Array;
  /** The earlier index of each column. */
  readonly columns: Int32Array;
}

/**
 * What the rows and columns of a compiled problem stand for, however the model is edited later. The model's own
 * variables and constraints come first, and then the auxiliary ones that state its pieces.
 */
export class Layout {
  constructor(
    private readonly store: Store,
    readonly variableCount: number,
    readonly constraintCount: number,
    /** The id of each constraint, unless that is its row. */
    private readonly ids?: Int32Array,
    private readonly auxiliaries: readonly Auxiliary[] = [],
    /** The position in `auxiliaries` of each row after the constraints. */
    private readonly owners: readonly number[] = [],
  ) {}

  idOf(row: number): number {
    return this.ids?.[row] ?? row;
  }

  /** −1 for a constraint that is not in the problem. */
  rowOf(id: number): number {
    if (this.ids) return positionIn(this.ids, id);
    return id < this.constraintCount ? id : -1;
  }

  readonly column = (column: number): string => {
    const auxiliary = column - this.variableCount;
    return auxiliary < 0 ? this.store.columnName(column) : `${this.auxiliaries[auxiliary].piece.name}#${auxiliary + 1}`;
  };

  readonly row = (row: number): string => {
    if (row < this.constraintCount) return this.store.rows.name(this.idOf(row));
    const auxiliary = this.owners.at(row - this.constraintCount);
    // A problem that was derived from the compiled one may have more rows.
    if (auxiliary === undefined) return `#${row + 1}`;
    return `${this.column(this.variableCount + auxiliary)}[${row - this.auxiliaries[auxiliary].firstRow}]`;
  };

  blocks(): (BlockLabel | undefined)[] {
    const own = Array.from({ length: this.constraintCount }, (_, row) => this.store.rows.blocks.get(this.idOf(row)));
    return own.concat(this.owners.map((auxiliary) => this.auxiliaries[auxiliary].block));
  }

  /** `earlier` is a layout of the same model. */
  originsIn(earlier: Layout): Origins {
    const positions = new Map(earlier.auxiliaries.map(({ piece }, index) => [piece, index]));
    const columns = Array.from({ length: this.variableCount }, (_, j) => (j < earlier.variableCount ? j : -1));
    const rows = Array.from({ length: this.constraintCount }, (_, row) => earlier.rowOf(this.idOf(row)));
    for (const { piece, rowCount } of this.auxiliaries) {
      const index = positions.get(piece);
      positions.delete(piece);
      columns.push(index === undefined ? -1 : earlier.variableCount + index);
      const old = index === undefined ? undefined : earlier.auxiliaries[index];
      for (let k = 0; k < rowCount; k++) rows.push(old && k < old.rowCount ? old.firstRow + k : -1);
    }
    return { rows: Int32Array.from(rows), columns: Int32Array.from(columns) };
  }

  choicesAt(values: Float64Array): Choices {
    const choices = new Map<Piece, JumpChoice>();
    this.auxiliaries.forEach(({ piece, side }, index) => {
      if (piece.segments) choices.set(piece, { value: values[this.variableCount + index], side });
    });
    return choices;
  }

  /** The point with each epigraph variable at the value of its piece. A solver may leave it slack where that is free. */
  withExactHelpers(values: Float64Array, choices = this.choicesAt(values)): Float64Array {
    if (this.auxiliaries.length === 0) return values;
    const at = new Evaluator((column) => values[column], choices);
    const exact = new Float64Array(this.variableCount + this.auxiliaries.length);
    return exact.map((_, j) =>
      j < this.variableCount ? values[j] : at.piece(this.auxiliaries[j - this.variableCount].piece),
    );
  }
}

/** Under a symbol, a layout follows a problem through `{ ...problem }`, and stays behind when it is sent to a worker. */
const LAYOUT = Symbol("layout");

export function withLayout(problem: Problem, layout: Layout): Problem {
  return Object.assign(problem, { [LAYOUT]: layout });
}

/** `problem` is `compile(model)`. One that holds just the model's variables and constraints carries no layout. */
export function layoutOf({ store }: { readonly store: Store }, problem: Problem & { [LAYOUT]?: Layout }): Layout {
  return problem[LAYOUT] ?? new Layout(store, problem.cost.length, problem.rowLower.length);
}
