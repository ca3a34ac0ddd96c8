import type { Variable } from "../../model/algebra/expression.js";
import { compile } from "../../model/compile.js";
import { layoutOf } from "../../model/layout.js";
import type { Constraint, Model } from "../../model/model.js";
import type { Problem } from "../../model/problem.js";
import { refuseQuadratics } from "../../model/quadratic-rows.js";
import type { BlockLabel } from "../../model/store.js";
import { MatrixBuilder, transpose } from "../../numeric/sparse.js";
import { refuseSecond } from "../../schema/calls.js";
import { partition, sourceOf } from "./partition.js";

/** The block-angular form that a model's annotations give it. */
export interface BlockStructure {
  /** The constraints without a block. They stay in the master. */
  readonly linking: readonly Constraint[];
  /** The variables that appear in no block's constraints. They stay in the master too. */
  readonly masterVariables: readonly Variable[];
  /** The variables in the constraints of several blocks, if there are any. Each of those blocks gets a copy. */
  readonly shared?: readonly Variable[];
  /** Each block's constraints and the variables in them, in the order of the blocks' first constraints. */
  readonly blocks: readonly {
    /** The `block` that its constraints were given. */
    readonly label: BlockLabel;
    /** Its constraints. */
    readonly constraints: readonly Constraint[];
    /** The variables in them. */
    readonly variables: readonly Variable[];
  }[];
}

/** How `solve` would decompose the model. */
export function blockStructure(model: Model): BlockStructure {
  refuseSecond("blockStructure", arguments);
  const problem = compile(model);
  refuseQuadratics(problem, layoutOf(model, problem), "Decomposition needs linear constraints");
  const parts = partition(patternOf(problem), layoutOf(model, problem).blocks());
  const shared = new Set(parts.copies.map(({ column }) => column));
  // Rows and columns beyond the model's own state its pieces.
  const among =
    <Handle>(handles: Handle[]) =>
    (indices: Iterable<number>): Handle[] =>
      [...indices].filter((index) => index < handles.length).map((index) => handles[index]);
  const [constraintsAt, variablesAt] = [among(model.listConstraints()), among(model.listVariables())];
  return {
    linking: constraintsAt(parts.linkingRows),
    masterVariables: variablesAt(parts.masterColumns.filter((column) => !shared.has(column))),
    ...(shared.size > 0 && { shared: variablesAt(shared) }),
    blocks: parts.blocks.map(({ label, rows, columns }) => ({
      label,
      constraints: constraintsAt(rows),
      variables: variablesAt(columns.map((column) => sourceOf(problem, parts, column))),
    })),
  };
}

/** The problem with what its logic adds to its structure: an indicator's binary is in its row, and a choice is an integer. */
export function patternOf(problem: Problem): Problem {
  const { logic, matrix } = problem;
  if (!logic) return problem;
  const switches = new Map(logic.indicators.map(({ row, column }) => [row, column]));
  const { starts, rows: columns, values } = transpose(matrix);
  const byRow = new MatrixBuilder(matrix.columnCount);
  for (let row = 0; row < matrix.rowCount; row++) {
    const binary = switches.get(row);
    for (let p = starts[row]; p < starts[row + 1]; p++) if (columns[p] !== binary) byRow.add(columns[p], values[p]);
    // Any entry but ±1 stands for an M.
    if (binary !== undefined) byRow.add(binary, 2);
    byRow.endColumn();
  }
  const integer = problem.integer?.slice() ?? new Uint8Array(matrix.columnCount);
  for (const { column } of [...logic.semicontinuous, ...logic.curves]) integer[column] = 1;
  for (const column of logic.sets.flatMap((set) => set.columns)) integer[column] = 1;
  return { ...problem, matrix: transpose(byRow.build()), integer };
}
