import { ModelError } from "../../../errors.js";
import { modelFromProblem } from "../../../model/compile.js";
import type { Model } from "../../../model/model.js";
import type { Problem, Sense } from "../../../model/problem.js";
import { boundsFault } from "../../../model/storage/bounds.js";
import { List } from "../../../numeric/list.js";
import { MatrixBuilder, type SparseMatrix, transpose } from "../../../numeric/sparse.js";
import { checkModelSize } from "../../text/limits.js";
import { quote } from "../../text/wording.js";
import { ParseError, Warnings } from "../diagnostics.js";
import { asBound } from "../numbers.js";
import { withoutPlaceholders } from "../placeholders.js";
import { DraftColumns } from "./columns.js";
import { Entries, type Entry } from "./entries.js";
import { DraftLogic } from "./logic.js";
import { DraftQuadratics } from "./quadratics.js";

/** A model as a parser collects it, in flat arrays. */
export class Draft {
  readonly warnings = new Warnings();
  readonly columns = new DraftColumns(this.warnings);
  readonly logic = new DraftLogic(this.warnings);
  readonly rowNames: string[] = [];
  entries = new Entries();
  /** The Hessian, with both triangles. */
  readonly quadratic = new Entries();
  readonly quadraticRows = new DraftQuadratics();
  sense: Sense = "minimize";
  offset = 0;
  private readonly rowLower = new List(Float64Array);
  private readonly rowUpper = new List(Float64Array);

  /** `repeats` says what two entries for the same row and column mean. */
  constructor(private readonly repeats: "add" | "refuse") {}

  addRow(name: string, lower: number, upper: number, line: number): void {
    const fault = boundsFault(asBound(lower), asBound(upper));
    if (fault) throw new ParseError(line, `the constraint ${name && `${quote(name)} `}${fault}`);
    checkModelSize(this.rowNames.push(name), "constraint");
    this.rowLower.push(asBound(lower));
    this.rowUpper.push(asBound(upper));
  }

  toModel(sense = this.sense): Model {
    const model = this.withoutLogic(sense);
    this.logic.applyTo(model);
    this.quadraticRows.applyTo(model.store);
    return model;
  }

  private withoutLogic(sense: Sense): Model {
    const { columns, rowNames } = this;
    const { names } = columns;
    const problem: Problem = {
      sense,
      offset: this.offset,
      cost: columns.cost.toArray(),
      ...columns.finishBounds(),
      integer: columns.integer.toArray(),
      rowLower: this.rowLower.toArray(),
      rowUpper: this.rowUpper.toArray(),
      matrix: this.takeMatrix(),
      hessian: this.hessian(),
    };
    const own = withoutPlaceholders(
      problem,
      names,
      this.logic.conditions.size > 0 || !this.quadraticRows.isEmpty ? [] : rowNames,
      (j) => this.logic.involves(j) || this.quadraticRows.involves(j),
    );
    try {
      return modelFromProblem(own, { column: lookUpIn(names), row: lookUpIn(rowNames) });
    } catch (error) {
      // The bounds have been checked, so only the curvature can be wrong.
      if (error instanceof ModelError) throw new ParseError(this.quadratic.at(0).line, error.message);
      throw error;
    }
  }

  /** Lets go of the entries, which are the largest part of a draft, before the model makes its own copy. */
  private takeMatrix(): SparseMatrix {
    const { entries, rowNames, columns } = this;
    this.entries = new Entries();
    return entries.toMatrix(rowNames.length, columns.names.length, (entry, sum) => {
      if (this.repeats === "refuse") throw repeated(entry, rowNames, columns.names);
      requireFinite(entry, sum);
    });
  }

  private hessian(): SparseMatrix | undefined {
    if (this.quadratic.length === 0) return undefined;
    const size = this.columns.names.length;
    const { starts, rows, values } = transpose(this.quadratic.toMatrix(size, size, requireFinite));
    // Terms that cancel must not make a column count as quadratic.
    const builder = new MatrixBuilder(size);
    for (let column = 0; column < size; column++) {
      for (let p = starts[column]; p < starts[column + 1]; p++) builder.add(rows[p], values[p]);
      builder.endColumn();
    }
    const hessian = builder.build();
    return hessian.values.length > 0 ? hessian : undefined;
  }
}

/** A closure made in a method would keep the whole draft alive for as long as the model. */
function lookUpIn(names: readonly string[]): (index: number) => string {
  return (index) => names[index];
}

function requireFinite({ line }: Entry, sum: number): void {
  if (!Number.isFinite(sum)) throw new ParseError(line, "expected coefficients with a finite sum");
}

export function repeated(
  { row, column, line }: Entry,
  rows: readonly string[],
  columns: readonly string[],
): ParseError {
  return new ParseError(line, `expected one entry for ${quote(columns[column])} and ${quote(rows[row])}, not two`);
}
